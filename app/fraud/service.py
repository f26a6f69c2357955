"""The filters of the fraud lists, which jobs and monitors share."""

from sqlalchemy import ColumnElement, select

from app.catalog.breachscan import MISUSED_MERCHANTS
from app.catalog.shared.fraud import PLACE_NAME, POC_SCORES
from app.core.database import Database
from app.core.errors import NotFoundError
from app.fraud.places import spellings_among
from app.fraud.schemas import BlamesQuery, CardsQuery, MisusedMerchantsQuery, PocScore, PocScoresQuery, TestedCardsQuery
from app.jobs.results import open_table_list
from app.results.table_listing import TableListing


def filter_poc_scores(poc_scores: TableListing, query: PocScoresQuery) -> TableListing:
    poc_scores = _with_name(poc_scores, query.merchant, POC_SCORES.table.c.merchant)
    return _with_name(poc_scores, query.place, PLACE_NAME).at_least(score=query.min_score).equal_to(level=query.level)


def filter_cards(cards: TableListing, query: CardsQuery) -> TableListing:
    return cards.equal_to(poc=query.poc, action=query.action, card=query.card)


def filter_misused_merchants(merchants: TableListing, query: MisusedMerchantsQuery) -> TableListing:
    return _with_name(merchants, query.merchant, MISUSED_MERCHANTS.table.c.merchant).equal_to(use=query.use)


def filter_tested_cards(cards: TableListing, query: TestedCardsQuery) -> TableListing:
    return cards.equal_to(action=query.action, card=query.card)


def filter_blames(blames: TableListing, query: BlamesQuery) -> TableListing:
    return blames.equal_to(card=query.card, poc=query.poc)


def poc_at(database: Database, job_id: str, rank: int) -> PocScore:
    found = open_table_list(database, job_id, POC_SCORES)
    if not 1 <= rank <= (found.total or 0):
        raise NotFoundError(f"No point of compromise has that rank. The job found {found.total}.")
    return PocScore.model_validate(found.slice(rank - 1, 1).rows.row(0, named=True))


def _with_name(rows: TableListing, name: str | None, column: ColumnElement[str]) -> TableListing:
    """BreachRadar keeps spellings apart, so a name that is listed exactly as given stands for no other."""
    if name is None:
        return rows
    with rows.database.read() as session:
        listed = session.scalars(select(column).where(rows.result.table.c.job == rows.job_number).distinct()).all()
    return rows.where(column.in_([name] if name in listed else spellings_among(listed, name)))
