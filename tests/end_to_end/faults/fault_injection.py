"""Ways to catch work at a chosen moment."""

import sqlite3
from contextlib import closing, contextmanager

from app.catalog.registry import ALGORITHMS
from app.datasets import service as datasets
from app.jobs import service as jobs
from app.jobs.admission import resolve_params
from tests.deployment import eventually

FIRST_ATTEMPT = "(SELECT attempts FROM jobs WHERE number = NEW.job) = 1"
STALLING = {
    "embedded": (
        [
            "CREATE VIEW stall AS WITH RECURSIVE ones(n) AS (SELECT 1 UNION ALL SELECT n FROM ones) SELECT n FROM ones",
            f"CREATE TRIGGER stall BEFORE INSERT ON members WHEN {FIRST_ATTEMPT} BEGIN SELECT count(*) FROM stall; END",
        ],
        ["DROP TRIGGER stall", "DROP VIEW stall"],
    ),
    "production": (
        [
            "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS"
            f" $$ BEGIN IF {FIRST_ATTEMPT} THEN PERFORM pg_sleep(300); END IF; RETURN NEW; END $$",
            "CREATE TRIGGER stall BEFORE INSERT ON members FOR EACH ROW EXECUTE FUNCTION stall()",
        ],
        ["DROP FUNCTION stall CASCADE"],
    ),
}


@contextmanager
def stalling_writes(service):
    """A job's first attempt stores its communities, and then hangs before their members."""
    installing, removing = STALLING[service.setup]
    for statement in installing:
        service.sql(statement)
    try:
        yield
    finally:
        for statement in removing:
            service.sql(statement)


def is_stalled(service):
    if service.setup == "production":
        return service.sql("SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'")
    with closing(sqlite3.connect(service.settings["data_dir"] / "cometary.db", timeout=1.5)) as database:
        try:
            database.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return True
    return False


def worker_running(service, address, attempt=1):
    """The only jobs worker, once it runs this attempt."""

    def is_running():
        job = service.api.read(address)
        return (job["status"], job["attempts"]) == ("running", attempt)

    eventually(is_running)
    return service.workers("jobs")[0]


@contextmanager
def second_worker(service, **settings):
    process = service.spawn("worker", "--queue", "jobs", **settings)
    try:
        yield
    finally:
        process.terminate()
        process.wait()


def outcomes(service, work):
    """How each attempt ended, by the workers' own logs."""
    return [entry["outcome"] for entry in service.logged("work_ended") if entry["work"] == work["id"]]


def store_job(service, algorithm, dataset, **params):
    """Behind the API's back, so that no message is sent and no estimate is made. Returns its address."""
    database = service.backend().database
    with database.write() as session:
        stored = datasets.get(session, dataset["id"])
        in_force = resolve_params(algorithm, stored, ALGORITHMS[algorithm].params(**params))
        session.add(job := jobs.new_job(algorithm, stored, in_force.model_dump(mode="json")))
    database.engine.dispose()
    return f"/v1/jobs/{job.id}"


def finished(service, address):
    return eventually(lambda: (job := service.api.read(address, wait=60))["finished_at"] and job, 240)
