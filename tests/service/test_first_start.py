"""What a newcomer meets, with no setting made."""

import subprocess

from tests.api import Api
from tests.deployment import COMETARY, Deployment, clean_environment


def cometary(folder, *arguments, **variables):
    environment = clean_environment() | variables
    return subprocess.run([COMETARY, *arguments], cwd=folder, env=environment, capture_output=True, text=True)


def test_the_demo_finds_what_it_planted_and_serve_shows_it(tmp_path):
    demo = cometary(tmp_path, "demo")
    assert demo.returncode == 0, demo.stderr
    assert "missed" not in demo.stdout

    key_file = tmp_path / ".cometary" / "api-key"
    with Deployment("embedded", tmp_path, data_dir=key_file.parent, api_key=None) as service:
        with Api(service.start(workers=False).url, key_file.read_text().strip()) as api:
            links = [line.strip() for line in demo.stdout.splitlines() if line.strip().startswith("/v1/")]
            assert [api.read(link)["total"] > 0 for link in links] == [True] * 3

        assert key_file.stat().st_mode & 0o777 == 0o600
        assert f"$(cat {key_file})" in service.log.read_text()


def test_a_wrong_setting_is_named(tmp_path):
    done = cometary(tmp_path, "migrate", COMETARY_DATABASE_URL="mysql://me:hunter2@db/x")

    assert done.returncode == 1
    assert "COMETARY_DATABASE_URL" in done.stderr
    assert "hunter2" not in done.stderr
