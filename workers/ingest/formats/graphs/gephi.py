"""Gephi's table of edges, in whatever format, whose column `Type` says of each edge whether it is directed."""

from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.sampling import all_values
from workers.ingest.header_names import simplified

KINDS = {"directed", "undirected"}


def take_direction(table: RawTable) -> None:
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
