from prometheus_client.parser import text_string_to_metric_families

from tests.api import problem


def test_metrics_count_requests_by_route_and_work_by_status(api, com2):
    api.read(f"/v1/jobs/{com2['id']}")
    families = text_string_to_metric_families(api.get("/metrics").text)
    values = {(sample.name, *sample.labels.values()): sample.value for each in families for sample in each.samples}

    assert values["cometary_http_requests_total", "GET", "/v1/jobs/{job_id}", "200"] >= 1
    assert values["cometary_work", "jobs", "succeeded"] >= 1
    assert values["cometary_workers", "uploads"] == 1


def test_unknown_routes_and_methods_get_problem_documents(api):
    problem(api.get("/v1/nothing"), 404)
    problem(api.put("/v1/jobs"), 405)
