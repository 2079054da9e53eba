"""What each name in a typed formula is, also where several are run together, as in l1cosθ1."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from grader.formulas.functions import NOT_OFFERED, UNITS, function_named
from grader.formulas.names import Names, plain_name
from grader.formulas.tokens import Token
from grader.formulas.tree import FormulaError, Node
from grader.wording.characters import bare_word
from grader.wording.messages import message

_LONGEST_RUN = 40  # characters of names that are run together
_SHORT_FUNCTIONS = {"c": "cos", "s": "sin"}
_TRUTH = {"true": 1, "yes": 1, "false": 0, "no": 0}


@dataclass
class Vocabulary:
    names: Names
    helper: Callable[[str], Node | None] = lambda name: None
    labels: Sequence[str] = ()
    helper_names: Sequence[str] = ()
    symbols_met: list[str] = field(default_factory=list)

    def value(self, name: str) -> Node | None:
        words = [bare_word(label) for label in self.labels]
        if bare_word(name) in words:
            return Node("word", text=name, number=words.index(bare_word(name)))
        if found := self.helper(name) or self.names.meaning(name):
            return found
        if plain_name(name).lower() == "pi":
            return Node("constant", text="pi")
        if name.lower() in _TRUTH:
            return Node("word", text=name, number=_TRUTH[name.lower()])
        return None

    def function(self, name: str) -> str | None:
        found = function_named(name) or _SHORT_FUNCTIONS.get(name.lower())
        return found if found and self.value(name) is None else None

    def is_unit(self, name: str) -> bool:
        return name in UNITS and self.value(name) is None

    def separated(self, tokens: Sequence[Token]) -> list[Token]:
        """The tokens, with a token for each name of a run."""
        separate = []
        for token in tokens:
            if token.kind != "name" or self._is_known(token.text) or self.is_unit(token.text):
                separate.append(token)
            else:
                first, *rest = self._pieces(token)
                separate.append(token._replace(text=first))
                separate += [Token("name", piece, token.line) for piece in rest]
        self.symbols_met += [
            t.text for t in separate if t.kind == "name" and not self.helper(t.text)
        ]
        return separate

    def _is_known(self, name: str) -> bool:
        return bool(self.value(name) or self.function(name))

    def _pieces(self, token: Token) -> list[str]:
        """The one way to split it into the fewest known names."""
        text = token.text
        if text.lower() in NOT_OFFERED:
            said = message("An answer sheet has no `{name}`. Write out its result.", name=text)
            raise FormulaError(said, token.line)
        ways: dict[int, list[list[str]]] = {0: [[]]}
        for end in range(1, len(text) + 1 if len(text) <= _LONGEST_RUN else 0):
            if end < len(text) and not text[end].isalpha():
                continue
            found = [
                [*way, text[start:end]]
                for start, before in ways.items()
                if self._is_known(text[start:end])
                for way in before
            ]
            if found:
                fewest = min(map(len, found))
                ways[end] = [way for way in found if len(way) == fewest][:2]
        best = ways.get(len(text), [])
        if len(best) > 1:
            said = message(
                "`{name}` could be `{first}` or `{second}`. Put spaces or `*` between the names.",
                name=text,
                first=" ".join(best[0]),
                second=" ".join(best[1]),
            )
            raise FormulaError(said, token.line)
        if not best:
            raise FormulaError(self.names.unknown(text, self.helper_names), token.line)
        return best[0]
