"""Chains, processors and the lists of misuse, from results that the tests write themselves."""

from datetime import UTC, date, datetime

import polars as pl
import pytest
from playwright.sync_api import expect

from tests.crafted_runs import poc, store_run
from tests.dashboard.browsing import HOSTILE, panel, visit

FIRST, LAST = date(2025, 3, 1), date(2025, 3, 2)
TESTED_AT = datetime(2025, 3, 2, 4, 17, tzinfo=UTC)
FINDINGS = {
    "pocs": [
        poc("chain", FIRST, LAST, chain=HOSTILE, median_delay_days=11.6),
        poc("processor", FIRST, LAST, processor="PayCo", median_delay_days=0.3, score=0.95),
    ],
    "cards": [{"card": "a", "risk": 0.2, "action": "reissue", "poc": 1, "exposed_on": FIRST}],
    "misused_merchants": [{"merchant": HOSTILE, "use": "testing", "cards": 40, "fraud_cards": 30}],
    "tested_cards": [
        {"card": card, "merchant": HOSTILE, "time": TESTED_AT, "risk": risk, "action": action}
        for card, risk, action in (("b", 0.6, "reissue"), ("c", 0.001, "monitor"))
    ],
    "summary": {
        "misused_merchants": 1,
        "tested_cards": 2,
        "tested_cards_to_reissue": 1,
        "report_lag": {"median_days": 6.2, "p90_days": 21},
    },
}


@pytest.fixture
def watched(page, api):
    purchases = f"card,merchant,time,chain,processor\na,m,{FIRST},{HOSTILE},PayCo\nb,n,{LAST},{HOSTILE},PayCo\n"
    dataset = api.upload("transactions", purchases, name="crafted")
    api.ended(api.post("/v1/monitors", json={"name": "crafted", "dataset": dataset["id"]}))
    yield "crafted"
    visit(page, "nowhere")  # Or the page would poll a monitor that is gone.
    api.delete("/v1/monitors/crafted")


def test_chains_and_processors_are_named_in_words_with_their_delays(page, service, watched):
    store_run(service, watched, **FINDINGS)
    visit(page, f"fraud/monitors/{watched}")
    chain, processor = panel(page, "Cases").locator("tbody tr").all()
    expect(chain.locator("td")).to_contain_text([f"{HOSTILE}Whole chain", "12 days"])
    expect(processor.locator("td")).to_contain_text(["PayCoPayment processor", "Under a day"])

    chain.get_by_role("link").click()
    expect(page.locator("h1")).to_have_text(f"{HOSTILE} · whole chain")
    expect(page.locator(".lead")).to_contain_text(f"stolen at the shops of the chain {HOSTILE} from 1 Mar 2025")
    expect(page.locator(".figures div", has_text="Typical delay")).to_contain_text("12 days")
    expect(panel(page, "Cards at risk").locator("td.minor")).to_have_text("1 Mar 2025")
    expect(page.locator("main img")).to_have_count(0)


def test_the_lists_of_misuse_appear_on_a_monitor_by_themselves_and_on_its_run(page, service, watched):
    visit(page, f"fraud/monitors/{watched}")
    expect(panel(page, "Tested cards")).to_have_count(0)
    job = store_run(service, watched, **FINDINGS)

    for route in (None, f"fraud/runs/{job['id']}"):
        if route:
            page.set_viewport_size({"width": 360, "height": 640})
            visit(page, route)
        tested, set_aside = panel(page, "Tested cards"), panel(page, "Merchants set aside")
        expect(page.locator(".figures div", has_text="Report lag")).to_contain_text("6 days")
        expect(set_aside.locator("td")).to_have_text([f"{HOSTILE}Thieves test stolen cards here", "40", "30"])
        expect(tested.locator("td.minor")).to_have_text([f"2 Mar 2025, 04:17 UTC at {HOSTILE}"])
        tested.get_by_role("radio", name="All").check()
        expect(tested.locator("code")).to_have_text(["b", "c"])
        for holder, first_column in ((tested, ["b"]), (set_aside, [HOSTILE])):
            with page.expect_download() as download:
                holder.get_by_role("button", name="Download").click()
            assert pl.read_csv(download.value.path()).to_series().to_list() == first_column
        expect(page.locator("main img")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_role("searchbox").fill("payco")
    expect(panel(page, "Suspected places").get_by_role("link")).to_have_text(["PayCo"])
