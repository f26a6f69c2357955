"""Files in an S3 bucket. Credentials, region and endpoint come from the usual AWS variables and files."""

import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO, cast
from urllib.parse import urlsplit

import botocore.session
import polars as pl
from botocore.exceptions import BotoCoreError
from s3fs import S3FileSystem

from app.core.errors import StorageError
from app.core.files import NewFile

PART_BYTES = 16 * 2**20
"""S3 takes 10,000 parts, so a file may have 156 GiB."""
CREDENTIALS_KEPT_SECONDS = 60


@contextmanager
def _storage_errors(subject: str = "S3") -> Iterator[None]:
    try:
        yield
    except (BotoCoreError, OSError) as error:
        raise StorageError(f"{subject} failed with: {str(error).rstrip('.')}.") from error


class _NewObject:
    """A multipart upload, which nobody sees until it is committed."""

    def __init__(self, bucket: S3FileSystem, location: str) -> None:
        self._bucket, self._location = bucket, location
        self._file = bucket.open(location, "wb", block_size=PART_BYTES, autocommit=False)
        bucket.transaction.files.clear()  # fsspec would keep every such file, for a transaction that we never end.
        self._is_committed = False

    @_storage_errors()
    def write(self, data: bytes) -> None:
        self._file.write(data)

    @_storage_errors()
    def send_rest(self) -> None:
        self._file.close()

    @_storage_errors()
    def commit(self) -> None:
        self._file.commit()
        self._is_committed = True

    def finish(self) -> None:
        self.send_rest()
        self.commit()

    def abort(self) -> None:
        """Unless it is committed."""
        if not self._is_committed:
            self._file.closed = True  # Or fsspec would send the rest when the object is collected.
            with suppress(BotoCoreError, OSError):
                self._file.discard()

    def discard(self) -> None:
        self.abort()
        if self._is_committed:
            with suppress(BotoCoreError, OSError):  # The sweeper removes what is left.
                self._bucket.rm_file(self._location)


class S3Files:
    def __init__(self) -> None:
        # Other processes write to the bucket too, so no listing may be remembered.
        self._bucket = S3FileSystem(use_listings_cache=False)

    def create(self, location: str) -> NewFile:
        return _NewObject(self._bucket, location)

    @_storage_errors()
    def open(self, location: str) -> BinaryIO:
        file = self._bucket.open(location, "rb", block_size=PART_BYTES)
        file.read = _storage_errors()(file.read)  # Or the reader would take an outage for a damaged file.
        return cast("BinaryIO", file)

    def scan(self, locations: Sequence[str], **options: Any) -> pl.LazyFrame:
        """polars reads only the ranges that it needs, with a client of its own. That is given botocore's settings."""
        return pl.scan_parquet(
            list(locations), glob=False, storage_options=_address(), credential_provider=_credentials, **options
        )

    @contextmanager
    def staged(self, draft: Path, location: str) -> Iterator[Callable[[], None]]:
        target = _NewObject(self._bucket, location)
        try:
            with draft.open("rb") as source:
                shutil.copyfileobj(source, target, PART_BYTES)
            target.send_rest()
            yield target.commit
        finally:
            target.abort()

    def remove(self, location: str) -> None:
        with _storage_errors(f"Removing {location}"):
            self._bucket.rm_file(location)

    @_storage_errors()
    def idle_seconds(self, folder: str) -> dict[str, float]:
        found: dict[str, dict[str, Any]] = self._bucket.find(folder, detail=True)
        return {key.rpartition("/")[2]: time.time() - of["LastModified"].timestamp() for key, of in found.items()}


s3_files = cache(S3Files)
_session = cache(botocore.session.get_session)


@cache
@_storage_errors()
def _address() -> dict[str, str]:
    """At AWS itself and without a region, polars asks where the bucket is."""
    region, endpoint = _session().get_config_variable("region"), _session().create_client("s3").meta.endpoint_url
    if (urlsplit(endpoint).hostname or "").endswith(".amazonaws.com"):
        return {"aws_region": region} if region else {}
    return {"aws_endpoint_url": endpoint, "aws_region": region or "us-east-1", "aws_allow_http": "true"}


def _credentials() -> tuple[dict[str, str], int]:
    """botocore renews temporary ones a quarter of an hour before they end."""
    if (found := _session().get_credentials()) is None:
        raise StorageError("No AWS credentials were found.")
    frozen = found.get_frozen_credentials()
    keys = {"aws_access_key_id": frozen.access_key, "aws_secret_access_key": frozen.secret_key}
    token = {"aws_session_token": frozen.token} if frozen.token else {}
    return keys | token, int(time.time()) + CREDENTIALS_KEPT_SECONDS
