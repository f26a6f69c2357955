"""What the reader is asked to do, and what it reports back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from app.core.errors import UnreadableFileError
from app.core.settings import Settings
from app.datasets.options import FileOptions, Layout
from app.datasets.roles import SUPPLEMENTARY_ROLES, TableKind

_SETTINGS = Settings.model_fields


@dataclass(frozen=True)
class ReadLimits:
    """The bounds that keep the reader's memory independent of the file."""

    line_bytes: int = _SETTINGS["max_line_bytes"].default
    columns: int = _SETTINGS["max_columns"].default
    unpacked_bytes: int = _SETTINGS["max_unpacked_bytes"].default
    workbook_bytes: int = _SETTINGS["max_workbook_bytes"].default
    """The unpacked size of what cannot be read in pieces, and so is held in memory."""
    json_depth: int = _SETTINGS["max_json_depth"].default
    id_bytes: int = 1_000
    """PostgreSQL cannot index a row of more than about 2,700 bytes, and results are indexed by their ids."""
    block_bytes: int = 8 << 20
    batch_rows: int = 250_000

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(
            line_bytes=settings.max_line_bytes,
            columns=settings.max_columns,
            unpacked_bytes=settings.max_unpacked_bytes,
            workbook_bytes=settings.max_workbook_bytes,
            json_depth=settings.max_json_depth,
        )


@dataclass(frozen=True)
class ReadRequest:
    kind: TableKind
    columns: dict[str, list[str]]
    """The roles that the client named for this upload."""
    options: FileOptions
    first_layout: Layout | None = None
    """For a later part or a fraud report: the layout of the dataset's first file."""
    limits: ReadLimits = field(default_factory=ReadLimits)
    left_out: dict[str, str] = field(default_factory=dict)
    """The supplementary roles whose columns an earlier reading found unusable, each with the warning to give."""

    def may_leave_out(self, role: str) -> bool:
        return role in SUPPLEMENTARY_ROLES[self.kind] and not self.columns.get(role)

    @property
    def holds_cards(self) -> bool:
        return self.kind != "graph"

    @property
    def has_quotes(self) -> bool:
        return self.options.quotes is not False

    @property
    def layout_to_match(self) -> Layout | None:
        """The layout whose roles this file must have. A fraud report has columns of its own."""
        if self.kind == "fraud_reports" or self.first_layout is None:
            return None
        return self.first_layout.model_copy(update={"columns": self.first_core_columns})

    @property
    def first_core_columns(self) -> dict[str, list[str]]:
        """The columns of the dataset's first file, without those of supplementary roles."""
        supplementary = SUPPLEMENTARY_ROLES["transactions" if self.kind == "fraud_reports" else self.kind]
        columns = self.first_layout.columns if self.first_layout else {}
        return {role: names for role, names in columns.items() if role not in supplementary}


@dataclass(frozen=True)
class ReadReport:
    layout: Layout
    rows: int
    skipped_rows: int
    warnings: list[str]
    cards_hashed: bool


class UnusableColumnError(UnreadableFileError):
    """A failure that leaving out `roles` may avoid. `warning` tells the client, if they are left out."""

    def __init__(self, message: str, roles: Sequence[str], warning: str | None = None, **details: Any) -> None:
        super().__init__(message, **details)
        self.roles, self.warning = roles, warning or str(self)
