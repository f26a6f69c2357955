"""No card number survives anywhere. The numbers here are made up, with a right check digit."""

import hmac
import io
import re

import polars as pl
import pytest
from sqlalchemy import MetaData

from tests.api import problem
from tests.deployment import Deployment, paused
from tests.planted_breaches import plant
from tests.service.samples import PURCHASES, TRIANGLE

PREFIX = "40001234"
ANY_OF_OUR_NUMBERS = re.compile(rb"4000[ -]?1234[ -]?\d{4}")
SECRET = "a secret of the tests"


def number(index):
    body = f"{PREFIX}{index:07}"
    total = sum(sum(divmod(int(digit) * (2 - place % 2), 10)) for place, digit in enumerate(body))
    return f"{body}{-total % 10}"


def hashed(card):
    return hmac.digest(SECRET.encode(), card.encode(), "sha256").hex()


def with_numbers(rows, separator=""):
    def written(card):
        return separator.join(re.findall("....", number(int(card.removeprefix("card-")))))

    return rows.with_columns(pl.col("card").map_elements(written, pl.String))


def purchases_of(*cards):
    return "card,merchant,time\n" + "".join(f"{card},Shop,2025-01-06\n" for card in cards)


@pytest.fixture(scope="module")
def guarded(setup, tmp_path_factory):
    folder = tmp_path_factory.mktemp("guarded")
    with Deployment(setup, folder, card_secret=SECRET, log_level="debug") as deployment:
        yield deployment.start()


def leaks(service):
    """Where a number lies, among the logs, temporary files, storage and database."""
    service.tidied()
    contents = {path: path.read_bytes() for path in service.folder.rglob("*") if path.is_file()}
    contents |= {path: pl.read_parquet(path).write_csv().encode() for path in contents if path.suffix == ".parquet"}
    database = service.backend().database
    with database.read() as session:
        (schema := MetaData()).reflect(session.connection())
        for table in schema.sorted_tables:
            contents[table.name] = repr(session.execute(table.select()).all()).encode()
    database.engine.dispose()
    return [place for place, content in contents.items() if ANY_OF_OUR_NUMBERS.search(content)]


def test_numbers_become_hashes_in_every_part_and_report_and_map_back(guarded):
    api, planted = guarded.api, plant()
    dataset = api.upload("transactions", with_numbers(planted.purchases.head(30_000), " "))
    rest = io.BytesIO()
    with_numbers(planted.purchases.tail(-30_000)).cast({"card": pl.Int64}).write_parquet(
        rest, compression="uncompressed"
    )
    api.append(dataset, "parts", rest.getvalue())
    reports = api.append(dataset, "fraud-reports", with_numbers(planted.fraud_reports, "-"))
    job = api.run("breachscan", dataset)
    numbers = sorted(set(with_numbers(planted.purchases)["card"]))

    assert dataset["cards_hashed"]
    assert all("hash" in " ".join(upload["warnings"]) for upload in (dataset, reports))
    assert set(api.frame(f"/v1/datasets/{dataset['id']}/rows")["card"]) == set(map(hashed, numbers))
    assert api.read(job["links"]["poc-scores"])["items"][0]["score"] > 0.9
    assert guarded.command("hash-cards", stdin="\n".join(f"'{each}" for each in numbers)).stdout.split() == list(
        map(hashed, numbers)
    )
    assert api.items(job["links"]["blames"], card=numbers[0]) == []
    assert leaks(guarded) == []


def test_the_column_is_hashed_whole_wherever_its_numbers_lie(guarded):
    cards = [*(f"token-{index}" for index in range(40)), *map(number, range(60))]
    dataset = guarded.api.upload("transactions", purchases_of(*cards))

    assert [row["card"] for row in guarded.api.items(f"/v1/datasets/{dataset['id']}/rows")] == list(map(hashed, cards))


