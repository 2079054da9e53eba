"""Seeded streams of mutants, each of whose mutations changes the exercise's answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from benchmarks.mutants.constants import UNITS, Constant, constants_of, spoil
from benchmarks.mutants.edits import SEARCHED, edits_of
from benchmarks.mutants.mutant import Mutant, Mutation, Source
from benchmarks.mutants.subjects import Subject, same

DRAWS = 400  # a stream ends after this many, so that one with nothing to give ends too
TRIES = 12  # edits of one kind that are tried for one that the exercise runs
SECRET_TOLERANCE = 1e-3  # the practice Key holds none for an answer that never varies


class Drawer:
    """Draws the mutants of one subject, and counts those that it drops because they raise."""

    def __init__(self, subject: Subject, seed: str) -> None:
        self.subject = subject
        self.random = Random(f"{seed} {subject.name}")
        self.raised = 0

    def wrong_constants(self) -> Iterator[Mutant]:
        """One, two and three wrong constants in turn, over the exercises in turn."""
        constants = constants_of(self.subject)
        if not constants:
            return
        exercises = self._in_turn(list(self.subject.tasks))
        felt: dict[str, list[Constant]] = {}
        seen: set[tuple[str, frozenset[Mutation]]] = set()
        for count in islice(self._in_turn([1, 2, 3]), DRAWS):
            exercise = next(exercises)
            if exercise not in felt:
                felt[exercise] = [each for each in constants if self._is_felt(each, exercise)]
            chosen = self._weighted_sample(felt[exercise], count)
            mutations = [spoil(each, constants, self.random) for each in chosen]
            if not mutations or (exercise, frozenset(mutations)) in seen:
                continue
            seen.add((exercise, frozenset(mutations)))
            mutant = Mutant(self.subject, exercise, mutations)
            if mutant.task == "write_urdf" or self._all_matter(mutant):
                yield mutant

    def single_edits(self, kinds: Sequence[str]) -> Iterator[Mutant]:
        """The kinds in turn, so that the commonest syntax does not crowd out the rest."""
        edits = self._edits()
        if not edits:
            return
        exercises = self._in_turn(self.subject.functions)
        for kind in islice(self._in_turn(kinds), DRAWS):
            exercise = next(exercises)
            if edit := self._take_effective(edits, kind, exercise):
                yield Mutant(self.subject, exercise, [edit])

    def several_edits(self) -> Iterator[Mutant]:
        """Two or three edits of the searched kinds, on different lines."""
        edits = self._edits()
        if not edits:
            return
        exercises = self._in_turn(self.subject.functions)
        for count in islice(self._in_turn([2, 3]), DRAWS):
            exercise = next(exercises)
            chosen: list[Mutation] = []
            for kind in self.random.sample(SEARCHED, len(SEARCHED)):
                edit = self._take_effective(edits, kind, exercise)
                if edit and all(edit.places != other.places for other in chosen):
                    chosen.append(edit)
                if len(chosen) == count:
                    mutant = Mutant(self.subject, exercise, chosen)
                    if self._all_matter(mutant):
                        yield mutant
                    break

    def _in_turn(self, items: Sequence[str] | Sequence[int]) -> Iterator:
        """Each item once, in a new order every time round."""
        while True:
            yield from self.random.sample(items, len(items))

    def _weighted_sample(self, constants: list[Constant], count: int) -> list[Constant]:
        ranked = sorted(constants, key=lambda each: self.random.expovariate(each.weight))
        return ranked[:count]

    def _edits(self) -> list[Mutation]:
        files = self.subject.files
        sources = [Source(name, text) for name, text in files.items() if name.endswith(".py")]
        return [edit for source in sources for edit in edits_of(source)]

    def _take_effective(self, edits: list[Mutation], kind: str, exercise: str) -> Mutation | None:
        candidates = [edit for edit in edits if edit.kind == kind]
        for edit in self.random.sample(candidates, min(TRIES, len(candidates))):
            if self._all_matter(Mutant(self.subject, exercise, [edit])):
                edits.remove(edit)
                return edit
        return None

    def _is_felt(self, constant: Constant, exercise: str) -> bool:
        if exercise.endswith(".urdf") or constant.file.endswith(".urdf"):
            return constant.file == exercise
        nudge = Mutation(
            kind="nudge",
            file=constant.file,
            start=constant.end,
            end=constant.end,
            text=f" + {0.1 / UNITS[constant.unit]}",
            lines=(constant.line,),
        )
        return self._all_matter(Mutant(self.subject, exercise, [nudge]))

    def _all_matter(self, mutant: Mutant) -> bool:
        """Whether the mutant runs, and each mutation moves an answer by more than the tolerance."""
        subject, exercise = mutant.subject, mutant.exercise
        right = subject.right_answers(exercise)
        question = subject.practice_key[exercise].question
        tolerance = SECRET_TOLERANCE if question.form_only else question.cases.tolerance.max()
        try:
            answers = subject.answers(mutant.files, exercise)
            if same(answers, right, tolerance):
                return False
            for left_out in mutant.mutations:
                rest = [each for each in mutant.mutations if each is not left_out]
                files = Mutant(subject, exercise, rest).files
                if rest and same(answers, subject.answers(files, exercise), tolerance):
                    return False
        except SyntaxError:
            return False
        except Exception:
            self.raised += 1
            return False
        return True
