"""The sites where a breach or misuse may sit, each with its visits in the order of their days."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.breachscan.days import DatedPurchases
from workers.algorithms.breachscan.feed import NONE, Places
from workers.algorithms.breachscan.probes import Probes
from workers.algorithms.compiled import inlined_kernel, kernel
from workers.algorithms.compromise import Codes, Floats, Indices, Mask, distinct_pairs, lists_by_major, pack
from workers.algorithms.progress import Progress

LEVELS = ("terminal", "merchant", "chain", "processor")
TERMINAL, MERCHANT, CHAIN, PROCESSOR, PROBES = range(5)
NO_VISIT = -1
MOST_RIVALS = 20


class Visits(NamedTuple):
    """One entry for each site, day and card, in that order. Site s has those from `bounds[s]` up to `bounds[s + 1]`."""

    bounds: Indices
    day: Codes
    card: Codes
    following: Codes
    """The position of the same card's next visit to the site, or `NO_VISIT`."""


class Window(Protocol):
    @property
    def site(self) -> int: ...
    @property
    def first(self) -> int: ...
    @property
    def last(self) -> int: ...


@dataclass(frozen=True)
class Sites:
    """A site is a set of places: a terminal, a merchant, a chain, a processor, or a group of probes."""

    visits: Visits
    level: Codes
    name: Codes
    """Its code among the terminals, merchants, chains, processors or groups of probes."""
    merchant: Codes
    """`NONE` for a chain or processor."""
    is_whole: Mask
    """Whether it holds all the purchases of one merchant, and no others."""
    channel: Codes
    """That of most of its purchases."""
    site_of_place: Codes
    """A row for each level."""
    purchases_by_day: Indices
    _place_bounds: Indices
    _places: Codes
    _families: dict[int, list[int]] = field(default_factory=dict)

    def family(self, site: int) -> list[int]:
        """The sites that share purchases with this one, itself included."""
        if site not in self._families:
            places = self._places[self._place_bounds[site] : self._place_bounds[site + 1]]
            sites = np.unique(self.site_of_place[:, places])
            self._families[site] = sites[sites != NONE].tolist()
        return self._families[site]

    def rivals(self, site: int) -> list[int]:
        """The other readings of a breach here: the busiest of its family. A small member would have its own lead."""
        family = np.array(self.family(site))
        traffic = self.visits.bounds[family + 1] - self.visits.bounds[family]
        return sorted({site, *family[np.argsort(-traffic, kind="stable")[:MOST_RIVALS]].tolist()})

    def add_in_family(self, site: int, visits: Indices, amounts: Floats, totals: NDArray[np.float32]) -> None:
        """Add to the totals of some of the site's visits, in order, and to those of the same visits in its family."""
        _add_at(self.visits, np.array(self.family(site)), visits, amounts, totals)

    def span(self, window: Window) -> slice:
        """The site's visits from the first day to the last."""
        offset, end = self.visits.bounds[window.site : window.site + 2]
        days = self.visits.day[offset:end]
        begin, end = offset + days.searchsorted(np.array([window.first, window.last + 1], np.int32))
        return slice(int(begin), int(end))


def index_sites(purchases: DatedPurchases, places: Places, probes: Probes, progress: Progress) -> Sites:
    names = _names_by_level(places, probes)
    site_of_place, sites = np.full(names.shape, NONE, np.int32), 0
    level_names = []
    for row, own in zip(site_of_place, names, strict=True):
        distinct, row[own != NONE] = np.unique(own[own != NONE], return_inverse=True)
        row[own != NONE] += sites
        sites += len(distinct)
        level_names.append(distinct)
    level = np.repeat(np.arange(len(names), dtype=np.int32), [len(each) for each in level_names])
    member = np.nonzero(site_of_place != NONE)[1].astype(np.int32)
    site = site_of_place[site_of_place != NONE]

    rows = np.bincount(purchases.place, minlength=names.shape[1])
    room = np.append(0, np.bincount(site, rows[member], sites).cumsum()).astype(np.int64)
    visits = Visits(room.copy(), *(np.empty(room[-1], np.int32) for _ in range(3)))
    for done, row in enumerate(site_of_place):
        progress(done / len(site_of_place), "sorting visits")
        if (row != NONE).any():
            _distribute(purchases.card, purchases.place, purchases.day, row, room.copy(), visits)
    _link(visits, probes.is_real)

    merchant = np.full(sites, NONE, np.int32)
    merchant[site] = np.append(places.merchant, probes.merchant)[member]
    merchant[(level == CHAIN) | (level == PROCESSOR)] = NONE
    channel = _commonest(site, np.append(places.channel, np.full(len(probes.merchant), NONE))[member], rows[member])
    is_whole = (level == MERCHANT) | (level == TERMINAL) & ~np.isin(merchant, level_names[MERCHANT])
    members = lists_by_major(np.sort(pack(site, member)), sites)
    return Sites(
        visits,
        level,
        np.concatenate(level_names),
        merchant,
        is_whole,
        channel,
        site_of_place,
        np.bincount(purchases.day),
        *members,
    )


