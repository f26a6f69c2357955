"""How large a dataset is, as far as its stats tell."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Self

from app.catalog.shared.params import Bucket, Params
from app.datasets.models import Dataset
from app.datasets.roles import DatasetFacts

BUCKET_SECONDS: dict[Bucket, int] = {
    "hour": 3600,
    "day": 86_400,
    "week": 604_800,
    "month": 2_629_800,
    "year": 31_557_600,
}
COUNTS = ("rows", "repeated_edges", "nodes", "labels", "cards", "merchants", "terminals", "fraud_cards")


@dataclass(frozen=True)
class DatasetSize:
    """The counts that a kind of dataset lacks are 0."""

    facts: DatasetFacts
    rows: float
    repeated_edges: float = 0
    nodes: float = 0
    labels: float = 0
    cards: float = 0
    merchants: float = 0
    terminals: float = 0
    fraud_cards: float = 0
    first_time: float = 0
    last_time: float = 0
    """Both in steps, or in seconds since 1970."""
    related: Mapping[str, "DatasetSize"] = field(default_factory=dict)
    """The further datasets that the job names, by parameter."""

    @classmethod
    def of(cls, dataset: Dataset, related: Mapping[str, Dataset]) -> Self:
        stats = dataset.stats or {}
        return cls(
            dataset.facts(dataset.version),
            **{name: stats.get(name) or 0 for name in COUNTS},
            first_time=_as_number(stats.get("first_time") or 0),
            last_time=_as_number(stats.get("last_time") or 0),
            related={name: cls.of(each, {}) for name, each in related.items()},
        )

    @property
    def is_symmetric(self) -> bool:
        return not self.facts.directed and not self.facts.bipartite

    def within_period(self, params: Params) -> Self:
        """What `since` and `until` leave, if the rows are spread evenly over time."""
        first = (
            self.first_time if params.first_moment is None else max(self.first_time, _as_number(params.first_moment))
        )
        last = self.last_time if params.last_moment is None else min(self.last_time, _as_number(params.last_moment))
        share = max(last - first + 1, 0) / (self.last_time - self.first_time + 1)
        if self.facts.time_kind is None or share == 1:
            return self

        def remaining(ids: float, mentions: float) -> float:
            return ids and ids * (1 - (1 - share) ** (mentions / ids))

        return replace(
            self,
            rows=self.rows * share,
            repeated_edges=self.repeated_edges * share,
            nodes=remaining(self.nodes, 2 * self.rows),
            cards=remaining(self.cards, self.rows),
            first_time=first,
            last_time=max(first, last),
        )

    def length_of(self, mode: str, bucket: Bucket | None) -> float:
        """The number of labels, or of the buckets or steps that can hold a row."""
        if mode == "label":
            return max(self.labels, 1)
        span = (self.last_time - self.first_time) / (BUCKET_SECONDS[bucket] if bucket else 1)
        return min(span + 1, max(self.rows, 1))


def _as_number(moment: int | str | datetime) -> float:
    if isinstance(moment, str):
        moment = datetime.fromisoformat(moment)
    return moment.timestamp() if isinstance(moment, datetime) else moment
