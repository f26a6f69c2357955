"""Every algorithm on offer. Routes, the command line, workers and contract tests all follow from this list."""

from dataclasses import dataclass

from app.communities.models import COMMUNITY_RESULTS
from app.communities.params.com2 import Com2Params
from app.communities.params.parafac import ParafacParams
from app.datasets.roles import DatasetKind
from app.factors.models import FACTORS
from app.fraud.models import FRAUD_RESULTS
from app.fraud.params import BreachRadarParams, BreachScanParams
from app.jobs.params import Params
from app.jobs.result_lists import ResultList


@dataclass(frozen=True)
class Algorithm:
    """A worker runs it through `run` in the module of `workers.analyses` that has its name."""

    name: str
    description: str
    dataset_kind: DatasetKind
    params: type[Params]
    results: tuple[ResultList, ...]
    """The main list comes first."""
    case_score: float | None = None
    """The score at which a monitor opens a case, if the algorithm can be monitored."""


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "breachscan",
            "Finds breached terminals and merchants, each with its own dates and a probability.",
            "transactions",
            BreachScanParams,
            FRAUD_RESULTS,
            case_score=0.5,
        ),
        Algorithm(
            "breachradar",
            "Scores each place and week by the share of its cards whose fraud it is to blame for.",
            "transactions",
            BreachRadarParams,
            FRAUD_RESULTS,
            case_score=0.1,
        ),
        Algorithm(
            "com2",
            "Finds dense blocks of sources, targets, labels and times that compress the graph.",
            "graph",
            Com2Params,
            COMMUNITY_RESULTS,
        ),
        Algorithm(
            "parafac",
            "Splits a graph's weights into a few non-negative components, and marks heavy pairs and stars.",
            "graph",
            ParafacParams,
            (*COMMUNITY_RESULTS, FACTORS),
        ),
    )
}
