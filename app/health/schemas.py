from typing import Literal

from pydantic import BaseModel, Field


class Health(BaseModel):
    status: Literal["ok"]
    release: str


class Readiness(Health):
    workers: dict[str, int] = Field(description="The live worker processes of each queue.")
