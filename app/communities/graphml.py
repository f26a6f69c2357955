"""Communities as one GraphML graph, for Gephi."""

from collections.abc import Generator

import polars as pl

from app.catalog.shared.graphs import EDGES, MEMBERS
from app.core.backend import Backend
from app.datasets.roles import DatasetFacts
from app.jobs.results import job_with_list, open_file_list, open_table_list
from app.results.downloads import BATCH_ROWS
from app.results.table_listing import TableListing

MEDIA_TYPE = "application/graphml+xml"
HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="community" for="node" attr.name="community" attr.type="int"/>
<key id="communities" for="node" attr.name="communities" attr.type="string"/>
<key id="edge_community" for="edge" attr.name="community" attr.type="int"/>
<key id="edge_label" for="edge" attr.name="label" attr.type="string"/>
<key id="time" for="edge" attr.name="time" attr.type="string"/>
<graph edgedefault="{direction}">
"""

# XML cannot hold most control characters at all, so they become their pictures, such as U+2401.
ESCAPES = {chr(code): chr(0x2400 + code) for code in range(32)} | dict.fromkeys("\ufffe\uffff", "\ufffd")
ESCAPES |= {character: f"&#{ord(character)};" for character in '&<>"\t\n\r'}


def graphml_of(backend: Backend, communities: TableListing) -> Generator[bytes]:
    """A node's `community` is the best that it is in, and `communities` lists them all."""
    with backend.database.read() as session:
        job = job_with_list(session, communities.job_id, EDGES)
        facts = job.dataset.facts(job.dataset_version)
    is_chosen = pl.col("community").is_in([rank for batch in communities.batches() for rank in batch["rank"]])
    members = open_table_list(backend.database, communities.job_id, MEMBERS)
    is_node = pl.col("role").is_in(["node", "source", "target"])
    nodes = pl.concat(
        [members.list_schema.schema.to_frame(), *(each.filter(is_chosen, is_node) for each in members.batches())]
    )
    edges = open_file_list(backend, communities.job_id, EDGES).rows.filter(is_chosen).drop("position")
    edges.collect_schema()  # Opens the file while its absence can still be answered in words.

    yield HEAD.format(direction="directed" if facts.directed else "undirected").encode()
    yield from map(_node_lines, _with_their_communities(nodes, facts).iter_slices(BATCH_ROWS))
    if not facts.directed and not facts.bipartite:
        ends = ("source", "target")
        edges = edges.with_columns(source=pl.min_horizontal(ends), target=pl.max_horizontal(ends))
        edges = edges.unique(maintain_order=True)
    for batch in edges.collect_batches(chunk_size=BATCH_ROWS):
        yield _edge_lines(batch, facts)
    yield b"</graph>\n</graphml>\n"


def _with_their_communities(members: pl.DataFrame, facts: DatasetFacts) -> pl.DataFrame:
    node = _node_id(pl.col("role"), pl.col("id"), facts).alias("node")
    return members.group_by(node, "id", maintain_order=True).agg(pl.col("community").unique().sort())


def _node_lines(nodes: pl.DataFrame) -> bytes:
    ranks = pl.col("community")
    data = _data(
        label=pl.col("id"), community=ranks.list.first(), communities=ranks.cast(pl.List(pl.String)).list.join(" ")
    )
    return _lines(nodes, pl.format('<node id="{}">{}</node>\n', "node", data))


def _edge_lines(edges: pl.DataFrame, facts: DatasetFacts) -> bytes:
    ends = (_node_id(pl.lit(role), pl.col(role), facts) for role in ("source", "target"))
    data = _data(edge_community=pl.col("community"), edge_label=pl.col("label"), time=pl.col("time"))
    return _lines(edges, pl.format('<edge source="{}" target="{}">{}</edge>\n', *ends, data))


def _node_id(role: pl.Expr, text: pl.Expr, facts: DatasetFacts) -> pl.Expr:
    """In a bipartite graph, a source and a target may share an id."""
    return _escaped(pl.format("{}:{}", role, text) if facts.bipartite else text)


def _data(**values: pl.Expr) -> pl.Expr:
    elements = [pl.format(f'<data key="{key}">{{}}</data>', _escaped(value)) for key, value in values.items()]
    return pl.concat_str(elements, ignore_nulls=True)


def _escaped(text: pl.Expr) -> pl.Expr:
    return text.cast(pl.String).str.replace_many(ESCAPES)


def _lines(rows: pl.DataFrame, line: pl.Expr) -> bytes:
    return str(rows.select(line.str.join("")).item()).encode()
