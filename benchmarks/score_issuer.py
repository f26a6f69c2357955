"""Score a fraud desk's output against the truth that `simulate_issuer` wrote.

    python -m benchmarks.score_issuer TRUTH_DIR POC_SCORES.csv [REISSUED.csv]

POC_SCORES.csv is the `poc-scores` list on the whole feed, best row first. A row *touches* a breach if their dates
overlap and one's place lies in the other's. It *names* the breach if the place is the same.

REISSUED.csv (card, day) comes from a replay: every Sunday, run on what was known by then, and note the cards first
listed for reissue, in any list. A reissue costs 10, and prevents a card's fraud only if the card had been stolen by
that day and was not yet misused. The yardstick is a desk that is told each breach's true place and window once five of
its frauds are reported, and then reissues, with hindsight, just those weeks of exposure that pay.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import polars as pl

from benchmarks.feed_files import read_truth

Row = Mapping[str, Any]
Truth = Mapping[str, pl.DataFrame]
Place = tuple[str, str]
LEVELS = ("terminal", "merchant", "chain", "processor")
SURE_SCORE = 0.9
REISSUE_COST, FRAUDS_TO_NOTICE = 10, 5


def score_cases(ranked: Iterable[Row], truth: Truth) -> dict[str, Any]:
    """A row that touches a breach without being the first to name it counts neither for nor against."""
    merchants = {row["merchant"]: row for row in truth["places"].to_dicts()}
    breaches = truth["breaches"].to_dicts()
    named: set[int] = set()
    surely_named: Counter[str] = Counter()
    false_alarms: Counter[str] = Counter()
    counted, sure_rows, precisions = 0, 0, []
    for row in ranked:
        touched = [breach for breach in breaches if _touches(row, breach, merchants)]
        new = next((breach for breach in touched if _names(row, breach) and breach["breach"] not in named), None)
        is_sure = float(row["score"]) >= SURE_SCORE
        sure_rows += is_sure
        if new is not None:
            named.add(new["breach"])
            counted += 1
            precisions.append(len(named) / counted)
            surely_named[new["kind"]] += is_sure
        elif not touched:
            counted += 1
            if is_sure:
                false_alarms[merchants.get(row.get("merchant"), {}).get("decoy") or "other"] += 1
    kinds = Counter(breach["kind"] for breach in breaches)
    return {
        "average_precision": round(sum(precisions) / max(len(breaches), 1), 3),
        "rows_scored_0.9_or_more": sure_rows,
        "false_alarms": false_alarms.total(),
        "false_alarms_at": dict(false_alarms),
        "named_at_0.9": {kind: f"{surely_named[kind]}/{planted}" for kind, planted in kinds.items()},
    }


def _place_of(row: Row) -> Place:
    return next((level, row[level]) for level in LEVELS if row.get(level))


def _holders(row: Row, merchants: Mapping[Any, Row]) -> set[Place]:
    """The row's place, and those that it lies in."""
    known = {**row, **merchants.get(row.get("merchant"), {})}
    return {(level, known[level]) for level in LEVELS[LEVELS.index(_place_of(row)[0]) :] if known.get(level)}


def _touches(row: Row, breach: Row, merchants: Mapping[Any, Row]) -> bool:
    if str(row["start"])[:10] > str(breach["end"]) or str(breach["start"]) > str(row["end"])[:10]:
        return False
    return _place_of(breach) in _holders(row, merchants) or _place_of(row) in _holders(breach, merchants)


def _names(row: Row, breach: Row) -> bool:
    is_same_merchant = bool(row.get("merchant")) and row["merchant"] == breach["merchant"]
    return is_same_merchant or _place_of(row) == _place_of(breach)


def score_replay(reissued: pl.DataFrame, truth: Truth) -> dict[str, float]:
    got, informed = net_saving(reissued, truth), net_saving(informed_reissues(truth), truth)["net_saving"]
    return got | {"informed_saving": informed, "share_of_informed": round(got["net_saving"] / max(informed, 1), 3)}


def net_saving(reissued: pl.DataFrame, truth: Truth) -> dict[str, float]:
    first = reissued.group_by("card").agg(on=pl.col("day").cast(pl.Date).min())
    prevented = first.join(truth["frauds"], on="card").filter(pl.col("on").is_between("stolen", "day", "left"))
    saving = float(prevented["loss"].sum()) - REISSUE_COST * len(first)
    return {"cards_reissued": len(first), "frauds_prevented": len(prevented), "net_saving": round(saving)}


def informed_reissues(truth: Truth) -> pl.DataFrame:
    frauds = truth["frauds"]
    enough_reports = pl.col("reported").sort().get(FRAUDS_TO_NOTICE - 1, null_on_oob=True)
    noticed = frauds.drop_nulls("breach").group_by("breach").agg(noticed=enough_reports)
    sunday = pl.max_horizontal("noticed", "day").dt.truncate("1w") + pl.duration(days=6)
    cards = (
        truth["exposures"]
        .join(noticed.drop_nulls(), on="breach")
        .with_columns(on=sunday, week=pl.col("day").dt.truncate("1w"))
        .join(frauds.select("card", "reported", "loss", cause="breach", struck="day"), on="card", how="left")
        .filter((pl.col("reported") > pl.col("on")).fill_null(True))
    )
    saved = pl.when(pl.col("cause") == pl.col("breach"), pl.col("struck") > pl.col("on")).then("loss").otherwise(0)
    return cards.filter((saved - REISSUE_COST).sum().over("breach", "week") > 0).select("card", day="on")


def main(arguments: list[str]) -> None:
    if len(arguments) not in (2, 3):
        sys.exit(__doc__)
    truth = read_truth(Path(arguments[0]))
    figures = score_cases(pl.read_csv(arguments[1], infer_schema=False).to_dicts(), truth)
    if len(arguments) == 3:
        figures |= score_replay(pl.read_csv(arguments[2], try_parse_dates=True), truth)
    print(json.dumps(figures))


if __name__ == "__main__":
    main(sys.argv[1:])
