from sqlalchemy import Column, Double, Integer, Text

from app.jobs.result_lists import ResultTable, result_table

POC_SCORES = ResultTable(
    "poc-scores",
    result_table(
        "poc_scores",
        Column("rank", Integer, nullable=False),
        Column("merchant", Text),
        Column("terminal", Text),
        Column("start", Text, nullable=False),
        Column("end", Text, nullable=False),
        Column("score", Double, nullable=False),
        Column("cards", Integer, nullable=False),
        Column("fraud_cards", Integer, nullable=False),
    ),
    moment_columns=("start", "end"),
)

CARDS = ResultTable(
    "cards",
    result_table(
        "cards_at_risk",
        Column("card", Text, nullable=False),
        Column("risk", Double, nullable=False),
        Column("action", Text, nullable=False),
        Column("poc", Integer, nullable=False),
    ),
)

BLAMES = ResultTable(
    "blames",
    result_table(
        "blames",
        Column("card", Text, nullable=False),
        Column("poc", Integer, nullable=False),
        Column("blame", Double, nullable=False),
        indexed=("card",),
    ),
)

FRAUD_RESULTS = (POC_SCORES, CARDS, BLAMES)
