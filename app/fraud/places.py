"""How places are named: which spellings are one name, and which merchants form a chain. Workers and API share it."""

from collections.abc import Sequence

import polars as pl

GAP = r"[^\p{L}\p{N}\p{M}\p{So}]"
"""Spacing and punctuation, in any script."""
STORE_NUMBER = (
    rf"(?i){GAP}+(?:(?:no|nr|№){GAP}*\d+|[a-z]\d{{3,}}|\d+){GAP}*$"
    # Only a `#` makes sure that a number in mid-name is a store's, as in `FRESHCO #12 TORONTO` and not `BLINDS 2 GO`.
    rf"|{GAP}*#\s*\d+\b.*$"
)
STORE_WORD = rf"(?i){GAP}+stores?$"
"""A chain is the same with and without it."""
ID_WORDS = ("ATM", "ID", "MERCHANT", "MID", "POS", "SHOP", "SITE", "STORE", "TERMINAL", "TID")
"""A number after one of these alone is an id."""


def name_key(name: pl.Expr) -> pl.Expr:
    """Equal for spellings that differ only in case, spacing or punctuation. `M1-23` and `M12-3` stay apart."""
    # Upper case, because it also folds ß into SS and both sigmas into one.
    spaced = name.str.normalize("NFKC").str.to_uppercase().str.replace_all("İ", "I").str.replace_all(f"{GAP}+", " ")
    # Twice, because matches cannot overlap, and in `1 2 3` they would.
    parted = spaced.str.replace_all(r"(\d) (\d)", "$1-$2").str.replace_all(r"(\d) (\d)", "$1-$2")
    key = parted.str.replace_all(" ", "", literal=True)
    return pl.when(key != "").then(key).otherwise(name).name.keep()


def name_keys(*names: str | None) -> list[str | None]:
    """`name_key` for plain strings."""
    return pl.DataFrame({"name": names}, {"name": pl.String}).select(name_key(pl.col("name")))["name"].to_list()


def spellings_among(listed: Sequence[str | None], *names: str | None) -> list[str]:
    """Those of `listed` that spell one of `names`."""
    frame = pl.DataFrame({"name": listed}, {"name": pl.String})
    return frame.filter(name_key(pl.col("name")).is_in(pl.Series(name_keys(*names), dtype=pl.String).implode()))[
        "name"
    ].to_list()


def name_places(places: pl.DataFrame) -> pl.DataFrame:
    """The same rows, with `merchant`, `chain` and `processor` each in the spelling that has the most `rows`.

    A missing chain or processor is the merchant's commonest. If no row has a chain, store numbers tell the chains.
    """
    named = places.select("merchant", "chain", "processor", pl.col("rows").cast(pl.Int64))
    named = named.with_columns(_respelled(named, role) for role in ("merchant", "chain", "processor"))
    processor = named["processor"].fill_null(_commonest(named, "processor", per="merchant"))
    if named["chain"].is_null().all():
        chain = _chains_by_store_number(named)
    else:
        chain = named["chain"].fill_null(_commonest(named, "chain", per="merchant"))
    return places.with_columns(merchant=named["merchant"], chain=chain, processor=processor)


def _respelled(places: pl.DataFrame, role: str) -> pl.Series:
    spellings = places.group_by(role).agg(pl.col("rows").sum()).with_columns(key=name_key(pl.col(role)))
    return _look_up(places[role], spellings[role], _commonest(spellings, role, per="key")).alias(role)


def _commonest(places: pl.DataFrame, role: str, per: str) -> pl.Series:
    """For each row, the value of `role` with the most `rows` among those that share its `per`. Ties go by name."""
    counts = places.drop_nulls([per, role]).group_by(per, role).agg(pl.col("rows").sum())
    contested = counts.filter(pl.len().over(per) > 1).sort("rows", role, descending=[True, False])
    winners = pl.concat([contested, counts]).unique(per, keep="first")
    return _look_up(places[per], winners[per], winners[role])


def _chains_by_store_number(places: pl.DataFrame) -> pl.Series:
    merchants = places.drop_nulls("merchant").group_by("merchant").agg(pl.col("rows").sum())
    stem = pl.col("stem")
    stores = merchants.with_columns(stem=pl.col("merchant").str.replace(STORE_NUMBER, ""))
    stores = stores.filter(stem != pl.col("merchant")).with_columns(stem.str.strip_chars())
    stems = (
        stores.group_by(stem)
        .agg(pl.col("rows").sum(), stores=pl.len(), is_marked=pl.col("merchant").str.contains("#").all())
        .with_columns(key=name_key(stem.str.replace(STORE_WORD, "")))
        .filter(stem.str.contains(r"\p{L}.*\p{L}"), ~pl.col("key").is_in(ID_WORDS))
        .with_columns(pl.col("stores").sum().over("key"))
        # A stem that most merchants share is the prefix of their ids, unless a `#` says that these are stores.
        .filter(
            pl.col("stores") >= 2, pl.col("is_marked").any().over("key") | (2 * pl.col("stores") <= merchants.height)
        )
    )
    chains = _look_up(stores["stem"], stems["stem"], _commonest(stems, "stem", per="key"))
    return _look_up(places["merchant"], stores["merchant"], chains)


def _look_up(wanted: pl.Series, keys: pl.Series, values: pl.Series) -> pl.Series:
    table = pl.DataFrame({"key": keys, "value": values})
    return wanted.to_frame("key").join(table, on="key", how="left", maintain_order="left")["value"]
