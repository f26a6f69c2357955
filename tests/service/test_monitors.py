import secrets
import threading
from concurrent.futures import ThreadPoolExecutor

import polars as pl
import pytest

from app.monitors.runs import GOOD_RUNS_KEPT
from tests.api import problem
from tests.planted_breaches import BREACHES, DAYS, day, plant

ROWS = plant().transactions


def days(first, end):
    return ROWS.filter(pl.col("time").dt.date().is_between(day(first), day(end), closed="left"))


class Watched:
    """A monitor on the first days of the simulated transactions."""

    def __init__(self, api, end, **request):
        self.api, self._end = api, end
        self.dataset = api.upload("transactions", days(0, end))
        request = {"name": f"eu-{secrets.token_hex(4)}", "dataset": self.dataset["id"]} | request
        self.address = f"/v1/monitors/{request['name']}"
        self.first = api.ended(api.post("/v1/monitors", json=request))

    def append_until(self, end):
        self.api.append(self.dataset, "parts", days(self._end, end))
        self._end = end

    def settled(self):
        monitor = self.api.read(self.address, wait=60)
        assert not monitor["updating"]
        return monitor

    def grow_until(self, end):
        self.append_until(end)
        return self.settled()

    def items(self, route, **query):
        return self.api.items(f"{self.address}/{route}", **query)

    def cases(self, **query):
        return {case["merchant"]: case for case in self.items("cases", **query)}

    def judge(self, case, **change):
        return self.api.patch(f"{self.address}/cases/{case['id']}", json=change).raise_for_status().json()


def test_among_cases_of_equal_score_those_with_most_to_do_come_first(api, service):
    watched = Watched(api, DAYS)
    ids = tuple(case["id"] for case in watched.items("cases"))
    service.sql(f"UPDATE cases SET cards_to_reissue = number, score = 1 WHERE id IN {ids}")

    first, second, third = (case["cards_to_reissue"] for case in watched.items("cases"))
    assert first > second > third


def test_the_fixed_address_follows_the_dataset(api):
    watched = Watched(api, 45)
    etag = api.get(f"{watched.address}/poc-scores").headers["ETag"]
    assert api.get(f"{watched.address}/poc-scores", headers={"If-None-Match": etag}).status_code == 304
    assert (watched.first["algorithm"], watched.first["dataset_version"]) == ("breachscan", 1)

    monitor = watched.grow_until(DAYS)
    response = api.get(f"{watched.address}/poc-scores", headers={"If-None-Match": etag})
    rows = response.json()["items"]

    assert (monitor["dataset_version"], monitor["stale"], monitor["error"]) == (2, False, None)
    assert monitor["computed_at"] > watched.first["computed_at"]
    assert response.headers["X-Dataset-Version"] == "2"
    assert {row["merchant"] for row in rows if row["case"]} == {breach.merchant for breach in BREACHES}
    assert not any(isinstance(value, dict | list) for row in rows for value in row.values())
    of_job = api.read(f"/v1/jobs/{monitor['job']}/poc-scores")["items"]
    assert [{name: row[name] for name in of_job[0]} for row in rows] == of_job


def test_fraud_reports_start_a_run_too(api):
    dataset = api.upload("transactions", plant().purchases)
    address = api.post("/v1/monitors?wait=60", json={"name": "reported", "dataset": dataset["id"]}).headers["Location"]
    assert api.items(f"{address}/cases") == []

    api.append(dataset, "fraud-reports", plant().fraud_reports)

    assert api.read(address, wait=60)["dataset_version"] == 2
    assert len(api.items(f"{address}/cases")) == len(BREACHES)


def test_a_case_keeps_its_id_status_and_note_while_its_window_moves(api):
    watched = Watched(api, 68)
    early = watched.cases()
    watched.judge(early["shop-12"], status="confirmed", note="<b>skimmer</b> found")
    watched.judge(early["shop-05"], status="dismissed")

    watched.grow_until(DAYS)
    late = watched.cases()

    assert late.keys() == {"shop-12", "shop-25"}
    case = late["shop-12"]
    assert (case["id"], case["first_seen"]) == (early["shop-12"]["id"], early["shop-12"]["first_seen"])
    assert (case["status"], case["note"], case["active"]) == ("confirmed", "<b>skimmer</b> found", True)
    assert (case["start"], case["end"]) != (early["shop-12"]["start"], early["shop-12"]["end"])
    assert [point["dataset_version"] for point in case["history"]] == [1, 2]
    assert (late["shop-25"]["status"], len(late["shop-25"]["history"])) == ("new", 1)
    assert [case["id"] for case in watched.items("cases", status="dismissed")] == [early["shop-05"]["id"]]


