"""Streams a request's file to storage, where it waits for a worker."""

import asyncio
import hashlib
from collections.abc import AsyncIterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any

from fastapi import Request
from sqlalchemy.exc import DBAPIError

from app.core.backend import Backend
from app.core.card_secret import CardSecret
from app.core.errors import InvalidRequestError
from app.core.files import NewFile
from app.core.tables import new_id
from app.datasets.encryption import EncryptingWriter, EncryptionKeyInfo
from app.datasets.multipart import FileField, boundary_of

WRITE_BYTES = 2**21

_FILE = {"type": "string", "format": "binary"}
UPLOAD_BODY: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "description": "The file, as the body under any content type, or as the multipart field `file`.",
        "content": {
            "application/octet-stream": {"schema": _FILE},
            "multipart/form-data": {"schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}},
        },
    }
}


@dataclass
class Upload:
    part_id: str
    size: int
    plain_digest: str
    digest: str
    """Keyed where the file may hold cards, since the plain hash of a report of one could be searched for its number."""
    encryption: EncryptionKeyInfo | None
    filename: str | None
    is_queued: bool = False

    def hand_over(self) -> None:
        """From now on the file belongs to a committed part."""
        self.is_queued = True


class _Spool:
    def __init__(self, file: NewFile, secret: CardSecret | None) -> None:
        self._file, self._secret = file, secret
        self._hash, self.size = hashlib.sha256(), 0
        self.encryption, self._encryptor = None, None
        if secret is not None:
            self.encryption = EncryptionKeyInfo.new(secret)
            self._encryptor = EncryptingWriter(file, self.encryption.cipher(secret))

    def write(self, data: bytes) -> None:
        self._hash.update(data)
        self.size += len(data)
        (self._encryptor or self._file).write(data)

    def finish(self) -> None:
        if self._encryptor is not None:
            self._encryptor.finish()
        self._file.finish()

    def as_upload(self, part_id: str, filename: str | None) -> Upload:
        plain = self._hash.hexdigest()
        keyed = plain if self._secret is None else self._secret.sign(self._hash.digest()).hex()
        return Upload(part_id, self.size, plain, keyed, self.encryption, filename)


@asynccontextmanager
async def received(request: Request, backend: Backend, may_hold_cards: bool) -> AsyncIterator[Upload]:
    """The file is removed when the block ends, unless it was queued."""
    part_id, upload = new_id("part"), None
    file = backend.storage.files.create(backend.storage.upload(part_id))
    # One thread does all that touches the file, in order, so that no write can follow its removal.
    writer = ThreadPoolExecutor(1, "upload")
    try:
        spool = _Spool(file, CardSecret.load(backend.settings) if may_hold_cards else None)
        filename = await _copy_body(request, spool, writer)
        if spool.size == 0:
            raise InvalidRequestError(
                "The file is empty.",
                code="empty_file",
                api_hint="Send it as the body, as with `curl --data-binary @FILE`.",
            )
        upload = spool.as_upload(part_id, filename)
        yield upload
    except DBAPIError as error:
        # A commit whose answer was lost may have gone through. If it has not, the sweeper removes the file.
        if upload and error.connection_invalidated:
            upload.hand_over()
        raise
    finally:
        removal = None if upload and upload.is_queued else writer.submit(file.discard)
        writer.shutdown(wait=False)
        if removal:
            await asyncio.shield(asyncio.wrap_future(removal))


async def _copy_body(request: Request, spool: _Spool, writer: Executor) -> str | None:
    """Each piece is hashed, encrypted and written while the next one arrives."""
    boundary = boundary_of(request.headers.get("content-type", ""))
    field = FileField(boundary, spool.write) if boundary else None
    writing = None
    async for piece in _pieces(request):
        if writing:
            await asyncio.wrap_future(writing)
        writing = writer.submit((field or spool).write, piece)
    if writing:
        await asyncio.wrap_future(writing)
    if field is not None:
        field.finish()
    await asyncio.wrap_future(writer.submit(spool.finish))
    return field.filename if field else None


async def _pieces(request: Request) -> AsyncIterator[bytes]:
    chunks, size = [], 0
    async for chunk in request.stream():
        chunks.append(chunk)
        size += len(chunk)
        if size >= WRITE_BYTES:
            yield b"".join(chunks)
            chunks, size = [], 0
    yield b"".join(chunks)
