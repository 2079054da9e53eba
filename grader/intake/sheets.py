"""Which of a student's files is the answer sheet."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import chain
from posixpath import basename, splitext

from grader.files.text import decode_text, encoding_warning
from grader.formulas.sheet import MAX_CHARACTERS, Sheet
from grader.formulas.tokens import without_comment
from grader.intake.choice import RENAMED, ambiguity, first_few, is_code, name_fit
from grader.intake.errors import IntakeError
from grader.model.answers import Workspace
from grader.model.symbols import SHEET
from grader.wording.messages import Text, counted, message

_SUFFIXES = (".txt", ".text", ".md", ".rtf", "")
_PAGES_WITH_MATHS = ("cp1252", "cp1253", "mac-roman", "cp932", "gb18030", "cp949", "cp950", "cp850")
_MATHS = "θπφ°º²³±·×÷½¼¾–—−’´√…\xa0"
_MOST_CANDIDATES = 20
_NOT_PLAIN_TEXT = re.compile(
    rb"\s*(?:\{\\rtf|%PDF|PK\x03\x04|\xd0\xcf\x11\xe0|<!doctype|<html)", re.I
)


def sheet_text(content: bytes) -> str:
    """No more is decoded than shows that it is too long."""
    content = content[: 4 * MAX_CHARACTERS + 8]
    text = decode_text(content)
    if encoding_warning("", content) is None:
        return text
    # A lone θ or π is too little to tell a code page by its language, but few signs fit a formula.
    others = (content.decode(page, "replace").encode() for page in _PAGES_WITH_MATHS)
    readings = chain([text], map(decode_text, others))
    return next(filter(_has_only_maths, readings), text)


def _has_only_maths(text: str) -> bool:
    formulas = "".join(map(without_comment, text.split("\n")))
    return all(sign.isascii() or sign in _MATHS for sign in set(formulas))


def read_sheet(content: bytes, workspace: Workspace) -> Sheet:
    answers, symbols = tuple(workspace.answers), workspace.symbols
    conditions = tuple(name for name in answers if symbols[name].conditions)
    return _sheet(content, answers, conditions, tuple(workspace.manual))


@lru_cache(maxsize=2)  # it is read to be chosen, and again to be graded
def _sheet(
    content: bytes, answers: tuple[str, ...], conditions: tuple[str, ...], prose: tuple[str, ...]
) -> Sheet:
    return Sheet(sheet_text(content), answers, conditions, prose)


def choose_sheet(files: Mapping[str, bytes], workspace: Workspace) -> tuple[str | None, list[Text]]:
    """The text file that holds answers, whatever it is called, and notes on it."""
    texts = [n for n in files if splitext(basename(n))[1].lower() in _SUFFIXES and not is_code(n)]
    texts.sort(key=lambda name: (name_fit(name, SHEET), name.count("/"), name))
    ranks, formatted = {}, []
    for name in texts[:_MOST_CANDIDATES]:
        is_named = name_fit(name, SHEET) <= RENAMED
        if _NOT_PLAIN_TEXT.match(files[name]):
            formatted += [name] if is_named else []
            continue
        sheet = read_sheet(files[name], workspace)
        is_blank = not any(map(sheet.entries_for, workspace.answers))
        if is_named or not is_blank:
            ranks[name] = (is_blank, name_fit(name, SHEET), name.count("/"))
    tied = [name for name, rank in ranks.items() if rank == min(ranks.values())]
    if formatted and (not tied or ranks[tied[0]][0]):
        said = message("{file} is not plain text. Save it as plain text.", file=formatted[0])
        raise IntakeError(said)
    if not tied:
        return None, []
    if not ranks[tied[0]][0] and len({sheet_text(files[name]).strip() for name in tied}) > 1:
        raise ambiguity(tied, SHEET)
    return tied[0], _notes(tied[0], read_sheet(files[tied[0]], workspace))


def _notes(name: str, sheet: Sheet) -> list[Text]:
    notes: list[Text] = []
    if basename(name) != SHEET:
        notes.append(message("{file} was graded as {wanted}.", file=name, wanted=SHEET))
    if sheet.stray and not sheet.is_too_long:
        notes.append(
            counted(
                "Line {lines} of {file} was skipped: it does not start with `name =`.",
                "Lines {lines} of {file} were skipped: they do not start with `name =`.",
                len(sheet.stray),
                lines=first_few([str(line) for line in sheet.stray]),
                file=name,
            )
        )
    return notes
