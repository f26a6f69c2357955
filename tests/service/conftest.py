"""The in-process tier. A test that needs a process belongs in tests/end_to_end."""

import pytest

from tests.deployment import SETUPS
from tests.in_process import InProcessService
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS


@pytest.fixture(scope="session", params=SETUPS)
def setup(request):
    return request.param


@pytest.fixture(scope="session")
def service(setup, tmp_path_factory):
    """One service that all tests share."""
    with InProcessService(setup, tmp_path_factory.mktemp(setup)) as service:
        yield service.start()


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
    """A service for one test to configure and start."""
    with InProcessService(setup, tmp_path) as service:
        yield service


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
