import pytest

from tests.deployment import Deployment, eventually
from tests.service.samples import BLOCKS, tangle


@pytest.fixture(scope="session")
def disturbed(setup, servers, tmp_path_factory):
    """Tests may do anything to it, and leave it running."""
    with Deployment(setup, tmp_path_factory.mktemp("disturbed"), servers, lease_seconds=3) as deployment:
        yield deployment.start()


@pytest.fixture(scope="session")
def blocks(disturbed):
    return disturbed.api.upload("graph", BLOCKS.rows())


@pytest.fixture(scope="session")
def blocks_found(disturbed, blocks):
    """What an undisturbed Com2 job gives."""
    return disturbed.api.results(disturbed.api.run("com2", blocks))


@pytest.fixture
def idle_worker(disturbed, blocks):
    """The jobs worker. An earlier test may have left it to be replaced, which is over once a job has run."""
    disturbed.api.run("com2", blocks)
    return disturbed.workers("jobs")[0]


@pytest.fixture
def fresh_worker(disturbed, idle_worker):
    """It must load the kernels first, which leaves time to catch even a small job running."""
    idle_worker.terminate()
    eventually(lambda: disturbed.workers("jobs") not in ([], [idle_worker]))


@pytest.fixture(scope="session")
def tangled(disturbed):
    return disturbed.api.upload("graph", tangle())
