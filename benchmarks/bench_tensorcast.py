"""TensorCast's precision: on planted data, on public data, and by horizon beside the paper's baselines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from benchmarks.forecast_cases import college_messages, college_week, precisions, run, step_graph, venues
from benchmarks.harness import Figure
from tests.planted_trends import DAILY_CHANGES, hyperbolic_trends, office_and_leisure, word_of_mouth
from workers.analyses.contract import Snapshot

SEEDS = range(100, 105)
TRAINING_ENDS, HORIZON = range(2018, 2023), 5
EXPECTED_TRENDS = ["rising" if change > 0 else "falling" if change < 0 else "steady" for change in DAILY_CHANGES]


def measure() -> Iterator[Figure]:
    yield from planted()
    yield from public()
    yield from by_horizon()


def planted() -> Iterator[Figure]:
    trends, seasons, gains = [], [], defaultdict(list)
    for seed in SEEDS:
        components = run(step_graph(hyperbolic_trends(seed)), rank=5, until=9, seed=seed).summary["components"]
        trends.append([each["trend"] for each in sorted(components, key=lambda each: each["top"]["source"][0])])
        weekly = step_graph(office_and_leisure(42, seed), bipartite=True)
        week = precisions(run(weekly, until=34, steps=7, k=300, smoothing="holt_winters", season=7, seed=seed))
        seasons.append(np.mean([day["blend"] for day in week[5:]]))
        topics, friends = word_of_mouth(6, seed)
        for context in (step_graph(friends, directed=False), None):
            dataset = step_graph(topics, context, bipartite=True)
            gains[context is not None].append(precisions(run(dataset, until=6, k=300, relations="new", seed=seed))[0])
    yield Figure("share of runs that name all five trends", trends.count(EXPECTED_TRENDS) / len(SEEDS), at_least=1)
    yield Figure(
        "precision on a planted weekend, where 0.665 is the best to expect", float(np.mean(seasons)), at_least=0.6
    )
    for ranking in ("factors", "blend"):
        coupled, alone = (sum(each[ranking] for each in gains[has_context]) for has_context in (True, False))
        yield Figure(f"planted new relations, {ranking}: precision coupled over uncoupled", coupled / alone, at_least=2)


def public() -> Iterator[Figure]:
    for relations, target in (("all", 0.387), ("new", 0.055)):
        for ranking, precision in precisions(run(venues(), until=2022, relations=relations))[0].items():
            name = f"vis 2023, {relations} relations: precision at 1,000 of {ranking}"
            yield Figure(name, precision, at_least=target if ranking == "blend" else None)
    messages = college_messages()
    means = pl.DataFrame([college_week(messages, week) for week in range(5, 13)]).mean().row(0, named=True)
    for ranking, precision in means.items():
        name = f"collegemsg, weeks 5 to 12: precision at 1,000 of {ranking}"
        yield Figure(name, precision, at_least=means["recency"] if ranking == "blend" else None)


def by_horizon() -> Iterator[Figure]:
    """Section 8.2.4 of the thesis: five training periods, each with as many of the next five years as are known."""
    found: dict[tuple[int, str], list[float]] = defaultdict(list)
    for until in TRAINING_ENDS:
        coupled, uncoupled = (precisions(run(venues(each), until=until, steps=HORIZON)) for each in (True, False))
        timeless = coupled_matrices(venues(), until)
        for ahead, (ours, plain) in enumerate(zip(coupled, uncoupled, strict=True), 1):
            truth = venues().rows.filter(time=until + ahead).collect()
            methods = {
                "blend": ours["blend"],
                "coupled factors": ours["factors"],
                "uncoupled CP": plain["factors"],
                "coupled matrices": len(timeless.join(truth, ["source", "target"], "semi")) / len(timeless),
                "recency": ours["recency"],
            }
            for method, precision in methods.items():
                found[ahead, method].append(precision)
    for (ahead, method), each in found.items():
        yield Figure(f"vis, horizon {ahead}: precision at 1,000 of {method}", float(np.mean(each)))


def coupled_matrices(dataset: Snapshot, until: int) -> pl.DataFrame:
    """Both tensors with time collapsed. The same step three times over has the factors of the plain matrices."""

    def collapsed(graph: Snapshot) -> Snapshot:
        pairs = graph.rows.filter(pl.col("time") <= until).drop("time").unique()
        return replace(graph, rows=pairs.join(pl.LazyFrame({"time": [0, 1, 2]}), how="cross"))

    timeless = replace(collapsed(dataset), related={"context": collapsed(dataset.related["context"])})
    return run(timeless, ranking="factors").results["forecasts"]
