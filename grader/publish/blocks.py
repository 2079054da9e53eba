"""Paragraphs and tables of messages, and their Markdown in a language."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from grader.wording.language import Language
from grader.wording.messages import Text

Cell = Text | list[Text]  # a list has commas between its items


@dataclass(frozen=True)
class Table:
    headings: Sequence[Text]
    rows: Sequence[Sequence[Cell]]


Block = Table | list[Text]  # a list holds the sentences of a paragraph


def to_markdown(blocks: Iterable[Block], language: Language) -> str:
    texts = [
        _table(block, language) if isinstance(block, Table) else " ".join(map(language.say, block))
        for block in blocks
    ]
    return "\n\n".join(texts)


def _table(table: Table, language: Language) -> str:
    def worded(cell: Cell) -> str:
        items = cell if isinstance(cell, list) else [cell]
        return ", ".join(map(language.quote, items)).replace("|", "&#124;")

    headings, *rows = ([worded(cell) for cell in row] for row in (table.headings, *table.rows))
    rule = ["---"] * len(headings)
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rule, *rows))
