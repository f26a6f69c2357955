import io
import random

import pytest

from app.core.card_secret import CardSecret
from app.core.errors import CardSecretError, UnreadableFileError
from app.datasets.encryption import CHUNK_BYTES, ENCRYPTED_CHUNK_BYTES, EncryptingWriter, EncryptionKeyInfo, decrypted

SECRET = CardSecret(b"secret")


def open_sealed(path, cipher, size):
    return decrypted(io.BytesIO(path.read_bytes()), cipher, size)


def sealed(path, content):
    cipher = EncryptionKeyInfo.new(SECRET).cipher(SECRET)
    with path.open("wb") as file:
        writer = EncryptingWriter(file, cipher)
        for start in range(0, len(content), 100_003):
            writer.write(content[start : start + 100_003])
        writer.finish()
    return cipher


@pytest.mark.parametrize("size", [1, CHUNK_BYTES, CHUNK_BYTES + 1, 3 * CHUNK_BYTES - 1])
def test_any_range_reads_back(tmp_path, size):
    chance = random.Random(size)
    content = chance.randbytes(size)
    with open_sealed(tmp_path / "file", sealed(tmp_path / "file", content), size) as file:
        assert file.read() == content
        for _ in range(20):
            start, length = chance.randrange(size), chance.randrange(2 * CHUNK_BYTES)
            file.seek(start - size, 2)
            assert file.read(length) == content[start : start + length]


@pytest.mark.parametrize(
    "damage",
    [lambda first, second: first, lambda first, second: second + first, lambda first, second: first + second[::-1]],
    ids=["cut short", "reordered", "changed"],
)
def test_damage_is_noticed(tmp_path, damage):
    path = tmp_path / "file"
    cipher = sealed(path, bytes(2 * CHUNK_BYTES))
    stored = path.read_bytes()
    path.write_bytes(damage(stored[:ENCRYPTED_CHUNK_BYTES], stored[ENCRYPTED_CHUNK_BYTES:]))

    with open_sealed(path, cipher, 2 * CHUNK_BYTES) as file, pytest.raises(UnreadableFileError, match="damaged"):
        file.read()


def test_the_stored_form_is_each_chunk_sealed_under_its_index(tmp_path):
    """An upload that an earlier release left queued has this form."""
    content = random.Random(0).randbytes(2**19 + 5)
    cipher = sealed(tmp_path / "file", content)
    chunks = [cipher.encrypt(index.to_bytes(12), content[index << 18 : (index + 1) << 18], None) for index in range(3)]

    assert (tmp_path / "file").read_bytes() == b"".join(chunks)


def test_a_worker_with_another_secret_says_so():
    with pytest.raises(CardSecretError, match="COMETARY_CARD_SECRET"):
        EncryptionKeyInfo.new(SECRET).cipher(CardSecret(b"another"))
