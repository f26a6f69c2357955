"""Creating, finding, appending to and deleting datasets."""

from collections.abc import Collection, Sequence
from datetime import timedelta
from functools import partial

from sqlalchemy import delete as delete_rows
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.backend import Backend
from app.core.caller import Caller, record_action
from app.core.card_numbers import hide_card_numbers
from app.core.card_secret import CardSecret
from app.core.database import Transaction
from app.core.errors import CardSecretError, ConflictError, InvalidRequestError, NotFoundError, Problem
from app.core.paging import Page, PageQuery, newest_first
from app.core.tables import new_id, now
from app.core.work import UNFINISHED
from app.datasets.models import Dataset, Part
from app.datasets.roles import ROLES, TableKind
from app.datasets.schemas import AppendQuery, DatasetQuery, DatasetView, PartView, UploadQuery
from app.datasets.uploads import Upload

# Fraud reports mostly come from another system, so they share only what is true of the dataset as a whole.
INHERITED_BY_REPORTS = ("timezone", "bad_rows")
NEVER_INHERITED = ("filename", "format")
DRY_RUNS_KEPT_FOR = timedelta(hours=1)


def get(session: Session, dataset_id: str, *, lock: bool = False) -> Dataset:
    """To avoid deadlocks, a transaction locks a dataset before any of its monitors, jobs or parts."""
    statement = select(Dataset).filter_by(id=dataset_id)
    dataset = session.scalar(statement.with_for_update(key_share=True) if lock else statement)
    if dataset is None:
        raise NotFoundError(
            "No dataset has that id. It may have been deleted.", api_hint="GET /v1/datasets lists them."
        )
    return dataset


def lock_all(session: Transaction, dataset_ids: Collection[str]) -> None:
    """In one order, so that two transactions never hold one each and wait for the other's."""
    chosen = select(Dataset.id).where(Dataset.id.in_(dataset_ids))
    session.execute(chosen.order_by(Dataset.number).with_for_update(key_share=True))


def get_ready(session: Session, dataset_id: str, *, lock: bool = False) -> Dataset:
    dataset = get(session, dataset_id, lock=lock)
    refuse_if_failed(dataset)
    if dataset.version == 0:
        raise ConflictError(
            "The dataset is still being read. Try again shortly.",
            code="dataset_not_ready",
            api_hint=f"Wait with GET /v1/datasets/{dataset.id}?wait=60.",
        )
    return dataset


def refuse_if_failed(dataset: Dataset) -> None:
    if error := dataset.first_part.error:
        cause = Problem.model_validate(error)
        raise ConflictError(
            f"The dataset's file could not be read, so upload it anew. {cause.message}",
            code="dataset_failed",
            api_hint=cause.detail.removeprefix(cause.message).strip(),
        )


def get_part(session: Session, dataset_id: str, part_id: str) -> Part:
    part = session.scalar(select(Part).filter_by(id=part_id, dataset_id=dataset_id))
    if part is None:
        raise NotFoundError(
            "That dataset has no part with that id.", api_hint=f"GET /v1/datasets/{dataset_id}/parts lists them."
        )
    return part


def page(session: Session, query: PageQuery) -> Page[DatasetView]:
    return newest_first(session, Dataset, query, DatasetView.of)


def page_of_parts(session: Session, dataset_id: str, query: PageQuery) -> Page[PartView]:
    sent = (Part.dataset_id == get(session, dataset_id).id) & ~Part.dry_run
    return newest_first(session, Part, query, PartView.of, sent)


def taken_parts(session: Session, dataset_id: str, version: int) -> Sequence[Part]:
    """The parts with rows that make up one version, oldest first. An empty part's file may hold a row of nulls."""
    taken = select(Part).where(Part.dataset_id == dataset_id, Part.version <= version, Part.rows > 0)
    return session.scalars(taken.order_by(Part.version)).all()


def unread_part_ids(session: Session, dataset_id: str | None = None) -> set[str]:
    unread = select(Part.id).where(Part.status.in_(UNFINISHED))
    return set(session.scalars(unread if dataset_id is None else unread.filter_by(dataset_id=dataset_id)))


def check_roles(kind: TableKind, query: UploadQuery) -> None:
    for role in query.named_columns():
        if role not in ROLES[kind]:
            raise InvalidRequestError(
                f"`{role}` is not a role of {kind}. Its roles are {', '.join(ROLES[kind])}.",
                code="unknown_parameter",
                parameter=role,
            )


def check_card_secret(dataset: Dataset, secret: CardSecret) -> None:
    if dataset.card_secret_fingerprint not in (None, secret.fingerprint):
        state = "has changed" if secret else "is not set"
        raise CardSecretError(
            f"COMETARY_CARD_SECRET {state}, so new cards would not match this dataset's hashed ones. "
            "Restore the secret that it was uploaded under, or start a new dataset."
        )


