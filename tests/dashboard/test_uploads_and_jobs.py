from playwright.sync_api import expect

from tests.dashboard.browsing import drop, panel, visit
from tests.service.samples import tangle

CALLS = "line,ringer,rung,minutes\nmobile,ann,bob,3\nfixed,bob,cy,12\n"


def test_a_dropped_file_is_previewed_corrected_and_extended(page, api):
    visit(page, "data/new?kind=graph")
    drop(page, "calls.csv", CALLS)
    expect(page.get_by_role("alert")).to_contain_text("source")
    page.get_by_label("Source", exact=True).select_option("rung")
    page.get_by_label("Target", exact=True).select_option("ringer")
    page.get_by_role("button", name="Read again").click()
    preview = panel(page, "How the columns were understood")
    expect(preview.locator("td")).to_have_text(["bob", "ann", "cy", "bob"])

    for role, column in {"Source": "ringer", "Target": "rung", "Label": "line"}.items():
        page.get_by_label(role, exact=True).select_option(column)
    expect(page.get_by_role("link", name="Start a job")).to_have_count(0)
    page.get_by_role("button", name="Read again").click()
    expect(preview.locator("td")).to_have_text(["ann", "bob", "mobile", "bob", "cy", "fixed"])
    (dataset,) = (each for each in api.items("/v1/datasets") if each["name"] == "calls.csv")

    page.get_by_role("link", name="Open the dataset").click()
    page.get_by_role("link", name="Add rows").click()
    more = {"name": "more.csv", "mimeType": "text/csv", "buffer": b"line,ringer,rung,minutes\nfixed,cy,di,7\n"}
    page.get_by_label("Drop a file here").set_input_files(more)
    expect(preview.locator("td")).to_have_text(["cy", "di", "fixed"])
    page.get_by_label("Label", exact=True).select_option("minutes")
    expect(page.get_by_role("button", name="Add to the dataset")).to_be_disabled()
    page.get_by_role("button", name="Read again").click()
    expect(preview.locator("td")).to_have_text(["cy", "di", "7"])
    assert api.read(f"/v1/datasets/{dataset['id']}")["version"] == 1

    page.get_by_role("button", name="Add to the dataset").click()
    expect(page.get_by_text("Added 1 row, as version 2")).to_be_visible()
    assert api.items(f"/v1/datasets/{dataset['id']}/rows")[2:] == [{"source": "cy", "target": "di", "label": "7"}]

    page.get_by_role("button", name="Add another file").click()
    page.get_by_label("Drop a file here").set_input_files(more)
    expect(page.get_by_text("This file was added before, as version 2")).to_be_visible()


def test_a_file_dropped_on_another_view_is_read_as_another_kind_and_without_a_role(page, api):
    def statuses():
        return [each["status"] for each in api.items("/v1/datasets") if each["name"] == "ties.csv"]

    visit(page, "jobs")
    drop(page, "ties.csv", "source,target,weight\nb  q,4111111111111111,2\n", onto="h1")
    expect(page.locator("pre")).to_contain_text(f"b q,{'•' * 16},2")
    page.get_by_role("button", name="Read this file").click()
    expect(page.get_by_role("alert")).to_contain_text("Choose a column for Card.")
    expect(page.get_by_role("alert")).to_contain_text("choose “A graph”")
    assert statuses() == []

    page.get_by_role("radio", name="A graph").check()
    expect(page.get_by_role("alert")).to_have_count(0)
    page.get_by_label("Directed").select_option(label="No")
    page.get_by_role("button", name="Read again").click()
    preview = panel(page, "How the columns were understood")
    expect(preview).to_contain_text("an undirected graph")
    expect(preview.locator("td")).to_have_count(3)
    assert preview.locator("td").first.inner_text() == "b  q"

    page.get_by_label("Weight").select_option(label="None")
    page.get_by_role("button", name="Read again").click()
    expect(preview.locator("td")).to_have_count(2)
    expect(page.get_by_label("Weight").locator(":checked")).to_have_text("None")
    assert statuses() == ["ready"]

    drop(page, "ties.parquet", "PAR1\0\1", onto="h1")
    expect(panel(page, "ties.parquet").locator(".region").first).to_have_attribute("aria-busy", "false")
    expect(page.locator("pre")).to_have_count(0)

    api.upload("graph", "source,target\na,b\nb,c\n", name="ties.csv")
    visit(page, "jobs/new?algorithm=com2")
    expect(page.locator("option", has_text="ties.csv")).to_contain_text(["(2 rows, ", "(1 row, "])


