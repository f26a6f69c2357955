from collections.abc import Callable
from datetime import datetime
from typing import Any, Literal, Self, TypeVar

from pydantic import BaseModel, Field, create_model, model_validator

from app.core.errors import Problem
from app.core.tables import Json
from app.core.work import WorkProgress, WorkStatus
from app.datasets.models import Dataset, Part
from app.datasets.options import ColumnReference, FileOptions
from app.datasets.roles import ROLE_BY_NAME, ROLES, DatasetKind, Need, TableKind, ValueType
from app.web.waiting import Wait, WorkView

UploadStatus = Literal["ingesting", "ready", "failed"]
UPLOAD_STATUS: dict[WorkStatus, UploadStatus] = {
    "queued": "ingesting",
    "running": "ingesting",
    "succeeded": "ready",
    "failed": "failed",
}
ROWS_OF_A_DRY_RUN = 10
OPTIONS_OF_KIND = {"directed": "graph", "bipartite": "graph", "protect_cards": "transactions"}


class UploadQuery(FileOptions):
    wait: Wait = 0

    def named_columns(self) -> dict[str, list[str]]:
        return {role: columns for role in ROLE_BY_NAME if (columns := getattr(self, role, None))}

    def file_options(self) -> dict[str, object]:
        options = self.model_dump(include=set(FileOptions.model_fields))
        return {name: value for name, value in options.items() if value not in (None, [])}

    @model_validator(mode="after")
    def _no_role_both_named_and_left_out(self) -> Self:
        if both := [role for role in self.without if role in self.named_columns()]:
            raise ValueError(f"`without` leaves out the {both[0]}, which `{both[0]}` names. Give only one of them")
        return self


Query = TypeVar("Query", bound=UploadQuery)


def _with_roles_of(*kinds: TableKind) -> Callable[[type[Query]], type[Query]]:
    """Gives a query one parameter for each role of these tables."""
    how = "A column by header, or by position from 1. Repeat it to join columns."
    fields: dict[str, Any] = {
        role: (
            list[ColumnReference],
            Field(default_factory=list, description=f"{ROLE_BY_NAME[role].description} {how}"),
        )
        for kind in kinds
        for role in ROLES[kind]
    }
    return lambda query: create_model(query.__name__, __base__=query, __module__=__name__, **fields)


class AppendQuery(UploadQuery):
    dry_run: bool = Field(False, description="Read and check the whole file, show its first rows, and add nothing.")


@_with_roles_of("fraud_reports")
class FraudReportsQuery(AppendQuery):
    pass


@_with_roles_of("transactions", "graph")
class PartQuery(AppendQuery):
    pass


@_with_roles_of("transactions", "graph")
class DatasetQuery(UploadQuery):
    kind: DatasetKind = Field(
        description="What the file holds, which decides its roles and the algorithms that suit it."
    )
    name: str | None = Field(None, min_length=1, max_length=200, description="The file's name by default.")
    directed: bool | None = Field(None, description="For graphs. True unless the file's format says otherwise.")
    bipartite: bool | None = Field(
        None, description="For graphs: sources and targets are two sets. False unless the file's format says so."
    )
    protect_cards: Literal["auto", "off"] | None = Field(
        None, description="For transactions. With `auto`, the default, card numbers are stored as keyed hashes."
    )

    @model_validator(mode="after")
    def _options_fit_the_kind(self) -> Self:
        for option, kind in OPTIONS_OF_KIND.items():
            if getattr(self, option) is not None and self.kind != kind:
                raise ValueError(f"`{option}` is only for kind={kind}")
        return self


class RoleView(BaseModel):
    """A role that a column can play in one kind of table."""

    table: TableKind
    name: str = Field(description="The query parameter that names its column in an upload.", examples=["merchant"])
    type: ValueType
    need: Need = Field(
        description="A table needs at least one of its `alternative` roles. Each part may have or lack a "
        "`supplementary` one, which never fails an upload unless it was named."
    )
    description: str

    @classmethod
    def of(cls, table: TableKind, name: str) -> Self:
        role = ROLE_BY_NAME[name]
        return cls(table=table, name=name, type=role.type, need=role.tables[table], description=role.description)


class GraphStats(BaseModel):
    """`rows` and `nodes` count all that was kept, repeats and self-loops included."""

    rows: int
    skipped_rows: int = Field(description="Those that `warnings` names as left out.")
    nodes: int
    labels: int | None = Field(description="Null without a label column.")
    self_loops: int
    repeated_edges: int = Field(description="Rows with an earlier row's ends, label and time.")
    zero_weights: int | None = Field(description="Null without a weight column.")
    negative_weights: int | None
    first_time: int | datetime | None = Field(description="A time, or a step. Null without a time column.")
    last_time: int | datetime | None


