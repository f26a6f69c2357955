import pytest

from tests.deployment import SETUPS, Deployment, shared_servers
from tests.planted_breaches import plant
from tests.servers import Postgres, Redis
from tests.service.samples import BLOCKS


@pytest.fixture(scope="session", params=SETUPS)
def setup(request):
    return request.param


@pytest.fixture(scope="session")
def postgres():
    shared_servers()  # Tests on PostgreSQL and Redis are asked for together.
    with Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def redis():
    with Redis() as server:
        yield server


@pytest.fixture(scope="session")
def servers(setup, request):
    """PostgreSQL and Redis that the tests start themselves, and so may kill."""
    return [request.getfixturevalue(name).url for name in ("postgres", "redis")] if setup == "production" else None


@pytest.fixture(scope="session")
def service(setup, tmp_path_factory):
    """One deployment that all tests share. They must not disturb its processes."""
    with Deployment(setup, tmp_path_factory.mktemp(setup)) as deployment:
        yield deployment.start()


@pytest.fixture(scope="session")
def api(service):
    return service.api


@pytest.fixture(scope="module")
def backend(service):
    backend = service.backend()
    yield backend
    backend.database.engine.dispose()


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
