"""Grades the mutants of a subject, and judges what the grader said of each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from benchmarks.mutants.claims import doubts_about_edit, false_claims, wrong_neighbours
from benchmarks.mutants.controls import controls_of
from benchmarks.mutants.drawing import Drawer
from benchmarks.mutants.edits import SEARCHED, UNSEARCHED
from benchmarks.mutants.mutant import Mutant
from benchmarks.mutants.recovery import RECOVERED, changes_of, recovery
from benchmarks.mutants.subjects import Subject
from grader.grading import Grader
from grader.keys.build import build_key
from grader.model.key import Key
from grader.model.result import ExerciseResult

# Each section's share of the count of mutants.
SECTIONS = {"constants": 1.0, "edit": 1.0, "unsearched": 0.4, "several": 0.25, "controls": 0.4}
MOST_LINES = 3
PRACTICE_EVERY = 5  # of this many mutants, one is graded with the practice Key as well


@dataclass(frozen=True, kw_only=True)
class Trial:
    section: str
    mutant: Mutant
    result: ExerciseResult
    outcome: str
    hit: bool
    false: list[str]
    doubts: list[str]
    practice: ExerciseResult | None

    @property
    def practice_differs(self) -> bool:
        return self.practice is not None and _hints(self.practice) != _hints(self.result)


def _hints(result: ExerciseResult) -> tuple[list[str], list[str]]:
    return sorted(result.mistakes), sorted(result.suspect_lines)


class Bench:
    """One subject's Keys, and the one Grader that serves them all."""

    def __init__(self, subject: Subject, seed: str, grader: Grader) -> None:
        self.subject, self.seed, self.grader = subject, seed, grader
        self.dropped: Counter[str] = Counter()
        self._keys: dict[tuple[str, bool], Key] = {}

    def trials(self, section: str, count: int, tasks: Collection[str] = ()) -> Iterator[Trial]:
        """`count` is the number of wrong constants, and the other sections have their share."""
        wanted, made = max(1, round(count * SECTIONS[section])), 0
        drawer = Drawer(self.subject, f"{self.seed} {section}")
        for mutant in self._mutants(section, drawer):
            if tasks and mutant.task not in tasks:
                continue
            # Alone in its Key, an exercise cannot pass the explaining on to the one it follows.
            alone = section == "constants"
            result = self._grade(mutant, mutant.exercise, alone=alone)
            if section != "controls" and result.status != "wrong":
                self.dropped["still pass" if result.status == "passed" else "raise"] += 1
                continue
            practice = None
            form_only = self.subject.practice_key[mutant.exercise].question.form_only
            if made % PRACTICE_EVERY == 0 and not form_only:
                practice = self._grade(mutant, mutant.exercise, alone=alone, practice=True)
            yield self._judged(section, mutant, result, practice)
            made += 1
            if made == wanted:
                break
        self.dropped["raise"] += drawer.raised

    def _mutants(self, section: str, drawer: Drawer) -> Iterator[Mutant]:
        if section == "constants":
            return drawer.wrong_constants()
        if section == "several":
            return drawer.several_edits()
        if section == "controls":
            return controls_of(self.subject, self.seed)
        return drawer.single_edits(SEARCHED if section == "edit" else UNSEARCHED)

    def _grade(
        self, mutant: Mutant, exercise: str, *, alone: bool = False, practice: bool = False
    ) -> ExerciseResult:
        which = (exercise if alone else "", practice)
        if which not in self._keys:
            assignment = self.subject.assignment
            kept = [each for each in assignment.exercises if not alone or each.name == exercise]
            assignment = replace(assignment, exercises=tuple(kept))
            self._keys[which] = build_key(assignment, None if practice else self.seed)
        self.grader.key = self._keys[which]
        files = {name: text.encode() for name, text in mutant.files.items()}
        result = self.grader.grade(files, "mutant", only=[exercise])
        return next(each for each in result.exercises if each.name == exercise)

    def _judged(
        self, section: str, mutant: Mutant, result: ExerciseResult, practice: ExerciseResult | None
    ) -> Trial:
        doubts: list[str] = []
        if section == "controls":
            false = [*result.mistakes, *result.suspect_lines]
            false += [change.id for change in changes_of(result)]
            if (result.status == "passed") == bool(mutant.mutations):
                false.append(f"graded as {result.status}")
            outcome, hit = "named" if false else "left unnamed", not false
        elif section == "constants":
            false = false_claims(mutant, result, of_constants=True)
            outcome = recovery(mutant, result)
            hit = outcome in RECOVERED
            if outcome in ("other explanation", "unconfirmed"):
                doubts.append("not the constants that were changed")
        else:
            false = false_claims(mutant, result, of_constants=False)
            doubts = doubts_about_edit(mutant, result)
            outcome = _lines_outcome(mutant, self._lines_shown(mutant, result))
            hit = outcome in ("true line", "some true lines")
        return Trial(
            section=section,
            mutant=mutant,
            result=result,
            outcome=outcome,
            hit=hit,
            false=false,
            doubts=doubts,
            practice=practice,
        )

    def _lines_shown(self, mutant: Mutant, result: ExerciseResult) -> set[str]:
        """Where the feedback only sends the student to another function, the lines given there."""
        lines = set(result.suspect_lines)
        if not lines and "follows-from" in result.mistakes:
            for name in wrong_neighbours(mutant):
                lines.update(self._grade(mutant, name).suspect_lines)
        return lines


def _lines_outcome(mutant: Mutant, lines: set[str]) -> str:
    if not lines:
        return "no line"
    if len(lines) > MOST_LINES:
        return "too many lines"
    found = [bool(mutation.places & lines) for mutation in mutant.mutations]
    if all(found):
        return "true line"
    return "some true lines" if any(found) else "other lines"


def run(
    subjects: list[Subject],
    sections: Collection[str],
    count: int,
    seed: str,
    dropped: Counter[str],
    tasks: Collection[str] = (),
) -> Iterator[Trial]:
    """The trials, as they are graded. `dropped` is updated with the mutants that gave none."""
    for subject in subjects:
        if tasks and not set(tasks) & set(subject.tasks.values()):
            continue
        with Grader(subject.practice_key) as grader:
            bench = Bench(subject, seed, grader)
            for section in sections:
                yield from bench.trials(section, count, tasks)
            dropped.update(bench.dropped)
