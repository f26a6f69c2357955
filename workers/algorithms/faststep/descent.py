"""Projected Adam in two halves.

The first lowers the plain logistic loss, under which every edge pulls however far it is from being rebuilt, and so
finds the structure. The second caps an edge's loss, which brings the loss closer to the count of errors. Over the last
third of the whole, the steps shrink to nothing so that the sampling noise dies away.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.faststep.leaders import Leaders
from workers.algorithms.faststep.matrix import BooleanMatrix
from workers.algorithms.faststep.reconstruction import GRID
from workers.algorithms.faststep.tiles import Factors
from workers.algorithms.progress import Progress

Gradient = Callable[[Factors, Factors, float, Callable[[], None]], float]
"""Takes the factors, an array to fill, the cap and a function to call now and then. Returns the loss."""

# As a share of the square root of tau, which is the value that the members of a clique need.
STEP_SIZE = 0.045
MEAN_DECAY, SQUARE_DECAY = 0.9, 0.99
SLIGHT_GRADIENT = 1e-3
# At zero, two linked nodes would give each other no gradient.
SMALLEST_VALUE = 1e-3
# A lower cap saves a few more errors, and loses members of thin communities.
CAP = 3.0
WINDOW = 20
# The paper's absolute threshold: what a single cell costs when it lies on the threshold.
SLIGHT_GAIN = math.log(2)


@dataclass(frozen=True)
class FastStepOptions:
    rank: int = 10
    tau: int = 20
    max_iterations: int = 500
    tolerance: float = 2e-3
    capped_loss: bool = True
    cells_per_edge: int = 8
    seed: int = 0

    def __post_init__(self) -> None:
        if min(self.rank, self.max_iterations, self.cells_per_edge) < 1:
            raise ValueError("`rank`, `max_iterations` and `cells_per_edge` must be at least 1.")
        if not 0 < self.tau < GRID:
            raise ValueError(f"`tau` must lie between 0 and {GRID}, where products are exact.")


@dataclass(frozen=True)
class DescentResult:
    iterations: int
    loss: float
    stopped: Literal["converged", "max_iterations", "no_edges"]


def descend(
    matrix: BooleanMatrix, factors: Factors, gradient_of: Gradient, options: FastStepOptions, progress: Progress
) -> DescentResult:
    """Improve the factors in place. The second half begins early once the loss has levelled off."""
    gradient, means, squares = (np.zeros_like(factors) for _ in range(3))
    losses: list[float] = []
    leaders: Leaders | None = None
    last, converged = options.max_iterations, False
    while (done := len(losses)) < last:
        checkpoint = partial(progress, done / last, f"iteration {done + 1}")
        first_half = 2 * done < last
        cap = CAP if options.capped_loss and not first_half else math.inf
        losses.append(gradient_of(factors, gradient, cap, checkpoint))
        pace = min(1, 3 * (last - done) / last)
        step = STEP_SIZE * math.sqrt(options.tau) * pace
        _take_step(factors.ravel(), gradient.ravel(), means.ravel(), squares.ravel(), step, done + 1)
        if pace < 1:
            leaders = leaders or Leaders(matrix, factors, options.tau, checkpoint)
            leaders.keep_ahead(factors)
        if first_half and _has_levelled_off(losses, options.tolerance):
            last, converged = min(last, 2 * len(losses)), True
    return DescentResult(last, max(losses[-1], 0.0), "converged" if converged else "max_iterations")


def _has_levelled_off(losses: list[float], tolerance: float) -> bool:
    if tolerance == 0 or len(losses) < 3 * WINDOW or len(losses) % WINDOW:
        return False
    earlier, later = sum(losses[-2 * WINDOW : -WINDOW]) / WINDOW, sum(losses[-WINDOW:]) / WINDOW
    return earlier - later < max(tolerance * earlier, SLIGHT_GAIN)


@in_place_kernel
def _take_step(values: Factors, gradient: Factors, means: Factors, squares: Factors, step: float, count: int) -> None:
    step /= 1 - MEAN_DECAY**count
    square_scale = 1 / (1 - SQUARE_DECAY**count)
    for index in range(len(values)):
        slope = gradient[index]
        means[index] += (1 - MEAN_DECAY) * (slope - means[index])
        squares[index] += (1 - SQUARE_DECAY) * (slope * slope - squares[index])
        move = step * means[index] / (math.sqrt(squares[index] * square_scale) + SLIGHT_GRADIENT)
        values[index] = max(values[index] - move, SMALLEST_VALUE)
