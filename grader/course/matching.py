"""Gives each hand-in to its student where that is certain, and else says how to settle it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.course.concerns import Concern, Hold
from grader.course.evidence import BY_LOGIN, BY_MATCHES_FILE, BY_PLATFORM, Evidence, Fit
from grader.course.gradebooks.book import Gradebook
from grader.course.ids import natural_order, safe_ids
from grader.course.layouts.hand_in import HandIn
from grader.course.matches import NOBODY, Match, as_line
from grader.course.people import Directory, Person, is_made_of
from grader.course.students import NUMBERING_PLATFORMS, Student, find_student, listed_students
from grader.course.teams import members_by_name, share_within_teams
from grader.course.zeros import let_zeros_wait

_NAMED = 3  # of a long list, in a sentence


class Matching:
    """`students` is everyone who handed in or is listed, once each, in the order of their ids."""

    def __init__(
        self,
        hand_ins: Sequence[HandIn],
        gradebook: Gradebook | None,
        roster: Sequence[Person] | None,
        matches: Mapping[HandIn, Sequence[Match]],
        in_teams: bool | None,
    ) -> None:
        self._matches = matches
        lists = {"gradebook": gradebook, "roster": roster}
        self._lists = [name for name, given in lists.items() if given is not None]
        self._is_numbered = any(hand_in.layout in NUMBERING_PLATFORMS for hand_in in hand_ins)
        self._likely: dict[Student, list[str]] = defaultdict(list)  # unmatched keys
        self.students = listed_students(gradebook, roster or ())
        self.passed_over: list[str] = []
        for student in self.students:
            student.id = self._key(student)

        fits = self._fits(hand_ins, gradebook) if self._lists else self._own_names(hand_ins)
        self._apply_matches(fits)
        self._give_out(fits)
        if not self._lists:
            absent = {hand_in.key for hand_in in hand_ins if hand_in.absent}
            self.students = [s for s in self.students if s.hand_in or s.id in absent]
        if in_teams:
            share_within_teams(self.students)
        self._note_lone_entries()
        let_zeros_wait(self.students, self._likely, matches, in_teams)
        self._give_ids()

    def _give_ids(self) -> None:
        """A listed student keeps their id where unmatched work has the same name."""
        listed = {self._key(student) for student in self.students if not student.unmatched}
        keys = []
        for student in self.students:
            key = self._key(student)
            keys.append(f"{key}-unmatched" if student.unmatched and key in listed else key)
        for student, safe in zip(self.students, safe_ids(keys), strict=True):
            student.id = safe
        self.students.sort(key=lambda student: natural_order(student.id))

    def _fits(self, hand_ins: Sequence[HandIn], gradebook: Gradebook | None) -> dict[HandIn, Fit]:
        evidence = Evidence(self.students, gradebook, hand_ins)
        fits = {hand_in: evidence.fit(hand_in) for hand_in in hand_ins}
        for hand_in, members in members_by_name(hand_ins, self.students, gradebook).items():
            if _is_the_teams(hand_in, fits[hand_in], members):
                fits[hand_in] = Fit(members, BY_PLATFORM)
        return fits

    def _own_names(self, hand_ins: Sequence[HandIn]) -> dict[HandIn, Fit]:
        """Without any list, a hand-in's name is its student."""
        fits = {hand_in: Fit([]) for hand_in in hand_ins}
        for hand_in in hand_ins:
            if not (hand_in.doubt or hand_in.stray):
                self.students.append(Student(id=hand_in.key))
                rank = BY_LOGIN if hand_in.layout == "plain" else BY_PLATFORM
                fits[hand_in] = Fit([self.students[-1]], rank)
        return fits

    def _apply_matches(self, fits: dict[HandIn, Fit]) -> None:
        directory = Directory(self.students)
        new: dict[str, Student] = {}
        for hand_in, lines in self._matches.items():
            if any(match.student.casefold() == NOBODY for match in lines):
                del fits[hand_in]
                self.passed_over.append(hand_in.key)
                continue
            fit = fits[hand_in]
            named = [self._named(match, directory, new) for match in lines]
            if fit.rank is not None and len(fit.students) == 1:
                named = [self._united(fit.students[0], student) for student in named]
            if fit.rank == BY_PLATFORM:  # the lines add team mates
                named = fit.students + named
            fits[hand_in] = Fit(list(dict.fromkeys(named)), BY_MATCHES_FILE)

    def _named(
        self, match: Match, directory: Directory[Student], new: dict[str, Student]
    ) -> Student:
        if self._lists or directory.by_id(match.student):
            return find_student(match.student, match.line, directory, self.students)
        if match.student not in new:
            new[match.student] = Student(id=match.student)
            self.students.append(new[match.student])
        return new[match.student]

    def _united(self, owner: Student, named: Student) -> Student:
        """A line can also say that someone in one list is someone in the other."""
        lists = [(s.in_gradebook is not None, s.in_roster is not None) for s in (owner, named)]
        if sorted(lists) != [(False, True), (True, False)] or named not in self.students:
            return named
        owner.in_gradebook = owner.in_gradebook or named.in_gradebook
        owner.in_roster = owner.in_roster or named.in_roster
        self.students.remove(named)
        return owner

    def _give_out(self, fits: Mapping[HandIn, Fit]) -> None:
        claims: dict[Student, list[tuple[int, HandIn]]] = defaultdict(list)
        left: dict[HandIn, tuple[str, list[Student]]] = {}  # why, and whose it is likely to be
        for hand_in, fit in fits.items():
            if hand_in.absent:
                continue
            if fit.rank is not None:
                for student in fit.students:
                    claims[student].append((fit.rank, hand_in))
            else:
                why = f"It fits nobody in the {' or '.join(self._lists)} for certain."
                left[hand_in] = hand_in.doubt or why, fit.students
        for student, rivals in claims.items():
            best = min(rank for rank, _ in rivals)
            winners = [hand_in for rank, hand_in in rivals if rank == best]
            if len(winners) > 1 and best != BY_MATCHES_FILE:
                winners = []
            if winners:
                student.hand_in = winners[0] if len(winners) == 1 else _merged(winners)
                student.shares_work = len(fits[winners[0]].students) > 1
            for _, hand_in in rivals:
                if hand_in not in winners:
                    left[hand_in] = f"Another submission also fits {student.id}.", [student]
                    if winners and best != BY_MATCHES_FILE and not hand_in.stray:
                        student.holds.append(_until_dismissed(hand_in.key, "is theirs too"))
        for hand_in, (why, likely) in left.items():
            if hand_in.stray and all(student.hand_in for student in likely):
                self.passed_over += hand_in.files
            else:
                self._leave_unmatched(hand_in, why, likely)
        self._hold_originals()

    def _leave_unmatched(self, hand_in: HandIn, why: str, likely: Sequence[Student]) -> None:
        names = " or ".join(student.label for student in likely[:_NAMED])
        line = as_line(hand_in.key, likely[0].id if len(likely) == 1 else "STUDENT")
        remedy = f"To settle it, add this line to --matches: {line}"
        reason = f"{why} Likely {names}." if likely else why
        student = Student(hand_in, id=hand_in.key, unmatched=True)
        if hand_in.doubt:
            student.holds.append(Hold(reason, remedy))
        else:  # its score stands under its own name, where no student gets it
            student.concerns.append(Concern("unmatched", f"{reason} {remedy}"))
        self.students.append(student)
        for candidate in likely:
            self._likely[candidate].append(hand_in.key)
            if candidate.hand_in and not (hand_in.copy_of or candidate.holds):
                text = f'"{hand_in.key}" may be theirs too, and does not count.'
                candidate.concerns.append(Concern("second file", text))

    def _hold_originals(self) -> None:
        """Of ann.py and ann(1).py, nothing says which is the later."""
        unmatched = (s.hand_in for s in self.students if s.unmatched and s.hand_in)
        copies = {hand_in.copy_of: hand_in.key for hand_in in unmatched if hand_in.copy_of}
        for student in self.students:
            if student.hand_in and not student.unmatched and student.hand_in.key in copies:
                copy = copies[student.hand_in.key]
                student.holds.append(_until_dismissed(copy, "may be a later version"))

    def _note_lone_entries(self) -> None:
        """Work of someone who is in only one of two lists. The other may spell them otherwise."""
        if len(self._lists) < 2:
            return
        roster_has_others = any(s.in_roster and not s.in_gradebook for s in self.students)
        for student in self.students:
            hand_in = student.hand_in
            if hand_in is None or len(student.people) != 1 or hand_in in self._matches:
                continue
            if student.in_roster or roster_has_others:
                lacking = "gradebook" if student.in_roster else "roster"
                line = as_line(hand_in.key, "STUDENT")
                text = f"Not in the {lacking}. To settle it, add this line to --matches: {line}"
                student.unmatched = True
                student.concerns.append(Concern("unmatched", text))

    def _key(self, student: Student) -> str:
        hand_in = None if student.shares_work else student.hand_in
        if self._is_numbered and student.in_gradebook:
            return student.in_gradebook.id
        if hand_in and hand_in.layout in NUMBERING_PLATFORMS and student.people:
            return hand_in.key
        if student.in_roster:
            return student.in_roster.id
        if (
            hand_in
            and hand_in.layout == "plain"
            and student.people
            and hand_in not in self._matches
        ):
            return hand_in.key
        return student.in_gradebook.id if student.in_gradebook else student.id


def _until_dismissed(rival: str, why: str) -> Hold:
    remedy = f"If it does not count, add this line to --matches: {as_line(rival, NOBODY)}"
    return Hold(f'"{rival}" {why}.', remedy)


def _is_the_teams(hand_in: HandIn, fit: Fit, members: Sequence[Student]) -> bool:
    """A hand-in with a team's name is that team's, unless it is surely one person's."""
    if fit.rank is None:
        return True
    if hand_in.layout == "canvas":
        return fit.students[0] in members and not is_made_of(hand_in.name, fit.students[0].name)
    return hand_in.layout == "moodle" and not is_made_of(hand_in.name, fit.students[0].name)


def _merged(hand_ins: Sequence[HandIn]) -> HandIn:
    """Several files that the instructor says are one student's."""
    files = {}
    for hand_in in hand_ins:
        for name, entry in hand_in.files.items():
            files[f"{hand_in.key}/{name}" if name in files else name] = entry
    return replace(hand_ins[0], files=files)
