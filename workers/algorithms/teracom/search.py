"""Decompose, threshold, remove, and repeat.

With a, b and c the rank-1 vectors of the edges that are left, a community is the edges (i, j, k) with

    a[i] >= mean(a) and b[j] >= mean(b) and c[k] >= mean(c)

This is algorithm 1 of Hung et al., "Distributed community detection on edge-labeled graphs using Spark", 2016.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.rank1 import RankOneComponent, Scores
from workers.algorithms.tensor import Coordinates, SparseTensor
from workers.algorithms.teracom.connected import keep_heaviest_part, part_shares
from workers.algorithms.teracom.edge_sets import ActiveParts, EdgeSet, IndexedEdges

# Scores that are all equal must not fall below their mean by rounding.
ROUNDING = 1e-5
SETTLED_WEIGHT = 1e-4
TIE_BREAK = 0.01
# A part with less than this share of the scores has lost. The sweeps go on in a compact copy of the others.
FADED_SHARE = 1e-6
CHECKED_SWEEPS, WORTH_COPYING = (1, 3, 7), 0.6

Peeled = TypeVar("Peeled")


@dataclass(frozen=True)
class TeraComOptions:
    max_communities: int = 10
    iterations: int = 20
    threshold: float = 1.0
    undirected: bool = False
    """Every edge is there in both directions, and both go to the same community."""
    seed: int = 0


@dataclass(frozen=True)
class EdgeCommunity(Generic[Peeled]):
    edges: Peeled
    weight: float
    """That of the rank-1 component, the paper's lambda."""
    converged: bool


def peel_communities(
    tensor: SparseTensor, options: TeraComOptions, progress: Progress = unreported
) -> Iterator[EdgeCommunity[Coordinates]]:
    return search(IndexedEdges(tensor), options, progress)


def search(tensor: EdgeSet[Peeled], options: TeraComOptions, progress: Progress) -> Iterator[EdgeCommunity[Peeled]]:
    """Take each community out of the tensor. Ends early if no edge is left, or if none reaches the threshold."""
    random = np.random.default_rng(options.seed)
    for done in range(options.max_communities):
        if (entries := tensor.entries) == 0:
            return
        stage = share(progress, done / options.max_communities, (done + 1) / options.max_communities)
        phase = f"community {done + 1} of {options.max_communities}"
        component = _decompose(tensor, random, options.iterations, stage, phase)
        stage(1, phase)
        edges = tensor.peel(_high_scoring(tensor, component.scores, options.threshold), options.undirected)
        if tensor.entries == entries:
            return
        yield EdgeCommunity(edges, component.weight, component.converged)


def _decompose(
    tensor: EdgeSet[Peeled], random: np.random.Generator, iterations: int, progress: Progress, phase: str
) -> RankOneComponent:
    """Makes every sweep: while equal blocks still share the scores the weight hardly moves, and would seem settled."""
    # From random scores, the seed would decide which local optimum is reached.
    scores = tensor.degrees.astype(np.float32) * (1 + TIE_BREAK * random.random(len(tensor.degrees), np.float32))
    parts, elements = tensor.connected_parts(), np.arange(len(scores))
    active: ActiveParts = tensor
    previous = weight = 0.0
    for done in range(iterations):
        progress(done / iterations, phase)
        previous, weight = weight, active.sweep(scores)
        if done in CHECKED_SWEEPS:
            kept = part_shares(parts, scores) >= FADED_SHARE
            if active.degrees[kept].sum() <= WORTH_COPYING * active.capacity:
                active = active.restrict(kept)
                scores, parts, elements = scores[kept], parts[kept], elements[kept]
    keep_heaviest_part(parts, scores)
    all_scores = np.zeros(len(tensor.degrees), np.float32)
    all_scores[elements] = scores
    return RankOneComponent(all_scores, weight, iterations, converged=abs(weight - previous) <= SETTLED_WEIGHT * weight)


def _high_scoring(tensor: EdgeSet[Peeled], scores: Scores, threshold: float) -> NDArray[np.bool_]:
    """The mean includes elements with no edge left. Without them the last block would be cut through its middle."""
    vectors = np.split(scores, tensor.offsets[1:-1])
    return np.concatenate([each >= threshold * (1 - ROUNDING) * each.mean(dtype=np.float64) for each in vectors])
