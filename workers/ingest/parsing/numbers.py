"""Amounts and weights, with currency signs, grouped thousands and either decimal mark."""

from functools import partial

import polars as pl

from app.core.errors import give
from app.datasets.options import DecimalMark
from workers.ingest.messages import quote
from workers.ingest.parsing.column import Column, Complaint, by_majority, fill_gaps

CREDIT = r"(?i)(?:c|cr|crdt|credit)\.?$"
SIDE = r"(?i)(?:([\d)])|\s)\s*(?:c|cr|crdt|credit|d|dr|db|dbit|debit)\.?$"
CURRENCY = r"(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Fr\.)"
GROUPING = r" '\u2019\u00a0\u2009\u202f"
FULL_WIDTH = 0xFEE0
"""How far from its ASCII form lies each character of an East Asian keyboard."""
OTHER_FORMS = {"\u2212": "-"} | {chr(ord(sign) + FULL_WIDTH): sign for sign in "0123456789.,+-()"}
ANY_MARK = r"[.,\uff0e\uff0c]"
FITS_BOTH = r"^-?[1-9]\d{0,2}[.,]\d{3}$"


def _grammar(mark: str, group: str) -> str:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}{GROUPING}]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}})"
    return rf"^-?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?$"


GRAMMARS: dict[DecimalMark, str] = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}

SAMPLE, OUTVOTED = 1_000, 10
LARGEST = 1e200
"""Sums of such numbers stay finite."""


class NumberReader:
    def __init__(self, column: Column, delimiter: str | None) -> None:
        self._column = column
        self._delimiter = delimiter
        self.decimal: DecimalMark | None = column.request.options.decimal
        self._units: set[str] = set()

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        numbers = cells
        if cells.dtype == pl.String:
            self.decimal = self.decimal or self._settle(cells, lines)
            mark = self.decimal or "point"
            plain = cells if mark == "point" else cells.str.replace_many([",", "."], [".", ","])
            numbers = fill_gaps(plain.cast(pl.Float64, strict=False), cells, partial(self._read_written, mark))
        unbounded = ~(numbers.abs() <= LARGEST)
        return numbers.set(unbounded, None) if unbounded.any() else numbers

    def complaint(self, cell: str) -> Complaint:
        other: DecimalMark = "comma" if self.decimal == "point" else "point"
        if self.decimal is None or not _bare(pl.Series([cell])).str.contains(GRAMMARS[other]).item():
            return Complaint("is not a number. Correct it or leave the cell empty.")
        remedy = give("decimal", other, when="If the other values fit that too")
        return Complaint(f"is not a number with a decimal {self.decimal}. Correct it or leave it empty.", [remedy])

    def _read_written(self, mark: DecimalMark, cells: pl.Series) -> pl.Series:
        numbers = _as_numbers(cells, mark)
        if len(self._units) < 2:
            units = _unmarked(cells.filter(numbers.is_not_null())).str.extract(f"({CURRENCY})").drop_nulls()
            self._units.update(units.unique().str.strip_suffix("."))
            if len(self._units) > 1:
                one, other, *_ = map(quote, sorted(self._units))
                self._column.notes.remark(
                    f"In {self._column.description}, numbers are marked {one} and {other}. "
                    "Such marks are dropped: they convert nothing and change no sign."
                )
        return numbers

    def _settle(self, cells: pl.Series, lines: pl.Series) -> DecimalMark | None:
        """The column's decimal mark, or None while no cell depends on it."""
        if not (has_mark := cells.str.contains(ANY_MARK)).any():
            return None
        if mark := _mark_shown(cells.filter(has_mark).head(SAMPLE)) or _mark_shown(cells):
            return self._warned_if_outvoted(mark, cells, lines)
        doubtful = _bare(cells).str.contains(FITS_BOTH).arg_true()
        if doubtful.is_empty():
            return None
        first = self._column.request.first_layout
        if mark := self._column.look_ahead(_mark_shown):
            return self._warned_if_outvoted(mark, cells, lines)
        cell = cells[doubtful[0]]
        subject = self._column.cite(cell, lines[doubtful[0]])
        if first and first.decimal:
            self._column.notes.remark(
                f"{subject} was read with a decimal {first.decimal}, as the dataset's first file was. "
                "If that is wrong, give decimal=."
            )
            return first.decimal
        # Programs write three decimals often, and those who group thousands with points divide cells by semicolons.
        if "." in _bare(pl.Series([cell])).item() and self._delimiter != ";":
            self._column.notes.remark(f"{subject} was read with a decimal point. For thousands, give decimal=comma.")
            return "point"
        raise self._column.ambiguity(
            cell,
            lines[doubtful[0]],
            "could have decimals or thousands, and no other value tells.",
            give("decimal", "point", note="for numbers such as 1,234.50"),
            give("decimal", "comma", note="for numbers such as 1.234,50"),
        )

    def _warned_if_outvoted(self, mark: DecimalMark, cells: pl.Series, lines: pl.Series) -> DecimalMark:
        """One stray `1,50` would make thousands of all the values like `2.001`."""
        if mark != "comma":
            return mark
        sample = _bare(cells.head(SAMPLE))
        has_comma = sample.str.contains(",", literal=True)
        grouped = (sample.str.contains(FITS_BOTH) & ~has_comma).arg_true()
        if len(grouped) > OUTVOTED * max(has_comma.sum(), 1):
            self._column.notes.remark(
                f"{self._column.cite(cells[grouped[0]], lines[grouped[0]])} and many like it were read as thousands, "
                "since a few other values have a decimal comma. If that is wrong, give decimal=point."
            )
        return mark


