from collections.abc import Iterable

from sqlalchemy import BigInteger, ColumnElement, ForeignKey, Text, UniqueConstraint, and_, exists, false, select
from sqlalchemy.orm import Mapped, aliased, mapped_column, object_session, relationship

from app.core.tables import Json, Record
from app.core.work import UNFINISHED, Work, WorkStatus
from app.datasets.options import Layout
from app.datasets.roles import SUPPLEMENTARY_ROLES, DatasetFacts, DatasetKind, TableKind


class Part(Work):
    """One uploaded file: a dataset's first, more rows, or fraud reports."""

    __tablename__ = "parts"
    __table_args__ = (UniqueConstraint("dataset_id", "position"), Work.__table_args__)

    dataset_id: Mapped[str] = mapped_column(ForeignKey("datasets.id", ondelete="CASCADE"))
    position: Mapped[int]
    kind: Mapped[TableKind] = mapped_column(Text)
    named_columns: Mapped[Json]
    options: Mapped[Json]
    digest: Mapped[str | None]
    """Erased if the part fails, so that the same bytes can be sent again."""
    size: Mapped[int] = mapped_column(BigInteger)
    encryption: Mapped[Json | None] = mapped_column("seal")
    """The `EncryptionKeyInfo` of its upload, until that has been read."""
    version: Mapped[int | None]
    layout: Mapped[Json | None]
    """A `Layout`. That of a failed part has only `columns`, as the client named them, and `file_columns`."""
    rows: Mapped[int | None] = mapped_column(BigInteger)
    skipped_rows: Mapped[int | None] = mapped_column(BigInteger)
    warnings: Mapped[list[str]] = mapped_column(default=list)
    dry_run: Mapped[bool] = mapped_column(default=False, server_default=false())
    """It is read and checked like any other, but keeps only its `preview` and makes no version."""
    preview: Mapped[Json | None]
    """The `first_rows` and `dataset_stats` of its view."""

    @classmethod
    def may_start(cls) -> ColumnElement[bool]:
        """A dataset's parts are read one at a time, in the order in which they came."""
        earlier = aliased(cls)
        is_ahead = and_(earlier.dataset_id == cls.dataset_id, earlier.position < cls.position)
        return and_(super().may_start(), ~exists().where(is_ahead, earlier.status.in_(UNFINISHED)))

    @classmethod
    def ending(cls, status: WorkStatus) -> dict[str, object]:
        return super().ending(status) | {"encryption": None} | ({"digest": None} if status == "failed" else {})


class Dataset(Record):
    """Its `version` counts the parts that were taken, so it is 0 until the first file has been read."""

    __tablename__ = "datasets"

    name: Mapped[str]
    kind: Mapped[DatasetKind] = mapped_column(Text)
    directed: Mapped[bool | None]
    bipartite: Mapped[bool | None]
    """Both as the client gave them. `facts` has the values in force."""
    protect_cards: Mapped[bool]
    card_secret_fingerprint: Mapped[str | None]
    """Set once the cards are stored as hashes."""
    version: Mapped[int] = mapped_column(default=0)
    undated_fraud_since: Mapped[int | None]
    stats: Mapped[Json | None]

    first_part: Mapped[Part] = relationship(
        primaryjoin="and_(Part.dataset_id == Dataset.id, Part.position == 1)", viewonly=True
    )

    @property
    def layout(self) -> Layout:
        return Layout.model_validate(self.first_part.layout)

    def facts(self, version: int) -> DatasetFacts:
        return self.facts_given(self.layout, version, self._roles_of_later_parts(version))

    def _roles_of_later_parts(self, version: int) -> set[str]:
        if version <= 1 or not SUPPLEMENTARY_ROLES[self.kind]:
            return set()
        if (session := object_session(self)) is None:
            raise RuntimeError("A dataset's facts are read from its parts, so ask for them within its session.")
        taken = (Part.dataset_id == self.id, Part.kind == self.kind, Part.version <= version, Part.rows > 0)
        return set().union(*session.scalars(select(Part.layout["columns"]).where(*taken)))

    def facts_given(self, first: Layout, version: int, later_roles: Iterable[str]) -> DatasetFacts:
        return DatasetFacts(
            kind=self.kind,
            roles=frozenset(first.columns).union(later_roles),
            time_kind=first.time_kind,
            directed=(first.directed if self.directed is None else self.directed) is not False,
            bipartite=bool(first.bipartite if self.bipartite is None else self.bipartite),
            has_undated_fraud=self.undated_fraud_since is not None and self.undated_fraud_since <= version,
        )
