"""What a factorisation can be asked for."""

from dataclasses import dataclass

from workers.algorithms.faststep.reconstruction import GRID


@dataclass(frozen=True)
class FastStepOptions:
    rank: int = 10
    tau: int = 20
    max_iterations: int = 500
    tolerance: float = 2e-3
    capped_loss: bool = True
    cells_per_edge: int = 8
    seed: int = 0

    def __post_init__(self) -> None:
        if min(self.rank, self.max_iterations, self.cells_per_edge) < 1:
            raise ValueError("`rank`, `max_iterations` and `cells_per_edge` must be at least 1.")
        if not 0 < self.tau < GRID:
            raise ValueError(f"`tau` must lie between 0 and {GRID}, where products are exact.")
