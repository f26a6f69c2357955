"""Every algorithm on offer. Routes, the command line, workers and contract tests all follow from this list."""

from app.catalog import abacus, breachradar, breachscan, com2, faststep, hycom, parafac, tensorcast, teracom

_ENTRIES = (breachscan, breachradar, com2, teracom, hycom, faststep, abacus, parafac, tensorcast)
ALGORITHMS = {entry.ALGORITHM.name: entry.ALGORITHM for entry in _ENTRIES}
