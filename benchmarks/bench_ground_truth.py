"""Every community method's NMI against known groups, beside igraph's Leiden on the collapsed graph.

The methods run with their defaults. NMI compares partitions, so each node goes to the community that holds most
of its edges, and the nodes in none go together.
"""

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import igraph
import polars as pl

from app.catalog.registry import ALGORITHMS
from app.catalog.shared.algorithm import Algorithm
from app.datasets.roles import DatasetFacts, TimeKind
from app.datasets.table import INSTANT
from benchmarks.harness import Figure, shared_path
from workers.algorithms.progress import unreported
from workers.analyses.contract import Snapshot, analysis_of

NO_COMMUNITY = 0
FURTHER_SETTINGS: dict[str, list[dict[str, Any]]] = {"abacus": [{"detector": "leiden"}, {"collapse": True}]}


@dataclass(frozen=True)
class KnownGraph:
    name: str
    rows: pl.DataFrame
    groups: dict[str, str]
    time_kind: TimeKind | None = None


def measure() -> Iterator[Figure]:
    for graph in (primary_school(), aucs()):
        yield Figure(f"{graph.name}: NMI of Leiden on the collapsed graph", nmi(graph.groups, leiden(graph.rows)))
        for algorithm in ALGORITHMS.values():
            if algorithm.dataset_kind == "graph" and any(each.name == "communities" for each in algorithm.results):
                yield from figures(algorithm, graph)


def figures(algorithm: Algorithm, graph: KnownGraph) -> Iterator[Figure]:
    facts = DatasetFacts("graph", frozenset(graph.rows.columns), graph.time_kind, directed=False)
    dataset = Snapshot(facts, graph.rows.lazy(), pl.LazyFrame())
    for settings in [{}, *FURTHER_SETTINGS.get(algorithm.name, [])]:
        outcome = analysis_of(algorithm.name)(dataset, algorithm.params(**settings).resolve(facts), unreported)
        name = " ".join([algorithm.name, *(f"{key}={str(value).lower()}" for key, value in settings.items())])
        yield Figure(f"{graph.name}: NMI of {name}", nmi(graph.groups, main_communities(outcome.results["edges"])))


def main_communities(edges: pl.DataFrame) -> dict[str, int]:
    """Among communities with as many of a node's edges, the better ranked wins."""
    ends = edges.unpivot(["source", "target"], index="community", value_name="node")
    counts = ends.group_by("node", "community").len().sort("len", "community", descending=[True, False])
    return dict(counts.unique("node", keep="first").select("node", "community").rows())


def leiden(rows: pl.DataFrame) -> dict[str, int]:
    """A pair weighs as much as it has rows."""
    ends = ("source", "target")
    pairs = rows.group_by(source=pl.min_horizontal(ends), target=pl.max_horizontal(ends)).len().sort(ends)
    graph = igraph.Graph.TupleList(pairs.rows(), weights=True)
    random.seed(0)
    membership = graph.community_leiden("modularity", "weight", n_iterations=-1).membership
    return {node: community + 1 for node, community in zip(graph.vs["name"], membership, strict=True)}


def nmi(groups: Mapping[str, str], communities: Mapping[str, int]) -> float:
    """Over the nodes whose group is known, and normalised by the mean of the two entropies."""
    truth, found = list(groups.values()), [communities.get(node, NO_COMMUNITY) for node in groups]
    return float(igraph.compare_communities(_numbered(truth), _numbered(found), "nmi"))


def _numbered(labels: list[Any]) -> list[int]:
    return [labels.index(label) for label in labels]


def primary_school() -> KnownGraph:
    """The teachers are a class of their own."""
    columns = ["time", "source", "target", "source_class", "target_class"]
    path = shared_path("data/primary-school/contacts.csv")
    contacts = pl.read_csv(path, separator="\t", has_header=False, new_columns=columns, infer_schema=False)
    classes = {node: group for end in ("source", "target") for node, group in contacts[end, f"{end}_class"].rows()}
    rows = contacts.select("source", "target", time=pl.from_epoch(pl.col("time").cast(pl.Int64)).cast(INSTANT))
    return KnownGraph("primary school", rows, classes, "instant")


def aucs() -> KnownGraph:
    """An actor in two groups counts for the first. Those in none stay in the graph and are not scored."""
    sections: dict[str, list[list[str]]] = {}
    for section in shared_path("data/aucs/aucs.mpx").read_text().split("#")[1:]:
        title, *lines = section.splitlines()
        sections[title] = [line.split(",") for line in lines if line]
    groups = {actor: group.split("/")[0] for actor, group, _ in sections["ACTORS"] if group != "NA"}
    return KnownGraph("AUCS", pl.DataFrame(sections["EDGES"], ["source", "target", "label"], orient="row"), groups)
