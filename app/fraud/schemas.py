from datetime import date, datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from app.core.paging import MAX_INTEGER
from app.datasets.ids import Id
from app.results.listings import ListingQuery

Action = Literal["reissue", "monitor"]
Level = Literal["terminal", "merchant", "chain", "processor"]
Use = Literal["testing", "cash_out", "risky_customers"]
MedianDelay = Annotated[
    float | None,
    Field(description="The typical days (or steps) from exposure to fraud. Null if not estimated.", examples=[12.0]),
]
PocFilter = Annotated[int | None, Field(ge=1, le=MAX_INTEGER, description="The rank of a point of compromise.")]
CardFilter = Annotated[Id | None, Field(description="Only this card, as it is stored.")]
ActionFilter = Annotated[Action | None, Field(description="Only the cards to reissue, or only the others.")]


class PocScoresQuery(ListingQuery):
    min_score: float | None = Field(None, allow_inf_nan=False, description="Only rows with at least this score.")
    merchant: Id | None = Field(None, description="Only rows at this merchant, in any spelling.")
    place: Id | None = Field(None, description="Only rows at the merchant, chain or processor of this name.")
    level: Level | None = Field(None, description="Only rows at this kind of place.")


class CardsQuery(ListingQuery):
    poc: PocFilter = None
    action: ActionFilter = None
    card: CardFilter = None


class MisusedMerchantsQuery(ListingQuery):
    use: Use | None = Field(None, description="Only merchants that are misused in this way.")
    merchant: Id | None = Field(None, description="Only this merchant, in any spelling.")


class TestedCardsQuery(ListingQuery):
    action: ActionFilter = None
    card: CardFilter = None


class BlamesQuery(ListingQuery):
    card: CardFilter = None
    poc: PocFilter = None


class PlaceAndWindow(BaseModel):
    level: Level = Field(description="The kind of place. The field of that name says which.")
    merchant: str | None = Field(
        description="Null for a chain or processor, and where the dataset names only terminals.",
        examples=["Corner Fuel"],
    )
    terminal: str | None = Field(description="Null at every other level.", examples=["pump 3"])
    chain: str | None = Field(description="Null at every other level.", examples=[None])
    processor: str | None = Field(description="Null at every other level.", examples=[None])
    start: int | date = Field(description="The first day, or step.", examples=["2025-02-03"])
    end: int | date = Field(description="The last day, or step.", examples=["2025-02-16"])


class PocScore(PlaceAndWindow):
    """A suspected point of compromise."""

    rank: int = Field(description="From 1, the most suspect.")
    score: float = Field(
        description="BreachScan: the probability of a breach. BreachRadar: a fraud rate.", examples=[0.98]
    )
    cards: int = Field(description="The cards used there in the window.")
    fraud_cards: int = Field(description="How many of them later met fraud.")
    median_delay_days: MedianDelay


class CardAtRisk(BaseModel):
    """An exposed card that has had no fraud so far."""

    card: str = Field(description="Its token, or the hash of its number.")
    risk: float = Field(description="Its chance of fraud.")
    action: Action = Field(description="By the job's `reissue_rule`.")
    poc: int = Field(description="The rank of the point of compromise most to blame.")
    exposed_on: int | date | None = Field(
        description="The day (or step) of its first visit there in the window. Null in results of earlier releases.",
        examples=["2025-02-11"],
    )


class MisusedMerchant(BaseModel):
    """A merchant whose cards meet much fraud, although they were not stolen there."""

    merchant: str = Field(examples=["Quick Donate"])
    use: Use = Field(
        description="`testing`: thieves try stolen cards there. `cash_out`: they spend there. "
        "`risky_customers`: its customers always meet more fraud."
    )
    cards: int = Field(description="The cards used there.")
    fraud_cards: int = Field(description="How many of them met fraud.")


class TestedCard(BaseModel):
    """A card with no fraud so far that thieves appear to have tested."""

    card: str = Field(description="Its token, or the hash of its number.")
    merchant: str = Field(description="Where it was tested.", examples=["Quick Donate"])
    time: int | datetime = Field(description="When, in UTC, or the step.", examples=["2025-03-02T04:17:09Z"])
    risk: float = Field(description="Its chance of fraud.")
    action: Action = Field(description="By the job's `reissue_rule`.")


class Blame(BaseModel):
    """How much of one card's fraud one place explains."""

    card: str
    poc: int = Field(description="The rank of the point of compromise.")
    blame: float = Field(description="The share of the card's fraud that this point of compromise explains.")


class ActiveDay(BaseModel):
    time: int | date = Field(description="The day in UTC, or the step.")
    cards: int = Field(description="The cards used at the place that day, before any fraud of theirs.")
    fraud_cards: int = Field(description="How many of them later met fraud.")


class PocActivity(BaseModel):
    """What happened at a point of compromise, as far as its job could know."""

    days: list[ActiveDay] = Field(description="The window, and up to 60 days either side. No day is left out.")
    cards_at_risk: int = Field(description="The cards without fraud so far for which it is most to blame.")
    cards_to_reissue: int = Field(description="How many of those are worth replacing.")
