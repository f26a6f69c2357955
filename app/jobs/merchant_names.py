"""Keeps card numbers out of the parameters that name merchants, since parameters are stored."""

import polars as pl
from sqlalchemy.orm import Session

from app.catalog.shared.params import Params
from app.core.card_numbers import find_candidates, masked
from app.core.storage import Storage
from app.datasets import service as datasets
from app.datasets.models import Dataset
from app.datasets.table import scan_parts


def without_card_numbers(session: Session, storage: Storage, dataset: Dataset, params: Params) -> Params:
    """Masks a number as the reader does. Where the dataset has merchants written alike, it is an id and must match."""
    if not dataset.protect_cards:
        return params
    for parameter in params.merchant_params:
        if not (names := getattr(params, parameter)):
            continue
        numbers = find_candidates(pl.Series(names)).filter("passes", "is_issued")
        if not numbers.is_empty():
            hidden = masked(numbers.filter(~_shape(pl.col("text")).is_in(_stored_shapes(session, storage, dataset))))
            params = params.model_copy(update={parameter: tuple(hidden.get(name, name) for name in names)})
    return params


def _stored_shapes(session: Session, storage: Storage, dataset: Dataset) -> list[str]:
    parts = datasets.taken_parts(session, dataset.id, dataset.version)
    facts = dataset.facts(dataset.version)
    rows = scan_parts([storage.table(part.id) for part in parts if part.kind == "transactions"], "transactions", facts)
    names = rows.select(name=pl.coalesce(role for role in ("merchant", "terminal") if role in facts.roles)).unique()
    return names.select(_shape(pl.col("name"))).drop_nulls().unique().collect(engine="streaming")["name"].to_list()


def _shape(name: pl.Expr) -> pl.Expr:
    """The same for any digits, and for any spelling that matches."""
    plain = name.str.normalize("NFKC").str.to_uppercase().str.replace_all(r"[^\p{L}\p{N}]", "")
    return plain.str.replace_all(r"\d", "9")
