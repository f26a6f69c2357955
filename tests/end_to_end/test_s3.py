"""An API and workers that share no disk, with moto's server in place of S3."""

import os

import boto3
import polars as pl
import pytest
from moto.server import ThreadedMotoServer
from polars.testing import assert_frame_equal

from tests.api import problem
from tests.deployment import Deployment, eventually
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS, TRIANGLE
from tests.spark_environment import spark_environment

BUCKET = "cometary"


@pytest.fixture(scope="module")
def aws():
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    yield {
        "AWS_ENDPOINT_URL": "http://{}:{}".format(*server.get_host_and_port()),
        "AWS_ACCESS_KEY_ID": "testing",
        "AWS_SECRET_ACCESS_KEY": "testing",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "NO_PROXY": "127.0.0.1",
    }
    server.stop()


@pytest.fixture(scope="module")
def s3(aws):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in aws.items():
            patch.setenv(name, value)
        client = boto3.Session().client("s3")
    client.create_bucket(Bucket=BUCKET)
    return client


@pytest.fixture(scope="module")
def apart(aws, s3, tmp_path_factory):
    folder = tmp_path_factory.mktemp("s3")
    variables = aws | spark_environment(folder, {})
    with Deployment(
        "production", folder, variables=variables, storage_url=f"s3://{BUCKET}/some/prefix/", lease_seconds=4
    ) as service:
        service.start(workers=False)
        for queue in ("uploads", "jobs"):
            service.spawn("worker", "--queue", queue, data_dir=folder / queue)
        yield service


def keys(s3):
    return {item["Key"] for item in s3.list_objects_v2(Bucket=BUCKET).get("Contents", [])}


def unfinished_uploads(s3):
    return s3.list_multipart_uploads(Bucket=BUCKET).get("Uploads", [])


@pytest.mark.parametrize("setup", ["production"], indirect=True)
def test_results_equal_those_on_a_disk_and_deleting_empties_the_bucket(apart, s3, api, com2, radar):
    before, rows = keys(s3), BLOCKS.rows()
    graph = apart.api.upload("graph", rows.head(1000))
    apart.api.append(graph, "parts", rows.slice(1000))
    cards = apart.api.upload("transactions", plant().transactions)
    jobs = [apart.api.run("com2", graph), apart.api.run("breachradar", cards)]

    assert [apart.api.results(job) for job in jobs] == [api.results(com2), api.results(radar)]
    edges = "/v1/jobs/{id}/communities/1/edges"
    assert apart.api.items(edges.format_map(jobs[0]), page_size=500) == api.items(edges.format_map(com2))
    stored = f"/v1/datasets/{graph['id']}/rows"
    assert apart.api.frame(stored).to_dicts() == apart.api.items(stored, page_size=700)
    eventually(lambda: {key.split("/")[2] for key in keys(s3) - before} == {"tables", "results"})
    assert not [path for path in apart.folder.rglob("*") if path.suffix in (".parquet", ".upload")]

    for dataset in (graph, cards):
        apart.api.delete(f"/v1/datasets/{dataset['id']}").raise_for_status()
    assert keys(s3) == before


@pytest.mark.parametrize("setup", ["production"], indirect=True)
def test_sparks_executors_read_the_bucket(apart, api, radar):
    cards = apart.api.upload("transactions", plant().transactions)
    job = apart.api.run("breachradar", cards, engine="spark")

    for name, link in radar["links"].items():
        assert_frame_equal(apart.api.frame(job["links"][name]), api.frame(link), rel_tol=1e-9, abs_tol=0)


def test_a_file_of_several_multipart_blocks_arrives_whole(apart, s3):
    rows = pl.select(source=pl.int_range(600_000).hash(), target=pl.int_range(600_000).hash(1))
    dataset = apart.api.upload("graph", rows)

    assert apart.api.frame(f"/v1/datasets/{dataset['id']}/rows").cast(pl.UInt64).equals(rows)
    assert not unfinished_uploads(s3)


def test_a_refused_or_unreadable_upload_leaves_nothing(apart, s3):
    eventually(lambda: not any("/incoming/" in key for key in keys(s3)))
    before = keys(s3)
    cut_short = b'--edge\r\nContent-Disposition: form-data; name="file"\r\n\r\n' + b"a,b\n" * 5_000_000
    headers = {"Content-Type": "multipart/form-data; boundary=edge"}

    problem(apart.api.post("/v1/datasets?kind=graph", content=cut_short, headers=headers), 422)
    assert apart.api.send_file("/v1/datasets", "source,target\n", kind="graph")["status"] == "failed"
    eventually(lambda: keys(s3) == before)
    assert not unfinished_uploads(s3)


def test_work_that_meets_an_outage_is_tried_again(apart, s3):
    graph = apart.api.upload("graph", BLOCKS.rows())
    (part,) = apart.api.items(f"/v1/datasets/{graph['id']}/parts")
    table = {"Bucket": BUCKET, "Key": f"some/prefix/tables/{part['id']}.parquet"}
    content = s3.get_object(**table)["Body"].read()
    s3.delete_object(**table)

    for form in ("json", "csv"):
        assert "S3" in problem(apart.api.get(f"/v1/datasets/{graph['id']}/rows?format={form}"), 503)
    response = apart.api.submit("com2", graph)
    eventually(lambda: any(entry.get("work") == response.json()["id"] for entry in apart.logged("storage_unreachable")))
    s3.put_object(**table, Body=content)
    job = apart.api.ended(response)
    assert (job["status"], job["attempts"]) == ("succeeded", 2)


def test_a_missing_bucket_is_named_and_no_credential_is_logged(aws, tmp_path):
    variables = aws | {"AWS_SESSION_TOKEN": "a-temporary-token"}
    with Deployment(
        "production", tmp_path, variables=variables, storage_url="s3://absent", log_level="debug"
    ) as service:
        detail = problem(service.start(workers=False).api.post("/v1/datasets?kind=graph", content=TRIANGLE), 503)

    assert "bucket does not exist" in detail
    assert "a-temporary-token" not in service.printed()
