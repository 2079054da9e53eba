"""Warns a student whose code comes near a time limit, since the grade runs on another machine."""

from grader.model.answers import Answers, Call
from grader.sandbox import limits
from grader.wording.messages import Message, message

_NEAR = 0.5  # of a limit: the machine that grades may well be half as fast


def call_warnings(call: Call, answers: Answers, timeout: float) -> list[Message]:
    if answers.failure or not call.public:
        return []
    # The slowest call is left out, since a first call often fills a cache.
    usual = (answers.seconds - answers.slowest) / max(len(call.cases) - 1, 1)
    # One that outlasted `timeout` and did not fail has drawn on the budget for loading.
    longest = limits.loading_seconds(timeout) if answers.slowest > timeout else timeout
    for seconds, limit in ((usual, limits.average_seconds(timeout)), (answers.slowest, longest)):
        if seconds > _NEAR * limit:
            warning = message(
                "{name} is slow: a call takes {seconds:.2f} s here, and the limit is {limit:g} s. "
                "It may run out of time in the grade.",
                name=call.function,
                seconds=seconds,
                limit=limit,
            )
            return [warning]
    return []


def loading_warnings(seconds: float, timeout: float) -> list[Message]:
    limit = limits.loading_seconds(timeout)
    if not _NEAR * limit < seconds < limit:
        return []
    warning = message(
        "Loading your code takes {seconds:.1f} s here, and the limit is {limit:g} s. "
        "It may run out of time in the grade.",
        seconds=seconds,
        limit=limit,
    )
    return [warning]
