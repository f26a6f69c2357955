"""Every algorithm on offer. Routes, the command line, workers and contract tests all follow from this list."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.communities.models import COMMUNITY_RESULTS, LATTICE
from app.communities.params.abacus import AbacusParams
from app.communities.params.com2 import Com2Params
from app.communities.params.faststep import FastStepParams
from app.communities.params.hycom import HyComParams
from app.communities.params.parafac import ParafacParams
from app.communities.params.teracom import TeraComParams
from app.datasets.roles import DatasetKind
from app.estimates import communities, factors, fraud
from app.estimates.extent import Extent
from app.factors.models import FACTORS
from app.forecasts.models import FORECASTS
from app.forecasts.params import TensorCastParams
from app.fraud.models import BREACHSCAN_RESULTS, FRAUD_RESULTS
from app.fraud.params import BreachRadarParams, BreachScanParams
from app.jobs.params import Params
from app.jobs.result_lists import ResultList


@dataclass(frozen=True)
class Algorithm:
    """A worker runs it through `run` in the module of `workers.analyses` that has its name."""

    name: str
    dataset_kind: DatasetKind
    params: type[Params]
    results: tuple[ResultList, ...]
    """The main list comes first."""
    memory: Callable[[Extent, Any], float]
    """The bytes that a job adds to its worker at the peak, given the dataset and the parameters in force."""
    case_score: float | None = None
    """The score at which a monitor opens a case, if the algorithm can be monitored."""

    @property
    def description(self) -> str:
        return str(self.params.__doc__)


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("breachscan", "transactions", BreachScanParams, BREACHSCAN_RESULTS, fraud.breachscan, case_score=0.5),
        Algorithm("breachradar", "transactions", BreachRadarParams, FRAUD_RESULTS, fraud.breachradar, case_score=0.1),
        Algorithm("com2", "graph", Com2Params, COMMUNITY_RESULTS, communities.com2),
        Algorithm("teracom", "graph", TeraComParams, COMMUNITY_RESULTS, communities.teracom),
        Algorithm("hycom", "graph", HyComParams, COMMUNITY_RESULTS, communities.hycom),
        Algorithm("faststep", "graph", FastStepParams, (*COMMUNITY_RESULTS, FACTORS), factors.faststep),
        Algorithm("abacus", "graph", AbacusParams, (*COMMUNITY_RESULTS, LATTICE), communities.abacus),
        Algorithm("parafac", "graph", ParafacParams, (*COMMUNITY_RESULTS, FACTORS), factors.parafac),
        Algorithm("tensorcast", "graph", TensorCastParams, (FORECASTS, FACTORS), factors.tensorcast),
    )
}
