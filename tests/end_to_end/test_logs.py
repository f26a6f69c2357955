"""What the processes write to standard error."""

import json


def test_every_log_line_is_json_and_a_request_is_found_by_its_id(api, service, com2):
    request_id = api.get("/v1/jobs").headers["X-Request-Id"]
    api.get("/healthz")  # A request is logged after its answer.
    entries = [json.loads(line) for line in service.log_lines()]

    assert all({"event", "level", "timestamp"} <= entry.keys() for entry in entries)
    assert [(entry["path"], entry["status"]) for entry in entries if entry.get("request") == request_id] == [
        ("/v1/jobs", 200)
    ]


def test_a_change_is_logged_with_the_key_that_made_it(api, service, com2):
    (entry,) = (entry for entry in service.logged("action") if entry["subject"] == com2["id"])

    assert (entry["action"], entry["key"]) == ("job.submitted", "configured")
