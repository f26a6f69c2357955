"""What a newcomer meets, with no setting made."""

import re
import subprocess

import pytest

from tests.api import Api, problem
from tests.deployment import COMETARY, Deployment, clean_environment, eventually


def cometary(folder, *arguments, **variables):
    environment = clean_environment() | variables
    return subprocess.run([COMETARY, *arguments], cwd=folder, env=environment, capture_output=True, text=True)


def test_the_demo_finds_what_it_planted_and_serve_shows_it(tmp_path):
    demo = cometary(tmp_path, "demo")
    assert demo.returncode == 0, demo.stderr
    assert "missed" not in demo.stdout
    assert demo.stdout.count("Freshco, all shops") == 2  # As planted, and as found.
    assert re.search(r"Quick Donate, where thieves test cards +testing", demo.stdout)
    assert "at a probability of 0.5 or more: 0" in demo.stdout

    key_file = tmp_path / ".cometary" / "api-key"
    with Deployment("embedded", tmp_path, data_dir=key_file.parent, api_key=None) as service:
        with Api(service.start(workers=False).url, key_file.read_text().strip()) as api:
            links = [line.strip() for line in demo.stdout.splitlines() if line.strip().startswith("/v1/")]
            assert [api.read(link)["total"] > 0 for link in links] == [True] * 4

        assert key_file.stat().st_mode & 0o777 == 0o600
        assert f"$(cat {key_file})" in service.output.read_text()

        (token,) = re.findall(rf"{service.url}/#token=(\S+)", service.output.read_text())
        with Api(service.url, token) as browser:
            assert browser.post("/v1/session").json()["scope"] == "write"


def test_with_a_key_of_ones_own_only_an_embedded_service_prints_a_link_into_a_file(service):
    tokens = re.findall(rf"{service.url}/#token=(\S+)", service.output.read_text())

    assert len(tokens) == {"embedded": 1, "production": 0}[service.setup]
    assert "#token=" not in service.log.read_text()
    assert service.setup == "embedded" or service.output.read_text() == ""


def test_a_revoked_first_key_is_not_revived_by_a_link(tmp_path):
    with Deployment("embedded", tmp_path, api_key=None) as service:
        service.start(workers=False)
        eventually(lambda: "#token=" in service.output.read_text())
        (token,) = re.findall(r"#token=(\S+)", service.output.read_text())
        service.command("keys", "revoke", re.search(r"key_\w+", service.command("keys", "list").stdout)[0])

        with Api(service.url, token) as browser:
            problem(browser.post("/v1/session"), 401)
        refused = service.command("keys", "link")
        assert (refused.returncode, refused.stdout) == (1, "")
        assert "is revoked" in refused.stderr

        service.stop()
        service.start(workers=False)
        eventually(lambda: "first key is revoked" in service.output.read_text())
        assert service.output.read_text().count("#token=") == 1


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("COMETARY_DATABASE_URL", "mysql://me:hunter2@db/x"),
        ("COMETARY_BROKER_URL", "rediz://:hunter2@127.0.0.1/0"),
        ("COMETARY_BROKER_URL", "redis://:hunter2@127.0.0.1/jobs"),
        ("COMETARY_MAX_PARAMS", "rank=5"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, name, value):
    done = cometary(tmp_path, "migrate", **{name: value})

    assert done.returncode == 1
    assert done.stderr.startswith(f"Error: {name}")
    assert "hunter2" not in done.stderr
