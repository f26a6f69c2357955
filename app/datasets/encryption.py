"""Keeps an upload that may hold card numbers encrypted while it waits for a worker.

Each chunk is encrypted on its own with AES-GCM, because Parquet is read out of order. Every upload has its own
key, so the chunk's index is a safe nonce. The key comes from the card secret and a random salt in the part's
row; the salt is erased when the part ends, which also makes any stray copy of the file unreadable.
"""

import io
import secrets
from typing import TYPE_CHECKING, BinaryIO, Self

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from pydantic import BaseModel

from app.core.card_secret import CardSecret
from app.core.errors import CardSecretError, UnreadableFileError
from app.core.files import NewFile

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK_BYTES = 2**18
ENCRYPTED_CHUNK_BYTES = CHUNK_BYTES + 16


class EncryptionKeyInfo(BaseModel):
    """With the card secret, this gives the key of one upload."""

    salt: str
    secret_fingerprint: str

    @classmethod
    def new(cls, secret: CardSecret) -> Self:
        return cls(salt=secrets.token_hex(32), secret_fingerprint=secret.fingerprint)

    def cipher(self, secret: CardSecret) -> AESGCM:
        if secret.fingerprint != self.secret_fingerprint:
            raise CardSecretError(
                "The upload was encrypted under another COMETARY_CARD_SECRET than the worker has. "
                "Give every process the same secret, and upload the file again."
            )
        return AESGCM(secret.sign(b"\0upload" + self.salt.encode()))


def _nonce(index: int) -> bytes:
    return index.to_bytes(12)


class EncryptingWriter:
    def __init__(self, file: NewFile, cipher: AESGCM) -> None:
        self._file, self._cipher = file, cipher
        self._pending, self._index = b"", 0

    def write(self, data: bytes) -> None:
        rest = memoryview(data)
        while len(rest) >= (lacking := CHUNK_BYTES - len(self._pending)):
            self._encrypt(self._pending + rest[:lacking] if self._pending else rest[:lacking])
            self._pending, rest = b"", rest[lacking:]
        self._pending += rest

    def finish(self) -> None:
        if self._pending:
            self._encrypt(self._pending)

    def _encrypt(self, chunk: bytes | memoryview) -> None:
        self._file.write(self._cipher.encrypt(_nonce(self._index), chunk, None))
        self._index += 1


class _DecryptingReader(io.RawIOBase):
    def __init__(self, file: BinaryIO, cipher: AESGCM, size: int) -> None:
        self._file, self._cipher, self._size = file, cipher, size
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + {io.SEEK_SET: 0, io.SEEK_CUR: self._position, io.SEEK_END: self._size}[whence]
        return self._position

    def readinto(self, buffer: "WriteableBuffer") -> int:
        if self._position >= self._size:
            return 0
        index, offset = divmod(self._position, CHUNK_BYTES)
        self._file.seek(index * ENCRYPTED_CHUNK_BYTES)
        try:
            chunk = self._cipher.decrypt(_nonce(index), self._file.read(ENCRYPTED_CHUNK_BYTES), None)
        except InvalidTag:
            raise UnreadableFileError("The upload was damaged in storage. Upload the file again.") from None
        target = memoryview(buffer)
        wanted = memoryview(chunk)[offset : offset + len(target)]
        target[: len(wanted)] = wanted
        self._position += len(wanted)
        return len(wanted)


def decrypted(file: BinaryIO, cipher: AESGCM, size: int) -> BinaryIO:
    """`size` is that of the plain file, so that one cut short at a chunk's end is noticed too."""
    return io.BufferedReader(_DecryptingReader(file, cipher, size), CHUNK_BYTES)
