"""The filters of the fraud lists, which jobs and monitors share."""

from sqlalchemy import select

from app.core.database import Database
from app.core.errors import NotFoundError
from app.fraud.models import POC_SCORES
from app.fraud.places import spellings_among
from app.fraud.schemas import BlamesQuery, CardsQuery, MisusedMerchantsQuery, PocScore, PocScoresQuery, TestedCardsQuery
from app.jobs.results import JobResults, results_of


def filter_poc_scores(poc_scores: JobResults, query: PocScoresQuery) -> JobResults:
    return _at_merchant(poc_scores, query.merchant).at_least(score=query.min_score).equal_to(level=query.level)


def filter_cards(cards: JobResults, query: CardsQuery) -> JobResults:
    return cards.equal_to(poc=query.poc, action=query.action, card=query.card)


def filter_misused_merchants(merchants: JobResults, query: MisusedMerchantsQuery) -> JobResults:
    return _at_merchant(merchants, query.merchant).equal_to(use=query.use)


def filter_tested_cards(cards: JobResults, query: TestedCardsQuery) -> JobResults:
    return cards.equal_to(action=query.action, card=query.card)


def filter_blames(blames: JobResults, query: BlamesQuery) -> JobResults:
    return blames.equal_to(card=query.card, poc=query.poc)


def poc_at(database: Database, job_id: str, rank: int) -> PocScore:
    found = results_of(database, job_id, POC_SCORES)
    if not 1 <= rank <= (found.total or 0):
        raise NotFoundError(f"No point of compromise has that rank. The job found {found.total}.")
    return PocScore.model_validate(found.slice(rank - 1, 1).rows.row(0, named=True))


def _at_merchant(rows: JobResults, merchant: str | None) -> JobResults:
    """BreachRadar keeps spellings apart, so a name that is listed exactly as given stands for no other."""
    if merchant is None:
        return rows
    column = rows.result.table.c
    with rows.database.read() as session:
        listed = session.scalars(select(column.merchant).where(column.job == rows.job_number).distinct()).all()
    return rows.where(column.merchant.in_([merchant] if merchant in listed else spellings_among(listed, merchant)))
