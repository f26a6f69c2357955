"""`cometary run`, against a service that is already up or one of its own."""

import json

import polars as pl
import psutil
import pytest

from tests.deployment import Deployment, eventually
from tests.planted_breaches import BREACHES, plant
from tests.processes import has_ended, running
from tests.service.samples import BLOCKS, ENDLESS, TRIANGLE, tangle


@pytest.mark.smoke
def test_it_prints_a_table_after_a_progress_bar(service, tmp_path):
    plant().purchases.rename({"card": "token_no"}).write_csv(purchases := tmp_path / "purchases.csv")
    plant().fraud_reports.write_csv(reports := tmp_path / "reports.csv")
    options = ["--column", "card=token_no", "--fraud-reports", reports, "--param", "exclude_merchants=shop-05"]
    done = service.command("run", "breachscan", purchases, *options)

    assert done.returncode == 0, done.stderr
    assert "100%" in done.stderr
    assert [breach.merchant in done.stdout for breach in BREACHES] == [False, True, True]


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("out.parquet", lambda path: pl.read_parquet(path).to_dicts()),
        ("out.json", lambda path: json.loads(path.read_text())),
    ],
)
def test_it_writes_the_result_as_the_file_name_asks(service, tmp_path, name, read):
    BLOCKS.rows().write_csv(edges := tmp_path / "edges.csv")
    done = service.command("run", "com2", edges, "--param", "max_communities=2", "--output", tmp_path / name)

    assert done.returncode == 0, done.stderr
    assert [row["rank"] for row in read(tmp_path / name)] == [1, 2]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["louvain"], "com2"),
        (["com2", "--param", "min_edges=few"], "min_edges"),
        (["com2", "--column", "source=x"], "x"),
    ],
)
def test_it_fails_in_one_sentence(service, tmp_path, arguments, named):
    (edges := tmp_path / "edges.csv").write_text(TRIANGLE)
    done = service.command("run", arguments[0], edges, *arguments[1:])

    assert (done.returncode, done.stdout) == (1, "")
    assert named in done.stderr.partition("Error: ")[2]
    assert "Traceback" not in done.stderr


def test_sigterm_cancels_the_job_and_ends_the_service_that_it_started(tmp_path):
    tangle().write_csv(edges := tmp_path / "edges.csv")
    endless = [f"--param={name}={json.dumps(value)}" for name, value in ENDLESS.items()]
    with Deployment("embedded", tmp_path) as own:
        assert own.spawn("migrate").wait() == 0
        command = own.spawn("run", "com2", edges, *endless)
        eventually(lambda: own.sql("SELECT id FROM jobs WHERE phase LIKE 'community%'"))
        workers = running(psutil.Process(command.pid))
        command.terminate()

        assert command.wait(60) != 0
        assert own.sql("SELECT status FROM jobs") == [("cancelled",)]
        assert [has_ended(worker) for worker in workers] == [True, True]
