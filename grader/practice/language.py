"""The student's language, for what the check says before it has a Key, or without one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from grader.errors import InputError, text_of
from grader.practice.bundle import HANDOUT, KEY_FILE, find_bundle, working_folder
from grader.wording.catalogues import chosen_language, load_language
from grader.wording.characters import for_terminal
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import Text


def language_here(tag: str | None) -> Language:
    """That of the bundle that the student works in, unless `tag` asks for another."""
    from grader.keys.file import read_key

    try:
        own = read_key(find_bundle() / KEY_FILE).language
    except InputError:
        own = _language_of_handout()
    return chosen_language(own, tag)


def _language_of_handout() -> Language:
    """The handout is still there when the hidden folder is lost, or it lies one folder down."""
    start = working_folder()
    for path in (start / HANDOUT, *sorted(start.glob(f"*/{HANDOUT}"))):
        try:
            found = re.search(rb'<html lang="([\w-]+)"', path.read_bytes())
        except OSError:
            continue
        if found:
            return load_language(found[1].decode())
    return ENGLISH


@contextmanager
def errors_worded(tag: str | None) -> Iterator[None]:
    """An InputError leaves in the student's language."""
    try:
        yield
    except InputError as error:
        error.args = (printed(text_of(error), language_here(tag)),)
        raise


def printed(text: Text, language: Language) -> str:
    return for_terminal(language.say(text))
