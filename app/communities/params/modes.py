"""The modes of a tensor beside its sources and targets."""

from typing import Literal, Self

from pydantic import Field

from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from app.jobs.params import Bucket, Params, bucket_in_force

ExtraMode = Literal["label", "time"]
EXTRA_MODES: tuple[ExtraMode, ...] = ("label", "time")


class TensorParams(Params):
    """The base of the methods that see a graph as a tensor."""

    modes: list[ExtraMode] | None = Field(
        None,
        max_length=len(EXTRA_MODES),
        description="The modes beside source and target. The default is those that the dataset has; "
        "an empty list works on the plain matrix.",
    )
    bucket: Bucket | None = Field(None, description="The length of one time step, for dates. The default is a day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        for mode in self.modes or ():
            if mode not in dataset.roles:
                raise InvalidRequestError(
                    f"`modes` names {mode}, and the dataset has no {mode} column. "
                    f"Take it out of `modes`, or upload the file with `{mode}=COLUMN`."
                )
        modes = [mode for mode in EXTRA_MODES if mode in (dataset.roles if self.modes is None else self.modes)]
        in_force = {"modes": modes, "bucket": bucket_in_force(self.bucket, "day", dataset)}
        return super().resolve(dataset).model_copy(update=in_force)
