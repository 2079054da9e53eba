"""Why a student for whom no work was found may have handed some in all the same."""

from collections.abc import Collection, Mapping, Sequence

from grader.course.concerns import Hold
from grader.course.layouts.hand_in import HandIn
from grader.course.matches import as_line
from grader.course.students import Student
from grader.course.teams import shown_team, team_of

_NAMED = 3  # of the unmatched submissions


def let_zeros_wait(
    students: Sequence[Student],
    likely: Mapping[Student, Sequence[str]],
    settled: Collection[HandIn],
    in_teams: bool | None,
) -> None:
    """`likely` has the unmatched work that may be a student's; `settled` is in the matches."""
    unmatched = [s.hand_in.key for s in students if s.unmatched and s.hand_in]
    named = ", ".join(unmatched[:_NAMED]) + (" and more" if len(unmatched) > _NAMED else "")
    work_of_team, open_teams = {}, []
    if in_teams is not False:
        work_of_team = {team_of(s): s.hand_in.key for s in students if s.hand_in and team_of(s)}
        open_teams = _open_teams(students, settled)
    for student in students:
        if student.hand_in:
            continue
        team = team_of(student)
        if keys := likely.get(student):
            remedy = f"If so, add this line to --matches: {as_line(keys[0], student.id)}"
            student.zero_waits = Hold(f'"{keys[0]}" may be theirs.', remedy)
        elif team in work_of_team:
            student.zero_waits = _team_hold(work_of_team[team], team, student)
        elif open_teams and not team:
            student.zero_waits = _team_hold(*open_teams[0], student)
        elif unmatched:
            student.zero_waits = Hold(f"Some work is unmatched: {named}.", "Settle that first.")
        elif any(person.has_submitted for person in student.people):
            reason = "The gradebook or roster shows work that CLASS lacks."
            student.zero_waits = Hold(reason, "Download the submissions again.")


def _open_teams(students: Sequence[Student], settled: Collection[HandIn]) -> list[tuple[str, str]]:
    """The key and name of each team's work whose other members nobody has named."""
    keys, known = {}, {""}
    for student in students:
        if hand_in := student.hand_in:
            team = shown_team(student)
            keys[team] = hand_in.key
            if student.shares_work or team_of(student) or hand_in in settled:
                known.add(team)
    return [(key, team) for team, key in keys.items() if team not in known]


def _team_hold(key: str, team: str, student: Student) -> Hold:
    return Hold(
        f'They may be in a team that handed in, such as "{team}".',
        'If there are no teams, put "teams: false" in the policy. '
        f"If that is theirs, add this line to --matches: {as_line(key, student.id)}",
    )
