"""The parameters of Com2."""

from typing import Literal, Self

from pydantic import Field

from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from app.jobs.params import Bucket, Params, bucket_in_force

ExtraMode = Literal["label", "time"]
NodeSets = Literal["shared", "separate"]
EXTRA_MODES: tuple[ExtraMode, ...] = ("label", "time")


class Com2Params(Params):
    """Dense blocks of nodes, labels and times, chosen by the bits that they save."""

    max_communities: int | None = Field(
        100, ge=1, le=1_000_000, description="Stop after this many communities. Null goes on while any saves bits."
    )
    min_edges: int = Field(
        10, ge=2, le=2**31 - 1, description="The fewest edges in a community. It keeps chance blocks out."
    )
    node_sets: NodeSets | None = Field(
        None,
        description="`shared`: one set of nodes linked among themselves. `separate`: a set of sources and a set of "
        "targets. The default is shared for an undirected graph that is not bipartite, and separate otherwise.",
    )
    modes: list[ExtraMode] | None = Field(
        None,
        max_length=len(EXTRA_MODES),
        description="The modes beside source and target. The default is those that the dataset has; "
        "an empty list works on the plain matrix.",
    )
    cost: Literal["local", "global"] = Field(
        "local",
        description="`local` prices a missing edge within its community. `global` prices it like an edge, "
        "which admits only members that are more than half linked.",
    )
    bucket: Bucket | None = Field(None, description="The length of one time step, for dates. The default is a day.")

    def resolve(self, dataset: DatasetFacts) -> Self:
        in_force = {
            "node_sets": _node_sets_in_force(self.node_sets, dataset),
            "modes": _modes_in_force(self.modes, dataset),
            "bucket": bucket_in_force(self.bucket, "day", dataset),
        }
        return super().resolve(dataset).model_copy(update=in_force)


def _node_sets_in_force(asked: NodeSets | None, dataset: DatasetFacts) -> NodeSets:
    if asked == "shared" and dataset.bipartite:
        raise InvalidRequestError(
            "`node_sets=shared` needs sources and targets to be one set of nodes, and the dataset is bipartite. "
            "Use `node_sets=separate`."
        )
    return asked or ("separate" if dataset.directed or dataset.bipartite else "shared")


def _modes_in_force(asked: list[ExtraMode] | None, dataset: DatasetFacts) -> list[ExtraMode]:
    for mode in asked or ():
        if mode not in dataset.roles:
            raise InvalidRequestError(
                f"`modes` names {mode}, and the dataset has no {mode} column. "
                f"Take it out of `modes`, or upload the file with `{mode}=COLUMN`."
            )
    return [mode for mode in EXTRA_MODES if mode in (dataset.roles if asked is None else asked)]
