"""Opens one version of a dataset."""

from collections.abc import Sequence

from app.core.storage import Storage
from app.datasets.models import Part
from app.datasets.roles import DatasetFacts, TableKind
from app.datasets.table import scan_parts
from workers.analyses.contract import Snapshot


def snapshot_of(facts: DatasetFacts, parts: Sequence[Part], storage: Storage) -> Snapshot:
    def files(kind: TableKind) -> tuple[str, ...]:
        return tuple(storage.table(part.id) for part in parts if part.kind == kind)

    rows = scan_parts(files(facts.kind), facts.kind, facts)
    reports = scan_parts(files("fraud_reports"), "fraud_reports", facts)
    sizes = tuple((part.kind, part.rows or 0) for part in parts)
    return Snapshot(facts, rows, reports, files=files(facts.kind), parts=sizes)
