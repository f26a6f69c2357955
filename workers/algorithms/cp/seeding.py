"""A starting point for the decomposition: one component after another, each fitted to what the others leave.

From random factors, several components often settle on one heavy block while lighter blocks go unseen.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.cp.kernels import Vector, slice_products
from workers.algorithms.cp.model import Model, Term, factor_lengths
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensor import SparseTensor

TRIAL_SWEEPS, FURTHER_SWEEPS = 2, 2
HEAVY_ENTRIES = 10_000
NEGLIGIBLE_WEIGHT = 1e-7
RIPPLE_WEIGHT, RIPPLE_HEIGHT = 0.15, 0.5


@dataclass
class _Seed:
    vectors: list[Vector]
    """One of length 1 for each factor."""
    weights: Vector
    """One for each term."""


def seed_model(terms: Sequence[Term], rank: int, random: np.random.Generator, progress: Progress) -> Model:
    """At most `rank` components: fewer if they leave nothing to explain."""
    residual = _Residual(terms, rank)
    heavy_cells, heavy_values = _heaviest_entries(terms[0].tensor, random)
    for component in range(rank):
        report = share(progress, component / rank, (component + 1) / rank)
        # A start spread over everything finds large blocks, and a start from one entry finds small and heavy ones.
        starts = [residual.spread_start(random)]
        explained = residual.explained_at(heavy_cells).sum(axis=0)
        unexplained = np.where(heavy_values > (1 + RIPPLE_HEIGHT) * explained, heavy_values - explained, 0)
        if unexplained.any():
            starts.append(residual.start_at(heavy_cells[unexplained.argmax()], random))
        for seed in starts:
            residual.sweep(seed, TRIAL_SWEEPS, report)
        starts = [seed for seed in starts if residual.is_worth_keeping(seed)]
        if not starts:
            break
        best = max(starts, key=residual.gain)
        residual.sweep(best, FURTHER_SWEEPS, report)
        residual.subtract(best)
    return residual.model()


def _heaviest_entries(tensor: SparseTensor, random: np.random.Generator) -> tuple[NDArray[np.int64], Vector]:
    values = tensor.values[0]
    count = min(HEAVY_ENTRIES, len(values))
    lightest = np.partition(values, -count)[-count]
    heavier = np.flatnonzero(values > lightest)
    tied = random.choice(np.flatnonzero(values == lightest), count - len(heavier), replace=False)
    positions = np.concatenate([heavier, tied])
    rows = np.searchsorted(tensor.ends[tensor.elements(0)], positions, side="right")
    return np.column_stack([rows, tensor.others[0, positions]]), values[positions].astype(np.float64)


class _Residual:
    """The tensors less the components so far. It is dense, so it is never built."""

    def __init__(self, terms: Sequence[Term], rank: int) -> None:
        self._terms = terms
        self._vectors = [np.zeros((rank, length)) for length in factor_lengths(terms)]
        self._weights = np.zeros((rank, len(terms)))
        self._count = 0

    def spread_start(self, random: np.random.Generator) -> _Seed:
        vectors = [1 - random.random(found.shape[1]) for found in self._vectors]
        return _Seed([vector / _length(vector) for vector in vectors], np.ones(len(self._terms)))

    def start_at(self, cell: NDArray[np.int64], random: np.random.Generator) -> _Seed:
        seed = self.spread_start(random)
        for number, index in zip(self._terms[0].factors, cell, strict=True):
            seed.vectors[number][:] = 0
            seed.vectors[number][index] = 1
        return seed

    def sweep(self, seed: _Seed, sweeps: int, progress: Progress) -> None:
        """The higher-order power method, kept non-negative."""
        for number in list(range(len(seed.vectors))) * sweeps:
            progress(0, f"seeding component {self._count + 1}")
            pulls = {
                index: self._pull(seed, index, term.factors.index(number))
                for index, term in enumerate(self._terms)
                if number in term.factors
            }
            vector = np.zeros(len(seed.vectors[number]))
            for index, pull in pulls.items():
                term = self._terms[index]
                # Never quite zero, so that a term which the seed has lost can win it back.
                vector += pull * (term.importance * term.factors.count(number) * max(seed.weights[index], 1e-30))
            length = _length(np.maximum(vector, 0, out=vector))
            if length > 0:
                seed.vectors[number] = vector / length
            for index, pull in pulls.items():
                seed.weights[index] = max(np.einsum("i,i", pull, seed.vectors[number]), 0)

    def gain(self, seed: _Seed) -> float:
        return float(sum(term.importance * weight**2 for term, weight in zip(self._terms, seed.weights, strict=True)))

    def is_worth_keeping(self, seed: _Seed) -> bool:
        """Not if it is rounding error, or a ripple on a far heavier component, which it would only split in two."""
        if self.gain(seed) <= NEGLIGIBLE_WEIGHT**2 * self._terms[0].energy:
            return False
        vectors = [seed.vectors[number] for number in self._terms[0].factors]
        height = seed.weights[0] * math.prod(vector.max() for vector in vectors)
        beneath = self.explained_at(np.array([[vector.argmax() for vector in vectors]]))[:, 0]
        far_heavier = RIPPLE_WEIGHT**2 * self._gains() > self.gain(seed)
        return bool(height >= RIPPLE_HEIGHT * beneath[far_heavier].sum())

    def explained_at(self, cells: NDArray[np.int64]) -> NDArray[np.float64]:
        """What each component so far gives to each of these cells of the first term."""
        heights = self._weights[: self._count, :1]
        for number, indices in zip(self._terms[0].factors, cells.T, strict=True):
            heights = heights * self._vectors[number][: self._count, indices]
        return heights

    def subtract(self, seed: _Seed) -> None:
        for found, vector in zip(self._vectors, seed.vectors, strict=True):
            found[self._count] = vector
        self._weights[self._count] = seed.weights
        self._count += 1

    def model(self) -> Model:
        factors = [found[: self._count].T.copy() for found in self._vectors]
        return Model(factors, list(self._weights[: self._count].T.copy()))

    def _gains(self) -> Vector:
        gains: Vector = (self._weights[: self._count] ** 2 * [term.importance for term in self._terms]).sum(axis=1)
        return gains

    def _pull(self, seed: _Seed, index: int, mode: int) -> Vector:
        """One term's residual, multiplied by the seed's vectors in all other modes."""
        term, overlaps = self._terms[index], self._weights[: self._count, index]
        for other, number in enumerate(term.factors):
            if other != mode:
                overlaps = overlaps * np.einsum("ri,i->r", self._vectors[number][: self._count], seed.vectors[number])
        pull = slice_products(term.tensor, mode, [seed.vectors[number][:, None] for number in term.factors])[:, 0]
        pull -= np.einsum("ri,r->i", self._vectors[term.factors[mode]][: self._count], overlaps)
        return pull


def _length(vector: Vector) -> float:
    return math.sqrt(np.einsum("i,i", vector, vector))
