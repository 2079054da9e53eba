"""A made-up right-to-left language with no Latin letter, in which any English stands out."""

import re
import string
from functools import cache

import yaml

from grader.files.resources import ASSIGNMENTS
from grader.spec import assignment_from_files, load_assignment
from grader.wording import extract
from grader.wording.po_files import forms, new_catalogue

TAG = "yi"  # right to left, and not shipped
_LETTERS = str.maketrans(string.ascii_letters, "אבגדהוזחטיכלמנסעפצקרשתךםןף" * 2)
_KEPT = re.compile(r"(\{[^{}]*\}|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$|\]\([^)]*\))", re.DOTALL)
_OWN_WORDS = ("title", "statement", "description")


def translated(text):
    """All but its placeholders, code and maths."""
    pieces = enumerate(_KEPT.split(text))
    return "".join(piece if index % 2 else piece.translate(_LETTERS) for index, piece in pieces)


@cache
def po_text():
    catalogue = extract.updated(TAG, new_catalogue(TAG), extract.all_messages())
    for entry in catalogue:
        strings = tuple(map(translated, forms(entry.id)))
        entry.string = strings if entry.pluralizable else strings[0]
    return extract.po_text(catalogue)


def _in_own_words(node):
    if isinstance(node, list):
        return [_in_own_words(item) for item in node]
    if not isinstance(node, dict):
        return node
    return {
        key: translated(value) if key in _OWN_WORDS else _in_own_words(value)
        for key, value in node.items()
    }


def assignment(name):
    """A shipped one, as an instructor who speaks this language would have written it."""
    shipped = load_assignment(ASSIGNMENTS / name)
    spec = _in_own_words(yaml.safe_load(shipped.files[shipped.spec_name]))
    spec |= {"language": TAG, "translations": "own.po"}
    text = yaml.safe_dump(spec, allow_unicode=True, sort_keys=False)
    files = {**shipped.files, shipped.spec_name: text.encode(), "own.po": po_text().encode()}
    return assignment_from_files(files, shipped.spec_name)
