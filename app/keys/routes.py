from fastapi import Response

from app.keys import sign_ins
from app.keys.schemas import NewSession, SessionView
from app.web.routing import BackendDep, CallerDep, v1_router

router = v1_router("sessions", "/session")


@router.post("", status_code=201)
def start_session(backend: BackendDep, caller: CallerDep, response: Response) -> NewSession:
    """Exchange an API key of either scope, or the token of a sign-in link, for a token that expires."""
    response.headers["Cache-Control"] = "no-store"
    with backend.database.write() as session:
        return sign_ins.start_session(session, backend.settings, caller)


@router.get("")
async def get_session(caller: CallerDep) -> SessionView:
    """What the key or token of this request may do, and until when."""
    return SessionView(scope=caller.scope, expires_at=caller.expires_at)


@router.delete("", status_code=204)
def end_session(backend: BackendDep, caller: CallerDep) -> None:
    """Sign out: the token of this request stops working. The key behind it goes on."""
    with backend.database.write() as session:
        sign_ins.end_session(session, caller)
