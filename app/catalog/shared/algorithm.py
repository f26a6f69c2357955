"""The form of an entry of the catalogue."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.params import Params
from app.datasets.roles import DatasetKind
from app.results.lists import ResultList


@dataclass(frozen=True)
class Algorithm:
    """A worker runs it through `run` in the module of `workers.analyses` that has its name."""

    name: str
    dataset_kind: DatasetKind
    params: type[Params]
    results: tuple[ResultList, ...]
    """The main list comes first."""
    peak_memory: Callable[[DatasetSize, Any], float]
    """The bytes that a job adds to its worker at the peak, given the dataset and the parameters in force."""
    case_score: float | None = None
    """The score at which a monitor opens a case, if the algorithm can be monitored."""

    @property
    def description(self) -> str:
        return str(self.params.__doc__)
