"""The filters of the fraud lists, which jobs and monitors share."""

from app.fraud.schemas import BlamesQuery, CardsQuery, PocScoresQuery
from app.jobs.results import JobResults


def filter_poc_scores(poc_scores: JobResults, query: PocScoresQuery) -> JobResults:
    return poc_scores.at_least(score=query.min_score).equal_to(merchant=query.merchant)


def filter_cards(cards: JobResults, query: CardsQuery) -> JobResults:
    return cards.equal_to(poc=query.poc, action=query.action)


def filter_blames(blames: JobResults, query: BlamesQuery) -> JobResults:
    return blames.equal_to(card=query.card, poc=query.poc)
