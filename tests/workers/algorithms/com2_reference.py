"""Com2's cost in plain Python, straight from the formula."""

from math import log2, prod


def integer_bits(number):
    return log2(2.865064) if number <= 1 else log2(number) + integer_bits(log2(number))


def count_cells(sizes, shared_nodes):
    return sizes[0] * (sizes[1] - shared_nodes) * prod(sizes[2:])


def bits_saved(sizes, edges, dimensions, shared_nodes, local_holes):
    """`sizes` and `dimensions` list sources and targets apart, even when they are shared."""
    cells = count_cells(sizes, shared_nodes)
    if cells == 0:
        return float("-inf")
    edge_bits = sum(map(log2, dimensions))
    paid_for = list(zip(sizes, dimensions, strict=True))[shared_nodes:]
    member_bits = sum(integer_bits(size) + size * log2(dimension) for size, dimension in paid_for)
    holes = cells - edges
    hole_bits = log2(cells) if local_holes else edge_bits
    return edges * edge_bits - member_bits - integer_bits(holes) - holes * hole_bits


def edges_within(block, edges):
    from_sources = (edge for edge in edges if edge[0] in block[0])
    return {edge for edge in from_sources if all(end in members for end, members in zip(edge, block, strict=True))}
