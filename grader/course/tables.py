"""Tables as spreadsheets save them, in; CSV that none can mistake for formulas, out."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from grader.course.workbooks import Rows, read_sheets
from grader.errors import InputError, suggestion
from grader.files.text import decode_text

IsHeader = Callable[[list[str], list[str]], bool]

MAX_FILE_BYTES = 50_000_000
_ZIP_MARK = b"PK\x03\x04"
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

    def filled(self, columns: Iterable[int]) -> tuple[str, ...]:
        """The cells of these columns that are not blank."""
        return tuple(filter(None, (self[column] for column in columns)))

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")


@dataclass(frozen=True)
class Table:
    header: Line
    lines: list[Line]

    @cached_property
    def _headings(self) -> list[str]:
        return [squash(cell) for cell in self.header.raw]

    def columns(self, names: Iterable[str]) -> list[int]:
        """Where the headings are that `squash` to one of `names`, in the order of `names`."""
        return [i for name in names for i, heading in enumerate(self._headings) if heading == name]

    def headings_like(self, pattern: re.Pattern[str]) -> dict[int, re.Match[str]]:
        matches = (pattern.fullmatch(tidy(heading)) for heading in self.header.raw)
        return {index: match for index, match in enumerate(matches) if match}

    def column(self, *names: str) -> int | None:
        return next(iter(self.columns(names)), None)

    def read_columns(self, known: Mapping[str, Sequence[str]]) -> dict[str, int | None]:
        """The column for each role. A repeated or misspelt heading would be ignored, so refuse."""
        spellings = [name for names in known.values() for name in names]
        headings = self._headings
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


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than {MAX_FILE_BYTES // 10**6} MB.")
    return data


def read_table(path: Path, is_header: IsHeader, wanted: str) -> Table:
    """The table whose header, given with the row below it, satisfies `is_header`."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f'{path}: an old or locked workbook. Save it as .xlsx, or as "CSV UTF-8".')
    if data.startswith(_ZIP_MARK):
        table = _from_workbook(path, data, is_header)
    else:
        table = _from_csv(path, decode_text(data).rstrip("\x1a\0"), is_header)
    if table is None:
        raise InputError(f"{path}:1: expected {wanted}.")
    return table


def _header_index(rows: Rows, is_header: IsHeader) -> int | None:
    for index, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
        if is_header(cells, rows[index + 1][1] if index + 1 < len(rows) else []):
            return index
    return None


def _from_workbook(path: Path, data: bytes, is_header: IsHeader) -> Table | None:
    tables = {}
    for name, sheet in read_sheets(path, data).items():
        rows = [(number, cells) for number, cells in sheet if any(map(tidy, cells))]
        # A table need not start in the first column.
        margin = min((_first_filled(cells) for _, cells in rows), default=0)
        rows = [(number, cells[margin:]) for number, cells in rows]
        if (index := _header_index(rows, is_header)) is not None:
            width = max(len(cells) for _, cells in rows[index:])
            number, header = rows[index]
            header = header + [""] * (width - len(header))  # notes beside the table do no harm
            tables[name] = _table(path, number, header, rows[index + 1 :])
    if len(tables) > 1:
        names = " and ".join(f'"{name}"' for name in tables)
        raise InputError(f"{path}: the sheets {names} each hold such a table. Hide all but one.")
    return next(iter(tables.values()), None)


def _first_filled(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if tidy(cell))


def _from_csv(path: Path, text: str, is_header: IsHeader) -> Table | None:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    candidates = []
    for separator in _SEPARATORS:
        top = _rows(path, text, separator, limit=_HEADER_WITHIN)
        if (index := _header_index(top, is_header)) is not None:
            candidates.append((len(top[index][1]), index, separator))
    if not candidates:
        return None
    width, index, separator = min(candidates, key=lambda found: (-found[0], found[1]))
    (number, header), *body = _rows(path, text, separator)[index:]
    while width > 1 and not tidy(header[width - 1]):
        width -= 1
    for line_number, cells in body:
        if width == 1 and any(map(tidy, cells[1:])):  # a list of "Surname, Name"
            cells[:] = [separator.join(cells)]
        if any(map(tidy, cells[width:])):
            raise InputError(
                f"{path}:{line_number}: more cells than the {width} headings. "
                f'Put quotes around text with "{separator}".'
            )
    return _table(path, number, header[:width], body)


def _table(path: Path, number: int, header: list[str], body: Rows) -> Table:
    width = len(header)
    lines = [Line(f"{path}:{at}", (cells + [""] * width)[:width]) for at, cells in body]
    # The header comes again where two exports were pasted together.
    return Table(Line(f"{path}:{number}", header), [line for line in lines if line.raw != header])


def _rows(path: Path, text: str, separator: str, limit: int = 0) -> Rows:
    """Rows that are not blank, with their line numbers."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows: Rows = []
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


def has_heading(*names: str) -> IsHeader:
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
