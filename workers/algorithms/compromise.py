"""What every search for points of compromise is given, and what it has to say about cards."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.int32]
Indices = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

NO_DATE = np.iinfo(np.int64).max


@dataclass(frozen=True)
class CodedPurchases:
    """Honest purchases made before their card's first fraud, in no particular order."""

    card: Codes
    place: Codes
    tick: Codes
    ticks: Indices
    """The times that `tick` stands for, in order: whole days or hours since 1970, or steps."""
    has_fraud: Mask
    fraud_tick: Indices
    """For each card the time of its first fraud, in the unit of `ticks`, or `NO_DATE`."""


@dataclass(frozen=True)
class Blames:
    """How much of each fraud card's fraud is laid on each point of compromise."""

    card: Codes
    poc: Codes
    blame: Floats


@dataclass(frozen=True)
class CardsAtRisk:
    """The exposed cards that have had no fraud, in the order of their codes."""

    card: Codes
    risk: Floats
    poc: Codes
    """The point of compromise that adds most to the risk."""
    highest_score: Floats
    """Among all the points of compromise that the card was seen at."""


def pack(major: Codes, minor: Codes) -> Indices:
    """One key for each pair of codes, which sorts as the pair does, and many times faster."""
    keys = major.astype(np.int64)
    keys <<= 32
    keys |= minor
    return keys


def unpack(keys: Indices) -> tuple[Codes, Codes]:
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


def lists_by_major(keys: Indices, majors: int) -> tuple[Indices, Codes]:
    """From sorted keys, `bounds` and `minors`: major m has `minors[bounds[m]:bounds[m + 1]]`."""
    return np.searchsorted(keys, np.arange(majors + 1) << 32), keys.astype(np.int32)


def distinct_pairs(major: Codes, minor: Codes) -> tuple[Codes, Codes]:
    """The pairs in order, each once."""
    keys = pack(major, minor)
    keys.sort()
    return unpack(keys[run_starts(keys)])


def run_starts(values: Codes | Indices) -> Mask:
    """Marks the first of each run of equal values."""
    starts = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts
