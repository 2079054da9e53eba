"""A place in a student's files, as the student reads it."""

import re

from grader.wording.messages import Text, message

_IN_NOTEBOOK = re.compile(r"(?P<file>.+), cell (?P<cell>\d+)(?:, line (?P<line>\d+))?")


def place(location: str) -> Text:
    """Results store a `location` in one form for every language. In a notebook, it holds words.

    >>> place("solution.py:14")
    'solution.py:14'
    >>> place("hw.ipynb, cell 3, line 2").values
    {'file': 'hw.ipynb', 'cell': '3', 'line': '2'}
    """
    if found := _IN_NOTEBOOK.fullmatch(location):
        if found["line"]:
            return message("{file}, cell {cell}, line {line}", **found.groupdict())
        return message("{file}, cell {cell}", file=found["file"], cell=found["cell"])
    return location
