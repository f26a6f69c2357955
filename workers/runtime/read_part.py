"""Reads an upload into a Parquet table, and adds that to its dataset in one transaction."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

import polars as pl
from pydantic_core import to_jsonable_python
from sqlalchemy import select

from app.core.backend import Backend
from app.core.card_secret import CardSecret
from app.core.errors import CardSecretError, UnreadableFileError
from app.core.tables import Json
from app.datasets import service as datasets
from app.datasets.encryption import EncryptionKeyInfo, decrypted
from app.datasets.models import Dataset, Part
from app.datasets.options import FileOptions, Layout
from app.datasets.schemas import ROWS_OF_A_DRY_RUN, GraphStats, TransactionStats
from workers.algorithms.progress import share
from workers.analyses.contract import Snapshot
from workers.ingest.pipeline import Pipeline
from workers.ingest.protection.screen import CardProtection
from workers.ingest.request import ReadLimits, ReadReport, ReadRequest
from workers.ingest.writing import cross_checks, stats
from workers.ingest.writing.parquet import write_parquet
from workers.runtime.lease import Lease, LeaseLostError
from workers.runtime.snapshots import snapshot_of

READING_SHARE = 0.85


def read_part(backend: Backend, lease: Lease) -> None:
    with backend.database.read() as session:
        if (part := session.scalar(select(Part).filter_by(id=lease.work_id))) is None:
            raise LeaseLostError
        dataset = datasets.get(session, part.dataset_id)
        datasets.refuse_if_failed(dataset)
        earlier = datasets.taken_parts(session, dataset.id, dataset.version)
    secret = CardSecret.load(backend.settings)
    datasets.check_card_secret(dataset, secret)
    with backend.storage.draft(part.id, lease.token, "rows") as draft:
        task = _PartTask(backend, lease, part, dataset, earlier, secret, draft)
        report = task.write_draft()
        if part.dry_run:
            task.keep_preview(report)
        else:
            task.add_to_dataset(report)


@dataclass(frozen=True)
class _PartTask:
    backend: Backend
    lease: Lease
    part: Part
    dataset: Dataset
    earlier: Sequence[Part]
    secret: CardSecret
    draft: Path

    def write_draft(self) -> ReadReport:
        request = self._request_of(self.part)
        with self._open_upload() as file:
            pipeline = Pipeline(file, request, share(self.lease.report, 0, READING_SHARE), self._protection())
            try:
                report = pipeline.run(partial(write_parquet, self.draft, request))
            except (UnreadableFileError, CardSecretError) as error:
                # Only what is wrong with the file ends the part here. After an outage, the worker tries it again.
                if pipeline.file_columns:  # Whoever corrects the roles needs them.
                    layout = {"columns": self.part.named_columns, "file_columns": pipeline.file_columns}
                    self.lease.fail(error, layout=layout)
                raise
            if (twin := self._part_with_same_sheet(file, pipeline)) is None:
                return report
        write_parquet(self.draft, request, iter(()))
        warning = f"The same sheet of the same bytes was read as {twin.id}, so this part adds nothing."
        return replace(report, rows=0, skipped_rows=0, warnings=[warning])

    def _request_of(self, part: Part) -> ReadRequest:
        options, limits = FileOptions.model_validate(part.options), ReadLimits.of(self.backend.settings)
        first_layout = self.dataset.layout if part.position > 1 else None
        return ReadRequest(part.kind, part.named_columns, options, first_layout, limits)

    def _part_with_same_sheet(self, file: BinaryIO, pipeline: Pipeline) -> Part | None:
        """The API cannot tell whether `sheet=2` and `sheet=March` are one sheet."""
        for part in self.earlier:
            is_same_file = self.part.digest and (part.digest, part.kind) == (self.part.digest, self.part.kind)
            if is_same_file and Pipeline(file, self._request_of(part), self.lease.report).sheet() == pipeline.sheet():
                return part
        return None

    def _protection(self) -> CardProtection | None:
        if not self.dataset.protect_cards:
            return None
        if not self.earlier:
            return CardProtection(self.secret)
        stored, is_hashed = self._stored(self.dataset.layout), self.dataset.card_secret_fingerprint is not None
        return CardProtection(self.secret, is_hashed, (stored.rows, stored.fraud_reports))

    def add_to_dataset(self, report: ReadReport) -> None:
        grown, storage = self._with_new_rows(report), self.backend.storage
        counted, has_undated = self._count(grown, report), stats.has_undated(grown.fraud_reports)
        outcome = self._outcome(report)
        staging = storage.files.staged(self.draft, storage.table(self.part.id))
        with staging as publish, self.backend.database.write() as session:
            dataset = datasets.get(session, self.dataset.id, lock=True)
            dataset.version += 1
            dataset.stats = counted.model_dump(mode="json")
            dataset.card_secret_fingerprint = self.secret.fingerprint if report.cards_hashed else None
            dataset.undated_fraud_since = (dataset.undated_fraud_since or dataset.version) if has_undated else None
            self.lease.succeed(session, version=dataset.version, **outcome)
            publish()

    def keep_preview(self, report: ReadReport) -> None:
        shown = self._new_rows().head(ROWS_OF_A_DRY_RUN).collect()
        shown = shown.select(role for role in shown.columns if role in report.layout.columns)
        counted = self._count(self._with_new_rows(report), report)
        preview = to_jsonable_python({"first_rows": shown.to_dicts(), "dataset_stats": counted})
        outcome = self._outcome(report)
        with self.backend.database.write() as session:
            self.lease.succeed(session, preview=preview, **outcome)

    def _count(self, grown: Snapshot, report: ReadReport) -> GraphStats | TransactionStats:
        self.lease.report(READING_SHARE, "counting")
        skipped_rows = sum(part.skipped_rows or 0 for part in self.earlier if part.kind == self.dataset.kind)
        skipped_rows += report.skipped_rows if self.part.kind == self.dataset.kind else 0
        return stats.count(grown.facts, grown.rows, grown.fraud_reports, skipped_rows)

    def _outcome(self, report: ReadReport) -> Json:
        """The values with which the part's row ends."""
        warnings = list(report.warnings)
        if self.earlier and self.dataset.kind == "transactions":
            check = cross_checks.of_reports if self.part.kind == "fraud_reports" else cross_checks.of_rows
            stored = TransactionStats.model_validate(self.dataset.stats)
            warnings += check(self._new_rows(), self._stored(self.dataset.layout).rows, stored)
        layout = report.layout.model_dump(mode="json")
        return {"layout": layout, "rows": report.rows, "skipped_rows": report.skipped_rows, "warnings": warnings}

    def _with_new_rows(self, report: ReadReport) -> Snapshot:
        stored = self._stored(self.dataset.layout if self.earlier else report.layout)
        if self.part.kind == "fraud_reports":
            return replace(stored, fraud_reports=pl.concat([stored.fraud_reports, self._new_rows()]))
        rows = pl.concat([stored.rows, self._new_rows()], how="diagonal")
        return replace(stored, rows=rows, facts=replace(stored.facts, roles=frozenset(rows.collect_schema())))

    def _new_rows(self) -> pl.LazyFrame:
        return pl.scan_parquet(self.draft, glob=False)

    def _stored(self, first: Layout) -> Snapshot:
        layouts = [part.layout for part in self.earlier if part.kind == self.dataset.kind and part.layout]
        roles = {role for layout in layouts for role in layout["columns"]}
        facts = self.dataset.facts_given(first, self.dataset.version, roles)
        return snapshot_of(facts, self.earlier, self.backend.storage)

    @contextmanager
    def _open_upload(self) -> Iterator[BinaryIO]:
        storage, part = self.backend.storage, self.part
        with storage.files.open(storage.upload(part.id)) as file:
            yield (
                decrypted(file, EncryptionKeyInfo.model_validate(part.encryption).cipher(self.secret), part.size)
                if part.encryption
                else file
            )
