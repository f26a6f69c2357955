import pytest
from hypothesis import settings

from benchmarks.harness import MissingDataError, shared_path

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Finds a file of the public data, and skips the test where that is absent."""

    def find(relative):
        try:
            return shared_path(relative)
        except MissingDataError as reason:
            pytest.skip(str(reason))

    return find
