"""Score a ranked list of points of compromise against the truth that `simulate_cards` wrote.

    python -m benchmarks.score_pocs POC_SCORES.csv TRUTH.csv

POC_SCORES.csv is what `/v1/jobs/{id}/poc-scores?format=csv` returns, best row first. A row hits a breach when the
merchants are equal, the terminals are equal or one is empty, and the date ranges overlap. Further rows on a breach
already hit count neither for nor against.
"""

import csv
import json
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from statistics import median
from typing import Any

Row = Mapping[str, Any]
SURE_SCORE = 0.9


def score(ranked: Iterable[Row], truth: Sequence[Row]) -> dict[str, float]:
    at_merchant = defaultdict(list)
    for number, breach in enumerate(truth):
        at_merchant[breach["merchant"]].append(number)
    found: dict[int, float] = {}
    counted = sure = sure_hits = 0
    precisions, break_even = [], 0.0
    for row in ranked:
        fit, number = max(((_overlap(row, truth[n]), n) for n in at_merchant[row["merchant"]]), default=(0, -1))
        if fit and number in found:
            continue
        counted += 1
        if float(row["score"]) >= SURE_SCORE:
            sure, sure_hits = sure + 1, sure_hits + (fit > 0)
        if fit:
            found[number] = fit
            precisions.append(len(found) / counted)
            break_even = max(break_even, min(precisions[-1], len(found) / len(truth)))
    return {
        "average_precision": round(sum(precisions) / max(len(truth), 1), 3),
        "precision_and_recall": round(break_even, 3),
        "median_window_overlap": round(median(found.values()), 3) if found else 0.0,
        "rows_scored_0.9_or_more": sure,
        "of_which_hit": sure_hits,
    }


def _overlap(row: Row, breach: Row) -> float:
    """Intersection over union of the two date ranges, or 0 for different terminals."""
    if row.get("terminal") and breach.get("terminal") and row["terminal"] != breach["terminal"]:
        return 0.0
    starts, ends = ([_day(row[edge]), _day(breach[edge])] for edge in ("start", "end"))
    return max(0, min(ends) - max(starts) + 1) / (max(ends) - min(starts) + 1)


def _day(moment: object) -> int:
    return date.fromisoformat(str(moment)[:10]).toordinal()


def main(arguments: list[str]) -> None:
    if len(arguments) != 2:
        sys.exit(__doc__)
    scores, truth = map(Path, arguments)
    with scores.open(encoding="utf-8-sig") as ranked, truth.open(encoding="utf-8") as planted:
        print(json.dumps(score(csv.DictReader(ranked), list(csv.DictReader(planted)))))


if __name__ == "__main__":
    main(sys.argv[1:])
