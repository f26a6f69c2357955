"""CP models as dense arrays."""

import numpy as np

from workers.algorithms.cp.model import Term
from workers.algorithms.tensor import index_tensor


def rebuild(weights, factors):
    dense = np.zeros([len(factor) for factor in factors])
    for component, weight in enumerate(weights):
        outer = np.array(weight)
        for factor in factors:
            outer = np.multiply.outer(outer, factor[:, component])
        dense += outer
    return dense


def slice_products(dense, mode, factors):
    out = np.zeros_like(factors[mode])
    for cell in np.ndindex(dense.shape):
        rows = [factor[index] for other, (factor, index) in enumerate(zip(factors, cell, strict=True)) if other != mode]
        out[cell[mode]] += dense[cell] * np.prod(rows, axis=0)
    return out


def random_counts(shape, density, random):
    dense = random.integers(1, 9, shape) * (random.random(shape) < density)
    dense.flat[0] = 1
    return dense.astype(float)


def term_of(dense, factors=None, importance=1.0):
    tensor = index_tensor(np.argwhere(dense).astype(np.uint32), dense.shape, dense[dense > 0].astype(np.float32))
    return Term(tensor, factors or tuple(range(dense.ndim)), importance)
