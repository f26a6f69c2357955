"""The parameters of the weighted components."""

from typing import Self

from pydantic import Field

from app.communities.params.com2 import EXTRA_MODES, Com2Params, ExtraMode
from app.datasets.roles import DatasetFacts
from app.jobs.params import Bucket, Params, bucket_in_force


class ParafacParams(Params):
    """The heaviest patterns in a graph's weights, or in its counts of repeated rows."""

    rank: int = Field(10, ge=1, le=100, description="The most components. Fewer come back if they explain everything.")
    max_iterations: int = Field(
        100, ge=1, le=10_000, description="Stop after this many iterations, even if the fit still improves."
    )
    modes: list[ExtraMode] | None = Field(
        None,
        max_length=len(EXTRA_MODES),
        description="The modes beside source and target. The default is those that the dataset has; "
        "an empty list works on the plain matrix.",
    )
    bucket: Bucket | None = Field(None, description="The length of one time step, for dates. The default is a day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        in_force = {
            "modes": Com2Params.model_validate({"modes": self.modes}).resolve(dataset).modes,
            "bucket": bucket_in_force(self.bucket, "day", dataset),
        }
        return super().resolve(dataset).model_copy(update=in_force)
