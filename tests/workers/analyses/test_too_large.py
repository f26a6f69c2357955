import pytest

from app.catalog.registry import ALGORITHMS
from app.core.errors import InvalidRequestError
from tests.graph_runs import graph_snapshot, pairs
from workers.algorithms.progress import unreported
from workers.analyses.contract import analysis_of


@pytest.mark.parametrize(("algorithm", "guarded"), [("com2", "tensor"), ("hycom", "hycom.graph")])
def test_data_past_32_bits_is_refused_in_words_for_the_client(monkeypatch, algorithm, guarded):
    monkeypatch.setattr(f"workers.algorithms.{guarded}.LARGEST_COUNT", 2)
    dataset = graph_snapshot(pairs("ab bc ca"))

    with pytest.raises(InvalidRequestError, match=r"takes at most .* Use less data"):
        analysis_of(algorithm)(dataset, ALGORITHMS[algorithm].params().resolve(dataset.facts), unreported)
