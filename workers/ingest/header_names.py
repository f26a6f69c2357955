"""The header names by which each role is found when the client does not name its column."""

import re
import unicodedata
from collections.abc import Iterable

from app.datasets.header_names import OF_A_PURCHASE, header_names
from app.datasets.roles import CORE_ROLES, ROLE_BY_NAME, TableKind

NEO4J_ROLES = {"START_ID": "source", "END_ID": "target", "TYPE": "edgetype"}
NEO4J_HEADER = re.compile(
    r"(?P<name>[^:]*):(?P<type>START_ID|END_ID|TYPE|int|long|float|double|string|(?:local)?date(?:time)?)"
    r"(?:\((?P<id_space>.*)\))?(?:\{.*\})?"
)
"""Neo4j's import files give each column's type after a colon."""


def simplified(name: str) -> str:
    """A header without case, spacing and punctuation: `Is Fraud?` and `is_fraud` are one name."""
    if ":" in name and (typed := NEO4J_HEADER.fullmatch(name.strip())):
        name = NEO4J_ROLES.get(typed["type"], typed["name"])
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


USUAL_NAMES = {name: role.usual_headers for name, role in ROLE_BY_NAME.items()}
LESSER_NAMES = {name: role.lesser_headers for name, role in ROLE_BY_NAME.items()}
CORE_NAMES = frozenset().union(
    *(USUAL_NAMES[role] | LESSER_NAMES[role] for roles in CORE_ROLES.values() for role in roles)
)
NAMED_PAIRS = (
    (header_names("user", after="id"), header_names("item genre subreddit", after="id"), True),
    (header_names("useraddress"), header_names("tokenaddress"), True),
    (header_names("nation"), header_names("tradingnation"), False),
    (header_names("u"), header_names("i v"), False),
)
"""Sources and targets as JODIE and TGB head them, and whether the two are different things. Each needs its partner."""
COMMON_WORDS = header_names("head tail subject object")
"""Usual names that are as likely to be ids, in a graph of words."""
DATE_PARTS = ("year", "month", "day", "hour", "minute", "second")
_DATE_PART_NAMES = {name: part for part in DATE_PARTS for name in header_names(part, before=OF_A_PURCHASE)} | {
    "yr": "year",
    "dayofmonth": "day",
    "hourofday": "hour",
}
LESSER_DATE_PARTS = dict.fromkeys(
    header_names("mon mo mth monthofyear") | header_names("month", after="name num number no") - {"month"}, "month"
) | dict.fromkeys(header_names("date dd dom mday"), "day")
"""These have other meanings too, so their values must fit."""


def date_part(header: str) -> str | None:
    name = simplified(header)
    return _DATE_PART_NAMES.get(name) or LESSER_DATE_PARTS.get(name)


def roles_named(cells: Iterable[str], kind: TableKind) -> set[str]:
    """The roles whose names occur among these cells. Supplementary ones have no say in what is a header."""
    names = {simplified(cell) for cell in cells}
    return {role for role in CORE_ROLES[kind] if names & USUAL_NAMES[role] or names & LESSER_NAMES[role]}


def numbered_pair(names: list[str], shortest_stem: int = 2) -> tuple[int, int] | None:
    """The indexes of the only two headers such as `author1` and `author2`, or `node_a` and `node_b`."""
    plain = [simplified(name) for name in names]
    pairs = [
        (index, plain.index(partner))
        for index, name in enumerate(plain)
        if re.fullmatch(rf"[^\W\d]{{{shortest_stem},}}[1a]", name)
        and (partner := name[:-1] + {"1": "2", "a": "b"}[name[-1]]) in plain
    ]
    return pairs[0] if len(pairs) == 1 else None