class TransactionStats(BaseModel):
    """Counts over all parts. A figure is null where the dataset lacks its column."""

    rows: int
    skipped_rows: int = Field(description="Those that `warnings` names as left out.")
    cards: int
    merchants: int | None
    terminals: int | None
    fraud_cards: int = Field(description="Cards with a fraudulent row or a fraud report.")
    total_amount: float | None
    first_time: int | datetime | None
    last_time: int | datetime | None


class UploadView(WorkView):
    id: str
    status: UploadStatus = Field(description="A failed upload adds nothing, and has its cause in `error`.")
    progress: WorkProgress
    columns: dict[str, list[str]] = Field(description="The columns read for each role.")
    file_columns: list[str] | None = Field(
        None,  # An answer that an earlier release kept under an Idempotency-Key lacks it.
        description="Each column of the file as a role would name it: by its header, or else by its position from 1. "
        "Null until the upload has ended, and if it failed before its columns were known.",
    )
    warnings: list[str] = Field(description="What was skipped or guessed.")
    error: Problem | None
    created_at: datetime

    @property
    def has_ended(self) -> bool:
        return self.status != "ingesting"


def _upload_fields(part: Part) -> dict[str, object]:
    return {
        "status": UPLOAD_STATUS[part.status],
        "progress": part.progress,
        "columns": part.layout["columns"] if part.layout else part.named_columns,
        "file_columns": part.layout.get("file_columns") if part.layout else None,
        "warnings": part.warnings,
        "error": part.error,
    }


class PartView(UploadView):
    """One file of a dataset. It is taken whole or not at all."""

    dataset: str = Field(description="The dataset's id.", examples=["data_kfq2m7xw4hz3b6ta"])
    kind: TableKind
    filename: str | None = Field(None, description="As the client gave it. Card numbers are hidden, except in a graph.")
    version: int | None = Field(description="The version of the dataset that this part made.")
    rows: int | None = Field(description="Those kept. Null until it is ready.")
    skipped_rows: int | None
    dry_run: bool = Field(False, description="A dry run has no `version`, is not listed, and is kept for an hour.")
    first_rows: list[Json] | None = Field(
        None, description=f"Up to {ROWS_OF_A_DRY_RUN} rows as they were understood, once a dry run is ready."
    )
    dataset_stats: GraphStats | TransactionStats | None = Field(
        None, description="The `stats` that the dataset would have with this part, once a dry run is ready."
    )

    @classmethod
    def of(cls, part: Part) -> Self:
        names = ("id", "created_at", "kind", "version", "rows", "skipped_rows", "dry_run")
        own = {name: getattr(part, name) for name in names} | (part.preview or {})
        filename = part.options.get("filename")
        return cls.model_validate(_upload_fields(part) | own | {"dataset": part.dataset_id, "filename": filename})

    @property
    def location(self) -> str:
        return f"/v1/datasets/{self.dataset}/parts/{self.id}"


class DatasetView(UploadView):
    """`status`, `columns`, `file_columns`, `warnings` and `error` are the first file's. Each part has its own."""

    name: str = Field(examples=["eu-debit"])
    kind: DatasetKind
    version: int = Field(description="1 once the first file is read, and one more for each part taken.")
    directed: bool | None = Field(description="Null for transactions.")
    bipartite: bool | None = Field(description="Whether sources and targets are two sets. Null for transactions.")
    cards_hashed: bool | None = Field(description="Whether cards are stored and served as keyed hashes.")
    stats: GraphStats | TransactionStats | None = Field(description="Over all parts. Null until the first is ready.")

    @classmethod
    def of(cls, dataset: Dataset) -> Self:
        is_graph = dataset.kind == "graph"
        own = {name: getattr(dataset, name) for name in ("id", "created_at", "name", "kind", "version", "stats")}
        facts = dataset.facts(dataset.version) if is_graph and dataset.version else None
        of_kind = {
            "directed": facts.directed if facts else dataset.directed,
            "bipartite": facts.bipartite if facts else dataset.bipartite,
            "cards_hashed": None if is_graph else dataset.card_secret_fingerprint is not None,
        }
        return cls.model_validate(_upload_fields(dataset.first_part) | own | of_kind)

    @property
    def location(self) -> str:
        return f"/v1/datasets/{self.id}"
