"""Turns an exception into an error for the client, whether a request or a worker met it."""

import structlog

from app.core.database import is_disk_full
from app.core.errors import CometaryError, DiskFullError, MissingFileError, StorageError
from app.core.files import is_s3_unavailable

log = structlog.get_logger()


def known_error(error: BaseException) -> CometaryError | None:
    """What to tell the client, or None if the error is unexpected."""
    if isinstance(error, CometaryError):
        return error
    if is_s3_unavailable(error):
        log.warning("storage_unreachable", error=str(error))
        return StorageError("S3 did not give a stored file.")
    if is_disk_full(error):
        log.error("disk_full")
        return DiskFullError()
    if isinstance(error, FileNotFoundError):  # Mostly because its dataset has just been deleted.
        log.warning("file_missing", error=str(error))
        return MissingFileError()
    return None
