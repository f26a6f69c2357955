"""The one place where errors become responses."""

from collections.abc import Container, Mapping, Sequence
from functools import partial
from typing import Any

import structlog
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.core.database import DATABASE_UNAVAILABLE
from app.core.errors import (
    BadRequestError,
    BodyTooLargeError,
    CometaryError,
    InvalidRequestError,
    MethodNotAllowedError,
    NotFoundError,
    Problem,
    UnavailableError,
)
from app.core.known_errors import known_error

MEDIA_TYPE = "application/problem+json"
MAX_ERRORS_NAMED = 5
NOT_JSON = "invalid_json"
FRAMEWORK_ERRORS = {kind.status: kind for kind in (NotFoundError, MethodNotAllowedError, BodyTooLargeError)}

_CONTENT = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "The request is at fault. `detail` names the cause and the remedy.", "content": _CONTENT},
    "5XX": {"description": "The service is at fault. Retry a 503 after `Retry-After` seconds.", "content": _CONTENT},
}

log = structlog.get_logger()


def install_error_handlers(app: FastAPI, union_tags: Container[str]) -> None:
    """Pydantic puts the tag of a tagged union in a parameter's path, where the client wrote none."""

    async def handle(request: Request, error: Exception) -> Response:
        if isinstance(error, RequestValidationError):
            error = invalid_request(
                [
                    finding | {"loc": [step for step in finding["loc"] if step not in union_tags]}
                    for finding in error.errors()
                ]
            )
        return problem_response(error)

    for handled in (HTTPException, RequestValidationError):
        app.add_exception_handler(handled, handle)


def problem_response(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _respond(_of_framework(error).problem(), error.headers)
    known = known_error(error) or _of_request(error)
    return _respond(known.problem(), known.headers)


def _of_framework(error: HTTPException) -> CometaryError:
    """Each gets a class of ours, since Python's own phrases for the statuses change between its versions."""
    kind = FRAMEWORK_ERRORS.get(error.status_code, BadRequestError)
    if kind in (NotFoundError, MethodNotAllowedError):
        return kind("No route has this method and path.", code="unknown_route", api_hint="/docs lists them all.")
    if kind is BodyTooLargeError:
        return kind(error.detail, code="body_too_large")
    if isinstance(error.__cause__, RecursionError):
        return kind("The body's JSON is nested too deeply. No request needs more than five levels.", code=NOT_JSON)
    if isinstance(error.__cause__, ValueError):
        advice = "Send it as UTF-8, with numbers of ordinary length."
        return kind(f"The body is not JSON that can be read. {advice}", code=NOT_JSON)
    return kind(error.detail)


def _of_request(error: Exception) -> CometaryError:
    """For what only a request meets. A worker waits for the database instead."""
    if isinstance(error, ClientDisconnect):
        return InvalidRequestError(
            "The connection closed before the body was whole. Nothing was stored.", code="incomplete_body"
        )
    if isinstance(error, DATABASE_UNAVAILABLE):
        log.warning("database_unreachable", error=str(error))
        return UnavailableError("The database cannot be reached. Try again shortly.", code="database_unavailable")
    log.error("request_crashed", exc_info=error)
    return CometaryError("The service met an unexpected error. Its log has the cause, under this X-Request-Id.")


def _respond(document: Problem, headers: Mapping[str, str] | None) -> Response:
    return Response(document.model_dump_json(), document.status, headers, MEDIA_TYPE)


def invalid_request(findings: Sequence[Mapping[str, Any]], within: str = "") -> InvalidRequestError:
    """Pydantic's findings as sentences, each naming its parameter. The code and `parameter` are the first one's."""
    errors = [_of_finding(finding, within) for finding in findings[:MAX_ERRORS_NAMED]]
    sentences = [error.message for error in errors]
    if len(findings) > MAX_ERRORS_NAMED:
        sentences.append(f"There are {len(findings) - MAX_ERRORS_NAMED} more faults.")
    hints = dict.fromkeys(error.api_hint for error in errors if error.api_hint)
    return errors[0].amended(message=" ".join(sentences), api_hint=" ".join(hints))


def _of_finding(finding: Mapping[str, Any], within: str) -> InvalidRequestError:
    if finding["type"] == "json_invalid":
        where = f"{finding['ctx']['error']} at character {finding['loc'][-1]}"
        return InvalidRequestError(f"The body is not valid JSON: {where}.", code=NOT_JSON)
    if isinstance(finding.get("input"), bytes):
        return InvalidRequestError("The body must be JSON, sent with `Content-Type: application/json`.", code=NOT_JSON)
    path = [within, *finding["loc"]] if within else [*finding["loc"][1:]]
    if finding["type"].startswith("union_tag"):
        path.append("algorithm")
    name = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path or finding["loc"]).lstrip(".")
    name = name.encode(errors="replace").decode()
    error = partial(InvalidRequestError, parameter=name if path else None)
    if finding["type"] == "extra_forbidden":
        hint = f"{'GET /v1/algorithms' if 'params' in path else '/docs'} lists the known ones."
        return error(f"Unknown parameter `{name}`.", code="unknown_parameter", api_hint=hint)
    if finding["type"] == "missing":
        return error(f"`{name}` is required.", code="missing_parameter")
    if finding["type"] == "union_tag_not_found":
        return error(f"`{name}` is required.", code="missing_parameter", api_hint="GET /v1/algorithms lists them.")
    if finding["type"] == "union_tag_invalid":
        return error(f"`{name}` must be one of {finding['ctx']['expected_tags']}.", code="invalid_parameter")
    return error(f"`{name}`: {finding['msg'].removeprefix('Value error, ')}.", code="invalid_parameter")
