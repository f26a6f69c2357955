from dataclasses import asdict

import pytest
from pydantic import ValidationError

from app.catalog.faststep import FastStepParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from workers.algorithms.faststep.descent import FastStepOptions

PLAIN = DatasetFacts("graph", frozenset({"source", "target"}))


def test_the_defaults_in_force_are_those_of_the_algorithm():
    params = FastStepParams().resolve(PLAIN)
    assert params.model_dump(exclude={"since", "until"}) == asdict(FastStepOptions())
    assert FastStepParams.model_validate_json(params.model_dump_json()).resolve(PLAIN) == params


@pytest.mark.parametrize(
    ("name", "value"),
    [("rank", 0), ("rank", 201), ("tau", 20.5), ("tau", 256), ("max_iterations", 0), ("cells_per_edge", 0)],
)
def test_values_out_of_range_are_refused_by_name(name, value):
    with pytest.raises(ValidationError, match=name):
        FastStepParams(**{name: value})


def test_a_period_needs_a_time_column():
    with pytest.raises(InvalidRequestError, match="since"):
        FastStepParams(since=3).resolve(PLAIN)
