"""What BreachScan is given, beside the purchases: what is known of each place, and of each card's fraud."""

from typing import NamedTuple

from workers.algorithms.compromise import CodedPurchases, Codes, Indices, Mask

NONE = -1


class Places(NamedTuple):
    """One entry for each of the purchases' place codes. All codes but `merchant` may be `NONE`."""

    terminal: Codes
    merchant: Codes
    chain: Codes
    processor: Codes
    channel: Codes
    is_tiny: Mask
    """Payments of a tiny amount, like declined ones, have place codes of their own."""
    is_declined: Mask


class Reports(NamedTuple):
    """One entry for each card."""

    spent_at: Codes
    """The merchant of its first fraud, or `NONE`. Those without purchases have codes after the others'."""
    earliest_day: Indices
    latest_day: Indices
    """The fraud became known between these days. Both are `NO_DATE` where nothing tells."""


class Feed(NamedTuple):
    purchases: CodedPurchases
    places: Places
    reports: Reports
    has_clock_times: bool
    """Whether purchases and frauds on the same day can be put in order."""
