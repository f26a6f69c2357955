import re
import socket

import pytest

from tests.api import Api, problem
from tests.service.routes import GUARDED, OPEN


@pytest.mark.parametrize("key", [None, "wrong"])
def test_every_route_needs_a_key(service, key):
    with Api(service.url, key) as stranger:
        for method, path in GUARDED:
            response = stranger.request(method, path)
            problem(response, 401)
            assert response.headers["WWW-Authenticate"] == "Bearer"


def test_the_key_is_checked_before_the_body_is_read(service):
    url = service.api.base_url
    with socket.create_connection((url.host, url.port), timeout=30) as connection:
        connection.sendall(b"POST /v1/datasets?kind=graph HTTP/1.1\r\nHost: x\r\nContent-Length: 999999\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 401")


def test_health_and_the_docs_need_no_key_and_no_network(service):
    with Api(service.url, None) as stranger:
        assert [stranger.get(path).status_code for path in (*OPEN, "/openapi.json")] == [200] * 3
        assets = re.findall(r'(?:src|href)="([^"]+)"', stranger.get("/docs").text)
        assert assets
        for asset in assets:
            assert asset.startswith("/")
            assert stranger.get(asset).status_code == 200
