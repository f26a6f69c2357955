"""The places where a breach may sit, each with its visits in the order of their days."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.days import DatedPurchases
from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Codes, Indices, Mask
from workers.algorithms.progress import Progress

NO_VISIT = -1
SITES_PER_REPORT = 2_000


class Visits(NamedTuple):
    """One entry for each site, day and card. Site s has those from `bounds[s]` up to `bounds[s + 1]`."""

    bounds: Indices
    day: Codes
    card: Codes
    previous: Codes
    """The position of the same card's visit before this one at the site, or `NO_VISIT`."""


@dataclass(frozen=True)
class Sites:
    """Each place is a site, and after those comes one site for every merchant that has several places."""

    visits: Visits
    merchant: Codes
    is_whole: Mask
    """Whether the site joins several places."""
    place_bounds: Indices
    """Merchant m has the places from `place_bounds[m]` up to `place_bounds[m + 1]`."""
    widest: Codes
    """For each merchant, the site that holds all of its visits."""

    def rivals(self, site: int) -> list[int]:
        """The site, and those that share visits with it: the other readings of a breach there."""
        merchant = self.merchant[site]
        if self.is_whole[site]:
            return [site, *range(self.place_bounds[merchant], self.place_bounds[merchant + 1])]
        whole = int(self.widest[merchant])
        return [site] if whole == site else [site, whole]


def index_sites(purchases: DatedPurchases, merchant_of_place: Codes, progress: Progress) -> Sites:
    """The places of one merchant must have adjacent codes."""
    places = len(merchant_of_place)
    place_bounds = np.append(0, np.bincount(merchant_of_place).cumsum())
    chains = np.flatnonzero(np.diff(place_bounds) > 1)
    widest = place_bounds[:-1].astype(np.int32)
    widest[chains] = places + np.arange(len(chains))

    row_bounds = np.append(0, np.bincount(purchases.place, minlength=places).cumsum())
    keys = _group_by_place(purchases.card, purchases.place, purchases.day, row_bounds)
    starts = np.append(row_bounds[:-1], row_bounds[place_bounds[chains]])
    stops = np.append(row_bounds[1:], row_bounds[place_bounds[chains + 1]])
    room = int((stops - starts).sum())
    visits = Visits(np.zeros(len(starts) + 1, np.int64), *(np.empty(room, np.int32) for _ in range(3)))
    last_visit = np.full(len(purchases.fraud_day), NO_VISIT, np.int32)
    # A merchant's rows are sorted where they lie, so all places must be copied out before the first merchant.
    for first, stop in pairwise(sorted({*range(0, len(starts), SITES_PER_REPORT), places, len(starts)})):
        progress(first / len(starts), "sorting visits")
        for start, end in zip(starts[first:stop].tolist(), stops[first:stop].tolist(), strict=True):
            keys[start:end].sort()
        _append_visits(keys, starts[first:stop], stops[first:stop], first, visits, last_visit)

    merchant = np.append(merchant_of_place, chains).astype(np.int32)
    return Sites(visits, merchant, np.arange(len(merchant)) >= places, place_bounds, widest)


@kernel
def _group_by_place(card: Codes, place: Codes, day: Codes, bounds: Indices) -> Indices:
    """A counting sort, which leaves each row as one key that sorts by day and then by card."""
    keys = np.empty(len(card), np.int64)
    free = bounds.copy()
    for row in range(len(card)):
        keys[free[place[row]]] = np.int64(day[row]) << 32 | card[row]
        free[place[row]] += 1
    return keys


@kernel
def _append_visits(
    keys: Indices, starts: Indices, stops: Indices, first_site: int, visits: Visits, last_visit: Codes
) -> None:
    count = visits.bounds[first_site]
    for offset in range(len(starts)):
        site_start = count
        for row in range(starts[offset], stops[offset]):
            if row > starts[offset] and keys[row] == keys[row - 1]:
                continue
            card = keys[row] & 0xFFFFFFFF
            visits.day[count], visits.card[count] = keys[row] >> 32, card
            visits.previous[count] = last_visit[card] if last_visit[card] >= site_start else NO_VISIT
            last_visit[card] = count
            count += 1
        visits.bounds[first_site + offset + 1] = count
