"""Tests on real processes."""

import pytest

from tests.deployment import Deployment, shared_servers
from tests.servers import Postgres, Redis
from tests.service.conftest import api, backend, cards, com2, graph, radar, setup

# Imported, they are fixtures of this folder, and so build on its `service`.
__all__ = ["api", "backend", "cards", "com2", "graph", "radar", "setup"]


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


@pytest.fixture
def own_service(setup, tmp_path):
    """A deployment for one test to configure, start and disturb."""
    with Deployment(setup, tmp_path) as deployment:
        yield deployment
