"""A Spark application that lasts for one job, as a `Cluster`."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager

import structlog
from py4j.protocol import Py4JError
from pyspark import SparkContext
from pyspark.errors import PySparkException

from workers.algorithms.progress import Progress
from workers.spark.cluster import Broadcast, Cluster, Partitions, Result, Value
from workers.spark.failures import SparkError, explain
from workers.spark.jvm import Jvm
from workers.spark.rdds import RddPartitions

PARTITION_ROWS = 4_000_000
WAIT_SECONDS = 120
"""For Spark to start, and by default for an executor."""
POLL_SECONDS = 0.2
STOP_SECONDS, HURRIED_STOP_SECONDS = 10, 0.5
LOGGED_CHARACTERS = 6000

log = structlog.get_logger()


@contextmanager
def connect(master: str, progress: Progress) -> Iterator[Cluster]:
    """All that was kept or shared goes when the block ends."""
    # py4j logs a traceback for each call to a JVM that has been killed, some of them to the root logger.
    logging.getLogger("py4j").setLevel(logging.CRITICAL)
    logging.getLogger().addFilter(_is_not_from_py4j)
    session, patience = _Session(master, progress), HURRIED_STOP_SECONDS
    try:
        session.start()
        yield session
        patience = STOP_SECONDS
    except (Py4JError, PySparkException, ConnectionError, EOFError) as error:
        trace, output = _text_of(error), session.jvm.output()
        log.error("spark_failed", error=trace[:LOGGED_CHARACTERS], jvm_output=output)
        raise explain(trace + output) from None
    finally:
        session.close(patience)


class _Session:
    """Calls that block run on a second thread, while this one reports progress, which raises to stop the job."""

    slots: int
    partition_rows: int
    _context: SparkContext

    def __init__(self, master: str, progress: Progress) -> None:
        self.jvm = Jvm(master)
        self._master, self._progress = master, progress
        self._last_report = (0.0, "starting Spark")
        self._threads = ThreadPoolExecutor(2, "spark")
        self._pending: Future[object] | None = None
        self._executor_wait = float(WAIT_SECONDS)

    def start(self) -> None:
        late = f"Spark did not start within {WAIT_SECONDS} seconds. Check that {self._master} is a Spark master."
        self._context = self._wait(self.jvm.start, lambda: False, WAIT_SECONDS, late)
        self.partition_rows = self._setting("spark.cometary.partitionRows", PARTITION_ROWS)
        self._executor_wait = self._setting("spark.cometary.executorWaitSeconds", WAIT_SECONDS)
        self.report(0, "waiting for Spark's executors")
        # A first job, so that the cores are counted once executors have come, and a wrong release shows at once.
        self.parallelize([0]).map(int).collect()
        self.slots = self._context.defaultParallelism

    def report(self, fraction: float, phase: str) -> None:
        self._last_report = (fraction, phase)
        self._progress(fraction, phase)

    def parallelize(self, values: Sequence[Value]) -> Partitions[Value]:
        return RddPartitions(self._context.parallelize(values, len(values)), len(values), self._run_job)

    def broadcast(self, value: Value) -> Broadcast[Value]:
        return self._context.broadcast(value)

    def close(self, patience: float) -> None:
        stopping = self._threads.submit(self.jvm.stop)
        wait([stopping], patience)
        self.jvm.kill()
        # A JVM that was being launched may appear only now. A connection attempt is left to time out by itself.
        if self._pending is not None and wait([self._pending], POLL_SECONDS).not_done:
            self.jvm.kill()
        self._threads.shutdown(wait=False)
        self.jvm.clean_up()

    def _setting(self, name: str, default: int) -> int:
        text = self._context.getConf().get(name, str(default))
        if not text.isdecimal() or int(text) == 0:
            raise SparkError(f"The Spark setting `{name}` must be a whole number above 0. Correct it.")
        return int(text)

    def _run_job(self, job: Callable[[], Result]) -> Result:
        late = (
            f"Spark at {self._master} gave the job no executor for {self._executor_wait:g} seconds. Start a Spark "
            "worker that has the cores and memory asked for, and check that it can connect to Cometary's worker."
        )
        return self._wait(job, self._has_executors, self._executor_wait, late)

    def _has_executors(self) -> bool:
        if self._master.partition("[")[0] == "local":
            return True
        # The list includes the driver.
        return len(self._context._jsc.sc().statusTracker().getExecutorInfos()) > 1

    def _wait(self, call: Callable[[], Result], is_working: Callable[[], bool], seconds: float, late: str) -> Result:
        self._progress(*self._last_report)
        self._pending = future = self._threads.submit(call)  # type: ignore[assignment]
        last_working = time.monotonic()
        while wait([future], POLL_SECONDS).not_done:
            self._progress(*self._last_report)
            if is_working():
                last_working = time.monotonic()
            elif time.monotonic() - last_working > seconds:
                raise SparkError(late)
        return future.result()


def _is_not_from_py4j(record: logging.LogRecord) -> bool:
    return "py4j" not in record.pathname


def _text_of(error: Exception) -> str:
    try:
        return str(error)
    except (Py4JError, ConnectionError):  # A Java exception asks the JVM for its text.
        return repr(error)
