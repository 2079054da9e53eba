"""From .po files to a Language.

Compiling them takes Babel, which students do not install: their wheel holds .mo files too.
"""

from __future__ import annotations

import warnings
from functools import lru_cache
from pathlib import Path

from grader.wording.language import ENGLISH, Language, is_right_to_left, primary_tag

LOCALES = Path(__file__).with_name("locales")


def shipped_languages() -> list[str]:
    return ["en", *sorted(path.stem for path in LOCALES.glob("*.po"))]


def is_shipped(tag: str) -> bool:
    """Whether kinegrade speaks this language without an instructor's .po file."""
    return primary_tag(tag) in shipped_languages()


@lru_cache(maxsize=8)
def load_language(tag: str, own_po: str | None = None, own_name: str = "translations") -> Language:
    """The shipped translations, with those of the instructor's file `own_name` over them.

    It is English where there are none. A bad file raises `po_files.CatalogueError`.
    """
    primary = primary_tag(tag)
    if own_po is None and (primary == "en" or not is_shipped(tag)):
        return ENGLISH
    ready = LOCALES / f"{primary}.mo"
    if own_po is None and ready.is_file():
        catalogue = ready.read_bytes()
    else:
        catalogue = _compiled(primary, own_po, own_name)
    return Language(tag.replace("_", "-"), is_right_to_left(tag), catalogue)


def _compiled(primary: str, own_po: str | None, own_name: str) -> bytes:
    from grader.wording.po_files import compiled

    shipped = LOCALES / f"{primary}.po"
    files = [(str(shipped), shipped.read_text("utf-8"))] if shipped.is_file() else []
    if own_po is not None:
        files.append((own_name, own_po))
    return compiled(primary, files)


def compiled_catalogues() -> dict[str, bytes]:
    """The .mo file of each shipped language, by the name that it has in `LOCALES`."""
    return {f"{tag}.mo": load_language(tag).catalogue for tag in shipped_languages() if tag != "en"}


def chosen_language(own: Language, tag: str | None) -> Language:
    """The assignment's `own` language, unless `tag` asks for another."""
    if not tag or primary_tag(tag) == primary_tag(own.tag):
        return own
    if not is_shipped(tag):
        known = ", ".join(shipped_languages())
        warnings.warn(f'There is no language "{tag}" ({known}), so this is English.', stacklevel=2)
    return load_language(tag)