def _names_by_level(places: Places, probes: Probes) -> Codes:
    """What each place belongs to at each level. A site that would only repeat a narrower one is left out."""
    kept = np.flatnonzero(probes.exposes)
    terminal, merchant = places.terminal[kept], places.merchant[kept]
    names = np.full((PROBES + 1, len(probes.exposes)), NONE, np.int32)
    names[TERMINAL, kept] = terminal
    names[MERCHANT, kept] = np.where(_joins_several(merchant, terminal) | (terminal == NONE), merchant, NONE)
    for level, group in ((CHAIN, places.chain[kept]), (PROCESSOR, places.processor[kept])):
        names[level, kept] = np.where(_joins_several(group, merchant), group, NONE)
    names[PROBES] = probes.group_of_place
    return names


def _joins_several(whole: Codes, part: Codes) -> Mask:
    wholes, _ = distinct_pairs(whole + 1, part + 1)
    return np.asarray(np.bincount(wholes)[whole + 1] > 1)


def _commonest(site: Codes, value: Codes, weight: Indices) -> Codes:
    pairs, which = np.unique(pack(site, value + 1), return_inverse=True)
    ordered = pairs[np.lexsort((np.bincount(which, weight), pairs >> 32))]
    is_last = np.append(np.diff(ordered >> 32) > 0, True)[: len(ordered)]
    return np.asarray(ordered[is_last].astype(np.int32) - 1)


@kernel
def _distribute(card: Codes, place: Codes, day: Codes, site_of_place: Codes, free: Indices, visits: Visits) -> None:
    """A counting sort, which keeps the purchases' order of day and card."""
    for row in range(len(card)):
        site = site_of_place[place[row]]
        if site != NONE:
            visits.day[free[site]], visits.card[free[site]] = day[row], card[row]
            free[site] += 1


@kernel
def _link(visits: Visits, is_real: Mask) -> None:
    """Close up the repeats of a card's day at a site, and point each visit to the card's next."""
    bounds, day, card, following = visits
    latest = np.full(len(is_real), NO_VISIT, np.int32)
    count = begin = 0
    for site in range(len(bounds) - 1):
        for row in range(begin, bounds[site + 1]):
            previous = latest[card[row]]
            if previous >= bounds[site]:
                if day[previous] == day[row]:
                    continue
                following[previous] = count
            if is_real[card[row]]:
                day[count], card[count], following[count] = day[row], card[row], NO_VISIT
                latest[card[row]] = count
                count += 1
        begin, bounds[site + 1] = bounds[site + 1], count


@kernel
def _add_at(visits: Visits, sites: Indices, wanted: Indices, amounts: Floats, totals: NDArray[np.float32]) -> None:
    """Whichever is shorter of a site's visits and the wanted ones is looked up in the other."""
    keys = (visits.day[wanted].astype(np.int64) << 32) | visits.card[wanted]
    for site in sites:
        begin, end = visits.bounds[site], visits.bounds[site + 1]
        for position in range(min(len(keys), end - begin)):
            if len(keys) <= end - begin:
                entry, visit = position, _find(visits, begin, end, keys[position])
            else:
                entry, visit = int(np.searchsorted(keys, _key(visits, begin + position))), begin + position
            if entry < len(keys) and visit < end and keys[entry] == _key(visits, visit):
                totals[visit] = max(totals[visit] + amounts[entry], 0)


@inlined_kernel
def _find(visits: Visits, low: int, high: int, key: int) -> int:
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if _key(visits, middle) < key else (low, middle)
    return low


@inlined_kernel
def _key(visits: Visits, visit: int) -> int:
    return int(np.int64(visits.day[visit]) << 32 | visits.card[visit])
