"""How to read an upload: the options a client gives, and what a dataset's first file settles for the rest."""

import codecs
from typing import TYPE_CHECKING, Annotated, Literal
from zoneinfo import available_timezones

from pydantic import BaseModel, ConfigDict, Field, field_validator

from app.datasets.roles import OPTIONAL_ROLES, TimeKind

LONGEST_REFERENCE = 500
ColumnReference = Annotated[str, Field(min_length=1, max_length=LONGEST_REFERENCE)]
FileFormat = Literal[
    "csv",
    "parquet",
    "json",
    "jsonl",
    "ndjson",
    "xlsx",
    "xls",
    "snap",
    "konect",
    "mtx",
    "tns",
    "mpx",
    "graphml",
    "networkx",
    "gml",
    "gexf",
    "pajek",
    "adjlist",
    "matrix",
]
if TYPE_CHECKING:
    OptionalRole = str
else:
    OptionalRole = Literal[OPTIONAL_ROLES]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]
NUMERIC_TIME_FORMATS = ("unix_s", "unix_ms", "excel", "step")
ALIGNED, DOUBLE_COLON = "aligned", "::"
DELIMITER_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "pipe": "|", "space": " "}


class FileOptions(BaseModel):
    """How one file is written. Whatever is left out is worked out from its content."""

    model_config = ConfigDict(extra="forbid")

    filename: str | None = Field(None, max_length=500, description="The file's name, as a hint to its format.")
    format: FileFormat | None = Field(
        None, description="For text whose content does not show its format. `csv` stands for any delimited text."
    )
    sheet: str | None = Field(
        None, min_length=1, max_length=100, description="A workbook's sheet, by name or by position from 1."
    )
    header: bool | None = Field(None, description="Whether the first row names the columns.")
    delimiter: str | None = Field(
        None, description="One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more)."
    )
    quotes: bool | None = Field(None, description='False where `"` is an ordinary character and encloses no cell.')
    encoding: str | None = Field(None, max_length=50, description="Such as utf-8, utf-16 or windows-1252.")
    time_format: str | None = Field(
        None, max_length=100, description="A strftime pattern, unix_s, unix_ms, excel (days) or step."
    )
    timezone: str | None = Field(None, description="The IANA zone of times without an offset. UTC by default.")
    decimal: DecimalMark | None = Field(None, description="The decimal mark of amounts and weights.")
    without: list[OptionalRole] = Field(
        default_factory=list, description="A role to leave out, although a column has one of its usual names."
    )
    bad_rows: Literal["fail", "skip"] | None = Field(
        None, description="What a value that cannot be read does: fail the upload (the default), or skip its row."
    )

    @field_validator("filename", "sheet", "time_format")
    @classmethod
    def _storable(cls, text: str | None) -> str | None:
        if text is not None and "\0" in text:
            raise ValueError("leave out the zero byte")
        return text

    @field_validator("delimiter")
    @classmethod
    def _usable_delimiter(cls, delimiter: str | None) -> str | None:
        if delimiter is None or delimiter in (ALIGNED, DOUBLE_COLON):
            return delimiter
        delimiter = DELIMITER_NAMES.get(delimiter.lower(), delimiter)
        if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n\0':
            raise ValueError("give one ASCII character, `::`, or comma, semicolon, tab, pipe, space or aligned")
        return delimiter

    @field_validator("encoding")
    @classmethod
    def _text_encoding(cls, encoding: str | None) -> str | None:
        if encoding is None:
            return None
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise ValueError("give a text encoding such as utf-8, utf-16 or windows-1252") from None
        return codecs.lookup(encoding).name

    @field_validator("time_format")
    @classmethod
    def _pattern_or_name(cls, time_format: str | None) -> str | None:
        if time_format not in (None, *NUMERIC_TIME_FORMATS) and "%" not in str(time_format):
            raise ValueError("give a strftime pattern such as %d/%m/%Y, or unix_s, unix_ms, excel or step")
        return time_format

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, timezone: str | None) -> str | None:
        if timezone is not None and timezone not in available_timezones() - {"localtime", "Factory"}:
            raise ValueError("give an IANA zone such as Europe/Lisbon")
        return timezone


class Layout(BaseModel):
    """How a file was understood. A dataset keeps its first file's layout and reads later parts to match."""

    columns: dict[str, list[str]] = Field(description="By role: headers, or positions where there is no header.")
    has_header: bool
    time_kind: TimeKind | None = None
    positions: dict[str, list[int]] = Field(default_factory=dict, description="By role, counted from 1.")
    width: int | None = Field(None, description="The number of columns in the file.")
    file_columns: list[str] | None = Field(None, description="How each of them can be named as a role's value.")
    date_order: DateOrder | None = Field(None, description="How dates such as 01/02/2025 were read.")
    decimal: DecimalMark | None = None
    directed: bool | None = Field(None, description="What the file's own convention says, if it has one.")
    bipartite: bool | None = Field(None, description="What the file's own convention says, if it has one.")
