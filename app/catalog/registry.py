"""Every algorithm on offer. Routes, the command line, workers and contract tests all follow from this list."""

from app.catalog import abacus, breachradar, breachscan, com2, faststep, hycom, parafac, tensorcast, teracom
from app.catalog.shared.algorithm import Algorithm
from app.results.lists import ResultList

_ENTRIES = (breachscan, breachradar, com2, teracom, hycom, faststep, abacus, parafac, tensorcast)
ALGORITHMS: dict[str, Algorithm] = {entry.ALGORITHM.name: entry.ALGORITHM for entry in _ENTRIES}


def algorithms_with(result: ResultList) -> list[Algorithm]:
    return [algorithm for algorithm in ALGORITHMS.values() if result.name in algorithm.result_names]