def test_a_number_joined_with_another_column_is_hashed_too(guarded):
    content = "pan,account,merchant,time\n" + "".join(f"{number(n)},700000000000,Shop,2025-01-06\n" for n in range(20))
    dataset = guarded.api.upload("transactions", content, card=["account", "pan"], filename=f"{number(1)}.csv")

    assert (dataset["cards_hashed"], dataset["stats"]["cards"]) == (True, 20)
    assert leaks(guarded) == []


def test_a_dry_run_shows_hashes_and_keeps_no_stray_number(guarded):
    api = guarded.api
    of_numbers = api.upload("transactions", purchases_of(*map(number, range(20))))
    of_tokens = api.upload("transactions", purchases_of("a", "b"))

    hashes = api.append(of_numbers, "parts", purchases_of(number(30)), dry_run=True)["first_rows"]
    mixed = api.append(of_tokens, "parts", purchases_of("a", "b", number(30)), dry_run=True)["first_rows"]
    swapped = api.append(of_numbers, "parts", purchases_of(f"{number(31)} 1226"), dry_run=True, card=2, merchant=1)

    assert swapped["first_rows"][0]["merchant"] == "[card] 1226"
    assert [row["card"] for row in hashes + mixed] == [hashed(number(30)), "a", "b", hashed(number(30))]
    assert leaks(guarded) == []


def test_a_number_in_a_name_a_key_or_a_note_stays_out_of_the_database(guarded):
    api, column = guarded.api, f"Shop of {number(1)}"
    query = {"kind": "transactions", "name": f"Card {number(2)}", "merchant": column, "wait": 30}
    content = purchases_of(f"VISA {number(3)}").replace("merchant", column).replace("Shop,", f"TO {number(4)},")
    first, again, other = (
        api.post("/v1/datasets", params=query, content=content, headers={"Idempotency-Key": number(key)}).json()
        for key in (5, 5, 6)
    )
    planted = api.upload("transactions", plant().transactions)
    api.ended(api.post("/v1/monitors", json={"name": "noted", "dataset": planted["id"], "algorithm": "breachradar"}))
    case = api.items("/v1/monitors/noted/cases")[0]
    noted = api.patch(f"/v1/monitors/noted/cases/{case['id']}", json={"note": f"Called about {number(7)}."}).json()

    assert (first["name"], first["id"] == again["id"] != other["id"]) == ("Card [card]", True)
    assert api.frame(f"/v1/datasets/{first['id']}/rows")["card", "merchant"].row(0) == (hashed(number(3)), "TO [card]")
    assert noted["note"] == "Called about [card]."
    assert leaks(guarded) == []


def test_an_upload_that_waits_for_a_worker_is_encrypted(guarded):
    content = purchases_of(*map(number, range(20_000)))
    with paused(guarded.workers("uploads")[0]):
        waiting = [
            guarded.api.post("/v1/datasets?kind=transactions", content=content),
            guarded.api.post("/v1/datasets?kind=transactions", files={"file": ("cards.csv", content)}),
        ]
        files = [path.read_bytes() for path in guarded.folder.rglob("*.upload")]
        others = [path.read_bytes() for path in (guarded.folder / "tmp").rglob("*") if path.is_file()]

    assert [len(file) >= len(content) for file in files] == [True, True]
    assert not any(map(ANY_OF_OUR_NUMBERS.search, files + others))
    assert [guarded.api.ended(response)["stats"]["cards"] for response in waiting] == [20_000, 20_000]
    guarded.tidied()


