"""CSV as spreadsheets save it, in; CSV that a spreadsheet cannot mistake for formulas, out."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError, suggestion
from grader.files.text import decode_text

MAX_FILE_BYTES = 50_000_000
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 20  # rows, which leaves room for a title block
_INVISIBLE = " \t\r\n\u00a0\u202f\u3000\u200b\u200e\u200f\ufeff"
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_HARMLESS = re.compile(r"-|[+-]?[\d.,]+%?")


@dataclass(frozen=True)
class Line:
    place: str  # "roster.csv:7"
    raw: list[str]  # as wide as the header

    def __getitem__(self, column: int | None) -> str:
        return "" if column is None else tidy(self.raw[column])

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")


@dataclass(frozen=True)
class Table:
    header: Line
    lines: list[Line]

    def columns(self, names: Iterable[str]) -> list[int]:
        """Where the headings are that `squash` to one of `names`, in the order of `names`."""
        headings = [squash(cell) for cell in self.header.raw]
        return [i for name in names for i, heading in enumerate(headings) if heading == name]

    def column(self, *names: str) -> int | None:
        return next(iter(self.columns(names)), None)

    def read_columns(self, known: Mapping[str, Sequence[str]]) -> dict[str, int | None]:
        """The column for each role. A repeated or misspelt heading would be ignored, so refuse."""
        spellings = [name for names in known.values() for name in names]
        headings = [squash(cell) for cell in self.header.raw]
        for index, heading in enumerate(headings):
            if heading in spellings and headings.index(heading) != index:
                raise self.header.error(f'there are two columns "{self.header[index]}".')
        found = {role: self.column(*names) for role, names in known.items()}
        absent = [role for role, column in found.items() if column is None]
        for index, heading in enumerate(headings):
            if heading not in spellings and (hint := suggestion(heading, absent)):
                raise self.header.error(f'unknown column "{self.header[index]}".{hint}')
        return found


def tidy(text: str) -> str:
    text = text.strip(_INVISIBLE)
    return text if text.isascii() else unicodedata.normalize("NFC", text.replace("\u00a0", " "))


def squash(text: str) -> str:
    """Letters and digits alone, without case or Latin accents: "Nováková, Eva" is novakovaeva."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(c for c in letters if c.isalnum() or (c > "\u036f" and _is_mark(c)))


def _is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than {MAX_FILE_BYTES // 10**6} MB.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f'{path}: a workbook or archive, not text. Save it as "CSV UTF-8".')
    return decode_text(data).rstrip("\x1a\0")


def read_table(path: Path, is_header: Callable[[list[str], list[str]], bool], wanted: str) -> Table:
    """The table whose header, given with the row below it, satisfies `is_header`."""
    text = read_text(path)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    candidates = []
    for separator in _SEPARATORS:
        top = _rows(path, text, separator, limit=_HEADER_WITHIN)
        for index, (_, cells) in enumerate(top):
            below = top[index + 1][1] if index + 1 < len(top) else []
            if is_header(cells, below):
                candidates.append((len(cells), -index, separator))
                break
    if not candidates:
        raise InputError(f"{path}:1: expected {wanted}.")
    width, minus_index, separator = max(candidates, key=lambda candidate: candidate[:2])
    (number, header), *body = _rows(path, text, separator)[-minus_index:]
    while width > 1 and not tidy(header[width - 1]):
        width -= 1
    lines = []
    for line_number, cells in body:
        if width == 1 and any(map(tidy, cells[1:])):  # a list of "Surname, Name"
            cells = [separator.join(cells)]
        line = Line(f"{path}:{line_number}", (cells + [""] * width)[:width])
        if any(map(tidy, cells[width:])):
            raise line.error(
                f'more cells than the {width} headings. Put quotes around text with "{separator}".'
            )
        if line.raw != header[:width]:  # two exports, pasted together
            lines.append(line)
    return Table(Line(f"{path}:{number}", header[:width]), lines)


def _rows(path: Path, text: str, separator: str, limit: int = 0) -> list[tuple[int, list[str]]]:
    """Rows that are not blank, with their line numbers."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows: list[tuple[int, list[str]]] = []
    start = 1
    try:
        for cells in reader:
            if any(map(tidy, cells)):
                rows.append((start, cells))
            start = reader.line_num + 1
            if limit and len(rows) == limit:
                return rows
    except csv.Error as error:
        raise InputError(f"{path}:{start}: not CSV: {error}.") from error
    if not limit and rows and "\n" in rows[-1][1][-1].strip() and text.count('"') % 2:
        raise InputError(f"{path}:{rows[-1][0]}: a quote is opened and never closed.")
    return rows


def has_heading(*names: str) -> Callable[[list[str], list[str]], bool]:
    return lambda cells, _below: any(squash(cell) in names for cell in cells)


def parse_number(text: str) -> float | None:
    """A number with a decimal point or comma. None for anything else, such as an unclear 1,000."""
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text.replace("−", "-").strip())
    if re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"\d{1,3}(\.\d{3})+,\d+", text):
        text = text.replace(".", "")
    elif re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return None
    text = text.replace(",", ".")
    return float(text) if re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d\d?)?", text) else None


def as_text(cell: str) -> str:
    """`cell`, with the apostrophe that stops a spreadsheet from running it, where it needs one."""
    return f"'{cell}" if _FORMULA.match(cell) and not _HARMLESS.fullmatch(cell) else cell


def to_csv(rows: Iterable[Sequence[str]]) -> str:
    """CSV with the byte-order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([as_text(cell) for cell in row] for row in rows)
    return "\ufeff" + text.getvalue()
