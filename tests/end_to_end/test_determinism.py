"""Every algorithm gives the same result on one thread, which only a new process can be held to."""

import pytest

from app.catalog.registry import ALGORITHMS
from tests.deployment import Deployment
from tests.planted_breaches import plant
from tests.service.samples import GROUPS

SAMPLES = {"graph": GROUPS.rows(), "transactions": plant().transactions}


@pytest.fixture(scope="session")
def on_one_thread(tmp_path_factory):
    """Each algorithm's results for the samples in another order, sent in two parts to a service on one thread."""
    with pytest.MonkeyPatch.context() as patch, Deployment("embedded", tmp_path_factory.mktemp("single")) as service:
        patch.setenv("NUMBA_NUM_THREADS", "1")
        patch.setenv("POLARS_MAX_THREADS", "1")
        api, datasets = service.start().api, {}
        for kind, rows in SAMPLES.items():
            shuffled = rows.sample(fraction=1, shuffle=True, seed=1)
            datasets[kind] = api.upload(kind, shuffled.head(1000))
            api.append(datasets[kind], "parts", shuffled.tail(-1000))
        return {name: api.results(api.run(name, datasets[each.dataset_kind])) for name, each in ALGORITHMS.items()}


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_the_result_depends_on_neither_order_nor_threads_nor_database(api, on_one_thread, algorithm):
    dataset = api.upload(algorithm.dataset_kind, SAMPLES[algorithm.dataset_kind])
    job = api.run(algorithm.name, dataset)
    results = api.results(job)

    assert all(rows for name, rows in results.items() if name not in ("misused-merchants", "tested-cards"))
    assert results == on_one_thread[algorithm.name]
    assert api.results(api.run(algorithm.name, dataset, **job["params"])) == results
