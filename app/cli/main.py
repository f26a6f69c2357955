"""The `cometary` command. Each subcommand imports its code when called, so that `--help` answers at once."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from app import RELEASE
from app.cli.terminal import CommandError, printable
from app.core.startup import frozen_gc
from app.datasets.roles import ROLES

if TYPE_CHECKING:
    from app.core.settings import Settings

cli = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
keys_cli = typer.Typer(no_args_is_help=True, help="Manage API keys.")
cli.add_typer(keys_cli, name="keys")

DataDir = Annotated[Path | None, typer.Option(help="Overrides COMETARY_DATA_DIR, which is .cometary by default.")]
Concurrency = Annotated[int, typer.Option(min=1, help="How many jobs may run at once.")]
COLUMN_HELP = (
    f"By header or position. A graph has {', '.join(ROLES['graph'])}; "
    f"transactions have {', '.join(ROLES['transactions'])}."
)


def _settings(data_dir: Path | None) -> "Settings":
    from pydantic import ValidationError
    from pydantic_settings import SettingsError

    from app.core.settings import PREFIX, Settings

    try:
        return Settings() if data_dir is None else Settings(data_dir=data_dir)
    except ValidationError as error:
        faults = (f"{PREFIX}{str(fault['loc'][0]).upper()}: {fault['msg']}" for fault in error.errors())
        raise CommandError("; ".join(faults).replace("Value error, ", "")) from None
    except SettingsError:  # Only this setting is parsed before it is validated.
        raise CommandError(f'{PREFIX}MAX_PARAMS: give JSON, such as {{"rank": 50}}') from None


def _print_release(asked: bool) -> None:
    if asked:
        print(RELEASE)
        raise typer.Exit


@cli.callback()
def cometary(
    version: Annotated[bool, typer.Option("--version", callback=_print_release, help="Print the release.")] = False,
) -> None:
    """Find where cards were stolen, find communities in graphs, and forecast links."""


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    data_dir: DataDir = None,
    concurrency: Concurrency = 1,
) -> None:
    """Migrate the database and serve the API and dashboard. Without COMETARY_BROKER_URL, also run the workers."""
    with frozen_gc():
        from app.cli import processes

    processes.serve(_settings(data_dir), host, port, concurrency)


@cli.command()
def worker(
    queue: Annotated[list[str] | None, typer.Option(help="uploads, monitors or jobs. All by default.")] = None,
    concurrency: Concurrency = 1,
    check: Annotated[bool, typer.Option("--check", help="Only ask whether a worker is alive on this host.")] = False,
    data_dir: DataDir = None,
) -> None:
    """Read uploads and run jobs, with a process for each queue."""
    with frozen_gc():
        from app.cli import processes

    if check:
        processes.check_worker(_settings(data_dir))
    else:
        processes.work(_settings(data_dir), queue, concurrency)


@cli.command()
def migrate(data_dir: DataDir = None) -> None:
    """Bring the database to this release's schema."""
    from app.cli import processes

    processes.migrated_database(_settings(data_dir))
    print("The database is up to date.")


@cli.command()
def run(
    algorithm: Annotated[str, typer.Argument(help="Such as breachscan or com2.")],
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A graph, or card transactions.")],
    column: Annotated[list[str] | None, typer.Option(metavar="ROLE=COLUMN", help=COLUMN_HELP)] = None,
    option: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="Such as directed=false.")] = None,
    param: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="For the algorithm.")] = None,
    fraud_reports: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="Cards that met fraud.")
    ] = None,
    result: Annotated[str | None, typer.Option(help="Another list than the main one, such as members.")] = None,
    output: Annotated[
        Path | None, typer.Option(dir_okay=False, help="A .csv, .parquet, .ndjson or .json file.")
    ] = None,
    data_dir: DataDir = None,
) -> None:
    """Upload a file, run an algorithm on it, and print or write the result."""
    from app.cli.run import RunOptions, upload_and_run

    options = RunOptions(
        algorithm, file, [*(column or ()), *(option or ())], param or [], fraud_reports, result, output
    )
    upload_and_run(_settings(data_dir), options)


@cli.command()
def demo(data_dir: DataDir = None) -> None:
    """Find planted breaches and communities in simulated data, and print them beside the truth."""
    from app.cli.demo import run_demo

    run_demo(_settings(data_dir))


@cli.command()
def hash_cards(
    file: Annotated[typer.FileText, typer.Argument(encoding="utf-8-sig", help="One number a line.")] = "-",  # type: ignore[assignment]
    data_dir: DataDir = None,
    as_written: Annotated[
        bool, typer.Option("--as-written", help="Hash what is attached to a number too, as earlier releases did.")
    ] = False,
) -> None:
    """Print the hash under which each card number is stored, line for line."""
    from app.cli.hash_cards import print_hashes

    print_hashes(_settings(data_dir), file, as_written=as_written)


@keys_cli.command("create")
def create_key(
    scope: Annotated[Literal["read", "write"], typer.Option(help="A read key can only GET.")] = "write",
    name: Annotated[str, typer.Option(help="What the key is for.")] = "",
    data_dir: DataDir = None,
) -> None:
    """Make a key and print it. It cannot be shown again."""
    from app.cli import keys

    keys.create(_settings(data_dir), name, scope)


@keys_cli.command("list")
def list_keys(data_dir: DataDir = None) -> None:
    """List the keys by id."""
    from app.cli import keys

    keys.list_all(_settings(data_dir))


@keys_cli.command("revoke")
def revoke_key(key_id: Annotated[str, typer.Argument(metavar="ID")], data_dir: DataDir = None) -> None:
    """Stop a key from working, at once."""
    from app.cli import keys

    keys.revoke(_settings(data_dir), key_id)


@keys_cli.command("link")
def print_link(
    key: Annotated[str | None, typer.Option(metavar="ID", help="Sign in as this key, not the service's own.")] = None,
    url: Annotated[str | None, typer.Option(help="Overrides COMETARY_URL, or http://127.0.0.1:8000.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Print a link that signs in to the dashboard, once and within ten minutes."""
    from app.cli import keys

    keys.link(_settings(data_dir), key, url)


def main() -> None:
    try:
        cli()
    except (CommandError, OSError) as error:
        sys.exit(f"Error: {printable(str(error))}")
