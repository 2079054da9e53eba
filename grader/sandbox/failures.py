"""What is said of a failure when nothing of the student's may be quoted."""

from grader.model.answers import Failure, FailureKind, Overrun
from grader.sandbox import limits
from grader.sandbox.wire import Breakdown
from grader.wording.messages import Message, message


def plain_failure(
    kind: FailureKind, name: str, timeout: float, case: int | None, overrun: Overrun | None = None
) -> Failure:
    said = _out_of_time(name, timeout, overrun) if kind == "timeout" else _plainly(kind, name)
    return Failure(kind, said, case, overrun=overrun)


def _out_of_time(name: str, timeout: float, overrun: Overrun | None) -> Message:
    if overrun == "all calls":
        return message(
            "{name} is too slow: on average, a call takes more than {limit:g} s.",
            name=name,
            limit=limits.average_seconds(timeout),
        )
    if overrun == "one call":
        return message(
            "{name} is too slow: one call took more than {limit:g} s. Do slow work, such as "
            "simplifying formulas, once, outside the function.",
            name=name,
            limit=timeout,
        )
    return message(
        "{name} did not finish within {limit:g} s. Look for a loop that never ends.",
        name=name,
        limit=timeout,
    )


def _plainly(kind: FailureKind, name: str) -> Message:
    return {
        "missing": message("{name} is missing or not written yet.", name=name),
        "forbidden": message(
            "{name} needs an import that this assignment does not allow.", name=name
        ),
        "syntax": message("{name} could not be defined.", name=name),
        "signature": message(
            "{name} cannot be called with the arguments of this exercise.", name=name
        ),
        "exception": message("{name} raised an exception.", name=name),
        "memory": message(
            "{name} ran out of memory (the limit is {limit} MB).",
            name=name,
            limit=limits.MEMORY_BYTES // limits.MB,
        ),
        "output": message(
            "{name} printed, wrote or returned far too much. Look for a loop that never ends.",
            name=name,
        ),
        "crash": message("{name} crashed the Python interpreter.", name=name),
    }[kind]


def cause_of(breakdown: Breakdown, timeout: float) -> Message:
    """Why top-level code was given up."""
    return {
        "timeout": message("It did not finish in time."),
        "slow": message(
            "It is too slow: loading your code may take {limit:g} s in all.",
            limit=limits.loading_seconds(timeout),
        ),
        "memory": message("It ran out of memory."),
        "output": message("It printed or wrote far too much."),
        "crash": message("It crashed the Python interpreter."),
    }[breakdown]
