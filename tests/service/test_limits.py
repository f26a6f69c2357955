"""Each limit can be set, and its refusal names the setting."""

import gzip
import socket

import pytest

from tests.api import problem
from tests.deployment import API_KEY, eventually
from tests.in_process import InProcessService
from tests.service.samples import TRIANGLE

LIMITS = {
    "max_upload_bytes": 100_000,
    "max_request_bytes": 50_000,
    "max_unpacked_bytes": 1_000_000,
    "max_line_bytes": 10_000,
    "max_columns": 10,
    "max_json_depth": 8,
    "max_batch_jobs": 3,
    "max_queued_jobs": 4,
}
AS_JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def limited(setup, tmp_path_factory):
    with InProcessService(setup, tmp_path_factory.mktemp("limited"), **LIMITS) as service:
        yield service.start()


@pytest.mark.parametrize(("path", "setting"), [("/v1/datasets?kind=graph", "UPLOAD"), ("/v1/jobs", "REQUEST")])
def test_a_body_is_counted_also_when_chunked(limited, path, setting):
    chunks = [b" " * 40_000] * 3
    for content in (b"".join(chunks), iter(chunks)):
        assert f"COMETARY_MAX_{setting}_BYTES" in problem(limited.api.post(path, content=content, headers=AS_JSON), 413)
    limited.tidied()


@pytest.mark.parametrize(
    ("content", "setting"),
    [
        (gzip.compress(TRIANGLE.encode() + b"a,b\n" * 1_000_000), "UNPACKED_BYTES"),
        (f"{TRIANGLE}{'a' * 20_000},b\n", "LINE_BYTES"),
        (f"source,target,{','.join('abcdefghijk')}\n{','.join('1' * 13)}\n", "COLUMNS"),
        ('{"source": "a", "target": "b", "x": ' + "[" * 20 + "]" * 20 + "}\n", "JSON_DEPTH"),
    ],
    ids=lambda value: value if value.isupper() else "",
)
def test_a_file_past_a_limit_fails(limited, content, setting):
    assert f"COMETARY_MAX_{setting}" in limited.api.send_file("/v1/datasets", content, kind="graph")["error"]["detail"]


def test_an_interrupted_upload_leaves_nothing(limited):
    url, datasets = limited.api.base_url, limited.api.items("/v1/datasets")
    with socket.create_connection((url.host, url.port)) as connection:
        head = f"POST /v1/datasets?kind=graph HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {API_KEY}\r\n"
        connection.sendall(f"{head}Content-Length: 9999\r\n\r\n{TRIANGLE}".encode())
        eventually(limited.incoming)

    limited.tidied()
    assert limited.api.items("/v1/datasets") == datasets


def test_a_deeply_nested_request_is_explained(limited):
    assert "nested" in problem(limited.api.post("/v1/jobs", content="[" * 40_000, headers=AS_JSON), 400)


def test_batches_and_the_queue_are_bounded(limited):
    api = limited.api
    job = {"algorithm": "com2", "dataset": api.upload("graph", TRIANGLE)["id"]}
    assert "COMETARY_MAX_BATCH_JOBS" in problem(api.post("/v1/batches", json={"jobs": [job] * 4}), 422)

    accepted, refused = (api.post("/v1/batches", json={"jobs": [job] * 3}) for _ in range(2))

    assert "COMETARY_MAX_QUEUED_JOBS" in problem(refused, 429)
    assert api.ended(accepted)["counts"] == {"succeeded": 3}
