"""The commands, settings and health checks of docker-compose.yml, as local processes."""

import re
import socket
import subprocess
import sys
from pathlib import Path

import yaml

from app.catalog.registry import ALGORITHMS
from app.core.settings import PREFIX, Settings
from tests.api import Api, problem
from tests.deployment import API_KEY, COMETARY, Deployment, eventually
from tests.service.samples import BLOCKS

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_it_sets_only_known_settings_and_holds_no_secret():
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            assert not name.startswith(PREFIX) or name.removeprefix(PREFIX).lower() in Settings.model_fields
            if re.search("PASSWORD|SECRET|KEY|DATABASE_URL", name):
                assert re.search(r"\$\{\w+:\?", value)


def test_the_spark_profile_joins_the_worker_to_executors_that_see_its_storage():
    master, executors, worker = (SERVICES[name] for name in ("spark-master", "spark-worker", "worker"))
    *_, host, _, port = master["command"]
    address = executors["command"][-1]

    assert SERVICES[host] is master
    assert address == f"spark://{host}:{port}"
    assert worker["environment"]["COMETARY_SPARK_MASTER"].endswith(f":-{address}}}")
    assert executors["volumes"] == [f"{volume}:ro" for volume in worker["volumes"]]
    for service in (master, executors):
        assert service["profiles"] == ["spark"]
        assert "ports" not in service
        assert Path(sys.executable).with_name(*service["entrypoint"]).exists()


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
