"""No card number reaches an error, a warning or a layout, wherever in the file it stands."""

import json
import re

import pytest

from app.core.errors import UnreadableFileError
from tests.workers.ingest.uploads import parquet, pipeline_for, refusal, zipped
from tests.workers.ingest.workbooks import xlsx

HEADER = ["card", "time", "merchant", "amount", "is_fraud"]
ROW = ["c", "2025-01-06", "shop", "1.5", "0"]
LONG_NUMBER = re.compile(r"\d([ ,.-]*\d){11}")
CARDS = [
    "4111111111111111",
    "4111 1111 1111 1111",
    "no. 4111-1111-1111",
    "#4.111.111.111.111.111",
    "4111.1111.1111.1111",
]


def all_that_is_said(content, **query):
    pipeline = pipeline_for(content, "transactions", **query)
    try:
        report = pipeline.run(list)
    except UnreadableFileError as error:
        return f"{error.problem()} {error.__context__} {error.__cause__} {pipeline.file_columns}"
    return " ".join(report.warnings) + report.layout.model_dump_json()


def replaced(cells, place, card):
    return [*cells[:place], card, *cells[place + 1 :]]


@pytest.mark.parametrize("card", CARDS)
@pytest.mark.parametrize("place", range(len(HEADER)))
def test_a_card_in_any_cell_stays_unsaid(card, place):
    header, row = replaced(HEADER, place, card), replaced(ROW, place, card)
    positions = {role: position for position, role in enumerate(HEADER, 1)}
    for content, query in [
        ("\n".join(map(",".join, [HEADER, ROW, ROW, row])), {}),
        ("\n".join(map(",".join, [header, ROW])), {}),
        ("\n".join(map(",".join, [row, ROW])), {"header": True, **positions}),
        (parquet({name: [cell] for name, cell in zip(header, ROW, strict=True)}), positions),
        (parquet({name: [cell] for name, cell in zip(HEADER, row, strict=True)}), {}),
    ]:
        assert not LONG_NUMBER.search(all_that_is_said(content, **query))


def test_a_card_in_a_name_or_beside_damage_stays_unsaid():
    card = CARDS[0]
    for content in [
        json.dumps({card: 1, "time": 2}),
        f'{{"card": {card} "time"}}',
        json.dumps(dict(zip(HEADER, replaced(ROW, 4, int(card)), strict=True))),
        xlsx(**{card: [[1]], "other": [[2]]}),
        xlsx([HEADER, replaced(ROW, 1, int(card) * 10_000)]),
        zipped({card: "", "other": ""}),
    ]:
        assert not LONG_NUMBER.search(all_that_is_said(content))


def test_the_place_of_a_hidden_card_is_still_named():
    message = refusal(f"card,time,merchant,is_fraud\nc,2025-01-06,shop,{CARDS[0]}\n", "transactions")
    assert 'line 2, in column "is_fraud" ("[hidden number]")' in message
