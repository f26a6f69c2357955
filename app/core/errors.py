"""One family of errors, each of which reaches the client as an RFC 9457 problem document."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Self

from pydantic import BaseModel, Field, model_validator


class Remedy(BaseModel):
    """A change to the request's parameters that may settle an error. A client with a form can word it itself."""

    parameters: list[str] = Field(description="Any one of these will do.", examples=[["header"]])
    values: list[str] = Field(description="Those to choose from. Empty if there is no shortlist.", examples=[["false"]])
    leave_out: bool = Field(description="Whether to leave the parameter out, and not to give it.")
    when: str | None = Field(description="When it applies, to open a sentence.", examples=["If that row is data"])
    note: str | None = Field(description="What kind of value to give, to end a sentence.")

    def __str__(self) -> str:
        choices = " or ".join(f"{name}={value}" for name in self.parameters for value in self.values or [""])
        verb = "leave out" if self.leave_out else "give"
        opening = f"{self.when}, {verb}" if self.when else verb.capitalize()
        return f"{opening} {choices} {self.note}." if self.note else f"{opening} {choices}."


def give(parameter: str | Sequence[str], *values: str, when: str | None = None, note: str | None = None) -> Remedy:
    """`give("header", "false", when="If that row is data")` reads "If that row is data, give header=false."."""
    parameters = [parameter] if isinstance(parameter, str) else list(parameter)
    return Remedy(parameters=parameters, values=list(values), leave_out=False, when=when, note=note)


def leave_out(parameter: str, *values: str, when: str | None = None) -> Remedy:
    return Remedy(parameters=[parameter], values=list(values), leave_out=True, when=when, note=None)


class Problem(BaseModel):
    """What went wrong, as RFC 9457 lays it out."""

    type: str = Field(description="A stable name for the kind of error.", examples=["/problems/invalid-request"])
    title: str = Field(description="The kind of error, for people to read.", examples=["Invalid request"])
    status: int = Field(description="The HTTP status that goes with it.", examples=[422])
    detail: str = Field(description="The cause and the remedy.")
    code: str = Field(description="A stable name for the cause, finer than `type`.", examples=["unknown_parameter"])
    message: str = Field(description="`detail` without `remedies` and advice on requests, for a person at a form.")
    parameter: str | None = Field(None, description="The parameter at fault.", examples=["params.since"])
    line: int | None = Field(None, description="The file's line at fault, or else its row or record, from 1.")
    column: str | None = Field(None, description="The file's column at fault, as `file_columns` names it.")
    remedies: list[Remedy] = Field(default_factory=list, description="Changes to the request that may settle it.")

    @model_validator(mode="before")
    @classmethod
    def _complete(cls, given: Any) -> Any:
        """An error without a code of its own goes by its type. So do those that earlier releases stored."""
        if not isinstance(given, dict):
            return given
        code = given.get("code") or given["type"].rpartition("/")[2].replace("-", "_")
        return {"message": given["detail"]} | given | {"code": code}


