"""Ranking a shortlist, and checking each ranking against what happened."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from scipy.special import expit

from workers.algorithms.progress import Progress
from workers.algorithms.tensorcast.blend import Blend, LabelledStep, learn_blend
from workers.algorithms.tensorcast.history import Relations, contains
from workers.algorithms.tensorcast.shortlist import Shortlist
from workers.algorithms.tensorcast.top_pairs import ScoredPairs, best_of

RECENCIES = ("short_recency", "long_recency")


@dataclass(frozen=True)
class StepPrecision:
    """How each ranking fared in one step."""

    step: int
    listed: int
    """K, unless fewer pairs could be listed."""
    true_pairs: int
    """All that came true, listed or not."""
    precision: dict[str, float]


@dataclass(frozen=True)
class Ranker:
    k: int
    relations: Relations
    blend: Blend
    recency: str
    """The baseline is tuned too: it has whichever memory did better in the training steps."""

    @classmethod
    def tuned(
        cls, training: Sequence[LabelledStep], upcoming: Shortlist, k: int, relations: Relations, progress: Progress
    ) -> Self:
        blend = learn_blend(training, upcoming, progress)
        rankers = [cls(k, relations, blend, recency) for recency in RECENCIES]
        return max(rankers, key=lambda ranker: sum(ranker._hits(labelled, "recency") for labelled in training))

    def rank(self, shortlist: Shortlist, ranking: str) -> ScoredPairs:
        ending = self.relations == "ending"
        if ranking == "blend":
            strengths = self.blend.log_odds(shortlist)
        else:
            strengths = shortlist.signals[self.recency if ranking == "recency" else ranking]
        keys, scores = best_of(shortlist.keys, -strengths if ending else strengths, self.k)
        if ranking == "blend":
            return ScoredPairs(keys, expit(scores))
        return ScoredPairs(keys, 1 + scores if ending else scores)

    def check(self, step: int, labelled: LabelledStep, true_pairs: int) -> StepPrecision:
        listed = min(self.k, len(labelled.linked))
        rankings = ["blend", "factors", "recency", "popularity", "neighbours"]
        if self.relations == "new":
            rankings.remove("recency")
        if "neighbours" not in labelled.shortlist.signals:
            rankings.remove("neighbours")
        precision = {ranking: self._hits(labelled, ranking) / listed for ranking in rankings if listed}
        return StepPrecision(step, listed, true_pairs, precision)

    def _hits(self, labelled: LabelledStep, ranking: str) -> int:
        came_true = labelled.shortlist.keys[~labelled.linked if self.relations == "ending" else labelled.linked]
        return int(contains(came_true, self.rank(labelled.shortlist, ranking).keys).sum())
