"""What can be checked of docker-compose.yml without running it."""

import re
import sys
from pathlib import Path

import yaml

from app.core.settings import PREFIX, Settings

ROOT = Path(__file__).parents[1]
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
