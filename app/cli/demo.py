"""`cometary demo`: the whole service on simulated data, with its findings beside the truth."""

from contextlib import ExitStack

import numpy as np

from app.cli import demo_data, demo_steps
from app.cli.client import Client, Json, connect
from app.cli.demo_data import Breach, Group
from app.cli.processes import embedded_monitor_worker
from app.cli.terminal import notes, print_table
from app.core.settings import Settings

FORECAST = {"rank": 4, "k": 100, "steps": 7, "smoothing": "holt_winters"}


def run_demo(settings: Settings) -> None:
    rng = np.random.default_rng(0)
    notes.print("All data here is simulated. The first run after installing also compiles the kernels.")
    with connect(settings) as client, ExitStack() as stack:
        if settings.url is None:
            stack.enter_context(embedded_monitor_worker(settings))
        graph = demo_steps.upload(client, "graph", "simulated messages", demo_data.messages(rng))
        # The graph's jobs run on one worker while the monitor runs on another.
        com2 = demo_steps.submit(client, "com2", graph, {})
        tensorcast = demo_steps.submit(client, "tensorcast", graph, FORECAST)
        transactions = demo_data.transactions(rng)
        reports = demo_data.late_reports(transactions, rng)
        monitor = demo_steps.watch_arriving(client, transactions.drop("is_fraud"), reports)
        cards, scan = client.get(f"/v1/datasets/{monitor['dataset']}"), client.get(f"/v1/jobs/{monitor['job']}")
        com2, tensorcast = (demo_steps.succeeded(client, job) for job in (com2, tensorcast))
        radar = client.run_job("breachradar", cards["id"], {})
        print()
        _show_breaches(client, cards, scan, radar)
        _show_misuse(client, scan)
        _show_groups(client, graph, com2)
        _show_backtest(tensorcast)
    kept = f"at {settings.url}" if settings.url else f"in {settings.data_dir}, and `cometary serve` shows them"
    print(f"The results are kept {kept}:")
    print(f"  /v1/monitors/{monitor['name']}/cases")
    for job, result in ((radar, "poc-scores"), (com2, "communities"), (tensorcast, "forecasts")):
        print(f"  {job['links'][result]}")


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
    """One of its shops counts for a chain, since BreachRadar can name no more."""
    merchants = breach.merchants
    for row in poc_scores:
        same_place = row["chain"] == breach.chain if row["chain"] else row["merchant"] in merchants
        same_till = row["terminal"] == breach.terminal or None in (row["terminal"], breach.terminal)
        overlaps = row["start"] <= str(breach.end) and row["end"] >= str(breach.start)
        if same_place and same_till and overlaps:
            return row
    return None


def _describe(place: Json) -> str:
    part = "all shops" if place["chain"] else place["terminal"] or "all tills"
    return f"{place['chain'] or place['merchant']}, {part}, {place['start']} to {place['end']}"


def _show_misuse(client: Client, scan: Json) -> None:
    uses = {row["merchant"]: row["use"] for row in client.get(scan["links"]["misused-merchants"])["items"]}
    planted = {demo_data.TESTING_MERCHANT: "thieves test cards", demo_data.CASH_OUT_MERCHANT: "thieves spend"}
    rows = [
        {"planted": f"{merchant}, where {story}", "BreachScan set it aside as": uses.get(merchant, "missed")}
        for merchant, story in planted.items()
    ]
    print_table("Merchants that only look like breaches", rows)
    print(f"Cards that were tested and have had no fraud reported: {scan['summary']['tested_cards']:,}\n")


def _show_groups(client: Client, dataset: Json, job: Json) -> None:
    communities = client.get(job["links"]["communities"])["items"]
    people: dict[int, set[str]] = {community["rank"]: set() for community in communities}
    for member in client.get(job["links"]["members"], page_size=10_000)["items"]:
        if member["role"] not in ("label", "time"):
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


def _show_backtest(job: Json) -> None:
    check = job["summary"]["backtest"]["last_step"]
    came_true = check["precision"]["blend"]
    print(f"Of TensorCast's top {check['k']} pairs for {check['time']}, held out, {came_true:.0%} came true.\n")
