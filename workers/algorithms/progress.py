"""How long work says how far it has come."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the fraction done and the phase in words. It is cheap, and it raises when the work must stop."""


def unreported(fraction: float, phase: str) -> None:
    """The `Progress` of work that nobody watches."""


def share(progress: Progress, start: float, end: float) -> Progress:
    """Give one stage the span from `start` to `end` of the whole."""
    return lambda fraction, phase: progress(start + fraction * (end - start), phase)
