"""`cometary run`: one file, one algorithm, one result."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from app.cli.client import Client, Json, connect
from app.cli.terminal import CommandError, notes, print_table
from app.core.settings import Settings

FORMAT_OF_SUFFIX = {".csv": "csv", ".parquet": "parquet", ".ndjson": "ndjson", ".jsonl": "ndjson", ".json": "json"}
SHOWN_ROWS = 20
ALSO_FOUND = {"misused-merchants": "Merchants set aside as no breach", "tested-cards": "Cards that thieves tested"}


@dataclass(frozen=True)
class RunOptions:
    algorithm: str
    file: Path
    upload_options: list[str]
    params: list[str]
    fraud_reports: Path | None
    result: str | None
    output: Path | None


def upload_and_run(settings: Settings, options: RunOptions) -> None:
    """All that can be refused is refused before the upload, which may be long."""
    upload_options, given = _pairs(options.upload_options), _pairs(options.params)
    if options.output is not None:
        _check_output(options.output)
    with connect(settings) as client:
        offered = {algorithm["name"]: algorithm for algorithm in client.get("/v1/algorithms")["items"]}
        algorithm = offered[_one_of(offered, options.algorithm, "algorithm")]
        result = _one_of(algorithm["results"], options.result or algorithm["results"][0], "result")
        params = parse_params(given, algorithm["params"]["properties"])

        dataset = client.upload("/v1/datasets", options.file, [("kind", algorithm["dataset_kind"]), *upload_options])
        if options.fraud_reports is not None:
            client.upload(f"/v1/datasets/{dataset['id']}/fraud-reports", options.fraud_reports, [])
        job = client.run_job(options.algorithm, dataset["id"], params)
        if options.output is None:
            _show(client, job, result)
        else:
            _save(client, job["links"][result], options.output)
            notes.print(f"Wrote the {result} of job {job['id']} to {options.output}.")


def _pairs(arguments: list[str]) -> list[tuple[str, str]]:
    for argument in arguments:
        if "=" not in argument:
            raise CommandError(f"Write `{argument}` as NAME=VALUE.")
    return [(name, value) for name, _, value in (argument.partition("=") for argument in arguments)]


def _one_of(known: Iterable[str], name: str, what: str) -> str:
    if name not in known:
        raise CommandError(f"Unknown {what} `{name}`. Choose from {', '.join(known)}.")
    return name


def _check_output(output: Path) -> None:
    _one_of(FORMAT_OF_SUFFIX, output.suffix.lower(), "ending of --output")
    if not output.parent.is_dir():
        raise CommandError(f"The folder {output.parent} of --output does not exist.")


def parse_params(given: list[tuple[str, str]], schemas: Json) -> Json:
    """The service reads numbers from text itself, so only null and lists need work. A list is repeated, or JSON."""
    params: Json = {}
    for name, text in given:
        schema = schemas[_one_of(schemas, name, "parameter")]
        if text == "null":
            params[name] = None
        elif any(choice.get("type") == "array" for choice in schema.get("anyOf", [schema])):
            params[name] = [*(params.get(name) or ()), *_list_items(text)]
        else:
            params[name] = text
    return params


def _list_items(text: str) -> list[Any]:
    try:
        parsed = json.loads(text)
    except ValueError:
        return [text]
    return parsed if isinstance(parsed, list) else [text]


def _show(client: Client, job: Json, result: str) -> None:
    page = client.get(job["links"][result], page_size=SHOWN_ROWS)
    rows = [{name: value for name, value in item.items() if name != "details"} for item in page["items"]]
    print_table(f"{result} of job {job['id']}", map(_one_place_column, rows) if result == "poc-scores" else rows)
    if page["next_page_token"]:
        notes.print(f"These are the first {len(rows)} of {page['total']:,}. --output FILE writes them all.")
    for name, what in ALSO_FOUND.items():
        if result == "poc-scores" and (count := job["summary"].get(name.replace("-", "_"))):
            notes.print(f"{what}: {count:,}. --result {name} lists them.")


def _one_place_column(row: Json) -> Json:
    """Four columns of names, mostly empty, would not fit a terminal."""
    names = [row.pop(level, None) for level in ("merchant", "terminal", "chain", "processor")]
    first = {"rank": row.pop("rank"), "level": row.pop("level", None), "place": [name for name in names if name]}
    delay = row.pop("median_delay_days", None)
    return first | row | {"delay": None if delay is None else round(delay)}


def _save(client: Client, link: str, output: Path) -> None:
    """An interrupted download leaves any earlier file as it was."""
    form = FORMAT_OF_SUFFIX[output.suffix.lower()]
    draft = output.with_name(f".{output.name}.partial")
    try:
        with draft.open("wb") as file:
            file.writelines(
                _as_array(client.download(link, "ndjson")) if form == "json" else client.download(link, form)
            )
        draft.replace(output)
    finally:
        draft.unlink(missing_ok=True)


def _as_array(lines: Iterable[bytes]) -> Iterable[bytes]:
    yield b"["
    held = b""
    for chunk in lines:
        yield held.replace(b"\n", b",\n")
        held = chunk
    yield held.removesuffix(b"\n").replace(b"\n", b",\n") + b"]\n"
