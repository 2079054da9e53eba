"""Which of an exercise's symbols a student's name means. A name that could mean two means none."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable

from grader.errors import nearest
from grader.formulas.tree import Node
from grader.model.symbols import Symbols
from grader.wording.messages import Message, message

GREEK = {
    "α": "alpha",
    "β": "beta",
    "γ": "gamma",
    "δ": "delta",
    "θ": "theta",
    "Θ": "Theta",
    "λ": "lambda",
    "μ": "mu",
    "π": "pi",
    "ρ": "rho",
    "τ": "tau",
    "φ": "phi",
    "Φ": "Phi",
    "ψ": "psi",
    "ω": "omega",
}
_SPELLED_OUT = str.maketrans(GREEK)
_JOINT_STEMS = ("q", "theta", "th", "tht", "teta", "thetha", "phi", "joint", "angle", "ang")
_SLIDING_STEMS = ("d", "rho")
_LENGTH_STEMS = ("l", "a", "d", "len", "length", "link")
_NUMBERED = re.compile(r"([a-z]+)([0-9]{1,3})")
_SHORT_FORM = re.compile(r"([cs])([0-9]{1,9})")
_RATES = {
    "qddot": re.compile(r"dd(?:ot)?(\w+)|(\w+?)(?:ddot|dotdot|dd)([0-9]*)"),
    "qdot": re.compile(r"d(?:ot)?(\w+)|(\w+?)(?:dot|d)([0-9]*)"),
}


def plain_name(name: str) -> str:
    r"""Without what only typesets it.

    >>> plain_name(r"\theta_{1}"), plain_name("θ₁"), plain_name("L_1")
    ('theta1', 'theta1', 'L1')
    """
    name = unicodedata.normalize("NFKC", name).translate(_SPELLED_OUT)
    name = name.replace("\u0307", "dot").replace("\u0308", "ddot")
    return re.sub(r"[\\_{}$ ]", "", name.replace("vartheta", "theta").replace("varphi", "phi"))


def only(found: Iterable[str]) -> str | None:
    distinct = set(found)
    return distinct.pop() if len(distinct) == 1 else None


def _numbered(name: str) -> tuple[str, int]:
    """Its stem in lower case and its number, which is -1 where it has none."""
    parts = _NUMBERED.fullmatch(plain_name(name).lower())
    return (parts[1], int(parts[2])) if parts else ("", -1)


class Names:
    """`used` holds the student's other names, which show where their counting starts.

    Where the names are those of code, `t1` is a joint too. On paper it may be a tangent.
    """

    def __init__(self, symbols: Symbols, used: Collection[str] = (), *, in_code: bool = False):
        self.symbols = symbols
        self._known = {name: plain_name(name) for name in (*symbols.names, *symbols.aliases)}
        self._in_code = in_code
        self._meanings: dict[str, Node | None] = {}
        self._used = set(map(_numbered, used))
        self._has_bare_d = "d" in used and not self.spelled("d")
        self._joint_stems = (*_JOINT_STEMS, "t") if in_code else _JOINT_STEMS
        numbers = [_numbered(joint)[1] for joint in symbols.joints]
        if -1 in numbers or len(set(numbers)) < len(numbers):
            numbers = list(range(1, len(numbers) + 1))
        self._joints = dict(zip(numbers, symbols.joints, strict=True))
        self._by_kind = self._counted_by_kind()

    def spelled(self, name: str) -> str | None:
        """The symbol of this very name, however it is typeset."""
        if name in self._known:
            return name
        wanted = plain_name(name)
        return only(known for known, plain in self._known.items() if plain == wanted)

    def meaning(self, name: str) -> Node | None:
        """A symbol, or the formula that a short form such as c12 stands for."""
        if name not in self._meanings:
            self._meanings[name] = self._meaning(name)
        return self._meanings[name]

    def _meaning(self, name: str) -> Node | None:
        folded = plain_name(name).lower()
        found = (
            self._counted_from_zero(folded)
            or self.spelled(name)
            or only(known for known, plain in self._known.items() if plain.lower() == folded)
            or self._joint(folded)
            or self.rate(folded)
            or self._length(folded)
        )
        if found is None:
            return self._short_form(folded)
        return Node("symbol", text=self.symbols.aliases.get(found, found))

    def rate(self, folded: str) -> str | None:
        """The entry of qdot or qddot that a name such as q1dot, dq1 or thetadot1 means."""
        for vector, pattern in _RATES.items():
            if parts := pattern.fullmatch(folded):
                base = parts[1] or parts[2] + parts[3]
                named = only(j for j in self.symbols.joints if plain_name(j).lower() == base)
                joint = self._counted_from_zero(base) or named or self._joint(base)
                if joint in self.symbols.joints:
                    entry = f"{vector}{self.symbols.joints.index(joint) + 1}"
                    return entry if entry in self.symbols.entries else None
        return None

    def clash(self, names: Iterable[str]) -> Message | None:
        """Two names for one length, as a1 beside d1, show that the student means two lengths."""
        first: dict[str, str] = {}
        watched = (*self.symbols.lengths, *(self.symbols.joints if self._in_code else ()))
        for name in names:
            node = self.meaning(name)
            if node and node.text in watched and name not in self.symbols.aliases:
                other = first.setdefault(node.text, name)
                if self._spelling(other) != self._spelling(name):
                    return message(
                        "`{first}` and `{second}` cannot both stand for `{symbol}`. Use the "
                        "handout's names.",
                        first=other,
                        second=name,
                        symbol=node.text,
                    )
        return None

    def unknown(self, name: str, helpers: Iterable[str] = ()) -> Message:
        symbols = self.symbols
        entries = [each for each in symbols.entries if re.search(r"\d$", each)]
        whole = [each for each in (*symbols.arguments, *symbols.constants) if each != "q"]
        known = list(dict.fromkeys([*symbols.joints, *whole, *entries, *symbols.aliases]))
        if len(name) > 2 and (near := nearest(name, [*known, *helpers])):
            return message(
                "`{name}` is unknown here. Did you mean `{near}`?", name=name[:40], near=near
            )
        if not known:
            return message("`{name}` is unknown here.", name=name[:40])
        return message(
            "`{name}` is unknown here. The symbols are: {names:comma}.", name=name[:40], names=known
        )

    def _spelling(self, name: str) -> str:
        """In code, L1 and l1 were declared as two symbols. On paper they are one."""
        return plain_name(name) if self._in_code else plain_name(name).lower()

    def _counted_from_zero(self, folded: str) -> str | None:
        """q0 and q1, with no q2, are the two joints that the handout calls q1 and q2."""
        stem, number = _numbered(folded)
        if (stem, 0) not in self._used or self.spelled(f"{stem}0"):
            return None
        known = self._joints
        if stem not in self._joint_stems:
            known = {_numbered(n)[1]: n for n in self.symbols.lengths if _numbered(n)[0] == stem}
        if min(known, default=0) != 1 or (stem, max(known)) in self._used:
            return None
        short_forms = "".join(str(digits) for own, digits in self._used if own in ("c", "s"))
        if stem in self._joint_stems and str(max(known)) in short_forms and not self._in_code:
            return None  # c12 has the last joint's number too
        return known.get(number + 1)

    def _counted_by_kind(self) -> dict[str, str]:
        """With d1 for a lift and just θ1 and θ2 for the two joints after it, θ1 is not the lift."""
        sliding = self.symbols.sliding
        turning = [joint for joint in self.symbols.joints if joint not in sliding]
        slides = sorted(number for stem, number in self._used if stem == "d")
        if not sliding or not (self._has_bare_d or len(slides) == len(sliding)):
            return {}
        for stem in self._joint_stems[1:]:
            numbers = sorted(number for own, number in self._used if own == stem)
            meets_a_slide = any(self._joints.get(number) in sliding for number in numbers)
            if numbers == list(range(1, len(turning) + 1)) and meets_a_slide:
                names = [f"{stem}{number}" for number in numbers]
                names += [] if self._has_bare_d else [f"d{number}" for number in slides]
                return dict(zip(names, [*turning, *sliding], strict=False))
        return {}

    def _joint(self, folded: str) -> str | None:
        sliding = self.symbols.sliding
        if folded in ("theta", "th"):
            return only(joint for joint in self.symbols.joints if joint not in sliding)
        if folded == "d":
            return only(sliding)
        if folded in self._by_kind:
            return self._by_kind[folded]
        stem, number = _numbered(folded)
        joint = self._joints.get(number)
        slides = joint in self.symbols.sliding and stem in _SLIDING_STEMS
        return joint if slides or stem in self._joint_stems else None

    def _length(self, folded: str) -> str | None:
        stem, number = _numbered(folded)
        if stem not in _LENGTH_STEMS:
            return None
        return only(name for name in self.symbols.lengths if _numbered(name)[1] == number)

    def _short_form(self, folded: str) -> Node | None:
        parts = _SHORT_FORM.fullmatch(folded)
        if parts is None or len(set(parts[2])) < len(parts[2]):
            return None
        from_zero = any(self._counted_from_zero(f"{stem}0") for stem in self._joint_stems)
        joints = [self._joints.get(int(digit) + from_zero, "") for digit in parts[2]]
        if not all(joints) or set(joints) & set(self.symbols.sliding):
            return None
        angles = tuple(Node("symbol", text=joint) for joint in joints)
        angle = Node("sum", angles) if len(angles) > 1 else angles[0]
        return Node("call", (angle,), "cos" if parts[1] == "c" else "sin")
