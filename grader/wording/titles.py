"""Titles, in which only maths between $ signs is markup."""

from __future__ import annotations

import re
from html import escape

TITLE_MATHS = re.compile(r"(\$[^$\s](?:[^$]*[^$\s])?\$)(?!\d)")  # so "$5 or $6" is none


def render_title(title: str) -> str:
    """As HTML."""
    pieces = TITLE_MATHS.split(title)
    return "".join(_typeset(piece) if k % 2 else escape(piece) for k, piece in enumerate(pieces))


def _typeset(maths: str) -> str:
    from grader.wording.mathml import to_mathml  # slow to import, and few titles hold maths

    return to_mathml(maths[1:-1], block=False)
