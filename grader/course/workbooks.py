"""The cells of an .xlsx workbook, as the text that a CSV file would hold."""

import io
import re
import warnings
import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path

from grader.errors import InputError

Rows = list[tuple[int, list[str]]]  # with their numbers

MAX_UNPACKED_BYTES = 50_000_000
_MAX_CELLS = 2_000_000  # blank ones included


def read_sheets(path: Path, data: bytes) -> dict[str, Rows]:
    """Each sheet that is not hidden, by its name."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"{path}: larger than {MAX_UNPACKED_BYTES // 10**6} MB, unpacked.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and other parts that are not read
            return _sheets(path, data)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(
            f'{path}: not a whole .xlsx workbook. Save it as .xlsx, or as "CSV UTF-8".'
        ) from error


def _sheets(path: Path, data: bytes) -> dict[str, Rows]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        for computed in (True, False)
    )
    sheets: dict[str, Rows] = {}
    count = 0
    for sheet, as_typed in zip(values.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            continue
        for each in (sheet, as_typed):
            each.reset_dimensions()  # some programs misstate them
        rows = sheets[sheet.title] = []
        for number, (cells, typed) in enumerate(zip(sheet.rows, as_typed.rows, strict=True), 1):
            count += len(cells) + 1
            if count > _MAX_CELLS:
                raise InputError(f"{path}: more than {_MAX_CELLS:,} cells.")
            for cell, source in zip(cells, typed, strict=True):
                if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                    raise InputError(
                        f"{path}:{number}: the formula in {source.coordinate} has no value yet. "
                        "Open the file in a spreadsheet, and save it."
                    )
            rows.append((number, [_text(cell.value, cell.number_format or "") for cell in cells]))
    return sheets


def _text(value: object, number_format: str) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        moment = (value + timedelta(microseconds=500_000)).replace(microsecond=0)
        # A cell that shows only a day means that day, and not the midnight that starts it.
        only_day = "h" not in number_format.lower() and f"{moment:%H%M%S}" == "000000"
        return str(moment.date() if only_day else moment)
    if isinstance(value, bool | date) or not isinstance(value, int | float):
        return str(value)
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return f"{100 * value:.15g}%"
    if re.fullmatch("0+", number_format) and value == int(value):  # an id with leading zeros
        return str(int(value)).zfill(len(number_format))
    return f"{value:.15g}"
