"""Small files for the tests of the service."""

import numpy as np
import polars as pl

from tests.planted_graphs import disjoint_blocks

BLOCKS = disjoint_blocks([(20, 20, 4), (12, 15, 3), (8, 8, 2)], (400, 400, 30), 0.9, noise=500)
GROUPS = disjoint_blocks(
    [(24, 24, 3, 6), (16, 16, 4, 5), (10, 10, 3, 6)], (150, 150, 6, 8), 0.6, noise=300, shared_nodes=True
)
"""With labels and times, so that every graph algorithm finds something."""
TRIANGLE = "source,target\na,b\nb,c\nc,a\n"
PURCHASES = "card,merchant,time,amount\nc1,Shop,2025-01-06 10:00,5.50\nc2,Shop,2025-01-07 11:00,4.50\n"

ENDLESS = {"max_communities": None, "min_edges": 2}
"""Com2 takes minutes over `tangle()` with these."""


def tangle(edges=600_000):
    nodes = (np.random.default_rng(0).pareto(0.7, (edges, 2)) * 300).clip(max=200_000).astype(int)
    return pl.DataFrame(nodes, schema=["source", "target"], orient="row")
