"""An HTTP client with the steps that most tests share."""

import io
import json

import httpx
import polars as pl

PROBLEM_FIELDS = {"type", "title", "status", "detail", "code", "message", "parameter", "line", "column", "remedies"}


def as_bytes(content):
    if isinstance(content, pl.DataFrame):
        content = content.write_csv()
    return content.encode() if isinstance(content, str) else content


def problem(response, status):
    """The `detail` of a response that must be a problem document."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    document = response.json()
    assert document.keys() == PROBLEM_FIELDS
    assert document["status"] == status
    return document["detail"]


class Api(httpx.Client):
    def __init__(self, url, key):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        super().__init__(base_url=url, headers=headers, timeout=120, trust_env=False)

    def read(self, path, **query):
        response = self.get(path, params=query or None)
        assert response.status_code == 200, response.text
        return response.json()

    def ended(self, response):
        """Follows a 202 until its work has ended."""
        assert response.status_code == 202, response.text
        for _ in range(3):
            work = self.read(response.headers["Location"], wait=60)
            if work.get("status") not in ("ingesting", "queued", "running") and not work.get("updating"):
                return work
        raise AssertionError(f"never ended: {work}")

    def send_file(self, path, content, **query):
        return self.ended(self.post(path, params=query, content=as_bytes(content)))

    def upload(self, kind, content, **query):
        dataset = self.send_file("/v1/datasets", content, kind=kind, **query)
        assert dataset["status"] == "ready", dataset["error"]
        return dataset

    def append(self, dataset, route, content, **query):
        part = self.send_file(f"/v1/datasets/{dataset['id']}/{route}", content, **query)
        assert part["status"] == "ready", part["error"]
        return part

    def submit(self, algorithm, dataset, **params):
        request = json.dumps({"algorithm": algorithm, "dataset": dataset["id"], "params": params})
        return self.post("/v1/jobs", content=request, headers={"Content-Type": "application/json"})

    def run(self, algorithm, dataset, **params):
        job = self.ended(self.submit(algorithm, dataset, **params))
        assert job["status"] == "succeeded", job["error"]
        return job

    def items(self, path, page_size=10_000, **query):
        """A whole list, page by page."""
        items, token = [], ""
        while True:
            page = self.read(path, page_size=page_size, page_token=token, **query)
            items += page["items"]
            if not (token := page["next_page_token"]):
                return items

    def frame(self, path, **query):
        response = self.get(path, params={"format": "parquet"} | query)
        assert response.status_code == 200, response.text
        return pl.read_parquet(io.BytesIO(response.content))

    def results(self, job):
        return {name: self.frame(link).rows() for name, link in job["links"].items()}
