"""Keep each breach's level and delay, each card's day of exposure, misused merchants and tested cards."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for table in ("poc_scores", "cases"):
        op.add_column(table, sa.Column("level", sa.Text(), server_default="merchant", nullable=False))
        op.add_column(table, sa.Column("chain", sa.Text(), nullable=True))
        op.add_column(table, sa.Column("processor", sa.Text(), nullable=True))
        op.add_column(table, sa.Column("median_delay_days", sa.Double(), nullable=True))
        op.execute(f"UPDATE {table} SET level = 'terminal' WHERE terminal IS NOT NULL")
    op.add_column("cards_at_risk", sa.Column("exposed_on", sa.Text(), nullable=True))
    op.create_table(
        "misused_merchants",
        sa.Column("job", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("merchant", sa.Text(), nullable=False),
        sa.Column("use", sa.Text(), nullable=False),
        sa.Column("cards", sa.Integer(), nullable=False),
        sa.Column("fraud_cards", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("job", "position", name=op.f("pk_misused_merchants")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tested_cards",
        sa.Column("job", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("card", sa.Text(), nullable=False),
        sa.Column("merchant", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("risk", sa.Double(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("job", "position", name=op.f("pk_tested_cards")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "listed_tested_cards",
        sa.Column("monitor", sa.Integer(), nullable=False),
        sa.Column("card", sa.Text(), nullable=False),
        sa.Column("listed_version", sa.Integer(), nullable=False),
        sa.Column("reissue_version", sa.Integer(), nullable=True),
        sa.PrimaryKeyConstraint("monitor", "card", name=op.f("pk_listed_tested_cards")),
        sqlite_with_rowid=False,
    )
