"""BreachScan with default parameters, through HTTP, on simulated feeds that are as messy as an issuer's."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import nan
from statistics import mean
from typing import Any

from app.cli.client import Client
from benchmarks import messy_birmingham, simulate_bank, simulate_issuer
from benchmarks.daily_monitor import watch
from benchmarks.feed_files import Tables
from benchmarks.feed_scans import Scan, bare, through_http
from benchmarks.harness import Figure
from benchmarks.replay import CARD_LISTS, Replay, days_of, replay
from benchmarks.score_names import grade
from benchmarks.service import running_service
from benchmarks.simulate_bank import Bank
from benchmarks.simulate_issuer import World

Runner = Callable[[Tables], Scan]
"""`feed_scans.in_process`, or `through_http` with its client."""
SEEDS = range(3)
PRECISION, ALARMS = "average_precision", "false_alarms"
RISK_FACTOR = 1.5
FIRST_JUDGED_WEEK = 8
MONITORED_DAYS = 60


def measure() -> Iterator[Figure]:
    with running_service(monitors=True) as client:
        runner = partial(through_http, client)
        yield from issuer_figures(runner, World())
        yield from replay_figures(runner, World())
        yield from bank_figures(runner, Bank())
        # The default cost of a reissue is meant for a currency like the euro.
        yield from monitor_figures(client, Bank(other_currency=False))
        # Last, since it is skipped where the purchases are absent.
        yield from birmingham_figures(runner)


def issuer_figures(runner: Runner, world: World) -> Iterator[Figure]:
    grades = []
    for seed in SEEDS:
        grades.append(graded := _graded(runner, simulate_issuer.simulate(world, seed)))
        yield Figure(f"issuer, seed {seed}: average precision", graded[PRECISION], at_least=0.75)
        yield Figure(f"issuer, seed {seed}: false alarms at 0.9", graded[ALARMS], at_most=1)
    yield Figure("issuer: mean average precision", mean(each[PRECISION] for each in grades), at_least=0.83)
    named, planted = _named(grades, "chain", "processor")
    yield Figure(f"issuer: chain and processor breaches named at 0.9, of {planted}", named, at_least=13)

    quiet = _graded(runner, simulate_issuer.simulate(replace(world, breached=False), 0))
    yield Figure("issuer, no breach: false alarms at 0.9", quiet[ALARMS], at_most=1)
    plain = _graded(runner, bare(simulate_issuer.simulate(world, 0)))
    yield Figure("issuer, bare columns: average precision", plain[PRECISION], at_least=0.55)
    yield Figure("issuer, bare columns: false alarms at 0.9", plain[ALARMS], at_most=3)


def replay_figures(runner: Runner, world: World) -> Iterator[Figure]:
    feed = simulate_issuer.simulate(world, 0)
    weekly = replay(feed, runner(feed))
    saving = weekly.saving()
    yield Figure("replay: share of the informed saving", saving["share_of_informed"], at_least=0.55)
    yield Figure("replay: the same from `cards` alone", weekly.saving("cards")["share_of_informed"])
    yield Figure("replay: cards reissued", saving["cards_reissued"])
    yield Figure("replay: frauds prevented", saving["frauds_prevented"])
    alarms = weekly.most_false_alarms(FIRST_JUDGED_WEEK)
    yield Figure(f"replay: most false alarms in a week, from week {FIRST_JUDGED_WEEK}", alarms, at_most=2)
    yield from _risk_figures("replay", weekly, cards_within=(1 / RISK_FACTOR, RISK_FACTOR))


def bank_figures(runner: Runner, bank: Bank) -> Iterator[Figure]:
    def simulate(breached: bool, seed: int) -> Tables:
        return simulate_bank.simulate(replace(bank, breached=breached), seed)

    return _mean_figures("bank", runner, simulate)


def birmingham_figures(runner: Runner) -> Iterator[Figure]:
    def simulate(breached: bool, seed: int) -> Tables:
        return messy_birmingham.simulate(replace(messy_birmingham.MESS, breached=breached), seed)

    return _mean_figures("messy Birmingham", runner, simulate)


def monitor_figures(client: Client, bank: Bank, days: int = MONITORED_DAYS) -> Iterator[Figure]:
    feed = simulate_bank.simulate(bank, 0)
    watched = watch(client, feed, days_of(feed)[-days:])
    yield Figure(f"monitor, {days} days: cards listed for reissue", len(watched.replay.reissued()))
    yield Figure("monitor: the same in `cards` alone", len(watched.replay.reissued("cards")))
    yield Figure("monitor: cards that breaches struck", len(watched.struck))
    yield Figure("monitor: those of them listed before their fraud", watched.listed_in_time)
    yield Figure("monitor: most false alarms in a day", watched.replay.most_false_alarms())
    yield from _risk_figures("monitor", watched.replay)
    for name, true in watched.true_lag.items():
        yield Figure(f"monitor: report lag, {name}, true", true)
        yield Figure(f"monitor: report lag, {name}, learned", watched.learned_lag[name] if watched.learned_lag else nan)


def _graded(runner: Runner, feed: Tables) -> dict[str, Any]:
    return grade(runner(feed)(None)["poc-scores"], feed)


def _named(grades: list[dict[str, Any]], *kinds: str) -> tuple[int, int]:
    """How many breaches of these kinds were named at 0.9, and how many there were."""
    counts = [each["named_at_0.9"].get(kind, "0/0").split("/") for each in grades for kind in kinds]
    return sum(int(named) for named, _ in counts), sum(int(planted) for _, planted in counts)


def _mean_figures(label: str, runner: Runner, simulate: Callable[[bool, int], Tables]) -> Iterator[Figure]:
    label = f"{label}, mean of {len(SEEDS)} seeds"
    grades = [_graded(runner, simulate(True, seed)) for seed in SEEDS]
    yield Figure(f"{label}: average precision", mean(each[PRECISION] for each in grades))
    yield Figure(f"{label}: false alarms at 0.9", mean(each[ALARMS] for each in grades))
    named, planted = _named(grades, "chain")
    yield Figure(f"{label}: share of chains named at 0.9", named / max(planted, 1))
    quiet = (_graded(runner, simulate(False, seed)) for seed in SEEDS)
    yield Figure(f"{label}: false alarms with no breach", mean(each[ALARMS] for each in quiet))


def _risk_figures(
    label: str, replayed: Replay, cards_within: tuple[float, float] | tuple[None, None] = (None, None)
) -> Iterator[Figure]:
    for name in CARD_LISTS:
        bounds = cards_within if name == "cards" else (None, None)
        reissued, listed = replayed.calibration_of_reissues(name), replayed.calibration(name)
        for rows, found in (("when first reissued", reissued), ("every row of every run", listed)):
            yield Figure(f"{label}, `{name}`, {rows}: sum of risk", found.risk)
            yield Figure(f"{label}, `{name}`, {rows}: frauds that followed", found.frauds)
            yield Figure(f"{label}, `{name}`, {rows}: risk over those frauds", found.ratio, *bounds)
        yield Figure(f"{label}, `{name}`, every row: with the unreported frauds too", listed.ratio_with_unreported)