def without_decimal_mark(numbers: pl.Series) -> pl.Series:
    """`1.234` as `1234e-3`, which means the same in a column of either mark and is no evidence for one."""
    parts = numbers.str.extract_groups(r"^(?<whole>[-+]?\d*)\.(?<decimals>\d*)(?:[eE](?<power>[-+]?\d{1,9}))?$")
    power = pl.col("power").cast(pl.Int64, strict=False).fill_null(0) - pl.col("decimals").str.len_bytes()
    rewritten = pl.concat_str("whole", "decimals", pl.lit("e"), power)
    return parts.struct.unnest().select(pl.coalesce(rewritten, numbers)).to_series()


def _bare(cells: pl.Series) -> pl.Series:
    """Numbers without their currency, and with any way of writing a negative turned into a leading minus."""
    unmarked = _unmarked(cells)
    number = (
        unmarked.str.replace_many(OTHER_FORMS)
        .str.replace(rf"^([-+(]?)\s*{CURRENCY}\s*", "${1}")
        .str.replace(rf"\s*{CURRENCY}([-)]?)$", "${1}")
        .str.replace(r"^\(\s*(.*?)\s*\)$", "-${1}")
        .str.replace(r"^(.*\d)-$", "-${1}")
        .str.replace(r"^(?:\+|(-))\s*([\d.,])", "${1}${2}")
    )
    is_credit = (unmarked != cells) & cells.str.contains(CREDIT)
    return number.str.replace("^-?", "-").zip_with(is_credit, number) if is_credit.any() else number


def _unmarked(cells: pl.Series) -> pl.Series:
    """Without the word for debit or credit that ends it. A currency such as IDR or SCR is no such word."""
    return cells.str.replace(SIDE, "${1}")


def _mark_shown(cells: pl.Series) -> DecimalMark | None:
    """The decimal mark of the cells that can be read with only one of the two."""
    marked = _bare(cells.filter(cells.str.contains(ANY_MARK)))
    point, comma = marked.str.contains(GRAMMARS["point"]), marked.str.contains(GRAMMARS["comma"])
    return by_majority(point.filter(point != comma), "point", "comma")


def _as_numbers(cells: pl.Series, mark: DecimalMark) -> pl.Series:
    bare = _bare(cells)
    digits = bare.str.replace_all(f"[{',' if mark == 'point' else '.'}{GROUPING}]", "").str.replace(",", ".")
    number = digits.cast(pl.Float64, strict=False)
    return pl.select(pl.when(bare.str.contains(GRAMMARS[mark])).then(number)).to_series()
