"""A dataset whose parts differ in their columns."""

import polars as pl

from app.datasets.roles import ROLES
from tests.planted_breaches import plant

NUMBERS = ["4111111111111111", "5555555555554444", "378282246310005", "6011111111111117", "4012888888881881"]


def test_the_roles_of_each_table_are_listed(api):
    roles = api.items("/v1/roles", page_size=7)

    assert [(role["table"], role["name"]) for role in roles] == [(kind, name) for kind in ROLES for name in ROLES[kind]]
    needs = {role["table"]: role["need"] for role in roles if role["name"] == "merchant"}
    assert needs == {"transactions": "alternative", "fraud_reports": "supplementary"}


def test_rows_have_the_columns_of_every_part_of_their_version(api):
    dataset = api.upload("transactions", "card,time,merchant,channel\na,1,m,web\nb,1,m,\n")
    rows = f"/v1/datasets/{dataset['id']}/rows"
    token = api.read(rows, page_size=1)["next_page_token"]
    api.append(dataset, "parts", "card,time,merchant,psp\n")
    preview = api.append(dataset, "parts", "card,time,merchant,psp\nz,2,n,p\n", dry_run=True)
    api.append(dataset, "parts", "card,time,merchant,response,chain\nc,2,n,05,x\n")
    api.append(dataset, "parts", "card,time,merchant\nd,3,n\n")

    expected = {
        "card": ["a", "b", "c", "d"],
        "time": [1, 1, 2, 3],
        "merchant": ["m", "m", "n", "n"],
        "chain": [None, None, "x", None],
        "channel": ["web", None, None, None],
        "declined": [None, None, True, None],
    }
    assert api.items(rows, page_size=3) == api.frame(rows).to_dicts() == pl.DataFrame(expected).to_dicts()
    assert api.get(rows, params={"format": "csv"}).text.splitlines()[::3] == [",".join(expected), "c,2,n,x,,true"]
    assert api.read(rows, page_token=token)["items"] == [{"card": "b", "time": 1, "merchant": "m", "channel": None}]
    assert preview["first_rows"] == [{"card": "z", "time": 2, "merchant": "n", "processor": "p"}]
    stats = api.read(f"/v1/datasets/{dataset['id']}")["stats"]
    assert (stats["rows"], stats["cards"], stats["merchants"]) == (4, 4, 2)


def test_a_job_finds_the_same_in_parts_that_differ_in_their_columns(api):
    planted = plant()
    whole = api.upload("transactions", planted.purchases)
    api.append(whole, "fraud-reports", planted.fraud_reports)
    pieces = api.upload("transactions", planted.purchases[:1000])
    api.append(pieces, "parts", planted.purchases[1000:].with_columns(channel=pl.lit("shop"), declined=False))
    api.append(pieces, "fraud-reports", planted.fraud_reports[:10])
    api.append(pieces, "fraud-reports", planted.fraud_reports[10:].with_columns(merchant=pl.lit("elsewhere")))

    found = [api.items(api.run("breachradar", each)["links"]["poc-scores"]) for each in (whole, pieces)]
    assert found[0]
    assert found[0] == found[1]


def test_card_numbers_in_such_a_column_are_not_stored(api):
    content = "card,time,merchant,acquirer,channel\n" + "".join(f"t{n[:3]},1,m,{n},web\n" for n in NUMBERS)
    dataset = api.upload("transactions", content)
    reports = api.append(dataset, "fraud-reports", content.replace("merchant,acquirer", "note,merchant"))

    assert list(api.items(f"/v1/datasets/{dataset['id']}/rows")[0]) == ["card", "time", "merchant", "channel"]
    assert dataset["warnings"] == ["Left out the processor, whose column holds card numbers."]
    assert reports["warnings"] == ["Left out the merchant, whose column holds card numbers."]
    named = api.send_file("/v1/datasets", content, kind="transactions", processor="acquirer")
    assert "`processor` holds card numbers" in named["error"]["detail"]


def test_overlapping_exports_are_noticed_although_one_has_a_further_column(api):
    purchases = plant().purchases[:100]
    part = api.append(api.upload("transactions", purchases), "parts", purchases.with_columns(chain=pl.lit("x")))

    assert "100 rows equal rows that the dataset has" in part["warnings"][0]