@pytest.mark.parametrize(
    ("content", "query"),
    [
        (purchases_of(number(1)) + f"{number(2)},Shop,{number(3)}\n", {}),
        (purchases_of(number(1)) + f"{number(2)},Shop,2025-01-06,{number(3)}\n", {}),
        (purchases_of(number(1)) + f'"{number(2)},Shop,2025-01-06\n', {}),
        (purchases_of(*map(number, range(20))), {"card": "merchant", "merchant": "time", "time": "card"}),
        (purchases_of(*map(number, range(20))), {"card": "merchant", "merchant": "card"}),
        (f"{number(1)},Shop,2025-01-06\n", {}),
        (f"{number(1)},Shop,2025-01-06\n{number(2)},Shop,2025-01-06\n", {"header": True, "card": "pan"}),
    ],
    ids=[
        "as a date",
        "extra cell",
        "open quote",
        "swapped with time",
        "swapped with merchant",
        "no header",
        "as a header",
    ],
)
def test_a_failed_upload_leaves_no_number(guarded, content, query):
    dataset = guarded.api.send_file("/v1/datasets", content, kind="transactions", **query)

    assert dataset["status"] == "failed"
    assert not ANY_OF_OUR_NUMBERS.search(repr(dataset).encode())
    assert leaks(guarded) == []


@pytest.mark.parametrize(
    ("route", "content"),
    [
        ("parts", "merchant,card,time\n" + "".join(f"{number(n)},Shop,2025-01-06\n" for n in range(5))),
        ("parts", f"card,merchant,time\n{number(1)},{number(1)},2025-01-06\n"),
        ("fraud-reports", "amount,card\n" + "".join(f"{number(n)},{n}.50\n" for n in range(5))),
    ],
    ids=["swapped", "twice", "as amounts"],
)
def test_a_dataset_of_hashes_takes_no_number_in_another_role(guarded, route, content):
    dataset = guarded.api.upload("transactions", purchases_of(number(1)))

    assert "card numbers" in guarded.api.send_file(f"/v1/datasets/{dataset['id']}/{route}", content)["error"]["detail"]
    assert leaks(guarded) == []


@pytest.mark.parametrize(("token", "reported"), [("c1", 1), ("9999000011112223", 4)])
def test_numbers_cannot_join_a_dataset_of_tokens(guarded, token, reported):
    dataset = guarded.api.upload("transactions", purchases_of(token))
    reports = "\n".join(["card", *map(number, range(reported))])
    part = guarded.api.send_file(f"/v1/datasets/{dataset['id']}/fraud-reports", reports)

    assert not dataset["cards_hashed"]
    assert "card numbers" in part["error"]["detail"]
    assert leaks(guarded) == []


def test_protection_can_be_turned_off_and_then_the_search_finds_the_numbers(guarded):
    dataset = guarded.api.upload("transactions", purchases_of(number(1)), protect_cards="off")

    assert guarded.api.items(f"/v1/datasets/{dataset['id']}/rows")[0]["card"] == number(1)
    assert len(leaks(guarded)) == 1
    guarded.api.delete(f"/v1/datasets/{dataset['id']}")


def test_a_changed_or_missing_secret_stops_only_the_uploads_that_need_it(guarded):
    dataset = guarded.api.upload("transactions", purchases_of(number(1)))
    of_tokens = guarded.api.upload("transactions", PURCHASES)
    report = guarded.api.append(of_tokens, "fraud-reports", "card\nc1\n")
    api = guarded.restart(card_secret=None).api  # The embedded service now makes a secret of its own.

    for route in ("parts", "fraud-reports"):
        refused = api.post(f"/v1/datasets/{dataset['id']}/{route}", content=purchases_of(number(2)))
        assert "COMETARY_CARD_SECRET" in problem(refused, 409)
    fresh = api.send_file("/v1/datasets", purchases_of(number(2)), kind="transactions")
    if guarded.setup == "embedded":
        assert fresh["cards_hashed"]
        assert (guarded.folder / "data" / "card-secret").stat().st_mode & 0o777 == 0o600
    else:
        assert "COMETARY_CARD_SECRET is not set" in fresh["error"]["detail"]
    assert api.append(of_tokens, "fraud-reports", "card\nc1\n") == report
    api.upload("graph", TRIANGLE)
    api.run("breachscan", dataset)
    assert leaks(guarded) == []
    guarded.restart(card_secret=SECRET).api.append(dataset, "parts", purchases_of(number(2)))
