"""The parameters of TeraCom."""

from typing import Self

from pydantic import Field

from app.communities.params.com2 import EXTRA_MODES, ExtraMode
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from app.jobs.params import Bucket, Params, bucket_in_force


class TeraComParams(Params):
    """Large, loose groups of edges, peeled off one rank-1 decomposition at a time."""

    max_communities: int = Field(10, ge=1, le=10_000, description="Stop after this many communities.")
    iterations: int = Field(20, ge=1, le=1_000, description="Sweeps of the rank-1 decomposition for each community.")
    threshold: float = Field(
        1.0,
        ge=0.001,
        le=1_000,
        description="The score that a member needs, as a multiple of its mode's mean. Less gives larger communities.",
    )
    modes: list[ExtraMode] | None = Field(
        None,
        max_length=len(EXTRA_MODES),
        description="The modes beside source and target. The default is the label, or the time if there is no label; "
        "an empty list works on the plain matrix.",
    )
    bucket: Bucket | None = Field(None, description="The length of one time step, for dates. The default is a day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        in_force = {"modes": self._modes_in_force(dataset), "bucket": bucket_in_force(self.bucket, "day", dataset)}
        return super().resolve(dataset).model_copy(update=in_force)

    def _modes_in_force(self, dataset: DatasetFacts) -> list[ExtraMode]:
        if self.modes is None:
            return [mode for mode in EXTRA_MODES if mode in dataset.roles][:1]
        for mode in self.modes:
            if mode not in dataset.roles:
                raise InvalidRequestError(
                    f"`modes` names {mode}, and the dataset has no {mode} column. "
                    f"Take it out of `modes`, or upload the file with `{mode}=COLUMN`."
                )
        return [mode for mode in EXTRA_MODES if mode in self.modes]