def check_append(dataset: Dataset, kind: TableKind, query: UploadQuery, secret: CardSecret) -> None:
    """All that can be refused before the file is received."""
    if kind == "fraud_reports" and dataset.kind != "transactions":
        raise InvalidRequestError(
            "Fraud reports go with a dataset of transactions, and this one is a graph.", code="unsuitable_dataset"
        )
    check_roles(kind, query)
    refuse_if_failed(dataset)
    check_card_secret(dataset, secret)


def create(session: Transaction, backend: Backend, caller: Caller, query: DatasetQuery, upload: Upload) -> Dataset:
    dataset = Dataset(
        id=new_id("data"),
        name=_screened(query.kind, query.name) or _filename(query.kind, query, upload) or query.kind,
        kind=query.kind,
        directed=query.directed,
        bipartite=query.bipartite,
        protect_cards=query.kind == "transactions" and query.protect_cards != "off",
    )
    session.add(dataset)
    session.flush()
    part = Part(dataset_id=dataset.id, position=1, kind=query.kind, options={}, digest=upload.digest)
    _queue_part(session, backend, part, query, upload)
    record_action(session, caller, "dataset.created", dataset.id)
    return dataset


def append(
    session: Transaction,
    backend: Backend,
    caller: Caller,
    dataset_id: str,
    kind: TableKind,
    query: AppendQuery,
    upload: Upload,
) -> Part:
    """Returns the earlier part if these same bytes were sent before, unless that one failed or read another sheet."""
    dataset = get(session, dataset_id, lock=True)
    same_bytes = select(Part).where(Part.digest.in_((upload.digest, upload.plain_digest)))
    sent_before = session.scalars(same_bytes.filter_by(dataset_id=dataset.id, kind=kind).order_by(Part.position)).all()
    inherited = {
        name: value
        for name, value in dataset.first_part.options.items()
        if (name in INHERITED_BY_REPORTS if kind == "fraud_reports" else name not in NEVER_INHERITED)
    }
    sheet = _screened(kind, query.sheet) or inherited.get("sheet")
    if earlier := next((part for part in sent_before if sheet in (None, part.options.get("sheet"))), None):
        return earlier
    last = session.scalars(select(func.max(Part.position)).filter_by(dataset_id=dataset.id)).one()
    part = Part(dataset_id=dataset.id, position=last + 1, kind=kind, options=inherited, dry_run=query.dry_run)
    if sent_before:
        part.digest = None if query.dry_run else sent_before[0].digest
    elif not query.dry_run:
        # A dataset of tokens must know a file again under another secret.
        part.digest = upload.plain_digest if dataset.version and not dataset.card_secret_fingerprint else upload.digest
    _queue_part(session, backend, part, query, upload)
    record_action(session, caller, "part.uploaded", part.id)
    return part


def ignored_options(part: Part, query: UploadQuery) -> list[str]:
    """Those in which a request differs from the one that first sent the part."""
    used = part.options | (part.layout["columns"] if part.layout else {})
    asked = _file_options(part.kind, query) | _named_columns(part.kind, query)
    return [
        name
        for name, value in asked.items()
        if name != "filename" and value not in (used.get(name), part.named_columns.get(name))
    ]


def _queue_part(session: Transaction, backend: Backend, part: Part, query: UploadQuery, upload: Upload) -> None:
    part.id, part.queue, part.size = upload.part_id, "uploads", upload.size
    part.encryption = upload.encryption.model_dump() if upload.encryption else None
    part.named_columns = _named_columns(part.kind, query)
    part.options = part.options | _file_options(part.kind, query) | {"filename": _filename(part.kind, query, upload)}
    session.after_commit(upload.hand_over)
    backend.queue.add(session, part)


def _screened(kind: TableKind, name: str | None) -> str | None:
    """The reader finds a column or a sheet by its screened name too."""
    return hide_card_numbers(name) if name and kind != "graph" else name


def _named_columns(kind: TableKind, query: UploadQuery) -> dict[str, list[str | None]]:
    return {role: [_screened(kind, name) for name in names] for role, names in query.named_columns().items()}


def _file_options(kind: TableKind, query: UploadQuery) -> dict[str, object]:
    options = query.file_options()
    return {name: _screened(kind, value) if isinstance(value, str) else value for name, value in options.items()}


def _filename(kind: TableKind, query: UploadQuery, upload: Upload) -> str | None:
    name = query.filename or upload.filename
    return hide_card_numbers(name, of_any_issuer=True) if name and kind != "graph" else name


def forget_old_dry_runs(session: Transaction) -> None:
    session.execute(delete_rows(Part).where(Part.dry_run, Part.finished_at < now() - DRY_RUNS_KEPT_FOR))


def delete(session: Transaction, backend: Backend, caller: Caller, dataset: Dataset) -> None:
    for part_id in session.scalars(select(Part.id).filter_by(dataset_id=dataset.id)):
        session.after_commit(partial(backend.storage.remove_part, part_id))
    session.delete(dataset)
    record_action(session, caller, "dataset.deleted", dataset.id)
