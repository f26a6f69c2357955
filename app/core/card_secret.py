"""The secret under which card numbers are hashed."""

import hmac
import re
import secrets
from dataclasses import dataclass, field
from typing import Self

from app.core.secret_files import ensure_secret, read_secret
from app.core.settings import Settings

CARD_NUMBER = r"[0-9](?:[ -]*[0-9]){11,18}"
_WHOLE_OR_JOINED_NUMBER = re.compile(rf"(?<![^|]){CARD_NUMBER}(?![^|])")


@dataclass(frozen=True)
class CardSecret:
    """Empty, and false, where none is set."""

    value: bytes = field(repr=False)

    @classmethod
    def load(cls, settings: Settings) -> Self:
        if settings.card_secret is not None:
            return cls(settings.card_secret.get_secret_value().encode())
        return cls((read_secret(settings.card_secret_file) or "").encode())

    def __bool__(self) -> bool:
        return bool(self.value)

    def sign(self, message: bytes) -> bytes:
        return hmac.digest(self.value, message, "sha256")

    def hash_card(self, card: str) -> str:
        """A number hashes alike with or without spaces and dashes."""
        if " " in card or "-" in card:
            card = _WHOLE_OR_JOINED_NUMBER.sub(lambda number: re.sub("[ -]", "", number[0]), card)
        return self.sign(card.encode()).hex()

    @property
    def fingerprint(self) -> str:
        """Tells whether two secrets are the same, and nothing else about them."""
        return self.sign(b"\0fingerprint")[:8].hex()


def ensure_embedded_secret(settings: Settings) -> None:
    if settings.is_embedded and settings.card_secret is None:
        ensure_secret(settings.card_secret_file, secrets.token_hex(32))
