"""What is said of a failure when nothing of the student's may be quoted."""

from grader.model.answers import FailureKind
from grader.sandbox.limits import MB, MEMORY_BYTES

_SENTENCES: dict[FailureKind, str] = {
    "missing": "{name} is missing or not written yet.",
    "forbidden": "{name} needs an import that this assignment does not allow.",
    "timeout": "{name} did not finish within {timeout:g} s. Look for a loop that never ends.",
    "syntax": "{name} could not be defined.",
    "signature": "{name} cannot be called with the arguments of this exercise.",
    "exception": "{name} raised an exception.",
    "memory": f"{{name}} ran out of memory (the limit is {MEMORY_BYTES // MB} MB).",
    "output": "{name} printed, wrote or returned far too much. Look for a loop that never ends.",
    "crash": "{name} crashed the Python interpreter.",
}


def plain_message(kind: FailureKind, name: str, timeout: float) -> str:
    return _SENTENCES[kind].format(name=name, timeout=timeout)
