"""Files: uploads that wait for a worker, the Parquet tables made from them, and the longest result lists."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from app.core.files import Files, LocalFiles
from app.core.settings import Settings

S3_SCHEME = "s3://"
FORMAT_VERSION = {"cometary.format": "1"}
"""In the metadata of every stored Parquet file, so that a later layout can be told from this one."""


def files_at(location: str) -> Files:
    if location.startswith(S3_SCHEME):
        from app.core.s3 import s3_files  # It needs an extra.

        return s3_files()
    return LocalFiles()


def scan_parquet(locations: Sequence[str], schema: pl.Schema | None = None) -> pl.LazyFrame:
    """Without a `schema`, the files must have the same columns. With one, those that a file lacks are null."""
    options = {} if schema is None else {"schema": schema, "missing_columns": "insert", "extra_columns": "ignore"}
    return files_at(locations[0]).scan(locations, **options)


class Storage:
    """All that is in `incoming/` is temporary. A file in `tables/` or `results/` is whole and never changes."""

    def __init__(self, settings: Settings) -> None:
        self._root = settings.storage_root
        self.files = files_at(self._root)
        if self._root.startswith(S3_SCHEME):
            self._drafts = settings.data_dir / "drafts"
        else:
            self._drafts = Path(self._root, "incoming")  # On the same disk, so that a rename stores a draft.
            for folder in ("tables", "results"):
                Path(self._root, folder).mkdir(parents=True, exist_ok=True)
        self._drafts.mkdir(parents=True, exist_ok=True)

    def upload(self, part_id: str) -> str:
        return f"{self._root}/incoming/{part_id}.upload"

    def table(self, part_id: str) -> str:
        return f"{self._root}/tables/{part_id}.parquet"

    def result(self, job_id: str, name: str) -> str:
        return f"{self._root}/results/{job_id}.{name}.parquet"

    @contextmanager
    def draft(self, work_id: str, attempt: str, name: str) -> Iterator[Path]:
        """A local path to write to. The file is gone when the block ends."""
        path = self._drafts / f"{work_id}.{attempt}.{name}.parquet"
        try:
            yield path
        finally:
            path.unlink(missing_ok=True)

    def remove_incoming(self, work_id: str) -> None:
        for path in self._drafts.glob(f"{work_id}.*"):
            path.unlink(missing_ok=True)
        self.files.remove(self.upload(work_id))

    def remove_part(self, part_id: str) -> None:
        self.remove_incoming(part_id)
        self.files.remove(self.table(part_id))

    def remove_result(self, job_id: str, name: str) -> None:
        self.files.remove(self.result(job_id, name))

    def incoming_idle_seconds(self) -> dict[str, float]:
        """For each piece of work with a temporary file, how long ago that was last written to."""
        idle = self.files.idle_seconds(f"{self._root}/incoming") | LocalFiles().idle_seconds(str(self._drafts))
        return {name.partition(".")[0]: seconds for name, seconds in idle.items()}
