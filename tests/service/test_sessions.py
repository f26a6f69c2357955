"""Sign-in links, and the sessions that stand in for a key."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import update

from app.core.settings import Settings
from app.keys import service as keys
from app.keys.models import SignIn
from app.keys.sign_ins import new_link
from tests.api import Api, problem
from tests.deployment import API_KEY


@pytest.fixture
def ask(service):
    def request(token, method, path="/v1/session"):
        with Api(service.url, token) as client:
            return client.request(method, path)

    return request


def link(backend, key_id=None, settings=None):
    with backend.database.write() as session:
        return new_link(session, settings or backend.settings, key_id)


def test_a_link_gives_one_session_even_to_requests_that_race(backend, ask):
    token = link(backend)
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: ask(token, "POST"), range(6)))

    assert sorted(answer.status_code for answer in answers) == [201] + [401] * 5
    assert "has been used" in problem(ask(token, "POST"), 401)


def test_links_and_sessions_expire(backend, ask):
    token, session = link(backend), ask(API_KEY, "POST").json()["token"]
    with backend.database.write() as database:
        for secret, life in ((token, timedelta(minutes=10)), (session, timedelta(hours=12))):
            stored = database.get(SignIn, keys.digest_of(secret))
            assert stored.expires_at <= datetime.now(UTC) + life
            database.execute(update(SignIn).filter_by(digest=stored.digest).values(expires_at=stored.expires_at - life))

    assert "expired" in problem(ask(token, "POST"), 401)
    assert "ended" in problem(ask(session, "GET", "/v1/jobs"), 401)


def test_a_session_has_its_keys_scope_and_ends_with_the_key(backend, ask):
    with backend.database.write() as database:
        key = keys.add(database, secret := keys.new_secret(), "viewer", "read")
    sessions = [ask(credential, "POST").json() for credential in (secret, link(backend, key.id))]
    for session in sessions:
        assert session["scope"] == "read"
        assert ask(session["token"], "GET", "/v1/jobs").status_code == 200
        problem(ask(session["token"], "POST", "/v1/jobs"), 403)

    with backend.database.write() as database:
        keys.revoke(database, key.id)
    for session in sessions:
        problem(ask(session["token"], "GET", "/v1/jobs"), 401)


def test_a_link_made_under_another_configured_key_is_refused(service, backend, ask):
    earlier = Settings(**service.settings | {"api_key": "the-key-before-it-was-changed"})
    problem(ask(link(backend, settings=earlier), "POST"), 401)
