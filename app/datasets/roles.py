"""The kinds of table that can be uploaded, and the roles that their columns play.

A role is declared here alone. The query parameters, the stored columns, the reader and the dashboard's form follow.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, get_args

from app.datasets.header_names import OF_A_PURCHASE, header_names

DatasetKind = Literal["graph", "transactions"]
TableKind = Literal["graph", "transactions", "fraud_reports"]
TimeKind = Literal["instant", "step"]
ValueType = Literal["id", "time", "number", "flag", "response"]
Need = Literal["required", "alternative", "optional", "supplementary"]
"""A table needs at least one of its `alternative` roles. An `optional` one is in all of a dataset's parts or in none.

A `supplementary` one may come and go from part to part, and unless the client names it, it has no say in how the rest
of a file is read and never fails an upload. Any role that is added must be so, since files may already have its header.
"""


@dataclass(frozen=True)
class Role:
    name: str
    type: ValueType
    tables: Mapping[TableKind, Need]
    description: str
    usual_headers: frozenset[str]
    lesser_headers: frozenset[str] = frozenset()
    """These count only where no column has a usual header, since they often stand beside one."""
    default: float | bool | None = None
    """What an empty cell stands for."""


_TIMES = "time date datetime timestamp ts day step"
RESPONSE_HEADERS = header_names(
    "response resp", before=f"{OF_A_PURCHASE} authorization authorisation issuer iso", after="code cd"
)
OUTCOME_HEADERS = header_names(
    "de39 actioncode approvalstatus authstatus authresult authorizationstatus authorisationstatus"
)
"""Like `RESPONSE_HEADERS`, these do not say whether a yes means approved or declined."""

_DECLARED = (
    Role(
        "source",
        "id",
        {"graph": "required"},
        "The node at which an edge begins.",
        header_names("source src from origin sender", after="id node nodeid name") | header_names("head subject"),
    ),
    Role(
        "target",
        "id",
        {"graph": "required"},
        "The node at which an edge ends.",
        header_names("target tgt dst dest destination to receiver recipient", after="id node nodeid name")
        | header_names("tail object"),
    ),
    Role(
        "label",
        "id",
        {"graph": "optional"},
        "The kind of edge, or its layer.",
        header_names("label layer relation relationship predicate", before="edge", after="id name type")
        | header_names("edgetype"),
    ),
    Role(
        "card",
        "id",
        {"transactions": "required", "fraud_reports": "required"},
        "The card's number, or any id that stands for it.",
        header_names("card creditcard cc pan customer user", before="masked", after="id number num no nr token hash"),
        lesser_headers=header_names("account", after="id number no"),
    ),
    Role(
        "time",
        "time",
        {"graph": "optional", "transactions": "required", "fraud_reports": "optional"},
        "When it happened: a date, a time or a step.",
        header_names(_TIMES, before=f"{OF_A_PURCHASE} event", after="utc") | header_names("transdatetranstime"),
        lesser_headers=header_names("year unixtime epoch createdat firstfraud frauddt dateoffraud")
        | header_names(_TIMES, before="fraud firstfraud"),
    ),
    Role(
        "weight",
        "number",
        {"graph": "optional"},
        "The strength of an edge.",
        header_names("weight", before="edge"),
        default=1.0,
    ),
    Role(
        "merchant",
        "id",
        {"transactions": "alternative", "fraud_reports": "supplementary"},
        "Where the card was used. In a fraud report, where the fraud was committed.",
        header_names("merchant store shop retailer vendor", after="id name number no"),
    ),
    Role(
        "terminal",
        "id",
        {"transactions": "alternative"},
        "The till or cash machine.",
        header_names("terminal", before="pos", after="id number no") | header_names("tid posid"),
    ),
    Role(
        "amount",
        "number",
        {"transactions": "optional", "fraud_reports": "optional"},
        "The sum of money, in one currency throughout.",
        header_names("amount amt", before=f"{OF_A_PURCHASE} gross originalgross fraud", after="usd eur gbp"),
    ),
    Role(
        "is_fraud",
        "flag",
        {"transactions": "optional"},
        "Whether the payment was a fraud.",
        header_names("fraud fraudulent", before="is tx", after="flag label"),
        default=False,
    ),
    Role(
        "reported_at",
        "time",
        {"fraud_reports": "optional"},
        "When the fraud became known.",
        header_names("reported report", after="at on date time") | header_names("datereported"),
    ),
    Role(
        "chain",
        "id",
        {"transactions": "supplementary"},
        "The chain that the merchant belongs to, if any.",
        header_names("chain brand franchise", before="merchant store retail", after="id name code number no"),
        lesser_headers=header_names("parentmerchant merchantparent merchantgroup", after="id name"),
    ),
    Role(
        "processor",
        "id",
        {"transactions": "supplementary"},
        "Who processes the merchant's payments, if that is known.",
        header_names("processor acquirer psp", before="payment merchant", after="id name code"),
        lesser_headers=header_names("acquirerbin acqbin acqid paymentserviceprovider")
        | header_names("acquiringbank acquiringinstitution", after="id name"),
    ),
    Role(
        "channel",
        "id",
        {"transactions": "supplementary"},
        "How the card was used: any label, such as an entry mode, or shop, ATM and web.",
        header_names("channel", before=f"{OF_A_PURCHASE} sales", after="id name code type"),
        lesser_headers=header_names("entrymode entrymethod", before="pos card pan", after="code")
        | header_names("usechip"),
    ),
    Role(
        "declined",
        "response",
        {"transactions": "supplementary"},
        "Whether the payment was declined: a flag, or a response code in which 00, 000, 0 and approved mean no.",
        header_names("declined decline", before=f"{OF_A_PURCHASE} is was", after="flag ind indicator")
        | RESPONSE_HEADERS,
        lesser_headers=header_names("denied refused rejected", before="is", after="flag")
        | header_names("approved authorized authorised", before="is was", after="flag ind indicator")
        | header_names("declinecode declinereason")
        | OUTCOME_HEADERS,
    ),
)
ROLE_BY_NAME = {role.name: role for role in _DECLARED}


def roles_of_type(value_type: ValueType) -> tuple[str, ...]:
    return tuple(role.name for role in _DECLARED if role.type == value_type)


def _roles_in(kind: TableKind, *needs: Need) -> tuple[str, ...]:
    return tuple(role.name for role in _DECLARED if role.tables.get(kind) in needs)


def _required_groups(kind: TableKind) -> tuple[tuple[str, ...], ...]:
    groups = [*((role,) for role in _roles_in(kind, "required")), _roles_in(kind, "alternative")]
    return tuple(filter(None, groups))


ID_ROLES, TIME_ROLES, NUMBER_ROLES = roles_of_type("id"), roles_of_type("time"), roles_of_type("number")
CORE_ROLES = {kind: _roles_in(kind, "required", "alternative", "optional") for kind in get_args(TableKind)}
SUPPLEMENTARY_ROLES = {kind: _roles_in(kind, "supplementary") for kind in get_args(TableKind)}
ROLES: dict[TableKind, tuple[str, ...]] = {kind: CORE_ROLES[kind] + SUPPLEMENTARY_ROLES[kind] for kind in CORE_ROLES}
"""In the order of the stored columns."""
REQUIRED_ROLES = {kind: _required_groups(kind) for kind in ROLES}
"""For each kind, the groups of roles of which a table needs at least one."""
OPTIONAL_ROLES = tuple(role.name for role in _DECLARED if set(role.tables.values()) != {"required"})
"""Those that some table can do without."""


@dataclass(frozen=True)
class DatasetFacts:
    """What parameters are checked against, and what an analysis may assume about its rows."""

    kind: DatasetKind
    roles: frozenset[str]
    """Those of any part of the version. A supplementary one is null in the rows of a part that lacks it."""
    time_kind: TimeKind | None = None
    directed: bool = True
    bipartite: bool = False
    has_undated_fraud: bool = False
