"""`cometary demo`: the whole service on simulated data, with its findings beside the truth."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from app.cli import demo_data
from app.cli.client import Client, Json, connect
from app.cli.demo_data import Breach, Group
from app.cli.terminal import notes, print_table
from app.core.settings import Settings


def run_demo(settings: Settings) -> None:
    rng = np.random.default_rng(0)
    notes.print("All data here is simulated. The first run after installing also compiles the kernels.")
    with connect(settings) as client:
        cards = _upload(client, "transactions", demo_data.transactions(rng))
        graph = _upload(client, "graph", demo_data.messages(rng))
        scan, radar = (client.run_job(algorithm, cards["id"], {}) for algorithm in ("breachscan", "breachradar"))
        com2 = client.run_job("com2", graph["id"], {})
        print()
        _show_breaches(client, cards, scan, radar)
        _show_groups(client, graph, com2)
    kept = f"at {settings.url}" if settings.url else f"in {settings.data_dir}, and `cometary serve` serves them"
    print(f"The results are kept {kept}:")
    for link in (scan["links"]["poc-scores"], radar["links"]["poc-scores"], com2["links"]["communities"]):
        print(f"  {link}")


def _upload(client: Client, kind: str, rows: pl.DataFrame) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, f"simulated-{kind}.csv")
        rows.write_csv(file)
        return client.upload("/v1/datasets", file, [("kind", kind)])


def _show_breaches(client: Client, dataset: Json, scan: Json, radar: Json) -> None:
    scanned, scored = (client.get(job["links"]["poc-scores"], page_size=1000)["items"] for job in (scan, radar))
    rows = []
    for breach in demo_data.BREACHES:
        found, week = _first_hit(scanned, breach), _first_hit(scored, breach)
        rows.append(
            {
                "planted": _describe(vars(breach)),
                "BreachScan found": _describe(found) if found else "missed",
                "probability": found and found["score"],
                "BreachRadar's rank": week["rank"] if week else "missed",
            }
        )
    print_table(f"Breaches in {dataset['stats']['rows']:,} transactions", rows)
    false_alarms = sum(
        row["score"] >= 0.5 and not any(_first_hit([row], breach) for breach in demo_data.BREACHES) for row in scanned
    )
    print(f"False alarms by BreachScan, at a probability of 0.5 or more: {false_alarms}\n")


def _first_hit(poc_scores: list[Json], breach: Breach) -> Json | None:
    for row in poc_scores:
        same_till = row["terminal"] == breach.terminal or None in (row["terminal"], breach.terminal)
        overlaps = row["start"] <= str(breach.end) and row["end"] >= str(breach.start)
        if row["merchant"] == breach.merchant and same_till and overlaps:
            return row
    return None


def _describe(place: Json) -> str:
    return f"{place['terminal'] or 'all of ' + place['merchant']}, {place['start']} to {place['end']}"


def _show_groups(client: Client, dataset: Json, job: Json) -> None:
    communities = client.get(job["links"]["communities"])["items"]
    people: dict[int, set[str]] = {community["rank"]: set() for community in communities}
    for member in client.get(job["links"]["members"], page_size=10_000)["items"]:
        if member["role"] != "time":
            people[member["community"]].add(member["id"])

    def beside_truth(group: Group) -> Json:
        closest = max(communities, key=lambda community: len(people[community["rank"]] & group.people))
        found = people[closest["rank"]]
        return {
            "planted": group.story,
            "Com2 found": f"{closest['shape']} on {closest['sizes']['time']} days",
            "members": f"{len(found & group.people)} of {len(group.people)}",
            "strangers": len(found - group.people),
            "bits saved": closest["bits_saved"],
        }

    title = f"Communities in {dataset['stats']['rows']:,} messages"
    print_table(title, map(beside_truth, demo_data.GROUPS) if communities else ())
