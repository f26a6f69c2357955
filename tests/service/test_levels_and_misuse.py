"""Chains, processors, misused merchants and tested cards, from results that the tests write themselves."""

import secrets
from datetime import UTC, date, datetime

import pytest

from tests.api import problem
from tests.crafted_runs import poc, store_run

FIRST, LAST = date(2025, 3, 1), date(2025, 3, 2)
HEADER = "card,merchant,terminal,time,processor,declined\n"
PURCHASES = (
    HEADER
    + (
        "a,FRESHCO #1,t1,2025-03-01,PayCo,0\n"
        "a,FRESHCO #2,t1,2025-03-01,Other,0\n"
        "b,Freshco 1,t2,2025-03-01,,0\n"
        "c,FRESHCO #2,t1,2025-03-01,Other,1\n"
        "d,FRESHCO #3,t1,2025-03-02,Other,0\n"
        "e,Deli,t1,2025-03-02,pay-co,0\n"
        "f,FRESHCO #1,t1,2025-03-02,PayCo,0\n"
    )
    + "".join(f"g,{name},t1,2025-03-01,,0\n" for name in ("Bar", "Cafe", "Inn", "Spa"))
)
MEMBERSHIPS = [("FRESHCO #1", "FRESHCO", "PayCo"), ("FRESHCO #2", "FRESHCO", "Other"), ("Deli", None, "PayCo")]
SHOP = poc("merchant", FIRST, LAST, merchant="FRESHCO #1", median_delay_days=3.5)
TILL = poc("terminal", FIRST, LAST, merchant="FRESHCO #2", terminal="t1")
CHAIN = poc("chain", FIRST, LAST, chain="FRESHCO", median_delay_days=12.0)
PROCESSOR = poc("processor", FIRST, LAST, processor="PayCo")
MISUSED = [
    {"merchant": "=Quick Donate", "use": "testing", "cards": 40, "fraud_cards": 30},
    {"merchant": "Gift Cards", "use": "cash_out", "cards": 20, "fraud_cards": 18},
]


def card_tested(card, action, time=datetime(2025, 3, 2, 4, 17, 9, tzinfo=UTC)):
    return {"card": card, "merchant": "=Quick Donate", "time": time, "risk": 0.5, "action": action}


def watch(api, purchases=PURCHASES, **request):
    dataset, name = api.upload("transactions", purchases), f"crafted-{secrets.token_hex(4)}"
    api.ended(api.post("/v1/monitors", json={"name": name, "dataset": dataset["id"]} | request))
    return name, f"/v1/monitors/{name}"


def grow(api, address, route, content):
    api.append({"id": api.read(address)["dataset"]}, route, content)
    return api.read(address, wait=60)["dataset_version"]


def test_rows_and_cases_name_their_level_and_are_filtered_by_it(service, api):
    name, address = watch(api)
    job = store_run(service, name, [CHAIN, PROCESSOR, SHOP, TILL])

    for path in (job["links"]["poc-scores"], f"{address}/poc-scores", f"{address}/cases"):
        for row in (CHAIN, PROCESSOR, SHOP, TILL):
            (found,) = api.items(path, level=row["level"])
            assert found.items() >= (row | {"start": "2025-03-01", "end": "2025-03-02"}).items()
        problem(api.get(path, params={"level": "town"}), 422)
    assert [row["rank"] for row in api.items(f"{address}/poc-scores", merchant="freshco-1")] == [3]
    assert api.items(f"{address}/poc-scores", merchant="freshco") == []
    for place, rank in (("freshco", 1), ("pay co", 2), ("FRESHCO #2", 4)):
        assert [row["rank"] for row in api.items(f"{address}/poc-scores", place=place)] == [rank]


def test_a_name_that_is_listed_exactly_stands_for_no_other_spelling(service, api):
    link = store_run(service, watch(api)[0], [SHOP, SHOP | {"merchant": "Freshco 1"}])["links"]["poc-scores"]
    assert [len(api.items(link, merchant=name)) for name in ("Freshco 1", "freshco1")] == [1, 2]


def test_new_columns_of_a_download_follow_the_old_ones(service, api):
    name, address = watch(api)
    cards = [{"card": card, "risk": 0.5, "action": "reissue", "poc": 1, "exposed_on": LAST} for card in "ab"]
    store_run(service, name, [CHAIN], cards=cards)
    (case,) = api.items(f"{address}/cases")

    assert api.get(f"{address}/cards", params={"format": "csv", "card": "b"}).text == (
        f"card,risk,action,poc,case,exposed_on\nb,0.5,reissue,1,{case['id']},2025-03-02\n"
    )
    assert ",".join(api.frame(f"{address}/poc-scores").columns) == (
        "rank,merchant,terminal,start,end,score,cards,fraud_cards,case,level,chain,processor,median_delay_days"
    )


def test_the_lists_of_misuse_are_served_as_the_others_are(service, api):
    name, address = watch(api)
    cards = [card_tested("a", "reissue"), card_tested("b", "monitor")]
    job = store_run(service, name, misused_merchants=MISUSED, tested_cards=cards)
    served = [card | {"time": "2025-03-02T04:17:09Z"} for card in cards]

    for base in (f"/v1/jobs/{job['id']}", address):
        merchants, tested = f"{base}/misused-merchants", f"{base}/tested-cards"
        assert api.items(merchants, page_size=1) == MISUSED
        assert api.items(merchants, use="cash_out") == api.items(merchants, merchant="GIFTCARDS") == MISUSED[1:]
        assert api.items(tested, page_size=1) == served
        assert api.items(tested, action="monitor") == api.items(tested, card="b") == served[1:]
        for path in (merchants, tested):
            assert "'=Quick Donate" in api.get(path, params={"format": "csv"}).text
            assert api.get(path, headers={"If-None-Match": api.get(path).headers["ETag"]}).status_code == 304


