from typing import Literal

from fastapi import APIRouter
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, REGISTRY, generate_latest
from pydantic import BaseModel, Field

from app import RELEASE
from app.health import service
from app.web.problems import PROBLEM_RESPONSES
from app.web.routing import BEARER, BackendDep

router = APIRouter(tags=["health"], responses=PROBLEM_RESPONSES)


class Health(BaseModel):
    status: Literal["ok"]
    release: str = Field(description="The release of Cometary that answered.", examples=["0.1.0"])


class Readiness(Health):
    workers: dict[str, int] = Field(description="The live worker processes of each queue.")


@router.get("/healthz")
async def get_health() -> Health:
    """Answers while the process is alive."""
    return Health(status="ok", release=RELEASE)


@router.get("/readyz")
def get_readiness(backend: BackendDep) -> Readiness:
    """Answers 503 unless the database, the broker and a worker are all there."""
    return Readiness(status="ok", release=RELEASE, workers=service.check_ready(backend))


@router.get("/metrics", dependencies=[BEARER], response_class=PlainTextResponse)
def get_metrics(backend: BackendDep) -> PlainTextResponse:
    """Metrics for Prometheus."""
    text = generate_latest(REGISTRY) + generate_latest(service.WorkCollector(backend.database))
    return PlainTextResponse(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)
