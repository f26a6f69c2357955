from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BaseModel, Field

from app.core.errors import Problem
from app.core.paging import MAX_INTEGER, PageQuery
from app.fraud.schemas import CardAtRisk, CardsQuery, PlaceAndWindow, PocScore
from app.jobs.registry import ALGORITHMS
from app.monitors.models import CaseStatus
from app.web.routing import RequestBody, StorableText
from app.web.waiting import WorkView

if TYPE_CHECKING:
    MonitoredAlgorithm = str
else:
    MonitoredAlgorithm = Literal[tuple(name for name, known in ALGORITHMS.items() if known.case_score is not None)]

CaseScore = Annotated[
    float | None,
    Field(gt=0, le=1, description="A row opens a case from this score: 0.5 for breachscan, 0.1 for breachradar."),
]


class MonitorRequest(RequestBody):
    name: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$", max_length=64, examples=["eu-debit"])
    dataset: StorableText
    algorithm: MonitoredAlgorithm = "breachscan"
    params: dict[str, Any] = Field(default_factory=dict, description="As for a job.")
    case_score: CaseScore = None


class MonitorChange(RequestBody):
    algorithm: MonitoredAlgorithm | None = Field(None, description="Another one resets `params` and `case_score`.")
    params: dict[str, Any] | None = Field(None, description="Replaces all the parameters.")
    case_score: CaseScore = None


class MonitorView(WorkView):
    name: str
    dataset: str
    algorithm: str
    params: dict[str, Any] = Field(description="The values in force.")
    case_score: float
    job: str | None = Field(description="The last good run. Its summary and blames are under /v1/jobs.")
    dataset_version: int | None = Field(description="That of the last good run.")
    computed_at: datetime | None
    stale: bool = Field(description="Whether the dataset or the monitor has changed since the last good run.")
    updating: bool = Field(description="Whether a run is due or under way.")
    error: Problem | None = Field(description="Why the last run to end failed, if it did.")
    created_at: datetime

    @property
    def has_ended(self) -> bool:
        return not self.updating

    @property
    def location(self) -> str:
        return f"/v1/monitors/{self.name}"


class MonitorCardsQuery(CardsQuery):
    since_version: int | None = Field(
        None,
        ge=0,
        le=MAX_INTEGER,
        description="Only cards first listed after this version; with action=reissue, first listed for reissue.",
    )


class MonitoredPocScore(PocScore):
    case: str | None


class MonitoredCard(CardAtRisk):
    case: str | None


class CasesQuery(PageQuery):
    status: CaseStatus | Literal["all"] | None = Field(None, description="By default, all but the dismissed.")
    active: bool | None = None


class CaseChange(RequestBody):
    status: CaseStatus | None = None
    note: Annotated[StorableText, Field(max_length=10_000)] | None = None


class ScorePoint(BaseModel):
    dataset_version: int
    computed_at: datetime
    score: float
    start: int | date
    end: int | date


class CaseView(PlaceAndWindow):
    id: str
    status: CaseStatus
    note: str
    active: bool = Field(description="Whether the last good run found it.")
    score: float
    cards: int
    fraud_cards: int
    first_seen: datetime
    last_seen: datetime
    history: list[ScorePoint] = Field(description="One point for each run that found it, oldest first.")
