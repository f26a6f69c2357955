"""Weighted components: a non-negative CP (PARAFAC) decomposition of a graph's weights, read as communities.

    x[i, j, k] is about the sum over the components r of weight[r] * a[i, r] * b[j, r] * c[k, r]

The columns of a, b and c are the "abc plots" in section 5 of Araujo et al., "Com2: Fast Automatic Discovery of
Temporal ('Comet') Communities", 2014.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.com2.patterns import shape_of
from workers.algorithms.com2.ranking import Community
from workers.algorithms.cp.cells import add_up
from workers.algorithms.cp.fit import Decomposition, FitOptions, decompose, refine
from workers.algorithms.cp.kernels import Vector
from workers.algorithms.cp.model import Model, Term
from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.tensor import Coordinates, index_tensor

MEMBER_SHARE = 0.1
MOST_STAR_TARGETS = 20
EQUAL_SHARE = 0.5
SPLINTER_SHARE = 0.5


@dataclass(frozen=True)
class Component:
    weight: float
    members: tuple[NDArray[np.int64], ...]
    """For each mode, the indices with at least `MEMBER_SHARE` of its largest value, largest first."""
    edges: Coordinates
    """The distinct edges among the members, whether or not another component has them too."""
    edge_weight: float
    density: float
    shape: str


@dataclass(frozen=True)
class ParafacResult:
    components: list[Component]
    decomposition: Decomposition
    """Of the tensor divided by its largest entry."""
    edges: int
    edge_weight: float


def find_components(
    edges: Coordinates,
    shape: Sequence[int],
    weights: Vector | None,
    options: FitOptions,
    bipartite: bool = False,
    progress: Progress = unreported,
) -> ParafacResult:
    """Repeated edges add up. `weights` must be positive, and are all 1 by default."""
    if not len(edges):
        nothing = Decomposition([np.zeros((length, 0)) for length in shape], np.zeros(0), 0.0, [], "converged")
        return ParafacResult([], nothing, 0, 0.0)
    cells, totals = add_up(edges, shape, weights, share(progress, 0, 0.03))
    # Scaled, so that weights of any size fit the tensor's single precision.
    scale = totals.max()
    values = np.maximum(totals / scale, np.finfo(np.float32).tiny).astype(np.float32)
    term = Term(index_tensor(cells, shape, values, share(progress, 0.03, 0.05)), tuple(range(len(shape))))
    decomposition = decompose([term], options, share(progress, 0.05, 0.9))
    decomposition = _rejoin_stars(term, decomposition, options, share(progress, 0.9, 0.98))
    components = []
    for number, weight in enumerate(decomposition.weights):
        progress(0.98, "describing the components")
        vectors = [factor[:, number] for factor in decomposition.factors]
        components.append(_describe(float(weight * scale), vectors, cells, totals, bipartite))
    return ParafacResult(components, decomposition, len(cells), float(totals.sum()))


def _rejoin_stars(term: Term, found: Decomposition, options: FitOptions, progress: Progress) -> Decomposition:
    """Spare components drift onto a heavy star to fit its noise. Drop them, and let the star take their weight back."""
    while True:
        kept = [number for number in range(len(found.weights)) if not _is_splinter(found, number)]
        if len(kept) == len(found.weights):
            return found
        model = Model([factor.take(kept, axis=1) for factor in found.factors], [found.weights[kept]])
        iterations_left = max(options.max_iterations - len(found.objective), 1)
        refined = refine([term], model, iterations_left, lambda _, __: progress(0, "rejoining the stars"))
        found = replace(refined, objective=found.objective + refined.objective)


def _is_splinter(found: Decomposition, number: int) -> bool:
    """Whether heavier components with the same single source already give this one's cells much of what it does."""
    has_one_source = np.count_nonzero(_is_member(found.factors[0]), axis=0) == 1
    if not has_one_source[number]:
        return False
    cosines = np.prod([np.einsum("ir,i->r", factor, factor[:, number]) for factor in found.factors], axis=0)
    beneath = (found.weights * cosines * has_one_source)[:number].sum()
    return bool(beneath > SPLINTER_SHARE * found.weights[number])


def _is_member(values: NDArray[np.float64]) -> NDArray[np.bool_]:
    is_member: NDArray[np.bool_] = values >= MEMBER_SHARE * values.max(axis=0)
    return is_member


def _describe(weight: float, vectors: list[Vector], cells: Coordinates, totals: Vector, bipartite: bool) -> Component:
    members, inside = [], np.ones(len(cells), np.bool_)
    for vector, indices in zip(vectors, cells.T, strict=True):
        is_member = _is_member(vector)
        inside &= is_member[indices]
        chosen = np.flatnonzero(is_member)
        members.append(chosen[np.argsort(-vector[chosen], kind="stable")])
    edges = cells[inside]
    density = len(edges) / math.prod(map(len, members))
    shape = _heavy_shape(len(members[0]), vectors[1][members[1]]) or shape_of(
        Community(tuple(members), (), edges, density, 0.0), shared_nodes=False, bipartite=bipartite
    )
    return Component(weight, tuple(members), edges, float(totals[inside].sum()), density, shape)


def _heavy_shape(sources: int, target_values: Vector) -> str | None:
    if sources > 1 or len(target_values) > MOST_STAR_TARGETS:
        return None
    if len(target_values) == 1:
        return "heavy_pair"
    return "heavy_star" if target_values.min() >= EQUAL_SHARE * target_values.max() else None
