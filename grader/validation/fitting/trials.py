"""Runs the instructor's solution against the spec with some keys changed."""

from __future__ import annotations

import json
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from grader.compare.attempt import Attempt
from grader.errors import InputError, InputWarning
from grader.files.problems import Place
from grader.files.text import decode_text
from grader.files.yaml_tree import read_yaml
from grader.grading import Grader
from grader.intake import read_submission
from grader.judge.run import Run
from grader.judge.tally import tally_of
from grader.keys.build import build_key
from grader.model.key import Key
from grader.sandbox import Sandbox
from grader.sources.python import PythonSource
from grader.spec.assignment import Assignment, Exercise
from grader.spec.fields import match
from grader.spec.loader import assignment_from_files, read_variant

Keys = Mapping[str, Any]  # as the spec would have them: strings, and lists and mappings of those


@dataclass(frozen=True)
class Changes:
    exercise: Keys = field(default_factory=dict)
    robot: Keys = field(default_factory=dict)

    def __or__(self, other: Changes) -> Changes:
        return Changes({**self.exercise, **other.exercise}, {**self.robot, **other.robot})

    def __len__(self) -> int:
        return len(self.exercise) + len(self.robot)


def value_of(keys: Keys, name: str) -> Any:
    """Whatever the letter case of the key."""
    return keys.get(match(name, keys) or name)


def _changed(keys: Keys, changes: Keys) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if not match(key, changes)} | dict(changes)


class Trials:
    def __init__(
        self, assignment: Assignment, files: Mapping[str, bytes], sandbox: Sandbox
    ) -> None:
        self.assignment, self.files, self.sandbox = assignment, files, sandbox
        name = assignment.spec_name
        self._spec = read_yaml(decode_text(assignment.files[name]), Place(name))

    def robot_keys(self, exercise: Exercise) -> Keys:
        robot = exercise.setup.robot
        return value_of(self._spec, "robots")[robot.name] if robot else {}

    def spec_with(
        self, exercise: Exercise, changes: Changes, others: Collection[Exercise] = ()
    ) -> Assignment | None:
        """With that exercise first, and only the `others` beside it. None where it is refused."""
        written = dict(
            zip(self.assignment.exercises, value_of(self._spec, "exercises"), strict=True)
        )
        own = _changed(written[exercise], changes.exercise)
        sections: dict[str, Any] = {"exercises": [own, *(written[other] for other in others)]}
        if exercise.setup.robot:
            robot = {exercise.setup.robot.name: _changed(self.robot_keys(exercise), changes.robot)}
            sections["robots"] = value_of(self._spec, "robots") | robot
        name = self.assignment.spec_name
        text = json.dumps(_changed(self._spec, sections), ensure_ascii=False)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", InputWarning)  # the spec itself has given them
                changed = assignment_from_files(
                    {**self.assignment.files, name: text.encode()}, name
                )
                variant = self.assignment.variant
                return read_variant(changed, variant) if variant else changed
        except InputError:
            return None

    @contextmanager
    def opened(self, exercise: Exercise, changes: Changes) -> Iterator[Run | None]:
        """The answers to the practice cases, from a source that can still be probed."""
        key = self._key(self.spec_with(exercise, changes), None)
        question = key[exercise.name].question if key else None
        if question and (question.form_only or question.custom_comparison):
            key = self._key(self.spec_with(exercise, changes), "1")  # only a grade judges these
        if key is None:
            yield None
            return
        submission = read_submission(self.files, self.assignment.workspace)
        with self.sandbox.open(submission, key.workspace) as session:
            source = PythonSource(session, key.workspace)
            yield Run(key[exercise.name], source, source.run(key[exercise.name].practice_call))

    def run(self, exercise: Exercise, changes: Changes) -> Run | None:
        with self.opened(exercise, changes) as run:
            return run

    def failing(
        self, exercise: Exercise, changes: Changes, others: Collection[Exercise] = ()
    ) -> list[str]:
        """The exercises that a full grade does not pass."""
        key = self._key(self.spec_with(exercise, changes, others), "1")
        if key is None:
            return [exercise.name, *(other.name for other in others)]
        outcomes = Grader(key, sandbox=self.sandbox).grade(self.files, "").exercises
        return [outcome.name for outcome in outcomes if outcome.status != "passed"]

    def _key(self, changed: Assignment | None, seed: str | None) -> Key | None:
        try:
            return build_key(changed, seed) if changed else None
        except InputError:
            return None


def attempt_of(run: Run | None) -> Attempt | None:
    return run.attempt if run and isinstance(run.attempt, Attempt) else None


def looks_right(run: Run | None) -> bool:
    if run is None:
        return False
    attempt, tally = attempt_of(run), tally_of(run)
    return bool((attempt and attempt.right) or (tally and tally.enough))
