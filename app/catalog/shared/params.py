"""The parameters that every algorithm shares."""

from datetime import UTC, date, datetime, time
from importlib.util import find_spec
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, PlainValidator

from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

Bucket = Literal["day", "hour", "week", "month", "year"]
Engine = Annotated[
    Literal["local", "spark"],
    Field(description="Where the job runs: on the worker itself, or on the Spark cluster that the service is set to."),
]
LARGEST_STEP = 2**53


def _parse_moment(value: Any) -> int | date | datetime:
    """Keep steps, dates and instants apart. Pydantic's own parsing would read the year 2022 as a Unix time."""
    try:
        if isinstance(value, str):
            if value.removeprefix("-").isdecimal():
                value = int(value)
            else:
                value = date.fromisoformat(value) if len(value) <= len("2025-01-06") else datetime.fromisoformat(value)
        if isinstance(value, datetime):
            return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        pass
    if isinstance(value, date) or (type(value) is int and abs(value) <= LARGEST_STEP):
        return value
    raise ValueError("give an ISO 8601 date or time such as 2025-01-06, or a whole number for steps")


Moment = Annotated[
    int | datetime | date,
    PlainValidator(_parse_moment, json_schema_input_type=int | datetime | date),
    PlainSerializer(lambda moment: moment),  # The validator's own would serialise twice, and warn.
]

DatasetId = Annotated[str, Field(pattern=r"^[^\x00]+$")]


class Params(BaseModel):
    """The base of every algorithm's parameters."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    dataset_params: ClassVar[tuple[str, ...]] = ()
    """The parameters that hold the id of a further dataset."""
    merchant_params: ClassVar[tuple[str, ...]] = ()
    """Those that list merchants, whose names may hold card numbers."""
    memory_params: ClassVar[tuple[str, ...]] = ()
    """Those to lower when a job does not fit in memory."""
    chosen_when_null: ClassVar[tuple[str, ...]] = ()
    """The numbers that null leaves to the algorithm. For every other number, null means that there is no bound."""

    seed: int = Field(0, ge=0, lt=2**32, description="The same rows and seed give the same result.")
    since: Moment | None = Field(None, description="Leave out rows before this date, time or step.")
    until: Moment | None = Field(None, description="Leave out rows after this. A date covers its whole day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        """Return the values in force on this dataset, or refuse a request that cannot work on it."""
        for name, moment in (("since", self.since), ("until", self.until)):
            if moment is None:
                continue
            if dataset.time_kind is None:
                raise InvalidRequestError(
                    f"`{name}` needs a time column, and the dataset has none. Leave it out.",
                    code="invalid_parameter",
                    parameter=f"params.{name}",
                )
            if isinstance(moment, int) != (dataset.time_kind == "step"):
                wanted = "a whole number" if dataset.time_kind == "step" else "a date such as 2025-01-06"
                raise InvalidRequestError(
                    f"`{name}` must be {wanted}, like the dataset's times.",
                    code="invalid_parameter",
                    parameter=f"params.{name}",
                )
        first, last = self.first_moment, self.last_moment
        if first is not None and last is not None and first > last:  # type: ignore[operator]
            raise InvalidRequestError(
                "`since` is later than `until`, which leaves no rows. Swap them.",
                code="invalid_parameter",
                parameter="params.since",
            )
        return self

    def check_related(self, name: str, dataset: DatasetFacts, related: DatasetFacts) -> None:
        """Refuse a further dataset, given as the parameter `name`, that cannot go with the job's own."""

    @property
    def first_moment(self) -> int | datetime | None:
        """`since` in the form that times are stored in."""
        return _as_stored(self.since, time.min)

    @property
    def last_moment(self) -> int | datetime | None:
        """`until` in the form that times are stored in."""
        return _as_stored(self.until, time.max)


def _as_stored(moment: int | date | datetime | None, time_of_day: time) -> int | datetime | None:
    if isinstance(moment, date) and not isinstance(moment, datetime):
        return datetime.combine(moment, time_of_day, UTC)
    return moment


def check_engine(engine: Engine) -> None:
    if engine == "spark" and find_spec("pyspark") is None:
        raise InvalidRequestError(
            "`engine=spark` needs PySpark, and the service does not have it. Use `engine=local`, "
            "or in Cometary's checkout run: pip install '.[spark]'",
            code="invalid_parameter",
            parameter="params.engine",
        )


def bucket_in_force(asked: Bucket | None, default: Bucket, dataset: DatasetFacts) -> Bucket | None:
    """Only dates can be bucketed: each step is a bucket of its own."""
    if dataset.time_kind == "instant":
        return asked or default
    if asked is not None:
        has = "has no time column" if dataset.time_kind is None else "counts time in steps"
        raise InvalidRequestError(
            f"`bucket` needs dates, and the dataset {has}. Leave it out.",
            code="invalid_parameter",
            parameter="params.bucket",
        )
    return None
