"""Hyperbolas as sets of ordered pairs."""

from math import log2


def both_ways(rows):
    return {pair for one, other in rows if one != other for pair in ((one, other), (other, one))}


def cells_of(members, product):
    ranked = list(enumerate(members, 1))
    return {(one, other) for i, one in ranked for j, other in ranked if i != j and i * j <= product}


def degrees_among(members, edges):
    return [sum((one, other) in edges for other in members) for one in members]


def bits_saved(size, edges, holes, nodes):
    """The errors' cost before and after, and L1, as in section 3.2.2 of the thesis."""
    before, after = 2 * edges * log2(nodes), 2 * holes * log2(nodes)
    return before - after - (log2(nodes) + size * log2(nodes) + 32 + log2(size**2))


def best_balance(members, uncovered, edges):
    """The most uncovered edges less holes, over every product."""
    curves = (cells_of(members, product) for product in range(1, len(members) ** 2 + 1))
    return max(len(cells & uncovered) - len(cells - edges) for cells in curves)
