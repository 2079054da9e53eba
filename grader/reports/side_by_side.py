"""An Example as lines of text, with the student's values beside the expected ones."""

from __future__ import annotations

from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from grader.model.result import Example
from grader.wording.language import Language
from grader.wording.messages import message

_WIDTH = 100
_INDENT = " " * 6
_DIVIDER = " | "


class _Block(NamedTuple):
    lines: list[str]  # all of one width, not counting their style
    width: int


def example_lines(
    example: Example, language: Language, mark: Callable[[str], str] = str
) -> list[str]:
    """`mark` styles the wrong entries.

    Right-to-left words get lines of their own. They would swap the two titles, and a call
    that is copied from among them would hold hidden characters.
    """
    label = language.say(message("Try:"))
    if language.right_to_left:
        lines = [label, _INDENT + example.call]
    else:
        lines = [f"{label}  {example.call}"]
    blocks = []
    if example.yours:
        # Translators: the title of the student's value, beside "expected".
        yours = language.say(message("yours"))
        blocks.append(_block(yours, example.yours, example.wrong, mark))
    if example.expected:
        blocks.append(_block(example.expected_label, example.expected, [], mark))
    width = len(_INDENT) + len(_DIVIDER) + sum(block.width for block in blocks)
    if len(blocks) == 2 and width <= _WIDTH and not language.right_to_left:
        pairs = zip_longest(blocks[0].lines, blocks[1].lines, fillvalue=" " * blocks[0].width)
        values = [_DIVIDER.join(pair) for pair in pairs]
    else:
        values = [line for block in blocks for line in block.lines]
    lines += [(_INDENT + line).rstrip() for line in values]
    if example.printed.strip():
        lines.append(language.say(message("It printed:")))
        lines += [_INDENT + line for line in example.printed.rstrip().splitlines()]
    return lines


def _block(
    title: str, rows: list[list[str]], wrong: list[list[bool]], mark: Callable[[str], str]
) -> _Block:
    """A wrong cell is in brackets."""
    cell_width = max(len(cell) for row in rows for cell in row)
    width = max(len(title) + 2, (cell_width + 2) * max(map(len, rows)))
    lines = [f" {title}".ljust(width)]
    for r, row in enumerate(rows):
        cells = [
            mark(f"[{cell:>{cell_width}}]") if wrong and wrong[r][c] else f" {cell:>{cell_width}} "
            for c, cell in enumerate(row)
        ]
        lines.append("".join(cells) + " " * (width - (cell_width + 2) * len(row)))
    return _Block(lines, width)
