"""Restores what each recorded release stored, as the deployment page says to, and opens it with this one."""

import json
import subprocess
import tarfile

import pyarrow.parquet as pq
import pytest

from app.catalog.registry import ALGORITHMS
from tests.api import problem
from tests.end_to_end.faults.fault_injection import finished
from tests.releases.record import SCHEMA, card_number, deployment, recordings
from tests.servers import program
from tests.service.samples import TRIANGLE


def as_known_then(now, then):
    """`now` without the fields that were added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: as_known_then(value, then[name]) for name, value in now.items() if name in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_known_then, now, then))
    return now


@pytest.fixture(params=recordings(), ids=lambda recording: recording.name)
def restored(request, setup, servers, tmp_path):
    with tarfile.open(request.param / f"{setup}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with deployment(setup, tmp_path, servers) as service:
        if setup == "production":
            restoring = [program("pg_restore"), "--no-owner", "--exit-on-error", f"--dbname={servers[0]}"]
            subprocess.run([*restoring, tmp_path / "cometary.dump"], check=True)
            service.sql(f"DROP SCHEMA {service.namespace}")
            service.sql(f"ALTER SCHEMA {SCHEMA} RENAME TO {service.namespace}")
        service.sql("UPDATE kept_answers SET created_at = CURRENT_TIMESTAMP")  # They expire after a day.
        yield service.start(), json.loads((tmp_path / "answers.json").read_text())


def check_what_old_results_lack(api, expected):
    for path, items in expected["lists"].items():
        if path.endswith(("/poc-scores", "/cases")) and items and "level" not in items[0]:
            levels = ["merchant" if item["terminal"] is None else "terminal" for item in items]
            assert [item["level"] for item in api.items(path)] == levels
    run = f"/v1/jobs/{api.read('/v1/monitors/debit')['job']}"
    links = api.read(run)["links"]
    assert links == expected["singles"][run]["links"]
    assert api.read(f"{run}/poc-scores/1/activity")["days"]
    for name in {"misused-merchants", "tested-cards"} - links.keys():
        assert "earlier release" in problem(api.get(f"{run}/{name}"), 404)
        assert "PATCH" in problem(api.get(f"/v1/monitors/debit/{name}"), 409)


def test_all_that_a_release_stored_opens_whole_and_work_goes_on(restored):
    service, expected = restored
    api = service.api
    for path, then in expected["singles"].items():
        now = api.read(path)
        assert as_known_then(now, then) == then
        if then.get("summary"):
            assert json.dumps(now["summary"], sort_keys=True) == json.dumps(then["summary"], sort_keys=True)
            ALGORITHMS[then["algorithm"]].summary.model_validate(now["summary"], strict=True, extra="forbid")
    for path, then in expected["lists"].items():
        assert as_known_then(api.items(path), then) == then
    filled = {path.rpartition("/")[2] for path, items in expected["lists"].items() if items}
    assert filled >= {
        "poc-scores",
        "cards",
        "blames",
        "communities",
        "members",
        "edges",
        "factors",
        "forecasts",
        "lattice",
    }

    check_what_old_results_lack(api, expected)

    job, upload = expected["waiting"]
    assert finished(service, job)["status"] == "succeeded"
    assert api.read(upload, wait=60)["stats"]["rows"] == 50
    replay = api.post("/v1/datasets?kind=graph", content=TRIANGLE, headers={"Idempotency-Key": "once"})
    assert replay.json()["id"] == expected["replayed"]

    # A card reported now must match its hash from then, and a case must keep what the analyst wrote.
    before = api.read("/v1/monitors/debit")
    part = api.append({"id": before["dataset"]}, "fraud-reports", f"card,time\n{card_number('7')},2024-05-19\n")
    assert "match no transaction" not in " ".join(part["warnings"])
    assert api.read("/v1/monitors/debit", wait=60)["dataset_version"] == before["dataset_version"] + 1
    (confirmed,) = api.items("/v1/monitors/debit/cases", status="confirmed")
    assert (confirmed["note"], confirmed["active"], len(confirmed["history"])) == ("Skimmer found.", True, 3)
    api.read("/v1/monitors/debit/tested-cards")

    stored = list((service.settings["data_dir"] / "storage").glob("*/*.parquet"))
    assert {pq.read_metadata(path).metadata[b"cometary.format"] for path in stored} == {b"1"}
