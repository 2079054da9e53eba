"""Whose fault an error is. Only one that MATLAB surely raises too is the student's."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from grader.errors import nearest
from grader.intake.matlab.outline import NOT_WRITTEN, MatlabFile, Part
from grader.intake.matlab.project import Project
from grader.intake.matlab.tokens import KEYWORDS, Token
from grader.model.answers import Failure, FailureKind
from grader.sandbox.failures import plain_failure
from grader.sandbox.octave import doubts
from grader.sandbox.octave.callees import Callee, missing
from grader.sandbox.octave.layout import Origin
from grader.sandbox.octave.records import Raised
from grader.sandbox.octave.shims import EXITS, NO_INPUT
from grader.wording.messages import Text, counted, message

_TEXT_KEPT = 400
_KINDS: dict[str, FailureKind] = {
    NOT_WRITTEN: "missing",
    "Octave:bad-alloc": "memory",
    "kinegrade:tooLarge": "output",
}
_IN_BOTH = re.compile(
    r"nonconformant arguments|out of bound|subscripts must be|dimensions mismatch|A\(I,J.*: dim"
    r"|must be a square matrix|only square matrix|can't reshape|structure has no member"
    r"|cannot be indexed with|not defined for complex|max_recursion_depth|resize: Invalid"
    r"|cross: (must have|X and Y must)|dot: sizes of|trace: only valid on square"
    r"|(horzcat|vertcat|cat): dimension mismatch|A\(I\) = X: X must have the same size"
)
_WRONG_COUNT = re.compile(r"(\w+): function called with too many (in|out)puts")
_UNDEFINED = re.compile(r"'(\w+)' undefined")
_NO_MEMBER = re.compile(r"(?:method or property:?|member) '?(\w+)")
_PARSE_ERROR = re.compile(r"parse error(?: near line (\d+) of file (.*))?")
_LIKE_A_VARIABLE = re.compile(r"[A-Za-z]{1,2}|(?!S[EO]\d)[A-Za-z]{1,6}_?\d{1,3}")
_PYTHON_NAMES = frozenset({"np", "math", "arctan2", "arctan", "arccos", "arcsin", "True", "False"})
# A line of these alone is read alike by both.
_PLAIN_SIGNS = frozenset({*"+-*/\\^()[],;:=<>'", ".*", "./", ".^", ".'", "==", "<=", ">=", "\n"})


@dataclass(frozen=True)
class _Place:
    file: MatlabFile
    line: int

    @property
    def label(self) -> str:
        return f"{self.file.name}:{self.line}"

    @property
    def tokens(self) -> list[Token]:
        around = (s for s in self.file.statements if s[0].line <= self.line <= s[-1].line)
        return [token for statement in around for token in statement]


@dataclass(frozen=True)
class Blame:
    project: Project
    callee: Callee
    origin_of: Callable[[str], Origin | None]  # of a file that an error names
    in_octave: bool = True  # and not in the student's own MATLAB

    def failure(self, raised: Raised, case: int | None, arguments: int) -> Failure:
        name, places = self.callee.exercise, self._places(raised)
        own = [place for place in places if place.file.name not in self.project.provided]
        location = own[0].label if own else self.callee.info.location
        if kind := _KINDS.get(raised.identifier):
            return replace(plain_failure(kind, name, 0, case), location=location)
        if found := _PARSE_ERROR.match(raised.text):
            return self._parse_error(found, location)
        undefined = _UNDEFINED.match(raised.text)
        if self._does_not_fit(raised, undefined, places):
            return Failure("signature", self._signature(arguments), case, location)
        if not places and (lacking := self._not_written(raised)):
            return missing(name, lacking, self.project)
        cause = self._undefined(undefined[1], places) if undefined else self._sure(raised, places)
        if cause is None and not self.in_octave:
            cause = _quoted(raised)
        if cause is not None:
            said = message("{name} failed: {cause}", name=name, cause=cause)
            return Failure("exception", said, case, location)
        doubt = doubts.lacks(undefined[1]) if undefined else _stopped(_quoted(raised))
        return doubts.unmarked(doubt, case, location)

    def _places(self, raised: Raised) -> list[_Place]:
        origins = [(self.origin_of(file), line) for file, line in raised.frames if line > 0]
        places = [_Place(origin.file, origin.line(line)) for origin, line in origins if origin]
        return [place for place in places if place.line]

    def _not_written(self, raised: Raised) -> str:
        """The function or method that the exercise's `call` names, and that no file has."""
        call, found = (
            self.callee.start,
            _UNDEFINED.match(raised.text) or _NO_MEMBER.search(raised.text),
        )
        if not (call and found) or call.file.name or self.project.unreadable:
            return ""
        is_written = self.project.defines(found[1]) or any(
            found[1] in part.file.by_name for part in self.callee.reach
        )
        return found[1] if found[1] in call.names | call.fields and not is_written else ""

    def _does_not_fit(
        self, raised: Raised, undefined: re.Match[str] | None, places: list[_Place]
    ) -> bool:
        if not self.callee.own or self.callee.start is not self.callee.own[0]:
            return False
        if undefined and places:  # a parameter that got no argument
            part = places[0].file.part_at(places[0].line)
            return part is self.callee.start and undefined[1] in part.parameters
        return not places and "too many input" in raised.text.lower()

    def _signature(self, arguments: int) -> Text:
        name = self.callee.exercise
        return counted(
            "{name} is called with {count} argument, which does not fit {signature}.",
            "{name} is called with {count} arguments, which does not fit {signature}.",
            arguments,
            name=name,
            signature=f"{name}({', '.join(self.callee.info.parameters)})",
        )

    def _undefined(self, name: str, places: list[_Place]) -> Text | None:
        """None where it may be a function that MATLAB has."""
        part = places[0].file.part_at(places[0].line) if places else None
        tokens = places[0].tokens if places else []
        if not any(token.text == name for token in tokens):
            if any(name in each.outputs for each in self.callee.reach):
                return message("It never gives its output `{name}` a value.", name=name)
            return None
        assert part is not None
        said = message("`{name}` is not defined here.", name=name)
        words = [token.text for token in tokens]
        followers = {after for word, after in pairwise(words) if word == name}
        names_its_result = words[:2] == [name, "="] and "(" in followers  # skew = skew(w)
        if (name in part.variables and not names_its_result) or name in _PYTHON_NAMES:
            return said
        is_command = words[0] == name
        if is_command or "." in followers or self.project.unreadable:
            return None
        near = nearest(name, sorted(part.variables))
        if "(" in followers:  # a function, unless it is a variable in another case
            near = near if near.lower() == name.lower() else ""
        elif _LIKE_A_VARIABLE.fullmatch(name) or _is_a_variable(name, part):
            return _with_suggestion(said, near)
        return _with_suggestion(said, near) if near else None

    def _sure(self, raised: Raised, places: list[_Place]) -> Text | None:
        if raised.identifier == NO_INPUT:
            return message("input() has nobody to answer it during grading.")
        if raised.identifier == EXITS:
            return message("It calls exit().")
        if miscounted := _WRONG_COUNT.match(raised.text):
            is_own = any(miscounted[1] in (p.name, p.file.stem) for p in self.callee.reach)
            return _quoted(raised) if is_own else None
        tokens = places[0].tokens if places else []
        if not tokens or any(token.text in ("error", "assert") for token in tokens):
            passes_one_on = any("catch" in part.names for part in self.callee.reach)
            return _quoted(raised) if tokens and not passes_one_on else None
        if any(token.kind == "string" for token in tokens):
            return None
        # Deep inside Octave's library, the cause may be an option that only MATLAB knows.
        is_direct = self.origin_of(raised.frames[0][0]) or raised.text.startswith(
            ("cross", "trace")
        )
        return _quoted(raised) if is_direct and _IN_BOTH.search(raised.text) else None

    def _parse_error(self, found: re.Match[str], location: str) -> Failure:
        origin = self.origin_of(found[2].strip()) if found[2] else None
        cause = message("It has a syntax error.")
        if origin is None:
            return doubts.unmarked(_stopped(cause), None, location)
        last_line = origin.file.code.rstrip().count("\n") + 1
        line = origin.line(min(int(found[1]), len(origin.lines) or last_line))
        place = _Place(origin.file, line or last_line)
        if self.in_octave and origin.file.is_balanced and not _is_plain(place):
            return doubts.unmarked(_stopped(cause), None, place.label)
        name = self.callee.exercise
        said = message("{name} could not be defined: {cause}", name=name, cause=cause)
        return Failure("syntax", said, None, place.label)


