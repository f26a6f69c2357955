"""A column of text as one run of bytes, which is searched many times faster than its cells one by one."""

import numpy as np
import polars as pl

SPACE = ord(" ")


class TextBytes:
    """A find may straddle two cells, so a search can only show that something is absent."""

    def __init__(self, text: pl.Series) -> None:
        array = (text.drop_nulls() if text.has_nulls() else text).to_arrow(compat_level=pl.CompatLevel.oldest())
        _, offsets, content = array.buffers()
        self._offsets = np.frombuffer(offsets, np.int64)[array.offset : array.offset + len(array) + 1]
        self._content: bytes = content.to_pybytes()

    @property
    def is_ascii(self) -> bool:
        return self._content.isascii()

    @property
    def may_hold_controls(self) -> bool:
        return bool(np.frombuffer(self._content, np.uint8).min(initial=SPACE) < SPACE)

    def may_hold(self, *signs: bytes) -> bool:
        # One byte is found much faster than several, and mostly settles it.
        return any(sign[0] in self._content and sign in self._content for sign in signs)

    @property
    def is_trimmed_ascii(self) -> bool:
        """Whether every cell is ASCII, and begins and ends with a visible character."""
        starts, ends = self._offsets[:-1], self._offsets[1:]
        if not self.is_ascii or (starts == ends).any():
            return False
        codes = np.frombuffer(self._content, np.uint8)
        if codes.min(initial=SPACE + 1) > SPACE:
            return True
        return bool(codes.take(starts).min() > SPACE and codes.take(ends - 1).min() > SPACE)
