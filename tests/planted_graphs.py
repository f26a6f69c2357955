"""Graphs with known communities. The modes are source, target, and then label and time as far as the shape goes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

ROLES = ("source", "target", "label", "time")

Block = tuple[frozenset[int], ...]
"""The members in each mode."""


@dataclass(frozen=True)
class Planted:
    edges: NDArray[np.int64]
    shape: tuple[int, ...]
    blocks: list[Block]

    def rows(self) -> pl.DataFrame:
        """The edges as a dataset stores them: ids as their digits, and times as steps."""
        rows = pl.DataFrame(self.edges, schema=list(ROLES[: len(self.shape)]), orient="row")
        return rows.with_columns(pl.exclude("time").cast(pl.String))


def disjoint_blocks(
    sizes: list[tuple[int, ...]],
    shape: tuple[int, ...],
    density: float,
    *,
    noise: int = 0,
    shared_nodes: bool = False,
    seed: int = 0,
) -> Planted:
    """Blocks with no member in common, except in a mode too short for that, and `noise` uniform edges."""
    random = np.random.default_rng(seed)
    by_mode = []
    for dimension, lengths in zip(shape, zip(*sizes, strict=True), strict=True):
        if sum(lengths) <= dimension:
            by_mode.append(np.split(random.permutation(dimension), np.cumsum(lengths))[:-1])
        else:
            by_mode.append([random.permutation(dimension)[:length] for length in lengths])
    return _plant(by_mode, shape, density, noise, shared_nodes, random)


def overlapping_cubes(
    side: int,
    overlap: float,
    shape: tuple[int, ...],
    density: float = 1.0,
    *,
    noise: int = 0,
    shared_nodes: bool = False,
    seed: int = 0,
) -> Planted:
    """Two cubes that have the share `overlap` of their members in common, in every mode."""
    random = np.random.default_rng(seed)
    shift = side - round(side * overlap)
    orders = [random.permutation(dimension) for dimension in shape]
    by_mode = [[order[:side], order[shift : shift + side]] for order in orders]
    return _plant(by_mode, shape, density, noise, shared_nodes, random)


def uniform_noise(edges: int, shape: tuple[int, ...], seed: int = 0) -> Planted:
    return Planted(np.random.default_rng(seed).integers(shape, size=(edges, len(shape))), shape, [])


def blocks_in(members: pl.DataFrame) -> list[Block]:
    """The communities in a job's `members`, in the form of `Planted.blocks`."""
    blocks = []
    for community in members.sort("community").partition_by("community"):
        ids = {role: frozenset(map(int, each)) for role, each in community.group_by("role").agg("id").rows()}
        if "node" in ids:
            ids["source"] = ids["target"] = ids["node"]
        blocks.append(tuple(ids[role] for role in ROLES if role in ids))
    return blocks


def best_match(planted: Block, found: list[Block]) -> float:
    """The highest Jaccard similarity between the members of the planted block and of one that was found."""

    def similarity(block: Block) -> float:
        pairs = list(zip(planted, block, strict=True))
        return sum(len(one & other) for one, other in pairs) / sum(len(one | other) for one, other in pairs)

    return max(map(similarity, found), default=0.0)


def _plant(
    by_mode: list[list[NDArray[np.int64]]],
    shape: tuple[int, ...],
    density: float,
    noise: int,
    shared_nodes: bool,
    random: np.random.Generator,
) -> Planted:
    if shared_nodes:
        by_mode[1] = by_mode[0]
    blocks = list(zip(*by_mode, strict=True))
    grids = [np.stack(np.meshgrid(*block), axis=-1).reshape(-1, len(shape)) for block in blocks]
    cells = np.unique(np.concatenate(grids), axis=0)
    if shared_nodes:
        cells = cells[cells[:, 0] != cells[:, 1]]
    background = random.integers(shape, size=(noise, len(shape)))
    edges = random.permutation(np.concatenate([cells[random.random(len(cells)) < density], background]))
    return Planted(edges, shape, [tuple(frozenset(members.tolist()) for members in block) for block in blocks])


def planted_hyperbolas(
    curves: Sequence[tuple[int, int]], nodes: int, *, density: float = 1.0, noise: int = 0, seed: int = 0
) -> Planted:
    """Disjoint communities, each given by its size and its greatest product of ranks, and `noise` uniform edges."""
    random = np.random.default_rng(seed)
    groups = np.split(random.permutation(nodes), np.cumsum([size for size, _ in curves]))[:-1]
    edges = [random.integers(nodes, size=(noise, 2))]
    for members, (size, product) in zip(groups, curves, strict=True):
        for rank in range(1, int(product**0.5) + 1):
            partners = members[rank : min(size, product // rank)]
            partners = partners[random.random(len(partners)) < density]
            edges.append(np.stack([np.full_like(partners, members[min(rank, size) - 1]), partners], axis=1))
    blocks = [(frozenset(members.tolist()),) * 2 for members in groups]
    return Planted(random.permutation(np.concatenate(edges)), (nodes, nodes), blocks)