def _is_plain(place: _Place) -> bool:
    """Whether it is ordinary arithmetic, and no command, declaration or newer syntax."""
    tokens = place.tokens
    if len(tokens) < 2 or place.file.is_class or tokens[0].text in KEYWORDS - {"if", "while"}:
        return False
    is_command = tokens[1].kind == "name" and tokens[0].text not in KEYWORDS
    lines = place.file.code.split("\n")[tokens[0].line - 1 : tokens[-1].line]
    has_comment_inside = any("..." in line for line in lines) and any("%" in n for n in lines[:-1])
    plain = all(t.kind in ("name", "number") or t.text in _PLAIN_SIGNS for t in tokens)
    return plain and not is_command and not has_comment_inside


def _is_a_variable(name: str, user: Part) -> bool:
    """Of the script or another function in the file, which this function cannot see."""
    return any(name in part.variables for part in (user.file.top, *user.file.functions))


def _with_suggestion(cause: Text, near: str) -> Text:
    return message('{cause} Did you mean "{near}"?', cause=cause, near=near) if near else cause


def _quoted(raised: Raised) -> str:
    """With a full stop, since other sentences may follow."""
    text = " ".join(raised.text.partition("\n")[0].split())[:_TEXT_KEPT]
    return text if text.endswith((".", "?", "!")) else f"{text}."


def _stopped(cause: Text) -> Text:
    return message(
        "The grader runs GNU Octave, which stopped where MATLAB may not: {cause}", cause=cause
    )


def may_never_end(callee: Callee) -> bool:
    """Whether it has a `while` loop that does not count its rounds."""
    return any(_has_open_loop(part) for part in callee.reach)


def _has_open_loop(part: Part) -> bool:
    statements = [[token.text for token in statement] for statement in part.body]
    counters = {w[0] for w in statements if w[1:] in (["=", w[0], "+", "1"], ["+", "=", "1"])}
    tested = {word for words in statements if words[0] in ("while", "if") for word in words}
    return "while" in part.names and not counters & tested
