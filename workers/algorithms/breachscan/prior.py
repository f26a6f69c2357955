"""How likely a breach is before its frauds are looked at: by site, length, rate, timing and crew.

The first guess expects a single breach in the whole dataset, which is what allows for the number of places and
windows tried. It then follows the breaches found (empirical Bayes), each counting with its score. Sites of one level
and channel are a kind, and learn most from each other: skimmers on cash machines are unlike malware in a chain.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delays import (
    GRADUAL_MEDIANS,
    MEDIANS,
    NO_RELEASE,
    RATES,
    WAVE_CURVES,
    WAVE_MEDIANS,
    Delays,
    Timings,
)
from workers.algorithms.breachscan.sites import CHAIN, PROBES, PROCESSOR, Sites
from workers.algorithms.breachscan.source import Breach
from workers.algorithms.breachscan.spending import CREWS
from workers.algorithms.breachscan.windows import WindowPrior
from workers.algorithms.compromise import Codes, Floats

VIRTUAL_BREACHES = 4.0
"""The weight of the first guess among all breaches, and of all breaches within a kind."""
DOUBT = 0.1
"""What each breach adds to that weight, so that one unlike all others stays possible."""
TYPICAL_RATE, RATE_SPREAD = 0.1, 1.5
TYPICAL_DELAY, DELAY_SPREAD = 18, 1.2
"""The first guesses are log-normal, with these medians and these spreads in nats."""
WAVE_SHARE, CREW_SHARE = 0.25, 0.4
LATEST_RELEASE = 240
MOST_CHANNELS = 8


def _log_normal(grid: np.ndarray, median: float, spread: float) -> Floats:
    return _normalised(np.exp(-0.5 * (np.log(grid / median) / spread) ** 2) + 1e-12)


def _normalised(weights: Floats) -> Floats:
    return np.asarray(weights / weights.sum())


_STEPS = np.interp(MEDIANS, GRADUAL_MEDIANS, np.gradient(np.log(GRADUAL_MEDIANS)))
FIRST_GUESS_OF_CURVE = _normalised(_STEPS * _log_normal(MEDIANS, TYPICAL_DELAY, DELAY_SPREAD))


class Prior(NamedTuple):
    """`curves` and `crews` have a row for each kind of site."""

    windows: WindowPrior
    curves: Floats
    """The chance of each curve with no release, and then of each of `WAVE_CURVES` after one."""
    crews: Floats

    def rates(self, site: int) -> Floats:
        return np.asarray(self.windows.rates[self.windows.kind[site]])

    def timings(self, site: int, last_day: int, delays: Delays) -> tuple[Timings, Floats]:
        """All the timings of a breach that ends on that day, and the chance of each."""
        if not delays.timed:
            return Timings(np.zeros(1, np.int64), np.full(1, NO_RELEASE)), np.ones(1)
        count = np.searchsorted(_WAITS, min(delays.horizon - last_day, delays.reach))
        release = np.where(_WAITS[:count] == NO_RELEASE, NO_RELEASE, last_day + _WAITS[:count])
        chance = self.curves[self.windows.kind[site]][_ENTRIES[:count]] * _SHARES[:count]
        return Timings(_CURVES[:count], release), chance


def _timing_grid() -> tuple[np.ndarray, ...]:
    """Each timing's wait from the window's end to its release, curve, entry in `Prior.curves` and share of that."""
    rows = [(NO_RELEASE, curve, curve, 1.0) for curve in range(len(MEDIANS))]
    for wave, (curve, median) in enumerate(zip(WAVE_CURVES.tolist(), WAVE_MEDIANS, strict=True)):
        waits = np.arange(0, LATEST_RELEASE, round(1.2 * median**0.7))
        shares = 1 / (waits + 10) ** 1.5
        rows += [
            (wait, curve, len(MEDIANS) + wave, share) for wait, share in zip(waits, shares / shares.sum(), strict=True)
        ]
    return tuple(map(np.array, zip(*sorted(rows), strict=True)))


_WAITS, _CURVES, _ENTRIES, _SHARES = _timing_grid()


class PriorLearner:
    def __init__(self, sites: Sites, days: int, longest: int) -> None:
        self._sites, self._days, self._longest = sites, days, longest
        self._kind = _kinds(sites)
        # Sites are classed by level and traffic.
        traffic = np.log2(np.diff(sites.visits.bounds) + 1).astype(np.int64)
        classes, self._class, self._members = np.unique(
            traffic + 100 * _pooled_level(sites), return_inverse=True, return_counts=True
        )
        self._nearness = 0.4 ** np.abs(classes[:, None] - classes) * (np.abs(classes[:, None] - classes) <= 2)
        self._nearness /= self._nearness.sum(axis=0)
        guesses = [
            _normalised(1 / (np.arange(1, longest + 1) + 5)),
            _log_normal(RATES / (1 - RATES), TYPICAL_RATE, RATE_SPREAD),
            np.append(
                (1 - WAVE_SHARE) * FIRST_GUESS_OF_CURVE, np.full(len(WAVE_CURVES), WAVE_SHARE / len(WAVE_CURVES))
            ),
            np.append(1 - CREW_SHARE, np.full(len(CREWS) - 1, CREW_SHARE / (len(CREWS) - 1))),
        ]
        self._guess, self._cuts = np.concatenate([*guesses, [1]]), np.cumsum([len(guess) for guess in guesses])
        self.learn([])

    def learn(self, breaches: Collection[Breach]) -> None:
        self._traits: dict[int, Floats] = {}
        self._by_kind = np.zeros((self._kind.max(initial=0) + 1, len(self._guess)))
        self._by_class = np.zeros(len(self._members))
        for breach in breaches:
            site, traits = breach.lead.site, breach.score * self._traits_of(breach)
            self._traits[site] = self._traits.get(site, 0) + traits
            self._by_kind[self._kind[site]] += traits
            self._by_class[self._class[site]] += breach.score
        self.prior = self._prior(self._by_kind, self._by_class)

    @property
    def curves(self) -> Floats:
        """The chance of each curve for a breach of any kind, if it has no release."""
        overall = self._by_kind.sum(axis=0) + VIRTUAL_BREACHES * self._guess
        return _normalised(np.split(overall, self._cuts)[2][: len(MEDIANS)])

    def prior_for(self, site: int) -> Prior:
        """Leaves out the site's family, or a chance cluster would shape the prior after itself and become certain."""
        own = [other for other in self._sites.family(site) if other in self._traits]
        if not own:
            return self.prior
        by_kind, by_class = self._by_kind.copy(), self._by_class.copy()
        for other in own:
            by_kind[self._kind[other]] -= self._traits[other]
            by_class[self._class[other]] -= self._traits[other][-1]
        return self._prior(by_kind.clip(min=0), by_class.clip(min=0))

    def _traits_of(self, breach: Breach) -> Floats:
        """Its distribution over lengths, rates, curves and crews, and then a 1 that counts it."""
        lead, posterior = breach.lead, breach.posterior
        curve, release = posterior.timings
        entry = np.where(release == NO_RELEASE, curve, curve + len(WAVE_CURVES))
        days, length = np.arange(1, self._longest + 1), lead.last - lead.first + 1
        lengths = 0.6 * _log_normal(days, length, 0.15) + 0.4 * _normalised(_log_normal(days, length, 0.5) / days)
        rate = posterior.mean_rate
        rates = _log_normal(RATES / (1 - RATES), rate / (1 - rate), 0.4)
        curves = np.bincount(entry, posterior.weight, len(MEDIANS) + len(WAVE_CURVES))
        return np.concatenate([lengths, rates, curves, breach.crews, [1]])

    def _prior(self, by_kind: Floats, by_class: Floats) -> Prior:
        found = by_kind.sum(axis=0)
        overall = found + (VIRTUAL_BREACHES + DOUBT * found[-1]) * self._guess
        blended = by_kind + (VIRTUAL_BREACHES + DOUBT * by_kind[:, -1:]) * overall / overall[-1]
        lengths, rates, curves, crews, _ = np.split(blended / blended[:, -1:], self._cuts, axis=1)
        summed = np.zeros((len(lengths), 3 * self._longest + 2))
        summed[:, 2 : 2 + self._longest] = lengths
        # The guess is shared equally among the classes of level and traffic, so busy sites get more each.
        guess = (1 + DOUBT * found[-1]) / len(self._members)
        per_site = (guess + (self._nearness * by_class).sum(axis=1)) / (self._members + 1)
        windows = WindowPrior(
            per_site / self._days,
            self._class,
            self._kind,
            summed.cumsum(axis=1).cumsum(axis=1),
            rates.copy(),
            self._longest,
        )
        return Prior(windows, curves, crews)


def _pooled_level(sites: Sites) -> Codes:
    """Breaches of chains and of processors are alike, and too few to learn from apart."""
    return np.where(sites.level == PROCESSOR, CHAIN, sites.level)


def _kinds(sites: Sites) -> Codes:
    """A channel is any label, so only the commonest get kinds of their own."""
    channel = sites.channel + 1
    common = np.argsort(-np.bincount(channel), kind="stable")[:MOST_CHANNELS]
    keys = np.where(np.isin(channel, common), channel, 0) * (PROBES + 1) + _pooled_level(sites)
    return np.unique(keys, return_inverse=True)[1].astype(np.int32)
