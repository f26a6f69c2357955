"""One iteration of the decomposition: each factor in turn, and then the weights. No step raises the objective,

    sum over the terms of importance * |tensor - model|^2

With the other factors fixed this is a least-squares problem in one factor, unless a symmetric tensor has that factor
in two modes. Then the least-squares step only gives a direction, and the objective along it decides how far to go.
"""

from collections.abc import Sequence

import numpy as np

from workers.algorithms.cp.kernels import Matrix, Vector, cross_products, improve_rows, slice_products
from workers.algorithms.cp.model import Model, Term
from workers.algorithms.progress import Progress, unreported

STEP_LENGTHS = (*np.linspace(1, 0.2, 9), *0.5 ** np.arange(3, 20), 0.0)


class Descent:
    """Improves `model` in place."""

    def __init__(self, terms: Sequence[Term], model: Model) -> None:
        self._terms, self._model = terms, model
        self._grams = [cross_products(factor, factor) for factor in model.factors]
        # For each term, the inner product of its tensor with each component of weight 1.
        self._matches = [np.zeros_like(weights) for weights in model.weights]

    def iterate(self, progress: Progress = unreported) -> list[float]:
        """Returns each term's squared error."""
        for number in range(len(self._model.factors)):
            self._update_factor(number, progress)
        errors = []
        for term, weights, matches in zip(self._terms, self._model.weights, self._matches, strict=True):
            gram = np.prod([self._grams[number] for number in term.factors], axis=0)
            improve_rows(weights[None], gram, matches[None])
            errors.append(max(term.energy + _error_less_energy(weights, matches, gram), 0.0))
        return errors

    def _update_factor(self, number: int, progress: Progress) -> None:
        model, old = self._model, self._model.factors[number]
        users = {index: term for index, term in enumerate(self._terms) if number in term.factors}
        uses = {index: term.factors.count(number) for index, term in users.items()}
        products = {
            index: slice_products(term.tensor, term.factors.index(number), model.factors_of(term), progress)
            for index, term in users.items()
        }
        if sum(uses.values()) == 1:
            # The factor takes over the weights, so that a component whose weight fell to zero can come back.
            ((index, term),) = users.items()
            new, model.weights[index] = old * model.weights[index], np.ones(old.shape[1])
            improve_rows(new, self._gram_without(term, number), products[index])
        else:
            new = self._shared_step(number, products)
        matches = {index: _column_products(products[index], new) for index in users}
        if max(uses.values()) > 1:
            new, matches = self._shorten(number, new - old, products, progress)

        gram = cross_products(new, new)
        lengths = np.sqrt(np.diag(gram))
        vanished = lengths == 0
        divisors = np.where(vanished, 1, lengths)
        new /= divisors
        new[:, vanished] = old[:, vanished]
        model.factors[number] = new
        self._grams[number] = cross_products(new, new) if vanished.any() else gram / np.outer(divisors, divisors)
        for index, count in uses.items():
            model.weights[index] *= lengths**count
            self._matches[index] = matches[index] / divisors**count
            self._matches[index][vanished] = _column_products(products[index][:, vanished], old[:, vanished])

    def _shared_step(self, number: int, products: dict[int, Matrix]) -> Matrix:
        """The least-squares problem whose gradient, at the present factor, is that of the objective."""
        new = self._model.factors[number].copy()
        gram, targets = np.zeros_like(self._grams[number]), np.zeros_like(new)
        for index, product in products.items():
            term, weights = self._terms[index], self._model.weights[index]
            pull = term.importance * term.factors.count(number)
            gram += pull * np.outer(weights, weights) * self._gram_without(term, number)
            targets += product * (pull * weights)
        improve_rows(new, gram, targets)
        return new

    def _shorten(
        self, number: int, step: Matrix, products: dict[int, Matrix], progress: Progress
    ) -> tuple[Matrix, dict[int, Vector]]:
        """The best point along the step, and its matches. Grams and matches are polynomials in the step's length."""
        old = self._model.factors[number]
        mixed = cross_products(old, step)
        gram_terms = np.array([self._grams[number], mixed + mixed.T, cross_products(step, step)])
        match_terms = {}
        for index, product in products.items():
            term = self._terms[index]
            count, curvature = term.factors.count(number), np.zeros(old.shape[1])
            if count > 1:
                stepped = [step if each == number else self._model.factors[each] for each in term.factors]
                twice = slice_products(term.tensor, term.factors.index(number), stepped, progress)
                curvature = _column_products(twice, step)
            slope = count * _column_products(product, step)
            match_terms[index] = np.array([_column_products(product, old), slope, curvature])

        def objective(length: float) -> float:
            grams = [*self._grams[:number], _polynomial(gram_terms, length), *self._grams[number + 1 :]]
            total = 0.0
            for index, coefficients in match_terms.items():
                term, matches = self._terms[index], _polynomial(coefficients, length)
                gram = np.prod([grams[each] for each in term.factors], axis=0)
                total += term.importance * _error_less_energy(self._model.weights[index], matches, gram)
            return total

        best = min(STEP_LENGTHS, key=objective)
        return old + best * step, {index: _polynomial(each, best) for index, each in match_terms.items()}

    def _gram_without(self, term: Term, number: int) -> Matrix:
        others = list(term.factors)
        others.remove(number)
        gram: Matrix = np.prod([self._grams[other] for other in others], axis=0)
        return gram


def _error_less_energy(weights: Vector, matches: Vector, gram: Matrix) -> float:
    return float(np.einsum("r,rs,s", weights, gram, weights) - 2 * np.einsum("r,r", weights, matches))


def _column_products(left: Matrix, right: Matrix) -> Vector:
    products: Vector = np.einsum("ir,ir->r", left, right)
    return products


def _polynomial(coefficients: Matrix, at: float) -> Matrix:
    value: Matrix = coefficients[0] + at * (coefficients[1] + at * coefficients[2])
    return value
