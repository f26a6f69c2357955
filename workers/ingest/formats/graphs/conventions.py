"""What the tables of Gephi and Neo4j say about their graph, in whatever format they were saved."""

from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.sampling import all_values
from workers.ingest.header_names import NEO4J_HEADER, simplified

KINDS = {"directed", "undirected"}


def apply_conventions(table: RawTable) -> None:
    _take_gephi_direction(table)
    _take_neo4j_id_spaces(table)


def _take_neo4j_id_spaces(table: RawTable) -> None:
    """Under `:START_ID(User)` and `:END_ID(Movie)`, the same id names two different nodes."""
    typed = filter(None, map(NEO4J_HEADER.fullmatch, table.header or []))
    if len({header["id_space"] for header in typed if header["type"].endswith("_ID")}) > 1:
        table.bipartite = True


def _take_gephi_direction(table: RawTable) -> None:
    """Its column `Type` says of each edge whether it is directed."""
    names = list(map(simplified, table.header or []))
    if table.directed is not None or not {"source", "target", "type"} <= set(names):
        return
    found: set[str] = set()
    for values in all_values(table, names.index("type")):
        found.update(values.str.to_lowercase().unique())
        if not found <= KINDS | {"type"}:  # The header may come again.
            return
    if found >= KINDS:
        table.remarks.append(
            'The column "Type" has both directed and undirected edges, and a dataset has only one kind. '
            "Unless you gave directed=false, each row is an edge from its source to its target."
        )
    elif "undirected" in found:
        table.directed = False
