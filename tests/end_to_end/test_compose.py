"""The commands, settings and health checks of docker-compose.yml, as local processes."""

import re
import socket
import subprocess
import sys

from app.catalog.registry import ALGORITHMS
from tests.api import Api, problem
from tests.deployment import API_KEY, COMETARY, Deployment, eventually
from tests.service.samples import BLOCKS
from tests.test_compose_file import ROOT, SERVICES


def test_the_step_of_the_image_that_compiles_the_kernels_reaches_every_algorithm(tmp_path):
    module = re.search(r"RUN python -m (workers\S+)", (ROOT / "Dockerfile").read_text())[1]
    printed = subprocess.check_output([sys.executable, "-m", module], cwd=tmp_path, text=True)
    assert printed.splitlines() == [f"Compiled {name}." for name in ALGORITHMS]


def test_its_commands_run_a_job_and_pass_their_health_checks(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])

    def here(words):
        programs = {"python": sys.executable, "cometary": COMETARY}
        return [programs.get(word, word).replace("0.0.0.0", "127.0.0.1").replace("8000", port) for word in words]

    with Deployment("production", tmp_path, storage_url=str(tmp_path / "volume"), spark_master="local") as deployment:
        assert SERVICES["api"]["environment"].keys() <= deployment.environment.keys()

        def is_healthy(name):
            check = here(SERVICES[name]["healthcheck"]["test"][1:])
            return subprocess.run(check, env=deployment.environment, capture_output=True).returncode == 0

        assert deployment.spawn(*SERVICES["migrate"]["command"]).wait() == 0
        deployment.spawn(*here(SERVICES["api"]["command"]))
        eventually(lambda: is_healthy("api"))
        with Api(f"http://127.0.0.1:{port}", API_KEY) as api:
            assert not is_healthy("worker")
            assert "cometary worker" in problem(api.get("/readyz"), 503)

            deployment.spawn(*SERVICES["worker"]["command"])
            job = api.run("com2", api.upload("graph", BLOCKS.rows()))
            assert is_healthy("worker")
            assert api.read(job["links"]["communities"])["total"] == len(BLOCKS.blocks)
        assert list((tmp_path / "volume").rglob("*.parquet"))
