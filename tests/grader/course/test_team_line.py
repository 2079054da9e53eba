"""Without a gradebook, a Canvas team has one line for all its members."""

from dataclasses import replace

import pytest

from grader.course.ledger import Ledger
from tests.grader.course.classes import settle


@pytest.mark.parametrize(("blank", "cell"), [("", "8"), ("ann", ""), ("bo", "")])
def test_the_line_is_blank_while_a_members_grade_is(tmp_path, monkeypatch, blank, cell):
    enter, entered = Ledger.enter, []

    def with_a_blank(self, student, row):
        entered.append(student.id)
        return enter(self, student, replace(row, score=None) if student.id == blank else row)

    monkeypatch.setattr(Ledger, "enter", with_a_blank)
    run = settle(tmp_path, ["teama_11_501_a.py"], roster="id,team\nann,Team A\nbo,Team A")
    assert entered == ["ann", "bo"]
    assert run.filled.splitlines()[-1].split(",")[-1] == cell
