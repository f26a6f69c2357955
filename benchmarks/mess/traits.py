"""The kinds of mess, each with a switch, so that the one that hurts a model can be found."""

from dataclasses import dataclass, fields, replace
from typing import Self
from zlib import crc32

import numpy as np


@dataclass(frozen=True)
class Mess:
    breached: bool = True
    background: float = 0.06
    """Roughly the share of cards that meet fraud with no common source."""

    repeat_exposure: bool = True
    """A breach steals on any visit in its window, or on the last. Off: on the first."""
    varied_delays: bool = True
    """Gamma, uniform, bimodal, the same evening, or in waves. Off: log-normal."""
    running_breaches: bool = True
    """Some have not ended when the data does."""
    partial_chains: bool = True
    """A breach of a chain spares some of its stores."""

    district_fraud: bool = True
    rising_fraud: bool = True
    weekday_fraud: bool = True
    risky_customers: bool = True
    campaigns: bool = True

    crews: bool = True
    """The cards of some breaches and campaigns are mostly spent at a few merchants of their own."""
    local_spending: bool = True
    """Some frauds are spent near the card's home, or at its own usual merchants."""
    big_merchant_spending: bool = True
    """Some frauds are spent at the largest honest merchants."""

    card_tests: bool = True
    short_lived_testers: bool = True
    """Thieves move to another testing merchant every two or three weeks."""
    long_test_gaps: bool = True
    """Up to three weeks pass from test to fraud. Off: up to three days."""
    guessing_runs: bool = True
    """One day of mostly declined tiny payments on guessed numbers."""
    unnoticed_frauds: bool = True
    fraud_rows: bool = True
    """The reported fraud, and the attempts after it, are among the transactions, unmarked."""

    late_reports: bool = True
    """Reports come 5 to 40 days after the fraud. Off: within two days."""
    posting_dates: bool = True
    """A report is dated by the day on which the fraud was posted, one or two days late."""
    reports_without_clock: bool = True
    spelling_variants: bool = True

    def switches(self) -> list[str]:
        """The names of the traits that are on."""
        return [field.name for field in fields(self) if getattr(self, field.name) is True and field.name != "breached"]

    def only(self, *kept: str) -> Self:
        """With every other trait off."""
        return replace(self, **{name: False for name in self.switches() if name not in kept})


def random_stream(seed: int, purpose: str) -> np.random.Generator:
    """Each step draws from its own, so that turning one switch leaves most of the data as it was."""
    return np.random.default_rng([seed, crc32(purpose.encode())])
