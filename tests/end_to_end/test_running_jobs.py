"""What happens beside a job that keeps its worker busy."""

import pytest

from tests.api import problem
from tests.deployment import eventually
from tests.service.samples import ENDLESS, TRIANGLE, tangle


@pytest.fixture(scope="session")
def tangled(api):
    return api.upload("graph", tangle())


@pytest.fixture
def running(api, tangled):
    """The address of a job that keeps the only worker busy."""
    address = api.submit("com2", tangled, **ENDLESS).headers["Location"]
    eventually(lambda: api.read(address)["progress"]["phase"].startswith("community"))
    yield address
    api.post(f"{address}/cancel")


def test_a_running_job_can_be_cancelled_which_frees_its_worker(api, service, graph, running):
    assert "still running" in problem(api.get(f"{running}/communities"), 409)
    assert api.read(running, wait=0.2)["status"] == "running"

    cancelled = api.post(f"{running}/cancel").json()
    api.run("com2", graph)

    assert cancelled["status"] == api.read(running)["status"] == "cancelled"
    assert [entry["outcome"] for entry in service.logged("work_ended") if entry["work"] == cancelled["id"]] == [
        "abandoned"
    ]
    assert "cancelled" in problem(api.get(f"{running}/communities"), 409)


def test_a_queued_job_that_is_cancelled_never_starts(api, graph, running):
    address = api.submit("com2", graph).headers["Location"]
    api.post(f"{address}/cancel")
    api.post(f"{running}/cancel")
    api.run("com2", graph)

    assert (api.read(address)["status"], api.read(address)["attempts"]) == ("cancelled", 0)


def test_a_job_reads_the_version_that_was_current_when_it_was_submitted(api, running):
    """The uploads also show that a long job holds none up."""
    dataset = api.upload("graph", TRIANGLE)
    early = api.submit("com2", dataset)
    api.append(dataset, "parts", "source,target\n" + "".join(f"s{i},t{j}\n" for i in range(9) for j in range(9)))
    late = api.submit("com2", dataset)
    api.post(f"{running}/cancel")

    jobs = [api.ended(early), api.ended(late)]
    assert [(job["dataset_version"], api.read(job["links"]["communities"])["total"]) for job in jobs] == [
        (1, 0),
        (2, 1),
    ]
