"""One plain graph's communities, found by igraph.

igraph holds the GIL and cannot be interrupted. A large graph therefore goes to a child process, so that the
lease is renewed and a cancel is heard meanwhile.
"""

import multiprocessing
import random
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Literal, NamedTuple

import igraph
import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.lists import Indices

Detector = Literal["label_propagation", "leiden"]

MOST_EDGES_IN_PROCESS = 750_000
POLL_SECONDS = 0.1


class PlainGraph(NamedTuple):
    nodes: int
    ends: Indices
    """One row for each edge."""
    weights: NDArray[np.float64]
    """All positive."""


def partition(graph: PlainGraph, detector: Detector, seed: int, waiting: Callable[[], None]) -> Indices:
    """Each node's community, numbered from 0. `waiting` is called during long work, and may raise to end it."""
    if len(graph.ends) <= MOST_EDGES_IN_PROCESS:
        return _with_igraph(graph, detector, seed)
    # A fork would not survive Numba's threads.
    context = multiprocessing.get_context("spawn")
    answers, childs_end = context.Pipe(duplex=False)
    child = context.Process(target=_answer, args=(childs_end, graph, detector, seed), daemon=True)
    with childs_end:
        child.start()
    try:
        while not answers.poll(POLL_SECONDS):
            waiting()
        communities: Indices = answers.recv()
    except EOFError as error:
        raise MemoryError("The detector's process ended without an answer.") from error
    finally:
        child.kill()
        child.join()
        answers.close()
    return communities


def _answer(answers: Connection, graph: PlainGraph, detector: Detector, seed: int) -> None:
    answers.send(_with_igraph(graph, detector, seed))


def _with_igraph(graph: PlainGraph, detector: Detector, seed: int) -> Indices:
    layer, weights = igraph.Graph(graph.nodes, graph.ends), graph.weights.tolist()
    igraph.set_random_number_generator(random.Random(seed))
    try:
        if detector == "leiden":
            communities = layer.community_leiden("modularity", weights).membership
        else:
            # The fast variant, which only the base class offers, revisits just the neighbours of a change.
            communities = igraph.GraphBase.community_label_propagation(layer, weights, variant="fast")
    finally:
        igraph.set_random_number_generator(random)
    return np.array(communities, np.int64)
