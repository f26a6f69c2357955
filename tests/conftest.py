import os
from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.harness import MissingDataError, shared_path

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

SLOW_FOLDERS = {Path(__file__).with_name(name) for name in ("end_to_end", "dashboard")}


def pytest_itemcollected(item):
    if SLOW_FOLDERS.intersection(item.path.parents) and not item.get_closest_marker("smoke"):
        item.add_marker("slow")


@pytest.fixture(scope="session")
def shared():
    """Finds a file of the public data, and skips the test where that is absent."""

    def find(relative):
        try:
            return shared_path(relative)
        except MissingDataError as reason:
            pytest.skip(str(reason))

    return find


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skip is a failure: it would mean that PostgreSQL, Redis or the public data went untested."""
    report = yield
    if report.skipped and os.environ.get("COMETARY_TEST_FORBID_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped, which is forbidden here: {report.longrepr[-1]}"
    return report
