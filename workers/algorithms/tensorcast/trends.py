"""The paper's first two stages: factorise the links together with their context, and extend the time factor.

The objective is `|X - [A, B, T]|^2 + context_weight * |Y - model|^2`, where the context's model is [A, A, T] if it
links sources with each other and [A, D, T] if it has columns of its own, and lacks T if it has no time.
"""

from dataclasses import dataclass

import numpy as np

from workers.algorithms.cp.fit import Decomposition, FitOptions, decompose
from workers.algorithms.cp.kernels import Matrix
from workers.algorithms.cp.model import Term
from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.tensor import index_tensor
from workers.algorithms.tensorcast.history import TIME, History
from workers.algorithms.tensorcast.smoothing import Smoothing, smooth

SOURCE, TARGET, CONTEXT = 0, 1, 3


@dataclass(frozen=True)
class TrendOptions:
    fit: FitOptions
    context_weight: float | None = None
    """By default, the weight at which both tensors count equally."""
    season: int | None = None


@dataclass(frozen=True)
class Trends:
    decomposition: Decomposition
    """Its factors are those of the sources, the targets, time, and perhaps the context's own columns."""
    context_weight: float | None
    past: Matrix
    """The time factor, times the components' weights."""
    future: Matrix
    smoothings: list[Smoothing]


def fit_trends(history: History, options: TrendOptions, steps: int, progress: Progress = unreported) -> Trends:
    links, context, context_weight = history.links, history.context, None
    terms = [Term(index_tensor(links.cells, links.shape, None, share(progress, 0, 0.02)), (SOURCE, TARGET, TIME))]
    if context is not None:
        equal_weight = len(links.cells) / len(context.links.cells)
        context_weight = equal_weight if options.context_weight is None else options.context_weight
        if context_weight > 0:
            factors = (SOURCE, SOURCE if context.symmetric else CONTEXT, TIME)[: len(context.links.shape)]
            tensor = index_tensor(context.links.cells, context.links.shape, None, share(progress, 0.02, 0.04))
            terms.append(Term(tensor, factors, context_weight))
    decomposition = decompose(terms, options.fit, share(progress, 0.04, 0.99))

    past = decomposition.factors[TIME] * decomposition.weights
    future, smoothings = np.zeros((steps, past.shape[1])), []
    for component, series in enumerate(past.T):
        progress(0.99, "extending the trends")
        smoothings.append(smooth(series, steps, options.season))
        future[:, component] = smoothings[-1].future
    return Trends(decomposition, context_weight, past, future, smoothings)
