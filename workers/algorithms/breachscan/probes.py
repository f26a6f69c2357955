"""Probes: the tiny and the declined payments, with which thieves test cards.

A merchant's probes are a site of their own, so that a few tests show among many honest customers. They are told by
the payment alone, never by the fraud that followed. Declined ones and runs of guessed numbers expose no card.
"""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.days import DatedPurchases
from workers.algorithms.breachscan.feed import NONE, Places
from workers.algorithms.compromise import Codes, Indices, Mask, pack, unpack

USUALLY_TINY = 0.8
"""From this share of tiny payments, they are what the merchant sells, as at a car park."""
RUN_CARDS = 10
"""So many cards on one day at one merchant, mostly declined and mostly tiny, are a run of guessed numbers."""


class Probes(NamedTuple):
    """Groups of probes, each at one merchant. A place code is added for each, after those of the feed."""

    merchant: Codes
    is_run: Mask
    is_declined: Mask
    group_of_place: Codes
    exposes: Mask
    """For each place code, whether it has payments that a breach could take a card from."""
    sells_tiny: Mask
    """For each merchant."""
    is_real: Mask
    """For each card, whether any payment was approved. The others may be guessed numbers that nobody holds."""


def separate_probes(purchases: DatedPurchases, places: Places) -> Probes:
    """Moves the probes that expose no card to the place code of their group."""
    card, place, day, count = purchases.card, purchases.place, purchases.day, len(places.merchant)
    approved = np.bincount(place, minlength=count) * ~places.is_declined
    tiny, total = (np.bincount(places.merchant, weights) for weights in (approved * places.is_tiny, approved))
    sells_tiny = tiny > USUALLY_TINY * total
    is_real = np.zeros(len(purchases.fraud_day), np.bool_)
    is_real[card[~places.is_declined[place]] if places.is_declined.any() else card] = True

    rows = np.flatnonzero((places.is_tiny | places.is_declined)[place])
    merchant, is_declined = places.merchant[place[rows]], places.is_declined[place[rows]]
    is_guess = places.is_tiny[place[rows]] | ~is_real[card[rows]]
    is_run = _in_run(pack(merchant, day[rows]), card[rows], is_declined, is_guess)
    is_moved = is_run | is_declined
    is_probe = is_moved | ~sells_tiny[merchant]
    groups, group = np.unique(pack(merchant, 2 * is_run + is_declined)[is_probe], return_inverse=True)
    rows, is_moved = rows[is_probe], is_moved[is_probe]
    place[rows[is_moved]] = count + group[is_moved]

    group_of_place = np.full(count + len(groups), NONE, np.int32)
    group_of_place[place[rows]] = group
    exposes = np.bincount(place, minlength=len(group_of_place)) > 0
    exposes[count:] = False
    group_merchant, kind = unpack(groups)
    return Probes(group_merchant, kind >= 2, kind % 2 == 1, group_of_place, exposes, sells_tiny, is_real)


def _in_run(merchant_day: Indices, card: Codes, is_declined: Mask, is_guess: Mask) -> Mask:
    _, which, payments = np.unique(merchant_day, return_inverse=True, return_counts=True)
    cards = np.bincount(np.unique(pack(which.astype(np.int32), card)) >> 32, minlength=len(payments))
    declined, guesses = (np.bincount(which, flag, len(payments)) for flag in (is_declined, is_guess))
    return np.asarray((cards >= RUN_CARDS) & (2 * declined > payments) & (2 * guesses > payments))[which]
