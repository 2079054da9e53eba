"""Which variant each hand-in is graded against, and the hold where that is not certain."""

from collections import Counter
from collections.abc import Sequence

from grader.course.concerns import Hold
from grader.course.matches import as_line
from grader.course.students import Student
from grader.course.teams import shown_team
from grader.model.result import Result
from grader.spec.assignment import Assignment
from grader.spec.variants import variant_number

_NO_ROSTER = Hold(
    "Without the roster, this may have been graded against another student's variant.",
    "Give --roster, as for publish.",
)
_OF_A_TEAM = Hold(
    "The team's members may have different variants, and this work is not right for this member's.",
    "Give the total in --overrides.",
)


class ClassVariants:
    def __init__(self, assignment: Assignment, students: Sequence[Student]) -> None:
        self._assignment = assignment
        self._has_roster = any(student.in_roster for student in students)
        shares = {(s.hand_in.paths, self.number(s)) for s in students if s.hand_in}
        self._variants_sharing = Counter(paths for paths, _ in shares)

    def number(self, student: Student) -> int | None:
        """0 where there are no variants. None where nobody can say, and the work is not graded."""
        if not self._assignment.variants:
            return 0
        if student.in_roster:
            return variant_number(self._assignment, student.in_roster.id)
        if self._has_roster or student.unmatched:
            return None
        return variant_number(self._assignment, student.id)

    def hold_ungraded(self, student: Student) -> None:
        """For work that has no `number`. The line for --matches stays last, to be copied."""
        assert student.hand_in is not None
        line = as_line(student.hand_in.key, "STUDENT")
        remedy = f"Add them to the roster, or this line to --matches: {line}"
        if student.unmatched:  # which has said how to settle it
            remedy = " ".join(c.text for c in student.concerns if c.kind == "unmatched")
            student.concerns = [c for c in student.concerns if c.kind != "unmatched"]
        student.holds.insert(0, Hold("Not graded, since its variant is not known.", remedy))

    def doubt(self, student: Student, result: Result) -> Hold | None:
        """Work that passes shows that the variant was the right one. Other work may not."""
        lost = any(exercise.status in ("wrong", "error") for exercise in result.exercises)
        if not self._assignment.variants or not lost:
            return None
        if not student.in_roster:
            return _NO_ROSTER
        assert student.hand_in is not None
        has_unknown_mates = shown_team(student) and not student.shares_work
        if has_unknown_mates or self._variants_sharing[student.hand_in.paths] > 1:
            return _OF_A_TEAM
        return None
