import json
import math
from collections import Counter
from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl
import pytest

from app.catalog.parafac import ParafacParams
from tests.graph_runs import comparable, graph_snapshot, one_thread, shuffled
from tests.planted_graphs import blocks_in, disjoint_blocks, uniform_noise
from tests.planted_weights import PAIR_DAY, heavy_calls, heavy_patterns
from tests.workers.algorithms.cp_reference import rebuild
from workers.algorithms.cp import kernels
from workers.algorithms.progress import unreported
from workers.analyses import parafac
from workers.analyses.contract import resolve_and_run

CROWDED = uniform_noise(600, (12, 12, 3, 4)).rows().with_columns(weight=np.random.default_rng(0).lognormal(size=600))


def run(rows, facts=None, progress=unreported, **params):
    return resolve_and_run(parafac.run, graph_snapshot(rows, **facts or {}), ParafacParams(**params), progress)


def edges(*rows):
    return pl.DataFrame(list(rows), {"source": str, "target": str, "weight": float}, orient="row")


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("pair_calls", "star_calls"), [(1280, 500), (60, 30)])
def test_a_heavy_pair_and_a_heavy_five_star_are_found_in_noise(pair_calls, star_calls, seed):
    calls = heavy_calls(1000, 5000, pair_calls, star_calls, seed)
    results = run(calls.rows, seed=seed).results
    assert heavy_patterns(results, "heavy_pair")[0] == ({calls.pair[0]}, {calls.pair[1]})
    assert [star for star in heavy_patterns(results, "heavy_star") if calls.hub in star[0]] == [
        ({calls.hub}, calls.leaves)
    ]
    details = json.loads(results["communities"].filter(shape="heavy_pair")["details"][0])
    assert (details["peak_time"], details["time_pattern"]) == (str(PAIR_DAY), "burst")
    assert details["weight"] == pytest.approx(pair_calls, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_each_block_gets_a_component_of_its_own(seed):
    planted = disjoint_blocks([(side, side, 4) for side in (20, 14, 10, 8)], (300, 300, 20), 0.9, noise=500, seed=seed)
    assert blocks_in(run(planted.rows(), rank=4, seed=seed).results["members"]) == planted.blocks


@pytest.mark.parametrize(
    ("rows", "shape"),
    [
        ([("hub", leaf, 9) for leaf in "abc"], "heavy_star"),
        ([("hub", "a", 9), ("hub", "b", 2)], "star_out"),
        ([("hub", str(leaf), 9) for leaf in range(30)], "star_out"),
        ([(leaf, "hub", 9) for leaf in "abc"], "star_in"),
        ([(source, target, 9) for source in "ab" for target in "xy"], "bipartite_core"),
    ],
)
def test_only_a_few_equal_targets_make_a_heavy_star(rows, shape):
    assert run(edges(*rows)).results["communities"]["shape"].to_list() == [shape]


@pytest.mark.parametrize("facts", [{}, {"directed": False}, {"bipartite": True}])
@pytest.mark.parametrize("modes", [[], ["time"], ["label", "time"]])
def test_every_figure_follows_from_the_rows_and_the_factors(facts, modes):
    outcome, roles = run(CROWDED, facts, rank=4, modes=modes), ["source", "target", *modes]
    cells = Counter()
    for source, target, *rest, weight in CROWDED.select(pl.col(roles).cast(pl.Int64), "weight").rows():
        cells[source, target, *rest] += weight
        if facts.get("directed") is False:
            cells[target, source, *rest] += weight
    results = {name: frame.cast({"id": pl.Int64}) for name, frame in outcome.results.items() if "id" in frame}
    factors = {role: np.zeros((length, 4)) for role, length in outcome.summary["dimensions"].items()}
    for component, role, index, value in results["factors"].rows():
        factors[role][index, component - 1] = value

    weights = []
    for rank, community in enumerate(outcome.results["communities"].to_dicts(), 1):
        block = [dict(results["members"].filter(community=rank, role=role)["id", "score"].rows()) for role in roles]
        for members, role in zip(block, roles, strict=True):
            vector = factors[role][:, rank - 1]
            assert np.linalg.norm(vector) == pytest.approx(1)
            assert members == {index: value for index, value in enumerate(vector) if value >= 0.1 * vector.max()}
        inside = [cell for cell in cells if all(index in members for index, members in zip(cell, block, strict=True))]
        listed = outcome.results["edges"].filter(community=rank).select(roles).cast(pl.Int64)
        assert (sorted(listed.rows()), community["edges"]) == (sorted(inside), len(inside))
        assert community["density"] == pytest.approx(len(inside) / math.prod(map(len, block)))
        details = json.loads(community["details"])
        assert details["edge_weight"] == pytest.approx(sum(cells[cell] for cell in inside))
        weights.append(details["weight"])

    residual = rebuild(weights, list(factors.values()))
    for cell, weight in cells.items():
        residual[cell] -= weight
    assert weights == sorted(weights, reverse=True)
    assert outcome.summary["fit"] == pytest.approx(1 - (residual**2).sum() / sum(each**2 for each in cells.values()))
    assert (outcome.summary["edges"], outcome.summary["edge_weight"]) == (len(cells), pytest.approx(cells.total()))


@pytest.mark.parametrize(
    ("rows", "weights", "warnings"),
    [
        ([], [], 1),
        ([("a", "b", 1)], [1], 0),
        ([("a", "b", 1)] * 50, [50], 0),
        ([("a", "a", 2), ("b", "b", 3)], [3, 2], 0),
        ([("a", "b", 0), ("b", "c", -4)], [], 2),
        ([("a", "b", 2), ("a", "b", -4), ("c", "d", None)], [2, 1], 1),
        ([("a", "b", 1e200), ("c", "d", 1e-200)], [1e200], 0),
        ([("a", "b", 1e-300)], [1e-300], 0),
    ],
)
def test_awkward_graphs_give_as_many_components_as_they_hold(rows, weights, warnings):
    outcome = run(edges(*rows), rank=100)
    found = [json.loads(details)["weight"] for details in outcome.results["communities"]["details"]]
    assert found == pytest.approx(weights, rel=1e-6, abs=0)
    assert outcome.results["factors"]["value"].to_list() == pytest.approx([1] * 2 * len(weights))
    assert len(json.loads(json.dumps(outcome.summary, allow_nan=False))["warnings"]) == warnings


def test_dates_are_cut_to_the_period_and_bucketed():
    monday = datetime(2025, 1, 6, 9, tzinfo=UTC)
    rows = pl.DataFrame({"source": "a", "target": "b", "time": [monday + timedelta(day) for day in range(30)]})
    times = run(rows, bucket="week", until="2025-01-15").results["factors"].filter(role="time")
    assert dict(times["id", "value"].rows()) == pytest.approx({"2025-01-06": 7 / 58**0.5, "2025-01-13": 3 / 58**0.5})
    assert run(rows, until="2024-01-01").summary["stopped"] == "no_edges"


def test_an_unfinished_fit_says_so():
    summary = run(CROWDED, max_iterations=2).summary
    assert (summary["iterations"], summary["stopped"]) == (2, "max_iterations")
    assert "max_iterations" in summary["warnings"][0]


def test_row_order_and_threads_change_nothing(monkeypatch):
    monkeypatch.setattr(kernels, "THREADED_PRODUCTS", 0)
    with one_thread():
        alone = run(shuffled(CROWDED), modes=["time"], rank=2)
    assert comparable(alone) == comparable(run(CROWDED, modes=["time"], rank=2))


def test_progress_rises_and_reaches_every_iteration():
    reports = []
    outcome = run(CROWDED, progress=lambda *report: reports.append(report))
    fractions, phases = zip(*reports, strict=True)
    assert list(fractions) == sorted(fractions)
    assert {f"iteration {number + 1}" for number in range(outcome.summary["iterations"])} <= set(phases)
