"""Runs the shell examples of docs/fraud-workflow.md, as they stand there."""

import re
import shutil
import subprocess
from pathlib import Path

import polars as pl
import pytest

from tests.planted_breaches import day, plant

PAGE = (Path(__file__).parents[2] / "docs" / "fraud-workflow.md").read_text()
PRELUDE, *STEPS, DAILY = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="needs curl and jq")
def test_the_daily_script_writes_each_card_to_reissue_once(service, tmp_path):
    def shell(*blocks, **variables):
        environment = service.environment | {"COMETARY_URL": service.url} | variables
        script = ["sh", "-ec", "".join([PRELUDE, *blocks])]
        return subprocess.run(script, cwd=tmp_path, env=environment, capture_output=True, text=True)

    def export(suffix, first, end):
        for name, rows in (("purchases", plant().purchases), ("frauds", plant().fraud_reports)):
            period = pl.col("time").dt.date().is_between(day(first), day(end), closed="left")
            rows.filter(period).write_csv(tmp_path / f"{name}{suffix}.csv")

    export("", 0, 60)
    started = shell(*STEPS)
    assert started.stdout.endswith('"confirmed"\n'), started.stderr
    dataset = service.api.read("/v1/monitors/eu-debit")["dataset"]

    for first, end in ((60, 70), (70, 95), (70, 95)):
        export("-today", first, end)
        done = shell(DAILY, DATASET=dataset)
        assert done.returncode == 0, done.stderr
    early, late = (set(pl.read_csv(path)["card"]) for path in sorted(tmp_path.glob("reissue-*.csv")))
    to_reissue = {
        job["dataset_version"]: set(service.api.frame(job["links"]["cards"], action="reissue")["card"])
        for job in service.api.items("/v1/jobs", dataset=dataset)
    }
    listed_by_the_first_day = set().union(*(cards for version, cards in to_reissue.items() if version <= 4))

    assert early == to_reissue[4] != set()
    assert late == to_reissue[6] - listed_by_the_first_day != set()
    assert [path.name for path in sorted(tmp_path.glob("tested-*"))] == [f"tested-{dataset}-{n}.csv" for n in (4, 6)]

    (tmp_path / "purchases-today.csv").write_text("card,merchant,terminal,time,amount\nc,m,1,soon,1\n")
    failed = shell(DAILY, DATASET=dataset)
    assert failed.returncode != 0
    assert "soon" in failed.stderr
