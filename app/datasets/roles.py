"""The kinds of table that can be uploaded, and the roles that their columns play."""

from dataclasses import dataclass
from typing import Literal

DatasetKind = Literal["graph", "transactions"]
TableKind = Literal["graph", "transactions", "fraud_reports"]
TimeKind = Literal["instant", "step"]

ROLES: dict[TableKind, tuple[str, ...]] = {
    "graph": ("source", "target", "label", "time", "weight"),
    "transactions": ("card", "time", "merchant", "terminal", "amount", "is_fraud"),
    "fraud_reports": ("card", "time", "amount", "reported_at"),
}


@dataclass(frozen=True)
class DatasetFacts:
    """What parameters are checked against, and what an analysis may assume about its rows."""

    kind: DatasetKind
    roles: frozenset[str]
    time_kind: TimeKind | None = None
    directed: bool = True
    bipartite: bool = False
    has_undated_fraud: bool = False
