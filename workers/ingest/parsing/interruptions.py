"""Finds the lines among a text table's rows that are not rows: the header again, rules and comments."""

import polars as pl

from app.core.errors import UnreadableFileError
from workers.ingest.cells import as_text
from workers.ingest.formats.raw import LINE
from workers.ingest.formats.text.header_guess import NUMBER_OR_DATE
from workers.ingest.header_names import roles_named
from workers.ingest.messages import Notes
from workers.ingest.request import ReadRequest

RULE = r"^(?::?(?:-{2,}|={3,}):?|:-:?|-:)$"
FIRST_NAMES = [form(name) for name in ("source", "src", "from", "id", "node") for form in (str, str.title, str.upper)]
"""How the header of another list of edges or nodes may begin."""
FURTHER_NAME = r"(?i)^(?:target|dst|dest|destination|to|name|label)$"


class Interruptions:
    def __init__(self, header: list[str] | None, indexes: list[int], request: ReadRequest, notes: Notes) -> None:
        self._indexes = indexes
        self._notes = notes
        self._is_graph = request.kind == "graph"
        self._ids_may_be_marked = not self._is_graph
        if header is None or all(map(NUMBER_OR_DATE.fullmatch, filter(None, header))):
            header = []
        self._header = header
        self._names = [name for name in header if name]
        self._has_usual_names = len(roles_named(header, request.kind)) >= 2

    def remove(self, raw: pl.DataFrame) -> pl.DataFrame:
        raw = self._without_rules_and_header(raw)
        if self._indexes[0] == 0:
            self._warn_of_comments(raw)
            if self._is_graph:
                self._warn_of_other_headers(raw)
        return raw

    def _without_rules_and_header(self, raw: pl.DataFrame) -> pl.DataFrame:
        # One column is enough to clear nearly every row, which keeps a clean file fast.
        telling = next((index for index in self._indexes if self._header and self._header[index]), self._indexes[0])
        signs = [*self._names, "--", ":-", "-:", "==="]
        suspects = raw.filter(raw[str(telling)].str.contains_any(signs, ascii_case_insensitive=True))
        if suspects.is_empty():
            return raw
        lines = suspects[LINE]
        cells = pl.DataFrame([as_text(suspects[str(index)]).fill_null("") for index in self._indexes])
        is_rule = cells.select(pl.all_horizontal(pl.all().str.contains(RULE))).to_series()
        self._notes.count("Left out {rows} of dashes or equals signs: {lines}.", lines.filter(is_rule))
        unwanted = is_rule | self._repeats_header(cells, lines) if self._header else is_rule
        return raw.filter(~pl.col(LINE).is_in(lines.filter(unwanted).to_list()))

    def _warn_of_comments(self, raw: pl.DataFrame) -> None:
        """Without a space after it, the mark could as well begin an id. Hashtags are many, or in other columns too."""
        marked = raw.filter(pl.col("0").str.starts_with("#"))
        if marked.is_empty():
            return
        is_elsewhere = any(raw[str(index)].str.starts_with("#").any() for index in self._indexes[1:])
        self._ids_may_be_marked |= is_elsewhere or 2 * len(marked) >= len(raw)
        if self._ids_may_be_marked:
            marked = marked.filter(pl.col("0").str.starts_with("# "))
        self._notes.count(
            "Kept {rows} beginning like a comment but fitting the table: {lines}. If they are comments, remove them.",
            marked[LINE],
        )

    def _warn_of_other_headers(self, raw: pl.DataFrame) -> None:
        suspects = raw.filter(pl.col("0").is_in(FIRST_NAMES))
        is_heading = pl.any_horizontal(pl.col(list(map(str, self._indexes))).str.contains(FURTHER_NAME))
        self._notes.count(
            "Kept {rows} looking like the header of another table: {lines}. Upload one table at a time.",
            suspects.filter(is_heading)[LINE],
        )

    def _repeats_header(self, cells: pl.DataFrame, lines: pl.Series) -> pl.Series:
        """Files that were joined end to end keep each one's header."""
        cells = cells.select(pl.all().str.to_lowercase())
        in_place = pl.all_horizontal(pl.col(str(index)) == self._header[index].lower() for index in self._indexes)
        all_names = pl.all_horizontal(pl.all().is_in([name.lower() for name in self._names]))
        distinct = pl.concat_list(pl.all()).list.n_unique() == len(self._indexes)
        repeats, shuffles = cells.select(repeats=in_place, shuffles=all_names & distinct & ~in_place)
        if self._has_usual_names and shuffles.any():
            raise UnreadableFileError(
                f"The header comes again on line {lines.filter(shuffles)[0]} with its columns in another order. "
                "Upload the rows from there on as a part of their own.",
                code="header_changes",
                line=lines.filter(shuffles)[0],
            )
        self._notes.count("Left out {rows} repeating the header: {lines}.", lines.filter(repeats))
        return repeats
