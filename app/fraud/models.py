from sqlalchemy import Column, Double, Integer, Text, func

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
        Column("level", Text, nullable=False, server_default="merchant"),
        Column("chain", Text),
        Column("processor", Text),
        Column("median_delay_days", Double),
    ),
    moment_columns=("start", "end"),
)
PLACE_NAME = func.coalesce(*POC_SCORES.table.c["merchant", "terminal", "chain", "processor"])
"""A terminal goes by its merchant's name, if it has one."""

CARDS = ResultTable(
    "cards",
    result_table(
        "cards_at_risk",
        Column("card", Text, nullable=False),
        Column("risk", Double, nullable=False),
        Column("action", Text, nullable=False),
        Column("poc", Integer, nullable=False),
        Column("exposed_on", Text),
    ),
    moment_columns=("exposed_on",),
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

MISUSED_MERCHANTS = ResultTable(
    "misused-merchants",
    result_table(
        "misused_merchants",
        Column("merchant", Text, nullable=False),
        Column("use", Text, nullable=False),
        Column("cards", Integer, nullable=False),
        Column("fraud_cards", Integer, nullable=False),
    ),
)

TESTED_CARDS = ResultTable(
    "tested-cards",
    result_table(
        "tested_cards",
        Column("card", Text, nullable=False),
        Column("merchant", Text, nullable=False),
        Column("time", Text, nullable=False),
        Column("risk", Double, nullable=False),
        Column("action", Text, nullable=False),
    ),
    moment_columns=("time",),
)

FRAUD_RESULTS = (POC_SCORES, CARDS, BLAMES)
BREACHSCAN_RESULTS = (*FRAUD_RESULTS, MISUSED_MERCHANTS, TESTED_CARDS)
