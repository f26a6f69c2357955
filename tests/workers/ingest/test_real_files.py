"""Published files, against the counts that their sources give."""

import pytest

from tests.workers.ingest.uploads import read

BILLED = (
    'Took the amount from column "BILLING GROSS AMT", which should be in one currency, and not from column '
    '"ORIGINAL GROSS AMT". To choose another, give amount=.'
)


@pytest.mark.parametrize(
    ("name", "roles", "rows", "nodes", "time_kind"),
    [
        ("openflights/routes.dat", {"source": 3, "target": 5, "label": 1}, 67_663, 3_425, None),
        ("vis/author_venue_year.csv", {"source": "author", "target": "venue"}, 37_873, 17_005, "step"),
        ("vis/coauthor_year.csv", {}, 72_658, 16_639, "step"),
        ("collegemsg/CollegeMsg.txt", {"source": 1, "target": 2, "time": 3}, 59_835, 1_899, "instant"),
        ("primary-school/contacts.csv", {"source": 2, "target": 3, "time": 1}, 125_773, 242, "instant"),
        ("formats/umls-triples.txt", {"source": 1, "target": 3, "label": 2}, 5_216, 135, None),
        ("formats/out.sociopatterns-infectious", {}, 17_298, 410, "instant"),
    ],
)
def test_graphs(shared, name, roles, rows, nodes, time_kind):
    reading = read(shared(f"data/{name}").read_bytes(), **roles)
    assert (len(reading.table), len({*reading["source"], *reading["target"]})) == (rows, nodes)
    assert (reading.layout.time_kind, reading.warnings) == (time_kind, "")


def test_purchases_and_their_fraud_reports_need_no_roles(shared):
    purchases = read(shared("data/birmingham/purchases.csv").read_bytes(), "transactions")
    reports = read(shared("data/birmingham/fraud_cards.csv").read_bytes(), "fraud_reports", first=purchases)
    assert (purchases.table.shape, reports.table.shape) == ((145_805, 4), (158, 2))
    assert set(reports["card"]) <= set(purchases["card"])


@pytest.mark.parametrize(
    ("name", "shape", "distinct", "directed", "bipartite"),
    [
        ("formats/CA-GrQc.txt", (28_980, 2), {"nodes": 5_242}, True, None),
        ("formats/out.moreno_crime_crime", (1_476, 2), {"source": 829, "target": 551}, None, True),
        ("formats/ash85.mtx", (304, 2), {"nodes": 85}, False, False),
        ("formats/small.tns", (6, 4), {"label": 2}, None, None),
        ("formats/small4_zeroidx.tns", (8, 5), {"label": 3}, None, None),
        ("formats/florentine.mpx", (35, 3), {"nodes": 15, "label": 2}, False, None),
        ("aucs/aucs.mpx", (2 * 620, 3), {"nodes": 61, "label": 5}, False, None),
    ],
)
def test_graph_formats_need_no_option(shared, name, shape, distinct, directed, bipartite):
    reading = read(shared(f"data/{name}").read_bytes())
    values = reading.table.to_dict() | {"nodes": reading["source"] + reading["target"]}
    assert (reading.table.shape, {role: len(set(values[role])) for role in distinct}) == (shape, distinct)
    assert (reading.layout.directed, reading.layout.bipartite) == (directed, bipartite)


@pytest.mark.parametrize(
    ("name", "rows", "total", "warnings"),
    [
        ("birmingham-2020-04.xls", 1_303, 189_966, ""),
        ("birmingham-2018-09.xlsx", 4_461 - 1, 375_279, "Left out 1 row repeating the header: line 3618."),
    ],
)
def test_workbooks_need_no_option(shared, name, rows, total, warnings):
    reading = read(shared(f"data/formats/{name}").read_bytes(), "transactions")
    assert (reading.table.shape, reading.layout.time_kind) == ((rows, 4), "instant")
    assert (round(sum(reading["amount"])), reading.warnings) == (total, f"{BILLED} {warnings}".strip())