class CometaryError(Exception):
    """An error that is written for the client. A failed job or upload keeps all of it.

    `message` is for anybody: the cause, and any remedy that needs no request, such as "Correct it". The dashboard
    shows it at a form, so it holds no route, no curl and no piece of a query string such as `time=COLUMN`. Those go in
    two other places, and the problem's `detail` joins all three:

    - `remedies`, made with `give` and `leave_out`, for the parameters of this request. The dashboard words them as
      its fields.
    - `api_hint`, for any other sentence that only a program can follow. The dashboard does not show it.

    `code` is in snake case, and never changes once released. `parameter` is the one at fault, or the role of a file's
    column. `column` is that column as `file_columns` names it. The reader of uploads would write:

        raise UnreadableFileError(
            'The time "31.2.25" on line 7 is not a date. Correct it.',
            code="invalid_value", parameter="time", line=7, column="Booked",
            remedies=[give("time_format", note="with a strftime pattern"),
                      give("bad_rows", "skip", when="To leave out such rows")],
        )

    To hide card numbers, or to add to the message, use `masked` or `amended`: `str(error)` drops the structure.
    """

    status: ClassVar[int] = 500
    title: ClassVar[str] = "Internal error"
    """The problem's `type` is made from this, so it never changes."""
    headers: ClassVar[dict[str, str]] = {}

    def __init__(
        self,
        message: str,
        *,
        code: str | None = None,
        parameter: str | None = None,
        line: int | None = None,
        column: str | None = None,
        remedies: Sequence[Remedy] = (),
        api_hint: str = "",
    ) -> None:
        super().__init__(message)
        self.message, self.remedies, self.api_hint = message, list(remedies), api_hint
        self.code, self.parameter, self.line, self.column = code, parameter, line, column

    def __str__(self) -> str:
        return " ".join(filter(None, [self.message, *map(str, self.remedies), self.api_hint]))

    def amended(self, **changes: Any) -> Self:
        """A copy of the same class with other values for these arguments, and without the traceback or context."""
        copy = type(self).__new__(type(self), changes.get("message", self.message))
        vars(copy).update(vars(self), **changes)
        return copy

    def masked(self, mask: Callable[[str], str]) -> Self:
        """A copy with `mask` applied to every text that may quote a file."""
        remedies = [
            remedy.model_copy(
                update={
                    "values": list(map(mask, remedy.values)),
                    "when": remedy.when and mask(remedy.when),
                    "note": remedy.note and mask(remedy.note),
                }
            )
            for remedy in self.remedies
        ]
        column = self.column and mask(self.column)
        return self.amended(message=mask(self.message), api_hint=mask(self.api_hint), column=column, remedies=remedies)

    def problem(self) -> Problem:
        kind = {"type": f"/problems/{self.title.lower().replace(' ', '-')}", "title": self.title, "status": self.status}
        return Problem.model_validate(vars(self) | kind | {"detail": str(self)})


class BadRequestError(CometaryError):
    status, title = 400, "Bad request"


class UnauthorizedError(CometaryError):
    status, title = 401, "Unauthorized"
    headers: ClassVar[dict[str, str]] = {"WWW-Authenticate": "Bearer"}


class ForbiddenError(CometaryError):
    status, title = 403, "Forbidden"


class NotFoundError(CometaryError):
    status, title = 404, "Not found"


class MethodNotAllowedError(CometaryError):
    status, title = 405, "Method not allowed"


class ConflictError(CometaryError):
    status, title = 409, "Conflict"


class BodyTooLargeError(CometaryError):
    status, title = 413, "Request entity too large"


class InvalidRequestError(CometaryError):
    status, title = 422, "Invalid request"


class UnreadableFileError(CometaryError):
    status, title = 422, "Unreadable file"


class QueueFullError(CometaryError):
    status, title = 429, "Queue full"
    headers: ClassVar[dict[str, str]] = {"Retry-After": "30"}


class UnavailableError(CometaryError):
    status, title = 503, "Unavailable"
    headers: ClassVar[dict[str, str]] = {"Retry-After": "2"}


class StorageError(UnavailableError):
    def __init__(self, cause: str, code: str = "storage_unavailable") -> None:
        advice = "Check COMETARY_STORAGE_URL and the credentials."
        super().__init__(f"The storage cannot be used. {cause} {advice}", code=code)


class MissingFileError(StorageError):
    def __init__(self) -> None:
        super().__init__(
            "A file is missing from it, perhaps because its dataset or job has just been deleted. "
            "If a backup was restored without that file, upload it again. "
            "Otherwise, every process must be given the same storage.",
            code="file_missing",
        )


class DiskFullError(CometaryError):
    status, title = 507, "Disk full"

    def __init__(self) -> None:
        super().__init__("The service's disk is full, so nothing was stored. Free some space and try again.")


class CardSecretError(CometaryError):
    status, title = 409, "Card secret mismatch"


class OutOfMemoryError(CometaryError):
    title = "Out of memory"


class OutOfTimeError(CometaryError):
    title = "Out of time"


class WorkerLostError(CometaryError):
    title = "Worker lost"
