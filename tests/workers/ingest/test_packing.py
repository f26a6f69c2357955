import gzip
import zipfile

import pytest

from tests.workers.ingest.uploads import PACKINGS, edges_with, read, refusal, utc, zipped

CSV = b"source,target\n" + b"".join(b"%d,%d\n" % (number, number * 7919) for number in range(2_000))


@pytest.fixture(params=PACKINGS)
def pack(request):
    return PACKINGS[request.param]


def test_looking_ahead_does_not_disturb_the_pass_under_way(pack):
    content = pack(edges_with("time", *["01/02/2025"] * 3, "13/02/2025").encode())
    assert read(content, limits={"block_bytes": 16})["time"] == [utc(2025, 2, 1)] * 3 + [utc(2025, 2, 13)]


@pytest.mark.parametrize("length", [5, 3_000, -1])
def test_a_file_cut_short_is_refused(pack, length):
    assert "cut short" in refusal(pack(CSV)[:length])


@pytest.mark.parametrize(
    "content", [gzip.compress(CSV, 0), zipped({"edges.csv": CSV}, zipfile.ZIP_STORED)], ids=["gzip", "zip"]
)
def test_a_changed_digit_is_noticed(content):
    assert "damaged" in refusal(content.replace(b"\n1999,", b"\n1998,"))


@pytest.mark.parametrize("name", ["gzip", "zstd"])
def test_files_joined_end_to_end_are_all_read(name):
    assert read(PACKINGS[name](b"1,2\n") + PACKINGS[name](b"3,4\n")).rows == [("1", "2"), ("3", "4")]


def test_the_limit_counts_unpacked_bytes(pack):
    assert len(read(pack(CSV), limits={"unpacked_bytes": len(CSV)}).rows) == 2_000
    assert "COMETARY_MAX_UNPACKED_BYTES" in refusal(pack(CSV), limits={"unpacked_bytes": len(CSV) - 1})


def test_the_name_inside_is_the_hint():
    assert read(zipped({"data/": "", "data/x.tns": "1 2 3.5", "__MACOSX/data/._x.tns": "?"}))["weight"] == [3.5]
    assert read(gzip.compress(b"1 2 3.5"), filename="x.tns.gz")["weight"] == [3.5]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped({"a.csv": CSV, "b.csv": CSV}), '"a.csv" and "b.csv". Zip the table alone'),
        (zipped({}), "no file"),
        (zipped({"a.csv": ""}), "empty"),
        (zipped({"a.csv": CSV}, zipfile.ZIP_BZIP2), "another method"),
    ],
    ids=["two", "none", "empty", "bzip2"],
)
def test_a_zip_archive_needs_one_deflated_file(content, words):
    assert words in refusal(content)
