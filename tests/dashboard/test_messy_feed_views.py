from playwright.sync_api import expect

from app.cli.demo_data import CHAIN, TESTING_MERCHANT
from tests.dashboard.browsing import panel, visit
from tests.messy_feed import messy_feed, watch


def test_a_monitor_shows_the_chain_and_the_testing_that_breachscan_found(page, api):
    watch(api, "messy", *messy_feed())
    visit(page, "fraud/monitors/messy")
    set_aside = panel(page, "Merchants set aside").locator("tr", has_text=TESTING_MERCHANT)
    expect(set_aside).to_contain_text("Thieves test stolen cards here")
    expect(panel(page, "Tested cards").locator("tbody tr").first).to_contain_text(TESTING_MERCHANT)
    expect(page.locator(".figures div", has_text="Report lag")).to_be_visible()

    page.get_by_role("link", name=CHAIN, exact=True).click()
    expect(page.locator(".lead")).to_contain_text(f"stolen at the shops of the chain {CHAIN} from")
    expect(page.locator(".figures div", has_text="Typical delay")).to_be_visible()
    expect(panel(page, "Cards at risk").locator("td.minor").first).to_contain_text("May 2025")
    visit(page, "nowhere")  # Or the page would poll a monitor that is gone.
    api.delete("/v1/monitors/messy")
