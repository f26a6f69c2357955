import pytest

from tests.deployment import SETUPS, Deployment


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
