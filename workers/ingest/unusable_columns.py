"""Reads a file again without a supplementary column that turns out to be unusable, however late that shows."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from app.core.errors import UnreadableFileError
from workers.ingest.request import ReadRequest

Result = TypeVar("Result")


class UnusableColumnError(UnreadableFileError):
    """A failure that leaving out `roles` may avoid. `warning` tells the client, if they are left out."""

    def __init__(self, message: str, roles: Sequence[str], warning: str | None = None) -> None:
        super().__init__(message)
        self.roles, self.warning = roles, warning or message


def read_without_unusable(read: Callable[[ReadRequest], Result], request: ReadRequest) -> Result:
    """`read` must replace what an earlier call wrote, since that has the column's first values."""
    while True:
        try:
            return read(request)
        except UnusableColumnError as error:
            if not all(map(request.may_leave_out, error.roles)):
                raise
            request = replace(request, left_out=request.left_out | dict.fromkeys(error.roles, error.warning))
