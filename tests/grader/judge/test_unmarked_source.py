"""Any source can leave an exercise to a person, and none is then given a zero."""

import pytest

from grader.course.hand_marks import HandMarks, KeptMarks
from grader.course.lateness import Deadline
from grader.course.layouts.hand_in import HandIn
from grader.course.marks import Marking
from grader.course.policy import Policy
from grader.course.students import Student
from grader.judge import judge
from grader.keys.build import build_key
from grader.model.answers import Answers, Failure
from grader.sources.manual import ManualSource
from grader.spec import assignment_from_files
from tests.grader.course.classes import SPEC

ASSIGNMENT = assignment_from_files({"a.yaml": SPEC.encode()}, "a.yaml")
KEY = build_key(ASSIGNMENT, "1")


class Doubtful(ManualSource):
    """Right, until it cannot run the Jacobian's cases of this purpose."""

    def __init__(self, purpose):
        self.purpose = purpose

    def run(self, call):
        if (call.function, call.purpose) == ("jacobian", self.purpose):
            return Answers([], Failure("unmarked", "Wait.", reason="It needs a toolbox."))
        cases = KEY[call.function].question.cases
        return Answers(cases.raw[: cases.practice] if call.public else cases.raw[cases.practice :])


@pytest.mark.parametrize("purpose", ["practice", "hidden"])
def test_the_staff_are_told_why_and_the_total_waits(purpose):
    result = judge(KEY, lambda name: Doubtful(purpose), "ann")
    assert [exercise.status for exercise in result.exercises] == ["passed", "unmarked"]
    marking = Marking(assignment=ASSIGNMENT, deadline=Deadline(Policy(), False))
    row, _ = marking.mark(Student(HandIn(key="ann", layout="plain", files={}), id="ann"), result)
    assert (row.state, row.score, row.cells[1].score) == ("unmarked", None, None)
    assert row.concern == "jacobian: It needs a toolbox."


def test_a_team_is_marked_once():
    result = judge(KEY, lambda name: Doubtful("practice"), "team")
    hand_in = HandIn(key="team", layout="plain", files={})
    ann, bob = (Student(hand_in, id=name, shares_work=True) for name in ("ann", "bob"))
    nothing = Marking(assignment=ASSIGNMENT, deadline=Deadline(Policy(), False)).override_of(ann)
    marks = HandMarks(KeptMarks(), ASSIGNMENT)
    marks.apply(ann, "work", result, nothing)
    [mark] = marks.kept.marks.values()
    mark.score = 5
    assert marks.apply(bob, "work", result, nothing)[0].score == 9
    assert [listing.names for listing in marks.listings.values()] == [["ann", "bob"]]
