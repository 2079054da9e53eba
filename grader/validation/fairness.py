"""Whether some variants are easier than others, and whether they differ at all."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.compare.display import listing
from grader.model.key import Key, Question
from grader.spec.assignment import Assignment, Exercise
from grader.tasks.api import Unsuitable
from grader.tasks.builtin.singular_cases import families
from grader.validation.finding import Finding

_LISTED = 8
_QUICK_SEARCH = 4  # joints; a longer arm's families are searched only where an exercise needs them
_MOST_ENTRIES_SAVED = 0.25  # one chain is seldom exactly as long to write down as another


@dataclass(frozen=True)
class Measure:
    """A count that is smaller where there is less to do."""

    subject: str  # such as 'robot "arm"'
    noun: str
    slack: float = 0.0  # the share by which it may fall short


@dataclass(frozen=True)
class Profile:
    counts: Mapping[Measure, int]
    answers: bytes  # equal where one solution earns full marks in both


def some_variants(assignment: Assignment, numbers: Sequence[int]) -> str:
    """The first with its values, and the others by number."""
    first, *others = numbers
    label = assignment.variation.label(first)
    if len(others) > _LISTED:
        return f"{label} and {len(others)} others"
    return listing([label, *map(str, others)])


def profile_of(assignment: Assignment, key: Key) -> Profile:
    counts: dict[Measure, int] = {}
    answers = []
    for exercise in assignment.exercises:
        question = key[exercise.name].question
        counts.update(_of_robot(exercise))
        counts.update(_of_answer(exercise, question))
        answers.append(_answer_of(exercise, question))
    return Profile(counts, b"".join(answers))


def _answer_of(exercise: Exercise, question: Question) -> bytes:
    robot = exercise.setup.robot
    if exercise.is_answer and exercise.args and robot and robot.model:
        return repr(robot.model.steps).encode()  # a formula can name the lengths
    return repr(question.cases.inputs).encode() + question.cases.expected.tobytes()


def _of_robot(exercise: Exercise) -> Iterator[tuple[Measure, int]]:
    setup = exercise.setup
    if setup.mechanism:
        subject = f'mechanism "{setup.mechanism.name}"'
        yield Measure(subject, "joints"), len(setup.mechanism.model.joints)
    if setup.robot is None or setup.dof is None:
        return
    subject = f'robot "{setup.robot.name}"'
    yield Measure(subject, "joints"), setup.dof
    if setup.dof <= _QUICK_SEARCH or "singular" in exercise.task.name:
        try:
            found = families(setup)
        except Unsuitable:
            found = []
        yield Measure(subject, f"singular families in {setup.space}"), len(found)


def _of_answer(exercise: Exercise, question: Question) -> Iterator[tuple[Measure, int]]:
    subject, cases = f'exercise "{exercise.name}"', question.cases
    comparison = COMPARISONS[question.returns.meaning]
    if comparison.collection:
        yield Measure(subject, "solutions"), max(shape[0] for shape in cases.shapes)
    elif comparison.entrywise and not comparison.discrete:
        if len(cases.expected) > 1:
            noun, size = "entries that are not constant", np.ptp(cases.expected, axis=0)
        else:
            noun, size = "entries that are not 0", np.abs(cases.expected[0])
        yield Measure(subject, noun, _MOST_ENTRIES_SAVED), int((size > 1e-9).sum())


def fairness_findings(assignment: Assignment, profiles: Mapping[int, Profile]) -> Iterator[Finding]:
    warnings = [*_easier(assignment, profiles), *_the_same(assignment, profiles)]
    yield from (Finding("warning", text) for text in warnings)
    if len(profiles) > 1 and not warnings:
        said = "No variant has fewer joints, singular families or solutions, or far simpler answers"
        yield Finding("ok", f"{said}, and each has answers of its own.")


def _easier(assignment: Assignment, profiles: Mapping[int, Profile]) -> Iterator[str]:
    by_measure: dict[Measure, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, profile in profiles.items():
        for measure, count in profile.counts.items():
            by_measure[measure][count].append(number)
    for measure, by_count in by_measure.items():
        most = max(by_count)
        for count, numbers in sorted(by_count.items()):
            if count < (1 - measure.slack) * most:
                yield (
                    f"{measure.subject} is easier in {some_variants(assignment, numbers)}: it has "
                    f"fewer {measure.noun}, {count} where variant {by_count[most][0]} has {most}."
                )


def _the_same(assignment: Assignment, profiles: Mapping[int, Profile]) -> Iterator[str]:
    groups = defaultdict(list)
    for number, profile in profiles.items():
        groups[profile.answers].append(number)
    if alike := [numbers for numbers in groups.values() if len(numbers) > 1]:
        yield (
            f"Only {len(groups)} of the {len(profiles)} variants have answers of their own, so a "
            f"copy passes unnoticed between {some_variants(assignment, alike[0])}."
        )
