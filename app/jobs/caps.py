"""The operator's caps on numeric parameters, from COMETARY_MAX_PARAMS."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from app.catalog.registry import ALGORITHMS
from app.catalog.shared.params import Params
from app.core.errors import CometaryError, InvalidRequestError
from app.core.settings import PREFIX, Settings
from app.core.tables import Json

SETTING = f"{PREFIX}MAX_PARAMS"


class InvalidCapsError(CometaryError):
    title = "Invalid setting"


@dataclass(frozen=True)
class Caps:
    """Those of one algorithm."""

    highest: dict[str, int | float]
    chosen_when_null: tuple[str, ...]

    def refuse_excess(self, asked: Params) -> None:
        for name, cap in self.highest.items():
            if name in asked.model_fields_set and self._exceeds(name, value := getattr(asked, name)):
                given = "null, which sets no bound" if value is None else f"{value:,}"
                raise InvalidRequestError(
                    f"`params.{name}` is {given}, and this service allows at most {cap:,}. "
                    f"Ask for no more than that, or raise the cap in {SETTING}.",
                    code="over_limit",
                    parameter=f"params.{name}",
                )

    def lowered(self, params: Params) -> Params:
        """Once `refuse_excess` has passed, only defaults can be too high."""
        lower = {name: cap for name, cap in self.highest.items() if self._exceeds(name, getattr(params, name))}
        return params.model_copy(update=lower)

    def narrowed(self, schema: Json) -> Json:
        """The JSON Schema of the parameters, with the ranges and defaults in force."""
        properties = dict(schema["properties"])
        for name, cap in self.highest.items():
            number = _number_in(properties[name]) | {"maximum": cap}
            number.pop("exclusiveMaximum", None)
            kinds = {"anyOf": [number, {"type": "null"}]} if name in self.chosen_when_null else number
            notes = {key: properties[name][key] for key in ("title", "description", "default")}
            properties[name] = kinds | notes | ({"default": cap} if self._exceeds(name, notes["default"]) else {})
        return schema | {"properties": properties}

    def _exceeds(self, name: str, value: float | None) -> bool:
        return name not in self.chosen_when_null if value is None else value > self.highest[name]


def caps_in_force(settings: Settings) -> dict[str, Caps]:
    """By algorithm. Raises if the setting names something that cannot be capped."""
    known = {key for algorithm in ALGORITHMS for name in _numbers(algorithm) for key in (name, f"{algorithm}.{name}")}
    if unknown := sorted(settings.max_params.keys() - known):
        names = ", ".join(sorted(key for key in known if "." not in key))
        raise InvalidCapsError(
            f"{SETTING} names `{unknown[0]}`, which is no algorithm's numeric parameter. "
            f"Write NAME, or ALGORITHM.NAME for an algorithm that has it. The names are {names}."
        )
    return {algorithm: _caps_of(algorithm, settings.max_params) for algorithm in ALGORITHMS}


def _caps_of(algorithm: str, asked: Mapping[str, float]) -> Caps:
    highest = {}
    for name, number in _numbers(algorithm).items():
        key = next((key for key in (f"{algorithm}.{name}", name) if key in asked), None)
        if key is None:
            continue
        if not math.isfinite(asked[key]) or asked[key] < number.get("minimum", 0):
            raise InvalidCapsError(
                f"{SETTING} caps `{key}` at {asked[key]:g}, which no {algorithm} job can keep to. "
                f"Give a finite number of at least {number.get('minimum', 0):g}."
            )
        # A cap never widens the range that the algorithm itself accepts.
        cap = min(asked[key], number.get("maximum", number.get("exclusiveMaximum", math.inf) - 1))
        highest[name] = math.floor(cap) if number["type"] == "integer" else cap
    return Caps(highest, ALGORITHMS[algorithm].params.chosen_when_null)


@cache
def _numbers(algorithm: str) -> dict[str, Json]:
    properties = ALGORITHMS[algorithm].params.model_json_schema()["properties"]
    return {name: number for name, schema in properties.items() if (number := _number_in(schema))}


def _number_in(schema: Json) -> dict[str, Any]:
    """The schema of a number, without its choice of null. Empty for all else, such as `since`, which may be a date."""
    first, *others = (choice for choice in schema.get("anyOf", [schema]) if choice.get("type") != "null")
    return first if not others and first.get("type") in ("integer", "number") else {}
