"""Communities from factors, by definition 3 of Araujo's thesis.

A component's *leader* on one side is the node with its largest value there, the first if several tie. A node is a
member if its product with the other side's leader reaches tau, and the component gives at least tau / rank of that.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.faststep.matrix import BooleanMatrix
from workers.algorithms.faststep.tiles import Factors
from workers.algorithms.progress import Progress
from workers.algorithms.tensor import Coordinates


@dataclass(frozen=True)
class Community:
    members: tuple[NDArray[np.int64], ...]
    """Sources and targets, or the nodes alone if the matrix is symmetric. The largest value comes first."""
    edges: Coordinates
    """All between the members, whether or not another community has them too."""
    rebuilt_edges: int
    density: float


def find_communities(
    matrix: BooleanMatrix, factors: Factors, tau: float, rebuilt: NDArray[np.bool_], progress: Progress
) -> dict[int, Community]:
    """By component, those with the most edges first. One without an edge, or just like another, is left out."""
    found: dict[int, Community] = {}
    seen: set[bytes] = set()
    sides = [factors[matrix.nodes(mode)] for mode in range(2)]
    for component in range(factors.shape[1]):
        progress(component / factors.shape[1], "listing the members")
        leaders = [side[side[:, component].argmax()] for side in sides]
        belongs = [admitted_by(leaders[1 - mode], sides[mode], component, tau) for mode in range(len(matrix.sides))]
        inside = belongs[0][matrix.edges[:, 0]] & belongs[-1][matrix.edges[:, 1]]
        signature = np.packbits(np.concatenate(belongs)).tobytes()
        if signature in seen or not inside.any():
            continue
        seen.add(signature)
        members = tuple(_best_first(mask, sides[mode][:, component]) for mode, mask in enumerate(belongs))
        cells = len(members[0]) * (len(members[-1]) - matrix.symmetric)
        edges = matrix.edges.compress(inside, axis=0)
        found[component] = Community(members, edges, int(np.count_nonzero(rebuilt & inside)), len(edges) / cells)
    return dict(sorted(found.items(), key=lambda item: -len(item[1].edges)))


def admitted_by(leader: NDArray[np.float32], nodes: Factors, component: int, tau: float) -> NDArray[np.bool_]:
    contributes = nodes[:, component].astype(np.float64) * leader[component] * len(leader) >= tau
    admitted: NDArray[np.bool_] = contributes & (np.einsum("ik,k->i", nodes, leader) >= tau)
    return admitted


def _best_first(belongs: NDArray[np.bool_], values: NDArray[np.float32]) -> NDArray[np.int64]:
    members = np.flatnonzero(belongs)
    return members[np.argsort(-values[members], kind="stable")]
