"""Published files, against the counts that their sources give."""

import pytest

from tests.workers.ingest.uploads import read, refusal


@pytest.mark.parametrize(
    ("name", "roles", "rows", "nodes", "time_kind"),
    [
        ("openflights/routes.dat", {"source": 3, "target": 5, "label": 1}, 67_663, 3_425, None),
        ("vis/author_venue_year.csv", {"source": "author", "target": "venue"}, 37_873, 17_005, "step"),
        ("vis/coauthor_year.csv", {}, 72_658, 16_639, "step"),
        ("collegemsg/CollegeMsg.txt", {"source": 1, "target": 2, "time": 3}, 59_835, 1_899, "instant"),
        ("primary-school/contacts.csv", {"source": 2, "target": 3, "time": 1}, 125_773, 242, "instant"),
        ("formats/CA-GrQc.txt", {}, 28_980, 5_242, None),
        ("formats/umls-triples.txt", {"source": 1, "target": 3, "label": 2}, 5_216, 135, None),
        ("formats/out.sociopatterns-infectious", {"source": 1, "target": 2, "time": 4}, 17_298, 410, "instant"),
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
    ("name", "words"),
    [
        ("aucs/aucs.mpx", "multinet"),
        ("formats/florentine.mpx", "multinet"),
        ("formats/ash85.mtx", "MatrixMarket"),
        ("formats/small.tns", "FROSTT"),
        ("formats/out.moreno_crime_crime", "KONECT"),
        ("formats/birmingham-2020-04.xls", "workbook"),
        ("formats/birmingham-2018-09.xlsx", "workbook"),
    ],
)
def test_other_formats_are_refused(shared, name, words):
    assert words in refusal(shared(f"data/{name}").read_bytes(), filename=name)
