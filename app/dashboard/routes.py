"""Serves the dashboard's files. They hold no data, so they need no key."""

from functools import cache
from pathlib import Path
from string import Template
from typing import Any

from fastapi import APIRouter, FastAPI, HTTPException, Request, Response
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.staticfiles import StaticFiles

from app.dashboard import chart_library

FOLDER = Path(__file__).parent
# plotly adds empty style elements, and fills them through the CSS object model.
EMPTY_TEXT_HASH = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
POLICY = (
    f"default-src 'none'; script-src 'self'; style-src 'self' {EMPTY_TEXT_HASH}; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
PAGE_HEADERS = {"Content-Security-Policy": POLICY, "Referrer-Policy": "no-referrer", "Cache-Control": "no-cache"}

router = APIRouter(include_in_schema=False)


def install_dashboard(app: FastAPI) -> None:
    app.include_router(router)
    app.mount("/dashboard", _RevalidatedFiles(directory=FOLDER / "static"))


@router.api_route("/", methods=["GET", "HEAD"])
def page() -> Response:
    return HTMLResponse(_page(), headers=PAGE_HEADERS)


@cache
def _page() -> str:
    placeholders = "".join(f'<meta id="{style_id}">' for style_id in chart_library.unwanted_style_ids())
    template = Template((FOLDER / "index.html").read_text(encoding="utf-8"))
    return template.substitute(chart_library=chart_library.address(), style_placeholders=placeholders)


@router.get("/favicon.ico")
def icon() -> Response:
    """A browser asks for this beside any answer that names no icon, such as JSON."""
    return FileResponse(FOLDER / "static" / "icon.svg")


@router.get("/dashboard/plotly/{version}.js")
def plotly(request: Request) -> Response:
    if request.scope["path"] != chart_library.address():
        raise HTTPException(404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return FileResponse(chart_library.path(), headers=headers, media_type="text/javascript")
    headers["Content-Encoding"] = "gzip"
    return Response(chart_library.compressed(), headers=headers, media_type="text/javascript")


class _RevalidatedFiles(StaticFiles):
    """Without this, a browser could mix the modules of two releases."""

    def file_response(self, *arguments: Any, **options: Any) -> Response:
        response = super().file_response(*arguments, **options)
        response.headers["Cache-Control"] = "no-cache"
        return response
