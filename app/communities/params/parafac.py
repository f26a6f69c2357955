"""The parameters of the weighted components."""

from pydantic import Field

from app.communities.params.modes import TensorParams


class ParafacParams(TensorParams):
    """The heaviest patterns in a graph's weights, or in its counts of repeated rows."""

    rank: int = Field(10, ge=1, le=100, description="The most components. Fewer come back if they explain everything.")
    max_iterations: int = Field(
        100, ge=1, le=10_000, description="Stop after this many iterations, even if the fit still improves."
    )
