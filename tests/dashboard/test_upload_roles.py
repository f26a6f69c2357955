from playwright.sync_api import expect

from tests.dashboard.browsing import drop, panel, visit

PURCHASES = "card,time,merchant,acquirer,psp,response\na,2025-01-06,m,bank,gate,00\nb,2025-01-06,m,,gate,05\n"


def test_the_form_has_the_services_roles_and_settles_one_that_was_left_out(page, api):
    visit(page, "data/new")
    drop(page, "acquired.csv", PURCHASES)
    preview = panel(page, "How the columns were understood")
    expect(preview.locator("tbody tr").last.locator("td")).to_have_text(["b", "2025-01-06", "m", "yes"])
    expect(page.get_by_text("give Processor: acquirer or Processor: psp")).to_be_visible()
    roles = [role["name"] for role in api.items("/v1/roles") if role["table"] == "transactions"]
    labels = panel(page, "Correct the reading").locator(".fields").first.locator(".field > label")
    expect(labels).to_have_text([role.replace("_", " ").capitalize() for role in roles])

    page.get_by_label("Processor", exact=True).select_option("acquirer")
    page.get_by_label("Declined", exact=True).select_option(label="None")
    page.get_by_role("button", name="Read again").click()
    expect(preview.locator("tbody tr").first.locator("td")).to_have_text(["a", "2025-01-06", "m", "bank"])

    page.get_by_role("link", name="Open the dataset").click()
    page.get_by_role("link", name="Add fraud reports").click()
    drop(page, "frauds.csv", "card,shop\na,elsewhere\n")
    expect(preview.locator("td")).to_have_text(["a", "elsewhere"])
    expect(page.get_by_label("Merchant", exact=True)).to_have_value("shop")


def test_a_dataset_shows_a_column_that_a_later_file_brought(page, api):
    dataset = api.upload("transactions", "card,time,merchant\na,2025-01-06,m\n")
    api.append(dataset, "parts", "card,time,merchant,chain\nb,2025-01-07,m,Freshco\n")
    visit(page, f"data/{dataset['id']}")

    rows = panel(page, "First rows")
    expect(rows.locator("th").last).to_contain_text("from a later file")
    expect(rows.locator("td").last).to_have_text("Freshco")
