"""An answer sheet, cut into its `name = formula` entries. A bad one spoils no other."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from grader.formulas.brackets import CLOSING, OPERATORS, end_of, outermost
from grader.formulas.names import only, plain_name
from grader.formulas.tokens import Token, tokens_of, without_comment
from grader.formulas.tree import FormulaError
from grader.wording.messages import message

MAX_CHARACTERS = 100_000

_BRIDGES = (*OPERATORS, "or", "and")
_NUMBERING = re.compile(r"\s*(?:\(?\d{1,2}[a-z]?[.)]|\(?[a-z]\))\s+(?=\w+\s*:?=)")  # "2b) J = ..."
_RULE = re.compile(r"\s*(?:([-=_*~+`])\1{2,}\w*\s*)?")
_PLACEHOLDERS = ("?", "...", "None", "TODO", ";")


@dataclass(eq=False)
class Entry:
    name: str
    line: int
    parameters: tuple[str, ...] = ()  # the tokens in the brackets of `J(q1, q2) =`
    tokens: list[Token] = field(default_factory=list)
    last_line: int = 0
    depth: int = 0  # of the brackets that are open so far
    is_cut_off: bool = False  # its last line ends in `...`

    @property
    def is_blank(self) -> bool:
        return all(token.text in _PLACEHOLDERS or token.kind == "break" for token in self.tokens)

    def add(self, tokens: Sequence[Token], line: int) -> None:
        if self.tokens and not self.is_cut_off:
            self.tokens.append(Token("break", "\n", self.last_line))
        self.is_cut_off = len(tokens) > 1 and tokens[-1].text in ("...", "\\")
        self.tokens += tokens[:-1] if self.is_cut_off else tokens
        self.last_line = line
        for token in tokens:
            self.depth += (token.text in CLOSING) - (token.text in CLOSING.values())

    def goes_on_with(self, tokens: Sequence[Token]) -> bool:
        if self.depth > 0 or self.is_cut_off or not self.tokens:
            return True
        bridged = self.tokens[-1].text.lower() in (*_BRIDGES, "=", ",")
        return bridged or tokens[0].text.lower() in (*_BRIDGES, "=")


class Sheet:
    """`answers` names the exercises. Those in `conditions` are answered by equations.

    After a name in `prose` comes free text for a person, up to a comment or a new answer.
    """

    def __init__(
        self,
        text: str,
        answers: Collection[str],
        conditions: Collection[str] = (),
        prose: Collection[str] = (),
    ) -> None:
        self._answers, self._conditions, self._prose = [*answers, *prose], conditions, prose
        self._spellings: dict[str, str | None] = {}
        self._in_prose = False
        self._first: dict[str | None, Entry] = {}  # for each answer
        self._lines = text[:MAX_CHARACTERS].split("\n")
        self.is_too_long = len(text) > MAX_CHARACTERS
        self.entries: list[Entry] = []
        self.stray: list[int] = []  # the lines that belong to no entry
        self._open: Entry | None = None
        for number, line in enumerate(self._lines, start=1):
            if numbering := _NUMBERING.match(line):
                line = line[numbering.end() :]
            if not _RULE.fullmatch(line) and (tokens := tokens_of(line, number)):
                self._read(tokens, number)
            elif line.strip():
                self._in_prose = False
                if self._open and not self._open.tokens:
                    self._open = None  # a comment parts a blank answer from what follows
        self.entries = [entry for entry in self.entries if not entry.is_blank]

    def entries_for(self, answer: str) -> list[Entry]:
        """Those of its very name, or else those that differ in letter case or subscripts."""
        exact = [entry for entry in self.entries if entry.name == answer]
        return exact or [entry for entry in self.entries if self._answer(entry.name) == answer]

    def start_of(self, answer: str) -> int:
        """The place, among the entries, that follows the last other answer before this one."""
        before = self.entries[: self.entries.index(self.entries_for(answer)[-1])]
        others = (k for k, e in enumerate(before) if self._answer(e.name) not in (None, answer))
        return max(others, default=-1) + 1

    def names_in_use(self) -> set[str]:
        """Those that answers and their helpers use, and no line defines. Notes do not count."""
        lines: dict[str, list[Entry]] = {}
        for entry in self.entries:
            lines.setdefault(plain_name(entry.name), []).append(entry)
        waiting = [e for e in self.entries if self._answer(e.name) not in (None, *self._prose)]
        defined, used = set(lines), set()
        while waiting:
            for name in {token.text for token in waiting.pop().tokens if token.kind == "name"}:
                used.add(name)
                waiting += lines.pop(plain_name(name), [])
        return {name for name in used if plain_name(name) not in defined}

    def rival(self, answer: str, used: Collection[Entry] = ()) -> FormulaError | None:
        """For an earlier answer that differs from the last, and is no step on the way to it."""
        *earlier, last = self.entries_for(answer)
        for entry in earlier:
            if entry not in used and [t.text for t in entry.tokens] != [
                t.text for t in last.tokens
            ]:
                said = message(
                    "`{name}` has another answer in line {line}. Keep one of them.",
                    name=last.name,
                    line=entry.line,
                )
                return FormulaError(said, last.line)
        return None

    def line(self, number: int) -> str:
        return without_comment(self._lines[number - 1])

    def _answer(self, name: str) -> str | None:
        if name in self._answers:
            return name
        if name not in self._spellings:
            folded = plain_name(name).lower()
            self._spellings[name] = only(
                a for a in self._answers if plain_name(a).lower() == folded
            )
        return self._spellings[name]

    def _head(self, tokens: Sequence[Token]) -> int:
        """How many tokens `name =` or `name(q) =` takes at their start; 0 where it is not there."""
        if len(tokens) < 2 or tokens[0].kind != "name":
            return 0
        is_answer = self._answer(tokens[0].text) is not None
        if tokens[1].text == "=" or (is_answer and tokens[1].text == ":"):
            return 2
        end = end_of(tokens, 1) + 1 if tokens[1].text == "(" else len(tokens)
        return end + 1 if end < len(tokens) and tokens[end].text == "=" else 0

    def _read(self, tokens: Sequence[Token], line: int) -> None:
        entry, head = self._open, self._head(tokens)
        starts_an_answer = self._answer(tokens[0].text) if head else None
        if starts_an_answer:
            first = self._first.get(starts_an_answer)
            if self._in_prose and first and not first.is_blank:
                return
            self._in_prose = starts_an_answer in self._prose
        is_condition = entry and self._takes_conditions(entry) and not starts_an_answer
        if (
            entry
            and (not head or (is_condition and not entry.depth))
            and entry.goes_on_with(tokens)
        ):
            entry.add(tokens, line)
            return
        if not head:
            if not self._in_prose:
                self.stray.append(line)
            self._open = None
            return
        for start, end in self._statements(tokens):
            head = start + self._head(tokens[start:end])
            parameters = tuple(token.text for token in tokens[start + 2 : head - 2])
            self._open = Entry(tokens[start].text, line, parameters)
            self._open.add(tokens[head:end], line)
            self.entries.append(self._open)
            self._first.setdefault(self._answer(self._open.name), self._open)

    def _takes_conditions(self, entry: Entry) -> bool:
        return self._answer(entry.name) in self._conditions

    def _statements(self, tokens: Sequence[Token]) -> list[tuple[int, int]]:
        """A line may hold several, as in `c = cos(q1); s = sin(q1)`."""
        starts = [0]
        for index in outermost(tokens):
            if self._answer(tokens[starts[-1]].text) in self._conditions:
                break
            if tokens[index].text in (",", ";") and self._head(tokens[index + 1 : index + 3]):
                starts.append(index + 1)
        ends = [*(start - 1 for start in starts[1:]), len(tokens)]
        return list(zip(starts, ends, strict=True))