def test_times_are_whole_numbers_where_the_data_counts_steps(service, api):
    name, address = watch(api, "card,merchant,time\na,m,1\na,m,2\n")
    cards = [{"card": "a", "risk": 0.5, "action": "reissue", "poc": 1, "exposed_on": 2}]
    store_run(
        service, name, [poc("chain", 1, 2, chain="c")], cards=cards, tested_cards=[card_tested("a", "reissue", 7)]
    )
    assert (api.items(f"{address}/cards")[0]["exposed_on"], api.items(f"{address}/tested-cards")[0]["time"]) == (2, 7)


def test_since_version_gives_the_tested_cards_that_are_news(service, api):
    name, address = watch(api)
    at_risk = [{"card": "c", "risk": 0.5, "action": "reissue", "poc": 1, "exposed_on": LAST}]
    first = [card_tested("a", "reissue"), card_tested("b", "monitor")]
    store_run(service, name, [SHOP], cards=at_risk, tested_cards=first)
    since = grow(api, address, "parts", HEADER + "h,Bar,t1,2025-03-03,,0\n")
    store_run(service, name, tested_cards=[card_tested(card, "reissue") for card in "abc"])

    def news(**query):
        return [card["card"] for card in api.items(f"{address}/tested-cards", **query)]

    assert news(since_version=0) == ["a", "b", "c"]
    assert news(since_version=since) == ["c"]
    assert news(since_version=since, action="reissue") == ["b", "c"]

    (number,) = service.sql(f"SELECT number FROM monitors WHERE name = '{name}'")[0]
    api.delete(address)
    assert service.sql(f"SELECT card FROM listed_tested_cards WHERE monitor = {number}") == []


@pytest.mark.parametrize("result", ["misused-merchants", "tested-cards"])
def test_a_breachradar_monitor_says_that_it_has_no_such_list(api, result):
    _, address = watch(api, algorithm="breachradar")
    assert "Only breachscan" in problem(api.get(f"{address}/{result}"), 404)
    problem(api.get(f"/v1/jobs/{api.read(address)['job']}/{result}"), 404)


def test_a_case_follows_its_breach_from_a_shop_to_the_chain_and_back(service, api):
    name, address = watch(api)

    def after(*rows):
        store_run(service, name, rows, MEMBERSHIPS)
        return {case["id"]: (case[case["level"]], case["active"]) for case in api.items(f"{address}/cases")}

    shop, till = after(SHOP, TILL)
    api.patch(f"{address}/cases/{till}", json={"status": "confirmed", "note": "Malware."})
    assert after(SHOP | {"merchant": "Freshco 1", "score": 0.1}, TILL) == {
        shop: ("Freshco 1", True),
        till: ("t1", True),
    }
    assert after(CHAIN) == {till: ("FRESHCO", True), shop: ("Freshco 1", False)}
    case = api.read(f"{address}/cases/{till}")
    assert [case[field] for field in ("note", "merchant", "terminal", "median_delay_days")] == [
        "Malware.",
        None,
        None,
        12,
    ]
    assert after(CHAIN | {"chain": "Freshco", "score": 0.1})[till] == ("Freshco", True)
    assert after(SHOP, TILL) == {shop: ("FRESHCO #1", True), till: ("t1", True)}
    assert len(api.read(f"{address}/cases/{till}")["history"]) == 5


def test_activity_counts_every_spelling_and_shop_and_no_declined_payment(service, api):
    name, address = watch(api, params={"exclude_merchants": ["freshco 3"]})
    grow(api, address, "parts", "card,merchant,terminal,time\nh,freshco #1,t1,2025-03-02\n")
    grow(api, address, "fraud-reports", "card,time\nb,2025-03-09\nc,2025-03-09\ne,2025-03-09\n")
    link = store_run(service, name, [CHAIN, PROCESSOR, SHOP, TILL])["links"]["poc-scores"]

    def days(path):
        return [(day["cards"], day["fraud_cards"]) for day in api.read(f"{path}/activity")["days"]]

    chain, processor, shop, till = (days(f"{link}/{rank}") for rank in range(1, 5))
    assert chain == shop == [(2, 1), (2, 0)]
    assert processor == [(2, 1), (3, 1)]
    assert till == [(1, 0), (0, 0)]
    assert days(f"{address}/cases/{api.items(f'{address}/cases', level='processor')[0]['id']}") == processor


def test_breachradars_activity_keeps_to_the_exact_name(api):
    dataset = api.upload("transactions", PURCHASES)
    api.append(dataset, "fraud-reports", "card,time\nb,2025-03-09\n")
    link = api.run("breachradar", dataset, level="merchant", min_fraud_cards=1)["links"]["poc-scores"]
    (row,) = api.items(link)
    assert (row["level"], row["merchant"]) == ("merchant", "Freshco 1")
    assert sum(day["cards"] for day in api.read(f"{link}/1/activity")["days"]) == row["cards"] == 1
