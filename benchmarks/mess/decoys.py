"""The honest merchants that will look breached."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from benchmarks.draws import Ints
from benchmarks.mess.traffic import Traffic

TESTERS, GUESSING_RUNS, RISKY, CASH_OUT = 24, 2, 3, 30


@dataclass(frozen=True)
class Decoys:
    testing: Ints
    guessing: Ints
    risky: Ints
    cash_out: Ints

    @classmethod
    def choose(cls, traffic: Traffic, rng: np.random.Generator) -> Self:
        web = traffic.lasting_stores("web")
        risky = rng.choice(web[10:40], RISKY, replace=False)
        small = rng.choice(web[40:400], TESTERS + GUESSING_RUNS, replace=False)
        others = traffic.lasting_stores("shop", "atm", "web")[:600]
        cash_out = rng.choice(np.setdiff1d(others, [*risky, *small]), CASH_OUT, replace=False)
        return cls(small[:TESTERS], small[TESTERS:], risky, cash_out)

    @property
    def never_breached(self) -> set[int]:
        """A row at one of these is then plainly a false alarm."""
        return {*self.testing.tolist(), *self.guessing.tolist(), *self.risky.tolist()}

    def labels(self) -> dict[int, str]:
        uses = (("cash_out", self.cash_out), ("risky", self.risky), ("testing", [*self.testing, *self.guessing]))
        return {int(store): use for use, stores in uses for store in stores}
