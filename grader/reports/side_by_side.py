"""An Example as lines of text, with the student's values beside the expected ones."""

from __future__ import annotations

from collections.abc import Callable
from itertools import zip_longest

from grader.model.result import Example
from grader.wording.language import Language
from grader.wording.messages import message

_WIDTH = 100
_INDENT = " " * 6


def _block(title: str, rows: list[list[str]], marks: list[list[bool]]) -> list[list[str]]:
    """Lines of equal width, each as cells; a marked cell is in brackets."""
    width = max(len(cell) for row in rows for cell in row)
    lines = [
        [
            f"[{cell:>{width}}]" if marks and marks[r][c] else f" {cell:>{width}} "
            for c, cell in enumerate(row)
        ]
        for r, row in enumerate(rows)
    ]
    total = max(len(title) + 2, *(len("".join(line)) for line in lines))
    return [[*line, " " * (total - len("".join(line)))] for line in [[f" {title}"], *lines]]


def example_lines(
    example: Example, language: Language, mark: Callable[[str], str] = str
) -> list[str]:
    """`mark` styles the wrong entries."""

    def joined(cells: list[str]) -> str:
        return "".join(mark(c) if c.startswith("[") and c != "[]" else c for c in cells)

    lines = [language.say(message("Try:  {call}", call=example.call))]
    label = language.say(message("yours"))
    blocks = [_block(label, example.yours, example.wrong)] if example.yours else []
    if example.expected:
        blocks.append(_block(example.expected_label, example.expected, []))
    widths = [len("".join(block[0])) for block in blocks]
    if len(blocks) == 2 and sum(widths) + len(_INDENT) + 3 <= _WIDTH:
        for left, right in zip_longest(*blocks):
            yours = joined(left) if left else " " * widths[0]
            lines.append(f"{_INDENT}{yours} | {joined(right or [])}".rstrip())
    else:
        lines += [f"{_INDENT}{joined(line)}".rstrip() for block in blocks for line in block]
    if example.printed.strip():
        lines += [
            language.say(message("It printed:")),
            *(_INDENT + line for line in example.printed.rstrip().splitlines()),
        ]
    return lines
