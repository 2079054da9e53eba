import csv
import io
from datetime import date, datetime

import openpyxl
import pytest

from grader.course.tables import has_heading, parse_number, read_table, to_csv
from grader.errors import InputError
from tests.grader.course.classes import write


def read(tmp_path, content):
    table = read_table(write(tmp_path / "t.csv", content), has_heading("id"), "an id")
    return [[line[0], line[1]] for line in table.lines]


@pytest.mark.parametrize(
    "content",
    [
        'id,name\n7,"Dvořák, Jiří"\n',
        "\ufeffID;Name\r\n7;Dvořák, Jiří\r\n;\r\n",
        "sep=;\nid;name;;\n7;Dvořák, Jiří;;\n",
        "id\tname\n7\tDvořák, Jiří\n".encode("utf-16"),
        "id;name\r7;Dvořák, Jiří\r".encode("cp1250"),
        'Class list, autumn\n\n id , name\n\n 7\u00a0, "Dvor\u030cák, Jiří"\nid , name\n',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, content):
    assert read(tmp_path, content) == [["7", "Dvořák, Jiří"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,name\n\n7,Doe, Jane\n", "t.csv:3: more cells than the 2 headings"),
        ('id,name\n7,"Doe\n8,Roe\n', "t.csv:2: a quote is opened and never closed"),
        ("7,Doe\n", "t.csv:1: expected an id"),
        (b"PK\x03\x04...", "not a whole .xlsx workbook"),
        (b"\xd0\xcf\x11\xe0...", "an old or locked workbook"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[("7.5", 7.5), ("7,5", 7.5), ("1,000.00", 1000), ("1.000,00", 1000), ("1 000", 1000)],
        *[("0,125", 0.125), ("1,000", None), ("nan", None), ("1_0", None), ("7/10", None)],
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == number


def test_formulas_stay_text_and_any_script_survives():
    cells = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "\t=A1", "-2.5", "-", "李雷"]
    text = to_csv([cells])
    assert text.encode().startswith(b"\xef\xbb\xbf")
    assert next(csv.reader(io.StringIO(text[1:]))) == [f"'{c}" for c in cells[:6]] + cells[6:]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["王伟", "李娜", "张敏"]),
        ("gbk", ["陈静"]),
        ("gbk", ["欧阳娜娜", "刘洋", "阿依古丽", "周杰"]),
        ("big5", ["陳怡君", "林志明", "黃淑芬"]),
        ("big5", ["許家豪"]),
        ("cp949", ["김민준", "이서연", "박지훈"]),
        ("cp932", ["佐藤 健", "鈴木 花子", "高橋 一郎"]),
        ("mac-roman", ["José Muñoz", "Zoë Müller", "René Côté"]),
        ("mac-roman", ["José Ruiz"]),
        ("mac-roman", ["Ana Muñoz"]),
        ("mac-roman", ["Ana García"]),
        ("mac-roman", ["Jörg Maß", "François Lévy"]),
        ("cp1252", ["José Muñoz", "Zoë Müller", "Seán O’Brien"]),
        ("cp1250", ["Jiří Šťastný", "Žofie Nová"]),
        ("cp1251", ["Иванов Иван", "Петрова Анна", "Смирнов Олег"]),
    ],
)
def test_names_in_a_legacy_code_page(tmp_path, encoding, names):
    text = "id,name\n" + "".join(f"{number},{name}\n" for number, name in enumerate(names))
    assert [name for _, name in read(tmp_path, text.encode(encoding))] == names


def workbook(*sheets, formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cell, number_format in (formats or {}).items():
        sheet[cell].number_format = number_format
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def test_a_workbook_reads_as_its_cells_are_shown(tmp_path):
    rows = [
        [None, "Class list"],
        [],
        [None, "ID", "Value"],
        [None, 7, 7.5, "a note beside the table"],
        [None, 123456789012, 0.8],
        [None, 71, date(2026, 10, 9)],
        [None, "s1", datetime(2026, 10, 9, 16, 59, 59, 999_000)],
        [None, "s2", datetime(2026, 10, 9)],
        [None, "s3", "#N/A"],
    ]
    formats = {"C5": "0%", "B6": "0000"}
    assert read(tmp_path, workbook([["Notes"]], rows, formats=formats)) == [
        ["7", "7.5"],
        ["123456789012", "80%"],
        ["0071", "2026-10-09"],
        ["s1", "2026-10-09 17:00:00"],
        ["s2", "2026-10-09 00:00:00"],
        ["s3", "#N/A"],
    ]


def test_a_workbook_that_is_unclear_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"t\.csv:2: the formula in B2 has no value yet"):
        read(tmp_path, workbook([["id", "score"], ["s1", "=3+4"]]))
    with pytest.raises(InputError, match="each hold such a table"):
        read(tmp_path, workbook([["id", "a"]], [["id", "b"]]))
