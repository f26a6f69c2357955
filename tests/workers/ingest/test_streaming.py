import gzip
import io
import json
import random
import tempfile

import pytest
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from app.datasets.encryption import EncryptingWriter, decrypted
from app.datasets.options import FileOptions
from tests.workers.ingest.uploads import parquet, read
from workers.ingest.pipeline import Pipeline
from workers.ingest.request import ReadLimits, ReadRequest


class CountingFile(io.BytesIO):
    bytes_read = 0

    def read(self, size=-1):
        content = super().read(size)
        self.bytes_read += len(content)
        return content


@pytest.fixture(scope="module")
def ids():
    generator = random.Random(0)
    return [generator.randbytes(100).hex() for _ in range(40_000)]


@pytest.fixture(scope="module", params=["csv", "parquet", "gzip"])
def content(request, ids):
    if request.param == "parquet":
        return parquet({"source": ids, "target": ids}, use_dictionary=False, data_page_size=1 << 16)
    text = ("source,target\n" + "".join(f"{name},{name}\n" for name in ids)).encode()
    return gzip.compress(text, 0) if request.param == "gzip" else text


def test_rows_come_out_before_much_has_been_read(content):
    file, read_so_far, fractions = CountingFile(content), [], []
    request = ReadRequest("graph", {}, FileOptions(), limits=ReadLimits(block_bytes=1 << 19, batch_rows=2_000))
    pipeline = Pipeline(file, request, lambda done, phase: fractions.append(done))
    pipeline.run(lambda batches: read_so_far.extend(file.bytes_read for _ in batches))
    assert read_so_far[0] < len(content) / 3
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_a_sealed_upload_is_read_without_a_temporary_file(content, ids, tmp_path, monkeypatch):
    cipher, path = AESGCM(bytes(32)), tmp_path / "upload"
    with path.open("wb") as file:
        writer = EncryptingWriter(file, cipher)
        writer.write(content)
        writer.finish()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with path.open("rb") as file:
        assert read(decrypted(file, cipher, len(content)))["target"] == ids


def test_a_pass_that_yields_no_rows_can_be_cancelled():
    def cancel_soon(fraction, phase):
        if file.bytes_read > 50_000:
            raise InterruptedError

    file = CountingFile(json.dumps([{"source": 1, "target": 2}] * 20_000).encode())
    request = ReadRequest("graph", {}, FileOptions(), limits=ReadLimits(block_bytes=1_000, line_bytes=100))
    with pytest.raises(InterruptedError):
        Pipeline(file, request, cancel_soon).run(list)
    assert file.bytes_read < 60_000


@pytest.mark.parametrize("failing_row", ["1", "3"])
def test_a_failure_to_store_a_batch_ends_the_reading(failing_row):
    stored = []

    def store(batches):
        for batch in batches:
            stored.append(batch["source"].item())
            if stored[-1] == failing_row:
                raise OSError("disk full")

    request = ReadRequest("graph", {}, FileOptions(), limits=ReadLimits(batch_rows=1))
    with pytest.raises(OSError, match="disk full"):
        Pipeline(io.BytesIO(b"1,2\n2,3\n3,4\n"), request, lambda done, phase: None).run(store)
    assert stored[-1] == failing_row
