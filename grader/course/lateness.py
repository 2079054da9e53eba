"""Whether a student's work is late, by the policy, the platform and the extensions together."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from grader.course.adjustments import Extension
from grader.course.concerns import Concern, Hold
from grader.course.layouts.hand_in import HandIn
from grader.course.people import Times
from grader.course.policy import Policy
from grader.course.students import Student

_GIVE_A_TIME = 'Give it in the roster\'s column "submitted", or put "untimed: least" under "late".'


class Lateness(NamedTuple):
    late: bool = False
    by: timedelta | None = None
    note: str = ""
    concern: Concern | None = None
    hold: Hold | None = None  # where the cost would be a guess


@dataclass(frozen=True)
class Deadline:
    policy: Policy
    platform_has_one: bool = False  # the download marks someone's work as late

    def extended_due(self, student: Student, extension: Extension | None) -> datetime | None:
        """The student's due date, if it is later than the class's."""
        due = self._due(student, extension)
        usual = self.policy.due or _platform_times(student).due
        return due if due and (usual is None or due > usual) else None

    def lateness(self, student: Student, extension: Extension | None) -> Lateness:
        assert student.hand_in is not None
        due, submitted = self._due(student, extension), self._submitted(student)
        if due and submitted:
            lateness = self._by_the_clock(student, extension, due, submitted)
        elif student.hand_in.late is not None:
            lateness = self._by_the_mark(student.hand_in, extension, due)
        else:
            lateness = Lateness(hold=self._what_is_lacking(student, due))
        rule = self.policy.late
        return lateness if rule.charges and rule.untimed == "hold" else lateness._replace(hold=None)

    def _due(self, student: Student, extension: Extension | None) -> datetime | None:
        """Where the policy and the platform differ, the later date counts."""
        platform = _platform_times(student)
        dates = [self.policy.due, platform.due]
        if extension and extension.due:
            dates = [extension.due, platform.due]
        elif extension and (usual := self.policy.due or platform.due):
            dates.append(usual + extension.longer)
        return max(filter(None, [*dates, platform.extended]), default=None)

    def _submitted(self, student: Student) -> datetime | None:
        listed = next(filter(None, (person.times.submitted for person in student.people)), None)
        time = listed or (student.hand_in.submitted if student.hand_in else None)
        if time is None or time.tzinfo:
            return time
        return time.replace(tzinfo=self.policy.timezone) if self.policy.timezone else None

    def _by_the_clock(
        self, student: Student, extension: Extension | None, due: datetime, submitted: datetime
    ) -> Lateness:
        assert student.hand_in is not None
        platform, grace = _platform_times(student), self.policy.late.grace
        name = student.hand_in.layout.title()
        note = (
            f"Extension to {due:%Y-%m-%d %H:%M}." if self.extended_due(student, extension) else ""
        )
        by = _overdue(submitted, due)
        if by <= grace:
            earlier = None if extension else platform.extended or platform.due
            if earlier and _overdue(submitted, earlier) > grace:
                text = f"Past the gradebook's {earlier:%Y-%m-%d %H:%M}, but the policy's counts."
                return Lateness(concern=Concern("due date", text))
            return Lateness(note=note)
        if self.platform_has_one and student.hand_in.late is False:
            text = f"Past the due date, but on time in {name}, which counts."
            return Lateness(concern=Concern("due date", text))
        usual = self.policy.due
        if usual and due < usual:
            reason = f"Their extension ends on {due:%Y-%m-%d}, before the class's due date."
            remedy = "Correct it, or give the total in --overrides."
            return Lateness(True, by, note, hold=Hold(reason, remedy))
        if platform.unread_due:
            remedy = f"Give their due date in the extensions: {student.id},YYYY-MM-DD HH:MM"
            hold = None if extension else Hold(f"{platform.unread_due}.", remedy)
            return Lateness(True, by, note, hold=hold)
        return Lateness(True, by, note)

    def _by_the_mark(
        self, hand_in: HandIn, extension: Extension | None, due: datetime | None
    ) -> Lateness:
        still_running = extension and due and due > datetime.now(timezone.utc)
        if not hand_in.late or still_running:
            return Lateness()
        marked = f"{hand_in.layout.title()} marks it late but gives no time"
        if extension:
            reason = f"{marked}, so it may be past the extension too."
            return Lateness(note="It has an extension.", hold=Hold(reason, _GIVE_A_TIME))
        if self.policy.late.is_flat:
            return Lateness(True)
        remedy = _GIVE_A_TIME if self.policy.due else f'Put "due" in the policy. {_GIVE_A_TIME}'
        return Lateness(True, hold=Hold(f"{marked}.", remedy))

    def _what_is_lacking(self, student: Student, due: datetime | None) -> Hold:
        if unread := _platform_times(student).unread_submitted:
            return Hold(f"{unread}.", _GIVE_A_TIME)
        if due is None:
            return Hold("The late rule has no due date.", 'Put "due" in the policy.')
        if student.hand_in and student.hand_in.submitted:
            return Hold("Its time of submission has no zone.", 'Put "timezone" in the policy.')
        return Hold("The late rule needs its time of submission.", _GIVE_A_TIME)


def _platform_times(student: Student) -> Times:
    return student.in_gradebook.times if student.in_gradebook else Times()


def _overdue(submitted: datetime, due: datetime) -> timedelta:
    """A deadline of 23:59 includes that minute. In UTC, so that a change of the clocks counts."""
    if not due.second:
        submitted = submitted.replace(second=0)
    return submitted.astimezone(timezone.utc) - due.astimezone(timezone.utc)
