"""The Java half of Spark's driver: a child of the worker that lasts for one job.

It exits when its standard input closes, so it does not outlive a worker that is killed.
"""

import os
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from urllib.parse import urlsplit

import psutil
from pyspark import SparkConf, SparkContext
from pyspark.java_gateway import launch_gateway

from workers.spark.failures import SparkError
from workers.spark.spill_folder import SpillFolder

LOOPBACK = "127.0.0.1"
CONNECT_SECONDS = 5
LOG_TAIL_BYTES = 4000
DEFAULTS = {
    "spark.app.name": "Cometary",
    "spark.ui.enabled": "false",
    # As on the worker, a folder called `app` or `workers` in the current directory must not be imported.
    "spark.executorEnv.PYTHONSAFEPATH": "1",
}


def check_reachable(master: str) -> None:
    """Spark would try a standalone master for a minute."""
    if not master.startswith("spark://"):
        return
    for address in master.removeprefix("spark://").split(","):
        with suppress(OSError, ValueError):
            parts = urlsplit(f"//{address}")
            if parts.hostname and parts.port:
                socket.create_connection((parts.hostname, parts.port), CONNECT_SECONDS).close()
                return
    raise SparkError(f"No Spark master answers at {master}. Start it, or correct COMETARY_SPARK_MASTER.")


class Jvm:
    """`start` and `stop` block. `kill` may be called from another thread meanwhile, and makes them return."""

    def __init__(self, master: str) -> None:
        self._master, self._is_local = master, master.startswith("local")
        self._scratch = SpillFolder()
        self._output = TemporaryFile("a+b")  # noqa: SIM115 - `clean_up` closes it
        self._context: SparkContext | None = None
        self._is_killed = threading.Event()

    def start(self) -> SparkContext:
        check_reachable(self._master)
        if self._is_killed.is_set():
            raise SparkError("Spark was stopped before it started.")
        self._launch()
        conf = self._settings()
        self._context = context = SparkContext(conf=conf)
        # PySpark reads this setting only when spark-submit has started the Python program.
        context.pythonExec = conf.get("spark.pyspark.python") or os.environ.get("PYSPARK_PYTHON", sys.executable)
        # This server would print a traceback into the log when the JVM is killed.
        context._accumulatorServer.handle_error = lambda *_: None  # type: ignore[method-assign]
        return context

    def stop(self) -> None:
        """Cancels Spark's jobs, and gives the executors back."""
        if self._context is not None:
            self._context.stop()

    def kill(self) -> None:
        """A master frees the executors of a driver that has gone."""
        self._is_killed.set()
        for process in self._processes():
            with suppress(psutil.Error):
                process.kill()

    def output(self) -> str:
        """The end of what the JVM has printed."""
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - LOG_TAIL_BYTES))
        return self._output.read().decode(errors="replace")

    def clean_up(self) -> None:
        """After `kill`."""
        if (gateway := SparkContext._gateway) is not None:
            gateway.shutdown()
            gateway.proc.communicate()
        _forget_jvm()
        # Each context puts its folder of files on the path.
        sys.path[:] = [folder for folder in sys.path if not folder.startswith(self._scratch.folder)]
        self._output.close()
        self._scratch.remove()

    def _launch(self) -> None:
        _forget_jvm()
        folder = self._scratch.folder
        conf = SparkConf(loadDefaults=False).setMaster(self._master).set("spark.cometary.scratch", folder)
        variables = {"SPARK_SUBMIT_OPTS": f'"-Djava.io.tmpdir={folder}" {os.environ.get("SPARK_SUBMIT_OPTS", "")}'}
        if self._is_local:
            variables["SPARK_LOCAL_IP"] = LOOPBACK
        with _environment(variables):
            gateway = launch_gateway(conf, {"stdout": self._output, "stderr": self._output})  # type: ignore[no-untyped-call]
        SparkContext._ensure_initialized(gateway=gateway)

    def _settings(self) -> SparkConf:
        """Those that the JVM read from spark-defaults.conf, and ours where it has none."""
        conf = SparkConf()
        # The executors' cores are Spark's to share out.
        threads = conf.get("spark.task.cpus", "1")
        own = {f"spark.executorEnv.{name}": threads for name in ("NUMBA_NUM_THREADS", "POLARS_MAX_THREADS")}
        if self._is_local:
            own |= {"spark.driver.host": LOOPBACK, "spark.driver.bindAddress": LOOPBACK}
        for name, value in (DEFAULTS | own).items():
            conf.setIfMissing(name, value)
        return conf.set("spark.ui.showConsoleProgress", "false")

    def _processes(self) -> list[psutil.Process]:
        """Ours is known by its scratch folder, since PySpark hands the process over only once it has started."""
        for child in psutil.Process().children():
            with suppress(psutil.Error):
                if any(self._scratch.folder in word for word in child.cmdline()):
                    return [child, *child.children(recursive=True)]
        return []


def _forget_jvm() -> None:
    """PySpark keeps it in globals, where the next job must not find it."""
    SparkContext._gateway = SparkContext._jvm = SparkContext._active_spark_context = None


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    """PySpark gives the JVM this process's variables, and takes no others."""
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            os.environ.pop(name, None)
        os.environ.update(before)
