import pytest

from app.core.errors import StorageError
from tests.service.samples import PURCHASES
from tests.workers.ingest.workbooks import xlsx
from workers.ingest.parsing.rows import RowParser


def test_another_sheet_is_another_part_and_the_same_one_adds_nothing(api):
    header = ["source", "target"]
    book = xlsx(January=[header, ["a", "b"]], February=[header, ["b", "c"], ["c", "d"]])
    dataset = api.upload("graph", book, sheet="January")
    february = api.append(dataset, "parts", book, sheet="February")
    by_position = api.append(dataset, "parts", book, sheet=2)

    assert (february["rows"], api.append(dataset, "parts", book, sheet="February")) == (2, february)
    assert (by_position["rows"], february["id"] in by_position["warnings"][0]) == (0, True)
    assert api.append(dataset, "parts", book)["version"] == 1
    assert api.read(f"/v1/datasets/{dataset['id']}")["stats"]["rows"] == 3


@pytest.mark.parametrize(
    "error", [StorageError("It is away."), ConnectionError("object-store error")], ids=["ours", "of polars"]
)
def test_an_outage_after_the_header_keeps_the_upload_for_another_try(own_service, monkeypatch, error):
    def away(*arguments):
        raise error

    api = own_service.start().api
    dataset = api.post("/v1/datasets?kind=transactions", content=PURCHASES).json()
    with monkeypatch.context() as patch:
        patch.setattr(RowParser, "batches", away)
        own_service.drain()

    assert api.read(f"/v1/datasets/{dataset['id']}")["error"] is None
    assert len(list(own_service.folder.rglob("*.upload"))) == 1
