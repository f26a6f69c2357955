"""`cometary keys`, and that no secret reaches what the service prints."""

import re

from sqlalchemy import select

from app.keys import service as keys
from app.keys.models import SignIn
from app.keys.sign_ins import new_link
from tests.api import Api, problem
from tests.deployment import API_KEY
from tests.service.routes import GUARDED


def new_key(service, *options):
    made = service.command("keys", "create", *options)
    return re.search(r"key_\w+", made.stderr)[0], made.stdout.strip()


def test_a_read_key_only_reads_and_a_revoked_key_does_nothing(service):
    key_id, secret = new_key(service, "--scope", "read", "--name", "grafana")
    with Api(service.url, secret) as reader:
        for method, path in GUARDED:
            if path != "/v1/session":  # Any key may sign in and out.
                assert reader.request(method, path).status_code in ((200, 404) if method == "GET" else (403,))

        assert service.command("keys", "revoke", key_id).returncode == 0
        for method, path in GUARDED:
            problem(reader.request(method, path), 401)

    listed = service.command("keys", "list").stdout
    assert re.search(rf"{key_id} +grafana +read .* revoked", listed)
    assert secret not in listed + service.printed()
    assert API_KEY not in service.printed()


def test_a_link_opens_no_route_but_its_exchange(service):
    token = service.command("keys", "link").stdout.strip().partition("#token=")[2]
    with Api(service.url, token) as holder:
        for method, path in set(GUARDED) - {("POST", "/v1/session")}:
            problem(holder.request(method, path), 401)
        assert holder.post("/v1/session").status_code == 201


def test_a_session_works_until_it_signs_out_and_no_secret_is_kept(service, backend):
    def ask(token, method, path="/v1/session"):
        with Api(service.url, token) as client:
            return client.request(method, path)

    with backend.database.write() as database:
        token = new_link(database, backend.settings, None)
    answer = ask(token, "POST")
    session = answer.json()
    assert answer.headers["Cache-Control"] == "no-store"
    assert API_KEY not in answer.text
    assert ask(session["token"], "GET").json() == {"scope": "write", "expires_at": session["expires_at"]}
    assert ask(session["token"], "GET", "/v1/jobs").status_code == 200
    assert "cannot start another" in problem(ask(session["token"], "POST"), 403)

    with backend.database.read() as database:
        kept = str(database.execute(select(SignIn.__table__)).all()) + service.printed()
    assert keys.digest_of(session["token"]) in kept
    assert not any(secret in kept for secret in (token, session["token"], API_KEY, keys.digest_of(API_KEY)))

    assert ask(session["token"], "DELETE").status_code == 204
    problem(ask(session["token"], "GET", "/v1/jobs"), 401)
    problem(ask(API_KEY, "DELETE"), 404)
    assert ask(API_KEY, "GET").json() == {"scope": "write", "expires_at": None}
