import csv
import io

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
        (b"PK\x03\x04...", 'Save it as "CSV UTF-8"'),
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
