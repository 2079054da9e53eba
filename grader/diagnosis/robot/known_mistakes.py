"""Known mistakes that may lie on top of a wrong robot, such as millimetres or degrees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from grader.diagnosis.robot.evidence import Evidence
from grader.mistakes.of_the_robot import Editor
from grader.model.arrays import Array
from grader.model.mistake import Mistake

# A changed robot covers these itself.
_OF_ONE_CONSTANT = ("link-missing", "link-sign", "joint-offset")
_RAREST = 1.5  # a rarer mistake is less likely than one more wrong constant
_SCREENING_CASES = 5
_CLEARLY_CLOSER = 0.75  # a mistake that removes less of the error is not what lies on top


@dataclass(frozen=True, eq=False)
class Assumption:
    """The evidence as it looks if the student made these mistakes."""

    mistakes: tuple[Mistake, ...]
    evidence: Evidence
    distance: float  # of the unchanged robot from the student's answers


@dataclass(frozen=True)
class _Choice:
    edits: tuple[int, ...] = ()
    own: tuple[Mistake, ...] = ()  # of the task


class KnownMistakes:
    def __init__(self, evidence: Evidence, own: list[Mistake], takes_q: bool) -> None:
        self._evidence = evidence
        self._own = [mistake for mistake in own if mistake.rarity <= _RAREST]
        self._few = evidence.part(slice(_SCREENING_CASES))
        self._editors = [Editor(case, takes_q) for case in evidence.batches]
        self._edits = self._editors[0].edits

    def assumptions(self) -> Iterator[Assumption]:
        """None but the unit of length, then those that bring the true robot closest."""
        # Other mistakes can look like another unit, so the spec's own is always tried too.
        for choice in dict.fromkeys([self._unit(), _Choice()]):
            distance = float(self._distances(self._predicted([choice.edits]))[0])
            yield self._assumed(choice, distance)
            for width in (3, 1):
                closer = self._closer(choice, distance)[:width]
                if not closer:
                    break
                yield from (self._assumed(choice, distance) for distance, choice in closer)
                distance, choice = closer[0]

    def _predicted(self, rows: Sequence[tuple[int, ...]], own: tuple[Mistake, ...] = ()) -> Array:
        batches = [replace(case, mistakes=frozenset(own)) for case in self._few.batches]
        if rows[0]:
            pairs = zip(self._editors, batches, strict=False)
            batches = [editor.applied(case, np.array(rows)) for editor, case in pairs]
        return self._few.predictions(batches, len(rows))

    def _distances(self, predicted: Array) -> Array:
        return np.asarray(np.abs(self._few.errors(predicted)).mean(axis=(1, 2)))

    def _unit(self) -> _Choice:
        """By the sizes of the entries alone, which other mistakes hardly change."""
        rows = [(index,) for index, edit in enumerate(self._edits) if edit.unit != 1]
        if not rows:
            return _Choice()
        predicted = np.concatenate([self._predicted([()]), self._predicted(rows)])
        floor = 50 * self._few.precision.mean(axis=0)
        sizes, yours = np.abs(predicted).mean(axis=1), np.abs(self._few.yours).mean(axis=0)
        decades = np.nan_to_num(np.abs(np.log10((sizes + floor) / (yours + floor))), nan=1)
        # Roughly, how many entries are off by a factor of ten or more.
        true, *others = np.minimum(decades, 1).sum(axis=1)
        rarities = np.array([self._edits[index].mistake.rarity for (index,) in rows])
        best = int((np.array(others) + 0.01 * rarities).argmin())
        return _Choice(rows[best] if decades[0].max() > 1 and others[best] < true - 0.5 else ())

    def _closer(self, choice: _Choice, distance: float) -> list[tuple[float, _Choice]]:
        rows = [
            tuple(sorted((*choice.edits, index)))
            for index, edit in enumerate(self._edits)
            if edit.mistake.id not in _OF_ONE_CONSTANT
            and edit.unit == 1
            and not edit.of_one_step
            and index not in choice.edits
        ]
        options = [_Choice(row, choice.own) for row in rows]
        distances = self._distances(self._predicted(rows, choice.own)).tolist() if rows else []
        for mistake in self._own:
            options.append(_Choice(choice.edits, (*choice.own, mistake)))
            distances += self._distances(self._predicted([choice.edits], options[-1].own)).tolist()
        ranked = sorted(
            zip(distances, options, strict=True),
            key=lambda pair: (round(np.log(pair[0] + 1e-3), 4), self._rarity(pair[1])),
        )
        distinct: dict[float, tuple[float, _Choice]] = {}
        for closer, option in ranked:
            if closer < _CLEARLY_CLOSER * distance:
                distinct.setdefault(round(np.log(closer + 1e-3), 4), (closer, option))
        return list(distinct.values())

    def _mistakes(self, choice: _Choice) -> tuple[Mistake, ...]:
        return (*(self._edits[index].mistake for index in choice.edits), *choice.own)

    def _rarity(self, choice: _Choice) -> float:
        return sum(mistake.rarity for mistake in self._mistakes(choice))

    def _assumed(self, choice: _Choice, distance: float) -> Assumption:
        batches = [replace(c, mistakes=frozenset(choice.own)) for c in self._evidence.batches]
        if choice.edits:
            pairs = zip(self._editors, batches, strict=True)
            batches = [editor.applied(case, np.array([choice.edits])) for editor, case in pairs]
        unit = float(np.prod([self._edits[index].unit for index in choice.edits]))
        evidence = replace(self._evidence, batches=batches, unit=unit)
        return Assumption(self._mistakes(choice), evidence, distance)
