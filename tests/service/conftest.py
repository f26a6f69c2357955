import pytest

from tests.deployment import SETUPS, Deployment
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS


@pytest.fixture(scope="session", params=SETUPS)
def setup(request):
    return request.param


@pytest.fixture(scope="session")
def service(setup, tmp_path_factory):
    """One deployment that all tests share. They must not disturb its processes."""
    with Deployment(setup, tmp_path_factory.mktemp(setup)) as deployment:
        yield deployment.start()


@pytest.fixture(scope="session")
def api(service):
    return service.api


@pytest.fixture
def own_service(setup, tmp_path):
    """A deployment for one test to configure, start and disturb."""
    with Deployment(setup, tmp_path) as deployment:
        yield deployment


@pytest.fixture(scope="session")
def cards(api):
    """Simulated transactions with three breaches. Tests must not append to it."""
    return api.upload("transactions", plant().transactions)


@pytest.fixture(scope="session")
def graph(api):
    """Three dense blocks in noise. Tests must not append to it."""
    return api.upload("graph", BLOCKS.rows())


@pytest.fixture(scope="session")
def radar(api, cards):
    return api.run("breachradar", cards)


@pytest.fixture(scope="session")
def com2(api, graph):
    return api.run("com2", graph)
