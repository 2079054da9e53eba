"""Whose fault it is decides the exit status, so each party has its own exception."""

from collections.abc import Iterable


class InputError(Exception):
    """Bad usage or a bad file of the instructor's. Exit status 2, no traceback."""


class InputWarning(UserWarning):
    """A file of the instructor's that was read, but perhaps not as it was meant."""


class SubmissionError(Exception):
    """A submission that cannot be read. It becomes a Result whose `problem` says why."""

    kind: str = "corrupt"


class GraderFault(Exception):
    """A fault of the grader or its machine. Exit status 3, never a student's zero."""


def suggestion(word: str, choices: Iterable[str], *, else_list: bool = False) -> str:
    """A sentence to append to an error about `word`, with its leading space, or ""."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    cutoff = 0.5 if len(word) <= 3 else 0.65
    near = get_close_matches(word.casefold(), by_folded, n=1, cutoff=cutoff)  # ties: the last
    if near:
        return f' Did you mean "{by_folded[near[0]]}"?'
    if else_list and by_folded:
        return f" Choose from: {', '.join(by_folded.values())}."
    return ""
