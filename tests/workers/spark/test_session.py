import os
import pickle
import shutil
import socket
import sys
import tempfile
import threading
import time
from pathlib import Path

import polars as pl
import psutil
import pytest
from pyspark import cloudpickle

import app
from app.core.errors import OutOfMemoryError, StorageError
from tests.deployment import eventually
from tests.processes import has_ended, running
from tests.spark_environment import spark_environment
from workers.algorithms.progress import unreported
from workers.spark.failures import SparkError, explain
from workers.spark.row_ranges import RowRange
from workers.spark.session import connect
from workers.spark.spill_folder import SpillFolder
from workers.spark.tasks import guarded

pytestmark = pytest.mark.slow


class CancelledError(Exception):
    pass


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    folder = tmp_path / "with space"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def configure(tmp_path, monkeypatch, temporary):
    """Takes the lines of spark-defaults.conf, and afterwards checks that the session left nothing."""

    def configure(settings):
        for name, value in spark_environment(tmp_path, settings).items():
            monkeypatch.setenv(name, value)

    yield configure
    assert not running(psutil.Process(), str(temporary))
    eventually(lambda: not any(thread.name.startswith("spark") for thread in threading.enumerate()))
    assert not list(temporary.iterdir())


def test_a_session_follows_its_settings_and_a_cancel_ends_its_tasks(configure, tmp_path, capfd):
    python, started, tasks = tmp_path / "python", tmp_path / "started", []
    python.write_text(f'#!/bin/sh\nCHOSEN=yes exec "{sys.executable}" "$@"\n')
    python.chmod(0o700)
    configure({"spark.pyspark.python": python, "spark.default.parallelism": 7, "spark.cometary.partitionRows": 9})

    def endless(path):
        Path(f"{path}.draft").write_text(str(os.getpid()))
        Path(f"{path}.draft").rename(path)
        time.sleep(3600)

    def cancel_once_started(fraction, phase):
        if started.exists():
            tasks.append(psutil.Process(int(started.read_text())))
            raise CancelledError

    def use():
        with connect("local[1]", cancel_once_started) as cluster:
            assert (cluster.slots, cluster.partition_rows) == (7, 9)
            assert cluster.parallelize(["CHOSEN", "NUMBA_NUM_THREADS"]).map(os.getenv).collect() == ["yes", "1"]
            assert cluster._context.uiWebUrl is None
            missing = cluster.parallelize(
                [RowRange((str(tmp_path / "unmounted.parquet"),), pl.Schema({"card": pl.String}), 0, 1)]
            )
            with pytest.raises(Exception, match="unmounted") as failure:
                missing.map(lambda rows: rows.scan().collect()).collect()
            assert "same path" in str(explain(str(failure.value)))
            cluster.parallelize([str(started)]).map(endless).collect()

    with pytest.raises(CancelledError):
        use()
    eventually(lambda: has_ended(tasks[0]))
    assert capfd.readouterr() == ("", "")


def test_a_cancel_ends_a_jvm_that_is_still_starting(configure, temporary):
    configure({})

    def cancel_once_launched(fraction, phase):
        if running(psutil.Process(), str(temporary)):
            raise CancelledError

    with pytest.raises(CancelledError), connect("local[1]", cancel_once_launched):
        pytest.fail("it started")


def test_a_master_without_executors_is_named(configure):
    configure({"spark.executor.cores": 2, "spark.cometary.executorWaitSeconds": 1})
    with pytest.raises(SparkError, match="no executor for 1 s"), connect("local-cluster[1,1,1024]", unreported):
        pytest.fail("it started")


def test_a_master_that_does_not_answer_is_named(configure):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        master = f"spark://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(SparkError, match=f"No Spark master answers at {master}"), connect(master, unreported):
            pytest.fail("it started")


def test_missing_java_is_named(configure, tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(SparkError, match="Java 17"), connect("local[1]", unreported):
        pytest.fail("it started")


def message_for(failure):
    return str(explain(f"Traceback:\n{failure.type.__name__}: {failure.value}\n\tat org.apache.spark"))


def test_an_executor_with_another_release_says_so_before_it_imports_the_task(monkeypatch):
    task = cloudpickle.dumps(guarded(RowRange.scan))
    monkeypatch.setattr(app, "RELEASE", "0.0.1")
    monkeypatch.setitem(sys.modules, "workers.spark.row_ranges", None)
    with pytest.raises(RuntimeError) as failure:
        pickle.loads(task)
    assert f"has Cometary 0.0.1 in {sys.executable}, and the worker has" in message_for(failure)


def test_an_executor_without_cometary_says_so(monkeypatch):
    task = cloudpickle.dumps(guarded(RowRange.scan))
    for name in [name for name in sys.modules if name.partition(".")[0] in ("app", "workers")]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(RuntimeError) as failure:
        pickle.loads(task)
    assert "does not have Cometary" in message_for(failure)


def test_only_our_own_words_reach_the_client():
    def refused(number, values):
        raise StorageError("No AWS credentials were found.")

    with pytest.raises(RuntimeError) as failure:
        list(guarded(refused)(0, []))
    assert message_for(failure).startswith("On a Spark executor: The storage cannot be used. No AWS")
    assert "card-17" not in str(explain("ValueError: cannot read card-17"))
    assert isinstance(explain("java.lang.OutOfMemoryError: Java heap space"), OutOfMemoryError)


def test_a_scratch_folder_that_nobody_holds_is_removed(temporary):
    in_use = SpillFolder()
    abandoned = shutil.copytree(in_use.folder, f"{in_use.folder}-left")
    for folder in (in_use.folder, abandoned):
        os.utime(folder, (0, 0))
    SpillFolder().remove()

    assert list(temporary.iterdir()) == [Path(in_use.folder)]
    in_use.remove()
