"""Deleting a dataset. It reaches into monitors and jobs, which build on datasets, and so stands above all three."""

from app.datasets import service as datasets
from app.jobs import service as jobs
from app.monitors import service as monitors
from app.web.routing import BackendDep, CallerDep, v1_router

router = v1_router("datasets", "/datasets")


@router.delete("/{dataset_id}", status_code=204)
def delete_dataset(backend: BackendDep, caller: CallerDep, dataset_id: str) -> None:
    """Remove a dataset with its files, jobs and results. Refused while a monitor watches it."""
    with backend.database.write() as session:
        dataset = datasets.get(session, dataset_id, lock=True)
        monitors.refuse_if_watched(session, dataset)
        jobs.delete_of_dataset(session, backend.storage, dataset)
        datasets.delete(session, backend, caller, dataset)