def test_a_case_that_a_run_does_not_find_stays_open_but_inactive(api):
    watched = Watched(api, DAYS)
    case_id = watched.cases()["shop-05"]["id"]

    for excluded, is_active in ((["shop-05"], False), ([], True)):
        api.patch(f"{watched.address}?wait=60", json={"params": {"exclude_merchants": excluded}}).raise_for_status()
        case = watched.cases()["shop-05"]
        assert (case["id"], case["status"], case["active"]) == (case_id, "new", is_active)


def test_since_version_gives_each_card_once_even_after_its_run_is_pruned(api):
    watched = Watched(api, 40)
    first_run, fetched = watched.first["job"], {row["card"] for row in watched.items("cards")}
    at_first = set(fetched)
    for version, end in enumerate(range(60, 60 + 15 * GOOD_RUNS_KEPT, 15), start=1):
        watched.grow_until(end)
        listed = {row["card"] for row in watched.items("cards")}
        assert {row["card"] for row in watched.items("cards", since_version=version)} == listed - fetched
        fetched |= listed

    assert at_first & listed
    assert {row["card"] for row in watched.items("cards", since_version=1)} == listed - at_first != set()
    assert watched.items("cards", since_version=GOOD_RUNS_KEPT + 1) == []
    assert api.read("/v1/jobs", dataset=watched.dataset["id"])["total"] == GOOD_RUNS_KEPT
    problem(api.get(f"/v1/jobs/{first_run}"), 404)


def test_a_failed_run_leaves_the_last_good_one_in_place(api):
    watched = Watched(api, DAYS, params={"until": str(day(100))})
    good = watched.items("poc-scores")

    api.append(watched.dataset, "fraud-reports", "card\ncard-00001\n")  # An undated fraud rules `until` out.
    monitor = watched.settled()

    assert (monitor["dataset_version"], monitor["stale"]) == (1, True)
    assert "until" in monitor["error"]["detail"]
    assert (monitor["error"]["code"], monitor["error"]["parameter"]) == ("invalid_parameter", "params.until")
    assert watched.items("poc-scores") == good
    mended = api.patch(f"{watched.address}?wait=60", json={"params": {}}).json()
    assert (mended["dataset_version"], mended["stale"], mended["error"]) == (2, False, None)


def test_a_poll_sees_only_whole_runs(api):
    watched = Watched(api, 60, algorithm="breachradar")
    whole, done = {}, threading.Event()

    def poll():
        response = api.get(f"{watched.address}/poc-scores?page_size=10000").raise_for_status()
        return response.headers["X-Dataset-Version"], response.content

    def keep_polling():
        return set(iter(lambda: None if done.is_set() else poll(), None))

    with ThreadPoolExecutor(1) as pool:
        polled = pool.submit(keep_polling)
        try:
            for end in (80, 100, 120):
                whole.update([poll()])
                watched.grow_until(end)
            whole.update([poll()])
        finally:
            done.set()

    assert len(polled.result()) > 1
    assert polled.result() <= whole.items()


def test_paging_stays_in_the_run_where_it_began(api):
    watched = Watched(api, 60)
    whole = watched.items("cards")
    token = api.read(f"{watched.address}/cards", page_size=5)["next_page_token"]
    watched.grow_until(100)

    assert api.read(f"{watched.address}/cards", page_size=10_000, page_token=token)["items"] == whole[5:]


def test_a_burst_of_parts_makes_one_run(own_service):
    own_service.settings["monitor_settle_seconds"] = 5
    watched = Watched(own_service.start().api, 60, algorithm="breachradar")
    for end in (61, 62, 63):
        watched.append_until(end)

    assert watched.api.read(watched.address)["stale"]
    assert watched.settled()["dataset_version"] == 4
    assert [job["dataset_version"] for job in watched.api.items("/v1/jobs")] == [4, 1]


def test_a_watched_dataset_outlasts_its_monitor(api):
    watched = Watched(api, 20)
    dataset = f"/v1/datasets/{watched.dataset['id']}"

    assert watched.first["name"] in problem(api.delete(dataset), 409)
    runs = api.items("/v1/jobs", dataset=watched.dataset["id"])
    assert [run["monitor"] for run in runs] == [watched.first["name"]]
    assert "monitor" in problem(api.post(f"/v1/jobs/{watched.first['job']}/cancel"), 409)
    assert watched.first["name"] in [monitor["name"] for monitor in api.items("/v1/monitors")]
    problem(api.post("/v1/monitors", json={"name": watched.first["name"], "dataset": watched.dataset["id"]}), 409)
    assert api.delete(watched.address).status_code == 204
    problem(api.get(f"{watched.address}/cases"), 404)
    assert api.delete(dataset).status_code == 204


@pytest.mark.parametrize(
    ("change", "named"),
    [({"name": "a/b"}, "name"), ({"algorithm": "com2"}, "algorithm"), ({"params": {"alpha": 1}}, "params.alpha")],
)
def test_a_monitor_that_cannot_work_is_refused_by_name(api, cards, change, named):
    assert named in problem(api.post("/v1/monitors", json={"name": "bad", "dataset": cards["id"]} | change), 422)
