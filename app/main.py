"""Puts the HTTP service together."""

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app import RELEASE, api_description, deletion
from app.catalog.registry import ALGORITHMS
from app.communities import routes as communities
from app.core.backend import Backend
from app.dashboard.routes import install_dashboard
from app.datasets import routes as datasets
from app.factors import routes as factors
from app.forecasts import routes as forecasts
from app.fraud import routes as fraud
from app.health import routes as health
from app.jobs import routes as jobs
from app.keys import routes as sessions
from app.keys.middleware import AuthMiddleware
from app.monitors import routes as monitors
from app.web.middleware import BodyLimitMiddleware, RequestLogMiddleware
from app.web.problems import install_error_handlers


def describe_api() -> FastAPI:
    """The routes alone, which is all that `openapi.yaml` is made from."""
    app = FastAPIOffline(
        title="Cometary",
        version=RELEASE,
        description=api_description.SUMMARY,
        openapi_tags=api_description.TAGS,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
    )
    nouns = (datasets, deletion, jobs, fraud, communities, factors, forecasts, monitors, sessions, health)
    for noun in nouns:
        app.include_router(noun.router)
    api_description.name_path_parameters(app)
    return app


def create_app(backend: Backend) -> FastAPI:
    app = describe_api()
    app.state.backend = backend
    backend.database.give_up_when_frozen()
    install_dashboard(app)
    install_error_handlers(app, union_tags=ALGORITHMS)
    # The last one added meets the request first.
    app.add_middleware(BodyLimitMiddleware, settings=backend.settings)
    app.add_middleware(AuthMiddleware, backend=backend)
    app.add_middleware(RequestLogMiddleware)
    return app
