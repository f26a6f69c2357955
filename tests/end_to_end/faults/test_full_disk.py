"""A real file system with no room left."""

import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

from tests.api import as_bytes, problem
from tests.deployment import Deployment, eventually, paused
from tests.servers import Postgres
from tests.service.samples import BLOCKS, TRIANGLE


@pytest.fixture
def disk():
    with tempfile.TemporaryDirectory() as folder:
        mounting = ["mount", "-t", "tmpfs", "-o", "size=48m,mode=755", "tmpfs", folder]
        if not shutil.which("mount") or subprocess.run(mounting, capture_output=True).returncode:
            pytest.skip("needs the right to mount a tmpfs")
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk):
    with tempfile.TemporaryFile(dir=disk, buffering=0) as ballast:
        with suppress(OSError):
            while True:
                ballast.write(bytes(2**16))
        yield


def test_work_that_finds_the_storage_full_fails_with_that_reason(setup, servers, tmp_path, disk):
    with Deployment(setup, tmp_path, servers, storage_url=str(disk)) as service:
        api = service.start().api
        graph = api.upload("graph", BLOCKS.rows())
        found = api.results(earlier := api.run("com2", graph))

        with paused(service.workers("uploads")[0]) as resume:
            unread = api.post(f"/v1/datasets/{graph['id']}/parts", content=as_bytes(BLOCKS.rows().reverse()))
            with filled(disk):
                resume()
                failures = [api.ended(unread)]
                eventually(lambda: not list((disk / "incoming").iterdir()))
                with filled(disk):  # The failed upload left some room.
                    failures.append(api.ended(api.submit("com2", graph)))
                    assert "disk is full" in problem(api.post("/v1/datasets?kind=graph", content=TRIANGLE), 507)
                    assert api.results(earlier) == found

        assert [(work["status"], work["error"]["title"]) for work in failures] == [("failed", "Disk full")] * 2
        assert not list((disk / "incoming").iterdir())
        assert api.results(api.run("com2", graph)) == found


def test_work_waits_while_sqlite_has_no_room_and_then_goes_on(tmp_path, disk):
    with Deployment("embedded", tmp_path, data_dir=disk / "data", lease_seconds=3) as service:
        api = service.start().api
        graph = api.upload("graph", BLOCKS.rows())
        found = api.results(earlier := api.run("com2", graph))

        with paused(service.workers("jobs")[0]) as resume:
            waiting = api.submit("com2", graph)
            with filled(disk):
                resume()
                # The log may have some room left that it took earlier.
                refusal = eventually(lambda: (answer := api.submit("com2", graph)).is_error and answer)
                assert "disk is full" in problem(refusal, 507)
                assert api.results(earlier) == found

        job = api.ended(waiting)
        assert api.results(job) == found if job["status"] == "succeeded" else job["error"]["title"] == "Disk full"
        eventually(lambda: not api.items("/v1/jobs", status="queued"))
        assert api.results(api.run("com2", graph)) == found


@pytest.mark.parametrize("setup", ["production"], indirect=True)
def test_a_job_whose_rows_do_not_fit_in_postgresql_fails_and_stores_none(disturbed, blocks, postgres, disk):
    (space := disk / "space").mkdir()
    Postgres.give(space)
    with psycopg.connect(disturbed.settings["database_url"], autocommit=True) as database:
        counting = "SELECT count(*) FROM communities"
        before = database.execute(counting).fetchone()
        database.execute(f"CREATE TABLESPACE cramped LOCATION '{space}'")
        database.execute("ALTER TABLE members SET TABLESPACE cramped")
        try:
            with filled(disk):
                job = disturbed.api.ended(disturbed.api.submit("faststep", blocks, rank=20, max_iterations=10))
            assert database.execute(counting).fetchone() == before
        finally:
            database.execute("ALTER TABLE members SET TABLESPACE pg_default")
            database.execute("DROP TABLESPACE cramped")

    assert (job["status"], job["attempts"], job["error"]["title"]) == ("failed", 1, "Disk full")
