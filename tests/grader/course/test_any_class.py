"""Random classes in every layout. Each student's work is worth a score that nobody else has."""

import csv
import io
import random
from dataclasses import dataclass

import pytest

from tests.grader.course.classes import settle, worth

GIVEN = ["Ann", "Anna", "Ann Marie", "Bo", "Li", "Wei", "José", "Jose", "Kim", "雷", "Team"]
FAMILY = ["Li", "Lee", "Wei", "Kim", "van Dam", "van_Dam", "O'Neil", "Ann", "Li 2", "李", "Late"]
TEAMS = ["Team_1", "Team_2", "Team 1.1", "Team 11", "Li", "Red", "7", "Team_A"]
FILES = ["solution.py", "solution.py", "hw_2.py", "2_solution.py", "10000003_hw.py"]
STRAYS = ["README.md", "index.html", "notes.csv", "handout.pdf", ".DS_Store"]
HELPER, OUTDATED = "def helper(): ...\n", worth(9.99)


@dataclass(eq=False)
class Pupil:
    number: int  # the platform's
    id: str
    given: str
    family: str
    login: str
    team: str = ""
    points: float | None = None  # None: handed in nothing
    repeats: bool = False

    @property
    def name(self):
        return f"{self.given} {self.family}"

    @property
    def email(self):
        return f"{self.login}@example.edu"


def draw_class(chance, in_teams):
    size = chance.randint(2, 9)
    pupils, logins = [], set()
    for number, id in zip(
        chance.sample(range(1, 14), size), chance.sample(range(1, 14), size), strict=True
    ):
        given, family = chance.choice(GIVEN), chance.choice(FAMILY)
        login = chance.choice(["ann", "li", "a_li", "kim", "wei", "ann_li", "bo2", "s_1", "lee"])
        while login in logins:
            login += chance.choice(["1", "_2", "x"])
        logins.add(login)
        pupils.append(Pupil(number, str(id + chance.choice([0, 4700])), given, family, login))
    teams = chance.sample(TEAMS, 3)
    for index, pupil in enumerate(pupils):
        pupil.team = chance.choice(teams) if in_teams else ""
        mate = next((p for p in pupils[:index] if pupil.team and p.team == pupil.team), None)
        if mate:
            pupil.points = mate.points
        elif index == 0 or chance.random() < 0.75:
            pupil.points, pupil.repeats = index + 0.5, chance.random() < 0.3
    return pupils


def senders(pupils):
    """One member of each team, and everyone else who handed in."""
    return list({p.team or p: p for p in reversed(pupils) if p.points}.values())


def plain(pupils, chance):
    files = {}
    for p in senders(pupils):
        forms = [p.id, p.login, p.name, f"{p.family}_{p.given}", f"hw2_{p.id}", f"hw_2_{p.id}_x"]
        stem = chance.choice([*forms, f"{p.login}_final", f"{p.given}_{p.family}_v2"])
        owners = [o for o in pupils if stem.casefold() in (o.id, o.login)]
        if owners not in ([], [p]) or any(
            path.startswith((f"{stem}.", f"{stem}/")) for path in files
        ):
            stem = p.id  # nobody could tell
        files[chance.choice([f"{stem}.py", f"{stem}/solution.py"])] = worth(p.points)
    return files


def nameless(pupils, chance):
    return {
        f"HW 2/solution{f'({n})' if n else ''}.py": worth(p.points)
        for n, p in enumerate(senders(pupils) * 2)
    }


def canvas(pupils, chance):
    files = {}
    for p in senders(pupils):
        name = "".join(c for c in (p.team or p.family + p.given).lower() if c.isalnum() or c == "_")
        start = f"{name}_{chance.choice(['', '', 'LATE_'])}{p.number}"
        attachment, file = 880_000 + 10 * p.number, chance.choice(FILES)
        if p.repeats:
            files[f"{start}_{attachment}_{file}"] = OUTDATED
            files[f"{start}_{attachment + 2}_helper.py"] = HELPER
            file = file.replace(".py", "-1.py")
        files[f"{start}_{attachment + 1}_{file}"] = worth(p.points)
    return files


def moodle(pupils, chance):
    groups = dict(zip(TEAMS, chance.sample(range(1, 14), len(TEAMS)), strict=True))
    as_written = str.maketrans("_", " ", "'")
    ending = chance.choice(["/", "_/", "_"])
    return {
        f"{(p.team or p.name).translate(as_written)}_{groups.get(p.team, p.number)}"
        f"_assignsubmission_file{ending}{chance.choice(FILES)}": worth(p.points)
        for p in senders(pupils)
    }


def blackboard(pupils, chance):
    files, title = {}, chance.choice(["HW 2", "HW_2", "hw_2_li"])
    for p in senders(pupils):
        attempts = {"21-14-03": worth(p.points)} | ({"09-00-00": OUTDATED} if p.repeats else {})
        for time, content in attempts.items():
            start = f"{title}_{p.team or p.login}_attempt_2026-10-05-{time}"
            who = p.team or f"{p.name} ({p.login})"
            files[f"{start}.txt"] = f"Name: {who}\nAssignment: {title}\n"
            files[f"{start}_{chance.choice(FILES)}"] = content
    return files


