from datetime import datetime

from pydantic import BaseModel, Field

from app.core.caller import Scope


class SessionView(BaseModel):
    scope: Scope = Field(description="That of the key behind it.")
    expires_at: datetime | None = Field(description="Null for an API key, which lasts until it is revoked.")


class NewSession(SessionView):
    token: str = Field(description="Send it as `Authorization: Bearer TOKEN`. It is shown only this once.")
