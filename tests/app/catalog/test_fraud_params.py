import pytest
from pydantic import ValidationError

from app.catalog.breachradar import BreachRadarParams
from app.catalog.breachscan import BreachScanParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts


def facts(*places, time_kind="instant", undated=False):
    return DatasetFacts("transactions", frozenset({"card", "time", *places}), time_kind, has_undated_fraud=undated)


@pytest.mark.parametrize(
    ("places", "level"),
    [(["merchant", "terminal"], "terminal"), (["terminal"], "terminal"), (["merchant"], "merchant")],
)
def test_a_location_is_a_week_at_the_finest_place(places, level):
    params = BreachRadarParams().resolve(facts(*places))
    assert (params.level, params.bucket) == (level, "week")


def test_steps_have_no_bucket():
    assert BreachRadarParams().resolve(facts("merchant", time_kind="step")).bucket is None


def test_a_level_without_its_column_is_refused_with_the_remedy():
    with pytest.raises(InvalidRequestError, match="level=merchant"):
        BreachRadarParams(level="terminal").resolve(facts("merchant"))


@pytest.mark.parametrize("model", [BreachRadarParams, BreachScanParams])
def test_until_is_refused_on_undated_fraud(model):
    with pytest.raises(InvalidRequestError, match="no time"):
        model(until="2025-01-06").resolve(facts("merchant", undated=True))


@pytest.mark.parametrize(
    ("model", "name", "value"),
    [
        (BreachRadarParams, "alpha", 0),
        (BreachRadarParams, "beta", float("nan")),
        (BreachRadarParams, "min_fraud_cards", 0),
        (BreachRadarParams, "max_window_days", 30),
        (BreachScanParams, "max_window_days", 0),
        (BreachScanParams, "lookback_days", 0),
        (BreachScanParams, "reissue_cost", -1),
        (BreachScanParams, "reissue_rule", "always"),
    ],
)
def test_a_bad_parameter_is_named(model, name, value):
    with pytest.raises(ValidationError, match=name):
        model(**{name: value})
