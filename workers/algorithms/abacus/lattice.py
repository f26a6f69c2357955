"""Which of the kept communities are direct neighbours: one inside the other, with none that was kept in between.

A community's ancestors are those whose paths lie within its items, so a trie of the paths finds them without
comparing all pairs. Its parents are the ancestors that are no parent of another ancestor.
"""

from typing import NamedTuple

import numpy as np

from workers.algorithms.abacus.lists import Indices, Lists, grouped
from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.progress import Progress

STEPS_PER_CALL = 20_000_000
NONE = -1


class Trie(NamedTuple):
    first_steps: Indices
    """By item, the branch that starts with it."""
    children: Lists
    items: Indices
    """By branch, the item that leads to it."""
    communities: Indices
    """By branch, the community whose path ends there."""


class LatticeLinks(NamedTuple):
    """Communities are linked one at a time, those with fewer items first. Marks hold the one that set them."""

    order: Indices
    parent_starts: Indices
    parent_ends: Indices
    parents: Indices
    item_marks: Indices
    indirect_marks: Indices
    branches: Indices
    ancestors: Indices


def direct_neighbours(paths: Lists, itemsets: Lists, items: int, progress: Progress) -> Indices:
    """Pairs of parent and child, as positions in `itemsets`, sorted."""
    count = len(itemsets.lengths)
    trie = _trie_of(paths, items, progress)
    links = LatticeLinks(
        order=np.argsort(itemsets.lengths, kind="stable"),
        parent_starts=np.zeros(count, np.int64),
        parent_ends=np.zeros(count, np.int64),
        parents=np.empty(0, np.int64),
        item_marks=np.full(items, NONE),
        indirect_marks=np.full(count, NONE),
        branches=np.empty(len(trie.items), np.int64),
        ancestors=np.empty(count, np.int64),
    )
    linked = pairs = 0
    while linked < count:
        progress(linked / count, "linking the lattice")
        if pairs + count > len(links.parents):
            links = links._replace(parents=np.resize(links.parents, 2 * (pairs + count)))
        linked, pairs = _link(trie, itemsets, links, linked, pairs)
    children = np.repeat(links.order, (links.parent_ends - links.parent_starts)[links.order])
    by_parent = grouped(links.parents[:pairs], children, count)
    return np.column_stack([by_parent.owners, by_parent.values])


def _trie_of(paths: Lists, items: int, progress: Progress) -> Trie:
    """Built level by level. Branch 0 is the trunk."""
    lengths = paths.lengths
    reached = np.zeros(len(lengths), np.int64)
    steps, branches = [np.zeros(1, np.int64)], 1
    for level in range(lengths.max(initial=0)):
        progress(0, "linking the lattice")
        going = np.flatnonzero(lengths > level)
        taken, which = np.unique(
            reached[going] * items + paths.values[paths.starts[going] + level], return_inverse=True
        )
        reached[going] = branches + which
        steps.append(taken)
        branches += len(taken)
    origins, step_items = np.divmod(np.concatenate(steps), max(items, 1))
    children = grouped(origins[1:], np.arange(1, branches), branches)
    first_steps, communities = np.full(items, NONE), np.full(branches, NONE)
    first_steps[step_items[children.at(0)]] = children.at(0)
    communities[reached] = np.arange(len(lengths))
    return Trie(first_steps, children, step_items, communities)


@in_place_kernel
def _link(trie: Trie, itemsets: Lists, links: LatticeLinks, linked: int, pairs: int) -> tuple[int, int]:
    steps, count = 0, len(links.order)
    while linked < count and steps < STEPS_PER_CALL and pairs + count <= len(links.parents):
        child, pending, ancestors = links.order[linked], 0, 0
        for item in itemsets.values[itemsets.starts[child] : itemsets.starts[child + 1]]:
            links.item_marks[item] = child
            if trie.first_steps[item] != NONE:
                links.branches[pending] = trie.first_steps[item]
                pending += 1
        while pending:
            pending -= 1
            branch = links.branches[pending]
            ancestor = trie.communities[branch]
            if ancestor != NONE and ancestor != child:
                links.ancestors[ancestors] = ancestor
                ancestors += 1
                for parent in links.parents[links.parent_starts[ancestor] : links.parent_ends[ancestor]]:
                    links.indirect_marks[parent] = child
                    steps += 1
            for onward in trie.children.values[trie.children.starts[branch] : trie.children.starts[branch + 1]]:
                steps += 1
                if links.item_marks[trie.items[onward]] == child:
                    links.branches[pending] = onward
                    pending += 1
        links.parent_starts[child] = pairs
        for ancestor in links.ancestors[:ancestors]:
            if links.indirect_marks[ancestor] != child:
                links.parents[pairs] = ancestor
                pairs += 1
        links.parent_ends[child] = pairs
        linked += 1
    return linked, pairs
