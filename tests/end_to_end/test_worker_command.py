import signal
import subprocess

from tests.deployment import COMETARY, Deployment, eventually


def test_a_worker_waits_for_the_schema_and_stops_on_ctrl_c(tmp_path):
    def heed_ctrl_c():  # A shell has its background jobs ignore it.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with Deployment("embedded", tmp_path) as service, service.log.open("w") as log:
        worker = subprocess.Popen(
            [COMETARY, "worker", "--queue=uploads"], env=service.environment, stderr=log, preexec_fn=heed_ctrl_c
        )
        service.processes.append(worker)
        assert "cometary migrate" in eventually(lambda: service.logged("waiting_for_database"))[0]["reason"]
        assert service.workers() == []

        assert service.spawn("migrate").wait() == 0
        eventually(lambda: service.sql("SELECT * FROM heartbeats"))
        worker.send_signal(signal.SIGINT)
        assert worker.wait(60) == 0


def test_a_worker_refuses_a_later_releases_database(own_service):
    assert own_service.spawn("migrate").wait() == 0
    own_service.sql("UPDATE alembic_version SET version_num = 'later'")

    assert own_service.spawn("worker").wait(60) == 1
    assert "A later release" in own_service.log.read_text()
