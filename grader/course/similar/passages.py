"""Code as the hashes of its short passages, which survive renaming, reordering and reformatting.

A passage is a run of tokens. A name counts only by where it was last used within the passage, so
`a * b + a` equals `x * y + x` and differs from `x * y + y` (Baker's parameterised matching).
"""

import keyword
import re
import zlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]

_LENGTH = 13  # tokens: more than one term of a formula, which everyone writes alike
MOST_CHARACTERS = 60_000  # of a submission; homework is far shorter, and the rest is libraries
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_TOKEN = r"""
    | (?P<decimal> \d*\.\d+ (?:[eE][-+]?\d+)? | \d+[eE][-+]?\d+ )
    | \b (?:np|numpy|math|sp|sympy|self) \.
    | (?P<word> \.?\w+ )
    | (?P<sign> [^\s;()] )
"""
# What matches no group is left out: comments, strings, imports, the module before a function, and
# round brackets, which formatters add and remove.
_PYTHON = re.compile(
    r"""\#.* | "{3}[\s\S]*?(?:"{3}|\Z) | '{3}[\s\S]*?(?:'{3}|\Z) | "[^"\n]*" | '[^'\n]*'
    | ^[ \t]* (?:import|from) \ .*
    | (?P<start> ^[ \t]* (?:def\ [^()\n]*\([^)]{0,2000}\).* | class\ .*) )
    """
    + _TOKEN,
    re.VERBOSE | re.MULTILINE,
)
_MATLAB = re.compile(
    r"""%.* | \.\.\..* | "[^"\n]*" | (?P<start> ^[ \t]* function\b.* )""" + _TOKEN,
    re.VERBOSE | re.MULTILINE,
)
_ALIAS = re.compile(r"^import (?:numpy|math|sympy) as (\w+)", re.MULTILINE)
_MOST_ALIASES = 5
# Nobody renames these, so they stand for themselves.
_KNOWN_WORDS = frozenset(
    {
        *keyword.kwlist,
        *("end", "elseif", "range", "len", "zip", "enumerate", "abs", "min", "max", "sum", "pi"),
        *("sin", "cos", "tan", "acos", "asin", "atan2", "arccos", "arcsin", "arctan2", "sqrt"),
        *("array", "asarray", "zeros", "ones", "eye", "cross", "dot", "linalg", "norm", "Matrix"),
    }
)


class Passages(NamedTuple):
    hashes: Hashes
    lines: NDArray[np.intp]  # (passages, 2): the first and the last line of each, from 1


@lru_cache(maxsize=4096)
def _code_of(token: str) -> int:
    return zlib.crc32(token.encode("utf-8", "replace")) << 8


def _tokens(text: str, pattern: re.Pattern[str]) -> Iterator[tuple[int, int, int, int]]:
    """Each token's code, how far back it was last used if it is a name, its place and function."""
    last_used: dict[str, int] = {}
    index = function = 0
    for found in pattern.finditer(text):
        kind, token = found.lastgroup, found[0]
        if kind == "start":  # the starter gave it, and no passage runs from one function on
            function += 1
        elif kind is not None:
            back = 0
            if kind == "decimal":  # lengths differ by variant
                token = "0.5"
            elif token.isidentifier() and token not in _KNOWN_WORDS:
                back = index - last_used.get(token, index)
                last_used[token], token = index, "name"
            yield _code_of(token), back, found.start(), function
            index += 1


def passages_of(name: str, text: str) -> Passages:
    for alias in set(_ALIAS.findall(text)[:_MOST_ALIASES]) - {"np", "sp"}:
        text = re.sub(rf"\b{alias}\.", "", text)
    tokens = list(_tokens(text, _MATLAB if name.lower().endswith(".m") else _PYTHON))
    count = len(tokens) - _LENGTH + 1
    if count < 1:
        return Passages(np.zeros(0, np.uint64), np.zeros((0, 2), np.intp))
    codes, backs, places, functions = np.array(tokens, dtype=np.uint64).T
    hashes = np.zeros(count, np.uint64)
    for offset in range(_LENGTH):
        window = slice(offset, offset + count)
        within = backs[window] * (backs[window] <= offset)
        hashes = (hashes + codes[window] + within) * _MIXER
    line_ends = [found.start() for found in re.finditer("\n", text)]
    lines = 1 + np.searchsorted(line_ends, places.astype(np.intp))
    whole = functions[:count] == functions[-count:]
    return Passages(hashes[whole], np.stack([lines[:count], lines[-count:]], axis=1)[whole])


def fingerprint(texts: Iterable[tuple[str, str]], limit: int | None = MOST_CHARACTERS) -> Hashes:
    """The sorted set of the passages in the first `limit` characters of these named texts."""
    parts = [np.zeros(0, np.uint64)]
    for name, text in texts:
        parts.append(passages_of(name, text[:limit]).hashes)
        if limit is not None and (limit := limit - len(text)) <= 0:
            break
    return np.unique(np.concatenate(parts))
