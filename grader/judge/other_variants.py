"""Whether answers that are wrong for the student's variant are right for another."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache

import msgspec

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.judge.run import Run
from grader.model.answers import Answers, Call, Source
from grader.model.key import ExerciseKey, Key
from grader.model.result import Result

# The student's sources of answers, as they would be read for a given Key.
SourcesFor = Callable[[Key], Callable[[str], Source]]

# Most exercises have the same practice inputs in every variant, so one call serves them all. This
# many others are run for each variant, which bounds the cost of a wrong submission.
_CALLS_FOR_EACH = 2


class _Trials:
    def __init__(self, own: Key, sources_for: SourcesFor) -> None:
        self._own, self._sources_for = own, cache(sources_for)
        self._of_functions: dict[bytes, Answers] = {}
        self._too_slow: set[str] = set()

    def is_free(self, exercise: ExerciseKey) -> bool:
        """Whether it needs no call of the student's code that the other variants do not share."""
        name = exercise.question.name
        return name not in self._own.workspace.functions or (
            _inputs(exercise) == _inputs(self._own[name])
        )

    def is_right(self, key: Key, name: str) -> bool:
        if name in self._too_slow:
            return False
        exercise, source = key[name], self._sources_for(key)(name)
        inputs = _inputs(exercise)
        answers = self._of_functions.get(inputs)
        if answers is None:
            answers = source.run(Call(name, exercise.practice_call.cases, "probe"))
        if name in key.workspace.functions:  # a formula's value depends on the variant's lengths
            self._of_functions[inputs] = answers
        if answers.failure and answers.failure.kind not in ("exception", "signature"):
            self._too_slow.add(name)
        attempt = Run(exercise, source, answers).attempt
        return isinstance(attempt, Attempt) and attempt.right


def _inputs(exercise: ExerciseKey) -> bytes:
    call = exercise.practice_call
    return msgspec.msgpack.encode((call.function, call.cases), enc_hook=lambda v: v.tolist())


def _could_tell(own: ExerciseKey, other: ExerciseKey) -> bool:
    """A wrong flag, count or letter is another variant's right one by chance."""
    mine, theirs = own.question, other.question
    if COMPARISONS[theirs.returns.meaning].discrete:
        return False
    practice = slice(mine.cases.practice)
    same = mine.cases.expected[practice].tobytes() == theirs.cases.expected[practice].tobytes()
    return not same or COMPARISONS[theirs.returns.meaning].hides_answer


def variants_solved(
    own: Key, result: Result, sources_for: SourcesFor, others: Iterable[tuple[int, Key]]
) -> dict[int, list[str]]:
    """The variants for which most of the failed exercises are right, each with those exercises."""
    failed = [e.name for e in result.exercises if e.status in ("wrong", "error")]
    if not failed:
        return {}
    trials, solved = _Trials(own, sources_for), {}
    for number, key in others:
        telling = [name for name in failed if _could_tell(own[name], key[name])]
        costly = [name for name in telling if not trials.is_free(key[name])]
        first = [name for name in telling if name not in costly[_CALLS_FOR_EACH:]]
        if any(trials.is_right(key, name) for name in first):
            solved[number] = [name for name in telling if trials.is_right(key, name)]
    most = max(map(len, solved.values()), default=0)
    return {number: names for number, names in solved.items() if len(names) == most}
