"""sheets.html: every student's handout under their name, to print in one go for a paper exam."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from grader.errors import InputError
from grader.wording.characters import one_line

_PAGE = re.compile(r"(.*?)</head>.*?<body[^>]*>(.*)</body>", re.DOTALL | re.IGNORECASE)
_STYLE = """<style>
  .sheet-for + .sheet-for { break-before: page; }
  .sheet-for > .whose {
    display: flex; justify-content: space-between; gap: 2em; margin: 0 0 1em; padding: 0.35em 0.8em;
    border: 1.5px solid; font: 600 1.05em/1.4 system-ui, "Segoe UI", "Noto Sans", sans-serif;
  }
  @media screen { .sheet-for + .sheet-for { margin-top: 5em; } }
</style>
"""
_HEADING = Markup('<article class="sheet-for">\n<p class="whose"><bdi>{}</bdi> <bdi>{}</bdi></p>')


def all_sheets(sheets: Sequence[tuple[str, str, bytes]]) -> bytes:
    """From each student's name, id and handout, in the order of the pile."""
    parts = {handout: _head_and_body(handout) for _, _, handout in sheets}

    def pieces() -> Iterator[str]:
        yield f"{parts[sheets[0][2]][0]}{_STYLE}</head>\n<body>\n"
        for name, student, handout in sheets:
            yield _HEADING.format(one_line(name), "" if student == name else one_line(student))
            yield f"{parts[handout][1]}</article>\n"
        yield "</body>\n</html>\n"

    return "".join(pieces()).encode("utf-8", "replace")


def _head_and_body(handout: bytes) -> tuple[str, str]:
    found = _PAGE.match(handout.decode("utf-8", "replace"))
    if found is None:
        raise InputError("Your handout.html needs a <head> and a <body> to be printed for a class.")
    return found[1], found[2]
