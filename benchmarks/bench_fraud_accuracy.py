"""How well BreachScan and BreachRadar find planted breaches, beside the baselines, and what reissuing saves."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from statistics import mean
from typing import NamedTuple

from benchmarks.card_cases import Case, birmingham, simulated
from benchmarks.fraud_baselines import BASELINES, weekly_usage
from benchmarks.harness import Figure
from benchmarks.replanting import Rules, replant

SEEDS = range(3)
END_OF_WEEK_12 = "2025-03-30"
PRECISION, OVERLAP = "average_precision", "median_window_overlap"
SURE, SURE_HITS = "rows_scored_0.9_or_more", "of_which_hit"


class Scenario(NamedTuple):
    name: str
    noise: int
    scan_target: float
    radar_target: float | None


SCENARIOS = (
    Scenario("field", 0, 0.95, 0.55),
    Scenario("field", 1, 0.85, None),
    Scenario("weeks", 0, 0.90, 0.90),
    Scenario("weeks", 1, 0.68, None),
)
USUAL = Rules(breaches=10, exposed_cards=(15, 100), rates=(0.3, 0.7), unrelated=0.03)
OTHER_RULES = {
    "delay of weeks": USUAL,
    "short delay": replace(USUAL, delay="short"),
    "long delay": replace(USUAL, delay="long"),
    "heavy-tailed delay": replace(USUAL, delay="heavy-tailed"),
    "rates of 0.1 to 0.9": replace(USUAL, rates=(0.1, 0.9)),
    "cards stay in use": replace(USUAL, close_cards=False),
    "undated": replace(USUAL, dates="missing"),
    "all on one day": replace(USUAL, dates="one day"),
    "undated, cards stay in use": replace(USUAL, dates="missing", close_cards=False),
}


def measure() -> Iterator[Figure]:
    yield from target_figures()
    yield from backtest_figures()
    yield from replanted_figures()
    yield from baseline_figures()


def target_figures() -> Iterator[Figure]:
    """BreachScan's targets must hold on the worst seed."""
    pooled: Counter[str] = Counter()
    for name, noise, scan_target, radar_target in SCENARIOS:
        scans, radars, coverage = [], [], []
        for seed in SEEDS:
            case = simulated(name, noise=noise, seed=seed)
            scans.append(case.grade(case.scan()))
            radars.append(case.grade(case.radar())[PRECISION])
            coverage.append(scans[-1][SURE_HITS] / case.truth.height)
            pooled.update(scans[-1])
        label = f"{name}, noise {noise}, worst of {len(SEEDS)} seeds"
        yield Figure(f"{label}: BreachScan's average precision", min(scan[PRECISION] for scan in scans), scan_target)
        yield Figure(f"{label}: BreachRadar's average precision", min(radars), radar_target)
        if (name, noise) == ("field", 0):
            yield Figure(f"{label}: median window overlap", min(scan[OVERLAP] for scan in scans), at_least=0.8)
            yield Figure(f"{label}: share of breaches scored 0.9", min(coverage), at_least=0.5)

    quiet = [_scan_grade(simulated("quiet", seed=seed)) for seed in SEEDS]
    yield Figure(f"quiet, worst of {len(SEEDS)} seeds: rows scored 0.9", max(each[SURE] for each in quiet), at_most=1)
    pooled[SURE] += sum(int(each[SURE]) for each in quiet)
    yield Figure("pooled: share of the rows scored 0.9 that are hits", pooled[SURE_HITS] / pooled[SURE], at_least=0.9)

    case = birmingham()
    yield Figure("Birmingham: BreachScan's average precision", _scan_grade(case)[PRECISION], at_least=0.9)
    yield Figure("Birmingham: BreachRadar's average precision", _sparse_radar_precision(case), at_least=0.75)


def backtest_figures() -> Iterator[Figure]:
    case = simulated("field", noise=1)
    savings = {
        (name, rule): run(until=END_OF_WEEK_12, reissue_rule=rule).summary["backtest"]["net_saving"]
        for name, run in (("BreachRadar", case.radar), ("BreachScan", case.scan))
        for rule in ("threshold", "expected_loss")
    }
    for (name, rule), saving in savings.items():
        target = savings["BreachRadar", "threshold"] if name == "BreachScan" else None
        yield Figure(f"field, noise 1, week 12: net saving, {name}, {rule}", saving, at_least=target)


def replanted_figures() -> Iterator[Figure]:
    """Means over the seeds, of fresh breaches on Birmingham's purchases."""
    purchases = birmingham().dataset.rows.collect()
    for label, rules in OTHER_RULES.items():
        cases = [replant(purchases, rules, seed) for seed in SEEDS]
        yield Figure(f"replanted, {label}: BreachScan", mean(_scan_grade(case)[PRECISION] for case in cases))
        yield Figure(f"replanted, {label}: BreachRadar", mean(map(_sparse_radar_precision, cases)))
    no_breach = replace(USUAL, breaches=0, unrelated=0.15)
    alarms = sum(_scan_grade(replant(purchases, no_breach, seed))[SURE] for seed in range(10))
    yield Figure("replanted, no breach: rows scored 0.9 in 10 datasets", alarms, at_most=1)


def baseline_figures() -> Iterator[Figure]:
    """Average precision in the paper's own experiment."""
    for p, noise in product((0.05, 0.1, 0.25), (0, 1, 4)):
        case = simulated("weeks", p=p, noise=noise)
        rankings = {"BreachScan": case.scan().results["poc-scores"], "BreachRadar": case.radar().results["poc-scores"]}
        locations, usage = weekly_usage(case.dataset.rows)
        for name, baseline in BASELINES.items():
            scored = locations.with_columns(score=baseline(usage))
            rankings[name] = scored.sort("score", descending=True, maintain_order=True)
        for name, ranking in rankings.items():
            yield Figure(f"weeks, p {p}, noise {noise}: {name}", case.grade(ranking)[PRECISION])


def _scan_grade(case: Case) -> dict[str, float]:
    return case.grade(case.scan())


def _sparse_radar_precision(case: Case) -> float:
    return case.grade(case.radar(min_fraud_cards=3))[PRECISION]