def test_a_refusal_at_a_form_names_its_fields_and_no_request(page, api):
    page.complaints.refusals_are_expected = True
    visit(page, "data/new?kind=graph")
    drop(page, "empty.csv", "")
    expect(page.get_by_role("alert")).to_have_text("The file is empty.")

    visit(page, "data/new?kind=transactions")
    drop(page, "lots.csv", "card,merchant,time,amount\na,m,2025-01-02,1.5\nb,m,2025-01-03,lots\n")
    expect(page.get_by_role("alert")).to_contain_text("To leave out such rows, choose Skip under Bad rows.")
    expect(page.get_by_role("alert")).not_to_contain_text("=")
    expect(page.get_by_label("Bad rows")).to_be_visible()

    timeless = api.upload("graph", "source,target\na,b\n")
    visit(page, f"jobs/new?algorithm=tensorcast&dataset={timeless['id']}")
    page.get_by_role("button", name="Start job").click()
    expect(page.get_by_role("alert")).to_contain_text("A forecast needs a time column")
    expect(page.get_by_role("alert")).not_to_contain_text("=")


def test_every_algorithms_form_has_its_parameters_and_asks_for_their_defaults(page, api, monitor, graph):
    visit(page, "jobs/new")
    for radio, algorithm in zip(page.get_by_role("radio").all(), api.items("/v1/algorithms"), strict=True):
        radio.check()
        dataset = graph["id"] if algorithm["dataset_kind"] == "graph" else monitor["dataset"]
        asked = {"algorithm": algorithm["name"], "dataset": dataset}

        def is_its_estimate(response, asked=asked):
            return response.url.endswith("/estimates") and asked.items() <= response.request.post_data_json.items()

        with page.expect_response(is_its_estimate) as estimate:
            page.get_by_label("Dataset", exact=True).select_option(dataset)
        assert estimate.value.json()["params"] == api.post("/v1/estimates", json=asked).json()["params"]
        choosable = [each for each in algorithm["params"]["properties"].values() if "const" not in each]
        expect(page.locator("details .field")).to_have_count(len(choosable))
    expect(page.get_by_text("of memory")).to_be_visible()


def test_a_job_is_refused_in_words_and_then_runs_to_its_results(page, api, graph):
    page.complaints.refusals_are_expected = True
    visit(page, f"jobs/new?algorithm=com2&dataset={graph['id']}")
    page.get_by_label("Since").fill("2025-01-06")
    page.get_by_role("button", name="Start job").click()
    expect(page.get_by_role("alert")).to_contain_text("since must be a whole number")

    page.get_by_label("Since").fill("1")
    for algorithm in ("TeraCom", "Com2"):
        page.get_by_role("radio", name=algorithm).check()
    page.get_by_label("Modes").select_option(label="label")
    page.get_by_label("Max communities").fill("2")
    page.get_by_role("button", name="Start job").click()
    page.get_by_role("link", name="Show results").click()
    expect(page.get_by_role("heading", name="2 communities")).to_be_visible()
    params = api.read(f"/v1/jobs/{page.url.rpartition('/')[2]}")["params"]
    assert (params["since"], params["modes"]) == (1, ["label"])


def test_a_running_job_shows_progress_and_can_be_cancelled(page, api):
    visit(page, f"jobs/new?algorithm=com2&dataset={api.upload('graph', tangle())['id']}")
    page.get_by_label("No limit").check()
    page.get_by_label("Min edges").fill("2")
    page.get_by_role("button", name="Start job").click()
    expect(page.locator(".page-header .badge")).to_have_text("Running")
    expect(page.get_by_role("progressbar")).to_be_visible()

    page.get_by_role("button", name="Cancel job").click()
    expect(page.get_by_text("The job was cancelled")).to_be_visible()
    job = api.read(f"/v1/jobs/{page.url.rpartition('/')[2]}")
    assert (job["status"], job["params"]["max_communities"]) == ("cancelled", None)

    page.get_by_role("link", name="Start another").click()
    expect(page.get_by_label("No limit")).to_be_checked()
    expect(page.get_by_label("Min edges")).to_have_value("2")


def test_a_failed_job_says_why_in_place_of_its_results_and_can_be_started_again(page, api, graph):
    page.complaints.refusals_are_expected = True
    job = api.ended(api.submit("tensorcast", graph, until=0, rank=2, relations="new", context=graph["id"]))
    page.goto(f"/#/forecasts/{job['id']}")
    expect(page).to_have_url(f"/#/jobs/{job['id']}")
    expect(page.get_by_role("alert")).to_contain_text("Too few time steps")
    expect(panel(page, "Parameters").get_by_role("link")).to_have_text("groups")

    with page.expect_response("**/v1/estimates") as estimate:
        page.get_by_role("link", name="Start another").click()
    assert estimate.value.json()["params"] == job["params"]
