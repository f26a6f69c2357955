"""Schemathesis against openapi.yaml: no request gets a 5xx, or an answer that the description does not allow."""

import os
import subprocess
import sys
from pathlib import Path

from tests.deployment import API_KEY, Deployment
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS

DESCRIPTION = Path(__file__).parents[2] / "openapi.yaml"
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_the_service_keeps_to_its_description(tmp_path):
    # PostgreSQL refuses more values than SQLite does, so it is the harder test where it is at hand.
    setup = "production" if os.environ.get("COMETARY_TEST_DATABASE_URL") else "embedded"
    with Deployment(setup, tmp_path) as service:
        api = service.start().api
        cards, graph = api.upload("transactions", plant().transactions), api.upload("graph", BLOCKS.rows())
        api.ended(api.post("/v1/monitors", json={"name": "eu", "dataset": cards["id"]}))
        fraud_job, graph_job = api.run("breachradar", cards), api.run("parafac", graph)
        part, case = api.items(f"/v1/datasets/{cards['id']}/parts")[0], api.items("/v1/monitors/eu/cases")[0]
        # With ids that exist, the generated requests get past the 404 to the code that serves them.
        (tmp_path / "schemathesis.toml").write_text(
            f"""
            [parameters]
            "path.dataset_id" = "{cards["id"]}"
            "path.part_id" = "{part["id"]}"
            "path.job_id" = "{graph_job["id"]}"
            "path.name" = "eu"
            "path.case_id" = "{case["id"]}"
            "query.wait" = 0

            [[operations]]
            include-tag = "fraud results"
            parameters = {{ "path.job_id" = "{fraud_job["id"]}" }}
            """
        )
        options = f"--checks {CHECKS} --phases examples,fuzzing --max-examples 25 --seed 0 --exclude-method DELETE"
        command = [Path(sys.executable).with_name("schemathesis"), "run", DESCRIPTION, "--url", service.url]
        command += [*options.split(), "--suppress-health-check", "all", "--header", f"Authorization: Bearer {API_KEY}"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

        assert done.returncode == 0, done.stdout + done.stderr
        assert len(service.logged("request")) > 500
