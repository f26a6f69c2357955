"""What every router under `/v1` starts from."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from pydantic import BaseModel, ConfigDict, StringConstraints

from app.core.backend import Backend
from app.core.caller import Caller
from app.core.errors import InvalidRequestError
from app.web.problems import PROBLEM_RESPONSES

# PostgreSQL cannot store or compare a NUL.
StorableText = Annotated[str, StringConstraints(pattern=r"^[^\x00]*$")]

# This puts the scheme in OpenAPI. The check itself is `AuthMiddleware`, which runs before the body is read.
BEARER = Depends(HTTPBearer(auto_error=False, scheme_name="ApiKey"))


class RequestBody(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


async def _backend(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


BackendDep = Annotated[Backend, Depends(_backend)]


async def _caller(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


CallerDep = Annotated[Caller, Depends(_caller)]
"""As `AuthMiddleware` found it."""


def _query_names(route: APIRoute) -> set[str]:
    names: set[str] = set()
    for field in route.dependant.query_params:
        model: Any = field.field_info.annotation
        names.update(getattr(model, "model_fields", [field.alias]))
    return names


async def _refuse_unknown_parameters(request: Request) -> None:
    """A misspelt filter would otherwise give the unfiltered list."""
    if not request.query_params:
        return
    known = _query_names(request.scope["route"])
    for name, value in request.query_params.multi_items():
        if name not in known:
            takes = ", ".join(sorted(known)) or "none"
            raise InvalidRequestError(
                f"Unknown query parameter `{name}`. This route takes: {takes}.",
                code="unknown_parameter",
                parameter=name,
            )
        if "\0" in value:
            raise InvalidRequestError(
                f"The query parameter `{name}` holds a NUL character. Remove it.",
                code="invalid_parameter",
                parameter=name,
            )


async def _refuse_nul_in_path(request: Request) -> None:
    if "\0" in request.scope["path"]:
        raise InvalidRequestError("The path holds a NUL character. Remove it.")


def v1_router(tag: str, prefix: str = "") -> APIRouter:
    return APIRouter(
        prefix=f"/v1{prefix}",
        tags=[tag],
        dependencies=[BEARER, Depends(_refuse_unknown_parameters), Depends(_refuse_nul_in_path)],
        responses=PROBLEM_RESPONSES,
    )
