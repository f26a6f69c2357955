from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BaseModel, Field

from app.catalog.registry import ALGORITHMS
from app.core.errors import Problem
from app.core.paging import MAX_INTEGER, PageQuery
from app.fraud.schemas import (
    ActionFilter,
    CardAtRisk,
    CardsQuery,
    Level,
    MedianDelay,
    PlaceAndWindow,
    PocScore,
    TestedCardsQuery,
)
from app.monitors.models import CaseStatus
from app.results.listings import ListingQuery
from app.web.routing import RequestBody, StorableText
from app.web.waiting import WorkView

_CASE_SCORES = {name: each.case_score for name, each in ALGORITHMS.items() if each.case_score is not None}
_DEFAULT_SCORES = ", ".join(f"{score} for {name}" for name, score in _CASE_SCORES.items())

if TYPE_CHECKING:
    MonitoredAlgorithm = str
else:
    MonitoredAlgorithm = Literal[tuple(_CASE_SCORES)]

CaseScore = Annotated[
    float | None,
    Field(gt=0, le=1, description=f"A row opens a case from this score: {_DEFAULT_SCORES}."),
]
SinceVersion = Annotated[
    int | None,
    Field(
        ge=0,
        le=MAX_INTEGER,
        description="Only cards first listed after this version; with action=reissue, first listed for reissue.",
    ),
]


class MonitorRequest(RequestBody):
    """What to watch, and how."""

    name: str = Field(
        pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$",
        max_length=64,
        examples=["eu-debit"],
        description="Its address is /v1/monitors/NAME.",
    )
    dataset: StorableText = Field(
        description="The id of a dataset of transactions.", examples=["data_kfq2m7xw4hz3b6ta"]
    )
    algorithm: MonitoredAlgorithm = "breachscan"
    params: dict[str, Any] = Field(default_factory=dict, description="As for a job.", examples=[{"lookback_days": 180}])
    case_score: CaseScore = None


class MonitorChange(RequestBody):
    """A field that is left out stays as it is."""

    algorithm: MonitoredAlgorithm | None = Field(None, description="Another one resets `params` and `case_score`.")
    params: dict[str, Any] | None = Field(None, description="Replaces all the parameters.")
    case_score: CaseScore = None


class MonitorView(WorkView):
    """A fraud algorithm that runs again whenever its dataset grows."""

    name: str
    dataset: str = Field(description="The dataset's id.", examples=["data_kfq2m7xw4hz3b6ta"])
    algorithm: str
    params: dict[str, Any] = Field(description="The values in force.")
    case_score: float = Field(description="A row opens a case from this score.")
    job: str | None = Field(description="The last good run. Its summary and blames are under /v1/jobs.")
    dataset_version: int | None = Field(description="That of the last good run.")
    computed_at: datetime | None = Field(description="When the last good run ended.")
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
    since_version: SinceVersion = None


class MonitorTestedCardsQuery(TestedCardsQuery):
    since_version: SinceVersion = None


class MonitoredPocScore(PocScore):
    """A suspected point of compromise in a monitor's run."""

    case: str | None = Field(description="The id of its case, if it has one.")


class MonitoredCard(CardAtRisk):
    """A card at risk in a monitor's run."""

    case: str | None = Field(description="The id of the case most to blame, if there is one.")


class CasesQuery(PageQuery):
    status: CaseStatus | Literal["all"] | None = Field(None, description="By default, all but the dismissed.")
    active: bool | None = Field(None, description="Only those that the last good run found, or only the others.")
    level: Level | None = Field(None, description="Only those at this kind of place.")


class CaseCardsQuery(ListingQuery):
    action: ActionFilter = None


class CaseChange(RequestBody):
    """A field that is left out stays as it is."""

    status: CaseStatus | None = Field(None, examples=["confirmed"])
    note: Annotated[StorableText, Field(max_length=10_000)] | None = Field(
        None, description="Replaces the note.", examples=["Skimmer found."]
    )


class ScorePoint(BaseModel):
    """A case as one run saw it."""

    dataset_version: int
    computed_at: datetime
    score: float
    start: int | date
    end: int | date


class CaseView(PlaceAndWindow):
    """A suspected breach, followed from run to run. Its place, window and figures are those last seen."""

    id: str
    status: CaseStatus = Field(description="Only an analyst changes it.")
    note: str
    active: bool = Field(description="Whether the last good run found it.")
    score: float
    cards: int = Field(description="The cards used there in the window.")
    fraud_cards: int = Field(description="How many of them later met fraud.")
    median_delay_days: MedianDelay
    cards_to_reissue: int | None = Field(
        description="Those that the last good run blames on it. Null if that run is from a release without this count."
    )
    first_seen: datetime
    last_seen: datetime
    history: list[ScorePoint] = Field(description="One point for each run that found it, oldest first.")
