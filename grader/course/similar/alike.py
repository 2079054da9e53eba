"""Finds code that is alike in ways that are rare in the class, without comparing every pair."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grader.course.similar.passages import Hashes

_LEAST_EVIDENCE = 40  # passages that only the two have: about three lines of formulas
# The share of the shorter one's uncommon code that must be in both, by the amount that is. A few
# lines agree by habit unless nearly all do. Several functions do not, whatever else there is.
_EVIDENCE, _LEAST_SHARE = (70, 130, 200), (0.9, 0.6, 0.3)
_LARGEST_RING = 6  # that is found in a small class; in a large one, a tenth of the class
_CLUES = 100  # of a submission's passages, the rarest, by which its candidates are found
_NEIGHBOURS = 8  # among the many who may share a clue
_CANDIDATES = 8  # that a submission is compared with


class Alike(NamedTuple):
    first: int
    second: int
    share: float  # of the shorter one's uncommon code


class CodeIndex:
    """Who has each passage. A passage weighs 1 where two have it, and less where more do."""

    def __init__(self, fingerprints: Sequence[Hashes], starter: Hashes) -> None:
        own = [np.setdiff1d(hashes, starter, assume_unique=True) for hashes in fingerprints]
        sizes = [len(hashes) for hashes in own]
        self._hashes, which, self._holders = np.unique(
            np.concatenate([starter[:0], *own]), return_inverse=True, return_counts=True
        )
        self._passages = np.split(which, np.cumsum(sizes)[:-1]) if own else []
        size = max(3, sum(map(bool, sizes)))
        most_holders = max(2, min(size / 2, max(_LARGEST_RING, size / 10)))
        rarity = np.log(size / np.maximum(self._holders, 2)) / np.log(size / 2)
        self._weights = np.where(self._holders <= most_holders, rarity, 0.0)
        self._totals = [float(self._weights[passages].sum()) for passages in self._passages]

    def candidates(self) -> list[tuple[int, int]]:
        """The pairs that are worth comparing: at most `_CANDIDATES` times the size of the class."""
        clues = [self._clues(passages) for passages in self._passages]
        owners: dict[int, list[int]] = defaultdict(list)
        # In this order, those who share the most stand side by side among a clue's owners.
        order = sorted(range(len(clues)), key=clues.__getitem__)
        pairs = set()
        for index in order:
            votes: Counter[int] = Counter()
            for clue in clues[index]:
                votes.update(owners[clue][: -_NEIGHBOURS - 1 : -1])
                owners[clue].append(index)
            for other, _ in votes.most_common(_CANDIDATES):
                pairs.add((min(index, other), max(index, other)))
        return sorted(pairs)

    def _clues(self, passages: NDArray[np.intp]) -> list[int]:
        """The rarest of those that someone else has too; none where all would prove nothing."""
        shared = passages[(self._holders[passages] > 1) & (self._weights[passages] > 0)]
        if self._weights[shared].sum() < _LEAST_EVIDENCE:
            return []
        rarest: list[int] = shared[np.argsort(self._holders[shared], kind="stable")].tolist()
        return rarest[:_CLUES]

    def alike(self) -> Iterator[Alike]:
        for first, second in self.candidates():
            evidence = float(self._weights[self._shared(first, second)].sum())
            share = evidence / min(self._totals[first], self._totals[second])
            least_share = np.interp(evidence, _EVIDENCE, _LEAST_SHARE)
            if evidence >= _LEAST_EVIDENCE and share >= least_share:
                yield Alike(first, second, share)

    def resemblance(self, first: int, second: int) -> float:
        """The share of their passages, common ones too, that both have."""
        both = len(self._shared(first, second))
        return both / max(1, len(self._passages[first]) + len(self._passages[second]) - both)

    def uncommon_in_both(self, first: int, second: int) -> Hashes:
        shared = self._shared(first, second)
        return self._hashes[shared[self._weights[shared] > 0]]

    def _shared(self, first: int, second: int) -> NDArray[np.intp]:
        return np.intersect1d(self._passages[first], self._passages[second], assume_unique=True)
