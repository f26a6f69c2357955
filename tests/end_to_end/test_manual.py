"""Runs the manual's examples as they stand there, on simulated files of the names that they use."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import polars as pl
import pytest

from tests.deployment import API_KEY, COMETARY
from tests.planted_breaches import plant
from tests.service.samples import GROUPS

ROOT = Path(__file__).parents[2]
TUTORIALS = [ROOT / "README.md", ROOT / "docs/command-line.md", *sorted((ROOT / "docs/algorithms").glob("*.md"))]


def shell_blocks(page):
    return re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.fixture(scope="module")
def newcomers_folder(tmp_path_factory):
    folder, planted = tmp_path_factory.mktemp("manual"), plant()
    edges = GROUPS.rows()
    day = pl.date(2025, 1, 6) + pl.duration(days=pl.col("time").cast(int))
    for names, rows in {
        ("transactions.csv",): planted.transactions,
        ("purchases.csv",): planted.purchases,
        ("frauds.csv", "fraud_cards.csv", "reports.csv"): planted.fraud_reports,
        ("calls.csv",): edges.select(caller="source", callee="target", time=day, minutes=3),
        ("ratings.csv",): edges.select(user="source", film="target"),
    }.items():
        for name in names:
            rows.write_csv(folder / name)
    routes = edges.select("label", pl.lit(1).alias("a"), "source", pl.lit(2).alias("b"), "target")
    routes.write_csv(folder / "routes.dat", include_header=False)
    (folder / ".venv").symlink_to(Path(COMETARY).parents[1])
    (folder / ".cometary").mkdir()
    (folder / ".cometary" / "api-key").write_text(API_KEY)
    return folder


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="needs curl and jq")
@pytest.mark.parametrize("setup", ["embedded"], indirect=True)
@pytest.mark.parametrize("page", list(filter(shell_blocks, TUTORIALS)), ids=lambda page: page.stem)
def test_a_pages_commands_work(service, radar, newcomers_folder, page):
    # Only BreachScan lists tested cards.
    job = service.api.run("breachscan", {"id": radar["dataset"]}) if page.stem == "cards-at-risk" else radar
    given = {"COMETARY_URL": service.url, "KEY": API_KEY, "JOB": job["id"]}
    path = {"PATH": f"{Path(COMETARY).parent}{os.pathsep}{os.environ['PATH']}"}
    for block in shell_blocks(page):
        if block.startswith("make "):  # CI runs these itself.
            for target in re.findall(r"^make (\S+)", block, re.MULTILINE):
                subprocess.run(["make", "--dry-run", target], cwd=ROOT, check=True, capture_output=True)
            continue
        script = block.replace("http://127.0.0.1:8000", service.url).replace("curl ", "curl --fail-with-body ")
        script = script.replace("key_...", r'"$(cometary keys list | grep -o "key_\w*" | tail -n 1)"')
        command, environment = ["bash", "-e", "-o", "pipefail", "-c", script], service.environment | given | path
        done = subprocess.run(command, cwd=newcomers_folder, env=environment, capture_output=True, text=True)

        assert done.returncode == 0, f"{block}\n{done.stdout}\n{done.stderr}"
        assert done.stdout.strip()
