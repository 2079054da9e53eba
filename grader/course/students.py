"""A student of the class, and one for each person that the roster or the gradebook lists."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.course.concerns import Concern, Hold
from grader.course.gradebooks.book import Gradebook
from grader.course.layouts.hand_in import HandIn
from grader.course.people import Directory, Person, shares_a_word
from grader.course.tables import Line
from grader.errors import suggestion

# Their gradebooks know a student by a number of their own, which no roster is likely to have.
NUMBERING_PLATFORMS = ("canvas", "moodle")


@dataclass(slots=True, eq=False)
class Student:
    hand_in: HandIn | None = None
    in_gradebook: Person | None = None
    in_roster: Person | None = None
    id: str = ""  # in the end safe as a folder's name, and unlike any other
    unmatched: bool = False
    shares_work: bool = False  # with the rest of a team
    concerns: list[Concern] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    zero_waits: Hold | None = None  # no work was found, and yet there may be some

    @property
    def people(self) -> list[Person]:
        return [person for person in (self.in_gradebook, self.in_roster) if person]

    @property
    def name(self) -> str:
        names = [person.name for person in self.people]
        own = self.hand_in.name if self.hand_in and not self.shares_work else ""
        return next(filter(None, names), own)

    @property
    def aliases(self) -> tuple[str, ...]:
        known = [key for person in self.people for key in (person.id, *person.aliases)]
        if self.hand_in and not self.shares_work:
            known += [self.hand_in.key, *self.hand_in.logins]
        return tuple(known)

    @property
    def label(self) -> str:
        return f"{self.id} ({self.name})" if self.name not in ("", self.id) else self.id


def listed_students(gradebook: Gradebook | None, roster: Sequence[Person]) -> list[Student]:
    """Someone who is surely in both lists is one student."""
    directory = Directory(roster)
    students = [Student(in_gradebook=person) for person in gradebook.people] if gradebook else []
    is_numbered = gradebook is not None and gradebook.platform in NUMBERING_PLATFORMS
    claims: dict[Person, list[tuple[int, Student]]] = defaultdict(list)
    for student in students:
        for rank, fits in enumerate(_in_roster(student.people[0], directory, is_numbered)):
            if len(set(fits)) == 1:
                claims[fits[0]].append((rank, student))
            if fits:
                break
    for person in roster:
        best = min((rank for rank, _ in claims[person]), default=0)
        owners = [student for rank, student in claims[person] if rank == best]
        if len(owners) == 1:
            owners[0].in_roster = person
        else:
            students.append(Student(in_roster=person))
    return students


def _in_roster(person: Person, roster: Directory[Person], is_numbered: bool) -> list[list[Person]]:
    """Who a gradebook's person might be, by each kind of evidence, the best first."""
    logins = person.aliases if is_numbered else (person.id, *person.aliases)
    by_name = roster.by_name(person.name)
    # A platform's number may equal another student's roster id by chance.
    by_number = [p for p in roster.by_login(person.id) if could_be_named(p, person.name)]
    return [
        [fit for login in logins for fit in roster.by_login(login)],
        [fit for fit in by_number if fit in by_name],
        by_name,
        [
            fit
            for login in logins
            for fit in roster.by_address(login) + roster.by_login(login.partition("@")[0])
            if could_be_named(fit, person.name)
        ],
        by_number,
    ]


def could_be_named(person: Person | Student, name: str) -> bool:
    return not name or not person.name or shares_a_word(name, person.name)


def find_student(
    text: str, line: Line, directory: Directory[Student], students: Sequence[Student]
) -> Student:
    """The one student whom a cell of the instructor's names."""
    fits = directory.find(text)
    if len(fits) > 1:
        raise line.error(f'"{text}" fits {" and ".join(s.id for s in fits[:5])}. Use the id.')
    if not fits:
        names = [name for student in students for name in (student.id, student.name)]
        hint = suggestion(text, names) or " Students who handed in nothing need a roster."
        raise line.error(f'there is no student "{text}".{hint}')
    return fits[0]
