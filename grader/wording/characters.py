"""The one filter for characters that must not reach a terminal, a page or a file."""

import re

# Right-to-left sentences wrap each value in these, to keep code and numbers in their direction.
ISOLATE, END_ISOLATE = "\u2068", "\u2069"
RIGHT_TO_LEFT_LETTERS = "\u0590-\u08ff"  # Hebrew, Arabic and their kin, as a range

_ISOLATES = re.compile("[\u2066-\u2069]")
_RIGHT_TO_LEFT_ISOLATE, _LEFT_TO_RIGHT_MARK = "\u2067", "\u200e"
_RIGHT_TO_LEFT_LINE = re.compile(f"^.*[{RIGHT_TO_LEFT_LETTERS}].*$", re.MULTILINE)
_BEFORE_A_SIGN = re.compile(f"{ISOLATE}(?=[-−+([])")
_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_UNFIT = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029"  # they move the cursor, or restyle a terminal
    "\u202a-\u202e"  # they reverse the text that follows
    "\ud800-\udfff\ufffe\uffff]"  # UTF-8 or XML cannot hold them
)


def harmless(text: str, *, keep_isolates: bool = False) -> str:
    r"""`text` without colours, and with "?" for each control character but newline and tab.

    Browsers obey isolates. Terminals and editors show them as boxes, or warn of them.

    >>> harmless("\x1b[31mred\x1b[0m\r\n\x07\u2068q1\u2069")
    'red\n?q1'
    """
    text = _COLOUR_CODES.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = _UNFIT.sub("?", text)
    return text if keep_isolates else _ISOLATES.sub("", text)


def for_terminal(text: str) -> str:
    """Harmless. Terminals obey marks in place of isolates, and one keeps the sign of -0.3 left."""
    return harmless(_BEFORE_A_SIGN.sub(_LEFT_TO_RIGHT_MARK, text))


def with_line_directions(text: str) -> str:
    """Lines with right-to-left letters run that way, even on a left-to-right page."""
    return _RIGHT_TO_LEFT_LINE.sub(rf"{_RIGHT_TO_LEFT_ISOLATE}\g<0>{END_ISOLATE}", text)


def one_line(text: str) -> str:
    r"""Harmless, with one space for each run of spaces and line breaks.

    >>> one_line(" Ada\n\tLovelace\x00")
    'Ada Lovelace?'
    """
    return harmless(" ".join(text.split()))


def bare_word(text: str) -> str:
    """Only its letters and digits, in one case: `Elbow-up` is `elbow_up`."""
    return "".join(filter(str.isalnum, text.casefold()))
