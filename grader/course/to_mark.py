"""to-mark.csv: the staff fill it in, and each run reads it and then writes it anew."""

import re
from collections.abc import Iterator
from pathlib import Path

from grader.course.adjustments import read_score
from grader.course.hand_marks import HandMarks, KeptMarks, Mark, read_kept_marks
from grader.course.store import TO_MARK, Store, update
from grader.course.tables import (
    Line,
    Table,
    as_text,
    parse_number,
    read_bytes,
    read_table,
    squash,
    to_csv,
)
from grader.files.text import encoding_warning
from grader.model.result import format_points
from grader.spec.assignment import Assignment

_HEADINGS = ("student", "name", "exercise", "part", "out_of", "score", "comment", "note", "mark_id")
_WITHDRAWN = ("-", "–", "—")
_MARK_ID = re.compile(r"m[0-9a-f]{12}")

Columns = dict[str, int | None]


class MarkingSheet:
    """Reading comes before any grading, and what was entered is kept at once."""

    def __init__(self, store: Store, assignment: Assignment) -> None:
        self.path, self._kept_path = store.folder / TO_MARK, store.marks_path
        self.notices = _other_copies(self.path)
        kept = read_kept_marks(self._kept_path)
        self._as_read = self._content()
        if self._as_read.strip():
            self.notices += filter(None, [encoding_warning(self.path, self._as_read)])
            self.notices += _enter(_read(self.path), kept)
            kept.save(self._kept_path)
        self.marks = HandMarks(kept, assignment)

    def _content(self) -> bytes:
        return read_bytes(self.path) if self.path.exists() else b""

    def write(self) -> None:
        kept, listings = self.marks.kept, self.marks.listings
        if self._content() != self._as_read:
            self.notices.append(f"{self.path} was saved during this run. Run again to use it.")
        elif listings or self._as_read:
            kept.listed = sorted(listings, key=lambda mark_id: listings[mark_id].order)
            kept.save(self._kept_path)
            update(self.path, to_csv(self._lines()))
        kept.save(self._kept_path)

    def _lines(self) -> Iterator[list[str]]:
        kept = self.marks.kept
        own = list(dict.fromkeys(h for key in kept.listed for h in kept.marks[key].own_cells))
        yield [*_HEADINGS, *own]
        for mark_id in kept.listed:
            mark, listing = kept.marks[mark_id], self.marks.listings[mark_id]
            yield [
                mark.student,
                ", ".join(filter(None, listing.names)),
                mark.exercise,
                mark.part,
                format_points(mark.out_of),
                "" if mark.score is None else format_points(mark.score),
                mark.comment,
                " ".join(" ".join(dict.fromkeys(listing.notes)).split()),
                mark_id,
                *(mark.own_cells.get(heading, "") for heading in own),
            ]


def _other_copies(path: Path) -> list[str]:
    """A spreadsheet offers to save in its own format, and a browser numbers its downloads."""
    return [
        f"{other} is not read. Save your marks as {path.name}."
        for other in sorted(path.parent.glob(f"{path.stem}*"))
        if other != path
    ]


def _read(path: Path) -> Table:
    def is_header(cells: list[str], below: list[str]) -> bool:
        return {"student", "exercise"} <= set(map(squash, cells))

    return read_table(path, is_header, f'the headings "{",".join(_HEADINGS)}"')


def _enter(table: Table, kept: KeptMarks) -> list[str]:
    """Puts the table's marks among those that are kept. Returns notices."""
    columns = table.read_columns({heading: [squash(heading)] for heading in _HEADINGS})
    if columns["score"] is None:
        raise table.header.error('there is no column "score".')
    own = [index for index in range(len(table.header.raw)) if index not in columns.values()]
    finder = _Finder(kept, columns)
    entered: dict[str, Line] = {}
    for line in table.lines:
        if not (line[columns["score"]] or line[columns["comment"]] or line.filled(own)):
            continue
        mark_id = finder.mark_id(line)
        mark = kept.marks.get(mark_id) or _imported(line, columns)
        text = line[columns["score"]].removeprefix("'")
        score = mark.score if not text else _score(line, text, mark.out_of)
        comment = _unguarded(line[columns["comment"]])
        if text.isdigit() and comment.isdigit():
            raise line.error(f"the comment is a number. Write a score as {text}.{comment}.")
        if mark_id in entered and text and score != mark.score:
            raise line.error(f"{entered[mark_id].place} has another score for the same part.")
        mark.score, mark.comment = score, comment or mark.comment
        if comment in _WITHDRAWN:
            mark.comment = ""
        cells = {table.header[i] or f"column {i + 1}": _unguarded(line[i]) for i in own if line[i]}
        mark.own_cells = {**mark.own_cells, **cells}
        kept.marks[mark_id] = mark
        if text:
            entered[mark_id] = line
    back = [key for key in kept.listed if key not in entered and kept.marks[key].score is not None]
    if not back:
        return []
    return [
        f"{TO_MARK} lacked {len(back)} of the scores that were entered before. They still count. "
        'To withdraw one, write "-" in its place.'
    ]


class _Finder:
    """Which mark a line is. Its id decides, since spreadsheets make 7 of 007 and a date of 1/2."""

    def __init__(self, kept: KeptMarks, columns: Columns) -> None:
        self._kept, self._columns = kept, columns
        self._by_words: dict[tuple[str, ...], list[str]] = {}
        # Also those of earlier hand-ins: words alone cannot say which one a row was written for.
        for mark_id, mark in kept.marks.items():
            words = tuple(map(squash, (mark.student, mark.exercise, mark.part)))
            self._by_words.setdefault(words, []).append(mark_id)

    def mark_id(self, line: Line) -> str:
        given = line[self._columns["mark_id"]].lower()
        words = tuple(squash(line[self._columns[name]]) for name in ("student", "exercise", "part"))
        fits = self._by_words.get(words, [])
        if _MARK_ID.fullmatch(given):
            if fits and given not in fits and self._is_another(given, words):
                raise line.error("its mark_id is that of another row. Were only some cells moved?")
            return given
        if len(fits) != 1:
            raise line.error(
                "its mark_id is missing, and its student, exercise and part fit no one hand-in. "
                "Other changes to a grade go into --overrides."
            )
        return fits[0]

    def _is_another(self, mark_id: str, words: tuple[str, ...]) -> bool:
        mark = self._kept.marks.get(mark_id)
        if mark is None or mark_id not in self._kept.listed:
            return False
        student, *rest = map(squash, (mark.student, mark.exercise, mark.part))
        return (student.lstrip("0"), *rest) != (words[0].lstrip("0"), *words[1:])


def _imported(line: Line, columns: Columns) -> Mark:
    """A row that another OUT folder wrote. Its id still says which files it is for."""
    most = parse_number(line[columns["out_of"]])
    if most is None:
        raise line.error("this folder does not know its mark_id, and out_of is not a number.")
    student, exercise, part = (line[columns[name]] for name in ("student", "exercise", "part"))
    return Mark(student=student, exercise=exercise, part=part, out_of=most)


def _score(line: Line, text: str, most: float) -> float | None:
    return None if text in _WITHDRAWN else read_score(line, text, most)


def _unguarded(cell: str) -> str:
    """Without the apostrophe that we put before text which a spreadsheet would run."""
    return cell[1:] if cell and as_text(cell[1:]) == cell else cell