def brightspace(pupils, chance):
    files, joint, with_login = (
        {"index.html": ""},
        chance.choice([" - ", "/"]),
        chance.random() < 0.3,
    )
    for p in senders(pupils):
        attempts = {"1000 PM": worth(p.points)} | ({"1100 AM": OUTDATED} if p.repeats else {})
        for time, content in attempts.items():
            who = f"{p.login} {p.name}" if with_login else p.name
            files[f"{p.number}-80551 - {who} - Oct 5, 2026 {time}{joint}{chance.choice(FILES)}"] = (
                content
            )
    return files


def sakai(pupils, chance):
    files = {"HW 2/grades.csv": ""}
    for p in pupils:
        folder = f"HW 2/{p.family}, {p.given}({p.login})"
        files[f"{folder}/comments.txt"] = ""
        files[f"{folder}/Feedback Attachment(s)/solution.py"] = OUTDATED
        if p.points:
            files[f"{folder}/timestamp.txt"] = "20261005211403000"
            files[f"{folder}/Submission attachment(s)/{chance.choice(FILES)}"] = worth(p.points)
    return files


def ilias(pupils, chance):
    files = {"HW 2/HW 2.xlsx": ""}
    for p in senders(pupils):
        team = f"Team {TEAMS.index(p.team) + 30}/" if p.team else ""
        folder = f"HW 2/Submissions/{team}{p.family}_{p.given}_{p.login}_{p.number}"
        files[f"{folder}/solution.py"] = OUTDATED if p.repeats else worth(p.points)
        if p.repeats:
            files[f"{folder}/Late Submission - solution.py"] = worth(p.points)
    return files


def gradescope(pupils, chance):
    files, metadata = {}, "---\n"
    for p in senders(pupils):
        files[f"export/submission_{p.number}/solution.py"] = worth(p.points)
        metadata += f"submission_{p.number}:\n  :submitters:\n"
        for member in [o for o in pupils if o is p or (p.team and o.team == p.team)]:
            metadata += f"  - :name: {member.name}\n    :sid:\n    :email: {member.email}\n"
    return files | {"export/submission_metadata.yml": metadata}


def table(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def gradebook(layout, pupils):
    """The export, with each pupil's line in order, and the column of the grade."""
    if layout is canvas:
        header = ["Student", "ID", "SIS Login ID", "Section", "Two links (7)"]
        lines = [[f"{p.family}, {p.given}", p.number, p.login, "A", ""] for p in pupils]
    elif layout is moodle:
        header = ["Identifier", "Full name", "Email address", "Group", "Grade", "Maximum grade"]
        lines = [[f"Participant {p.number}", p.name, p.email, p.team, "", 10] for p in pupils]
    elif layout is brightspace:
        item = "Two links Points Grade <Numeric MaxPoints:10>"
        header = [
            "OrgDefinedId",
            "Username",
            "Last Name",
            "First Name",
            item,
            "End-of-Line Indicator",
        ]
        lines = [[f"#{p.id}", f"#{p.login}", p.family, p.given, "", "#"] for p in pupils]
    else:
        item = "Two links [Total Pts: 10 Score] |7"
        header = ["Last Name", "First Name", "Username", "Student ID", item]
        lines = [[p.family, p.given, p.login, p.id, ""] for p in pupils]
    return table(header, *lines)


LAYOUTS = [plain, nameless, canvas, moodle, blackboard, brightspace, sakai, ilias, gradescope]
WITH_TEAMS = (canvas, moodle, blackboard, ilias, gradescope)


def check_class(folder, layout, seed):
    """Gives how many handed in work, and how many of them got their grade."""
    chance = random.Random(f"{layout.__name__} {seed}")
    pupils = draw_class(chance, layout in WITH_TEAMS and chance.random() < 0.3)
    download = layout(pupils, chance) | dict.fromkeys(
        chance.sample(STRAYS[:3], chance.randrange(3)), ""
    )
    if layout not in (plain, nameless, sakai, ilias, gradescope):
        download |= dict.fromkeys(STRAYS[3:], "")
    lists = {"gradebook": gradebook(layout, pupils)}
    if chance.random() < 0.5:
        lines = [[p.id, p.name, p.email, p.team] for p in pupils]
        lists["roster"] = table(["id", "name", "email", "team"], *lines)
    run = settle(folder, download, policy="missing: zero", **lists)
    lines = list(csv.reader(io.StringIO(run.filled)))[1:]
    given = [float(line[4]) if line[4] else None for line in lines]
    for pupil, grade in zip(pupils, given, strict=True):
        assert grade in (None, pupil.points or 0), (seed, pupil, download, lists)
    if None in given:
        assert any(row.concerns for row in run.rows.values())
    worked = [grade for pupil, grade in zip(pupils, given, strict=True) if pupil.points]
    return len(worked), sum(grade is not None for grade in worked)


def check_classes(folder, layout, seeds):
    worked, graded = map(sum, zip(*(check_class(folder, layout, s) for s in seeds), strict=True))
    # Holding every grade would be safe, and of no use.
    assert graded == 0 if layout is nameless else graded > 0.6 * worked


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_grade_reaches_another_student_and_no_work_gets_a_zero(tmp_path, layout):
    check_classes(tmp_path, layout, range(40))


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_many_more_classes(tmp_path, layout):
    check_classes(tmp_path, layout, range(40, 200))
