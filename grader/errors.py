"""Whose fault it is decides the exit status, so each party has its own exception."""

from collections.abc import Iterable

from grader.wording.messages import Message, Text


class InputError(Exception):
    """Bad usage or a bad file of the instructor's. Exit status 2, no traceback."""


class InputWarning(UserWarning):
    """A file of the instructor's that was read, but perhaps not as it was meant."""


class SubmissionError(Exception):
    """A submission that cannot be read. It becomes a Result whose `problem` says why."""

    kind: str = "corrupt"

    @property
    def text(self) -> Text:
        return text_of(self)


class GraderFault(Exception):
    """A fault of the grader or its machine. Exit status 3, never a student's zero."""


def text_of(error: Exception) -> Text:
    """An error that students read is raised with a Message."""
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)


def nearest(word: str, choices: Iterable[str]) -> str:
    """The choice that `word` may be a misspelling of, or ""."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    cutoff = 0.5 if len(word) <= 3 else 0.65
    near = get_close_matches(word.casefold(), by_folded, n=1, cutoff=cutoff)  # ties: the last
    return by_folded[near[0]] if near else ""


def suggestion(word: str, choices: Iterable[str], *, else_list: bool = False) -> str:
    """For the staff: a sentence to append to an error about `word`, with its leading space."""
    known = list(dict.fromkeys(choices))
    if near := nearest(word, known):
        return f' Did you mean "{near}"?'
    if else_list and known:
        return f" Choose from: {', '.join(known)}."
    return ""
