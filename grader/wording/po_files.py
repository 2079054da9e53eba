"""Reads, checks and compiles .po files, with Babel."""

from __future__ import annotations

import gettext
import io
import re
from collections.abc import Sequence
from datetime import datetime, timezone

from babel.messages import Catalog
from babel.messages import Message as Entry
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po

from grader.wording.messages import PLACEHOLDER

# Babel would stamp the time, and the same assignment must always publish the same bytes.
_NO_DATE = datetime(2000, 1, 1, tzinfo=timezone.utc)
# Babel takes a line with a quote too few or too many, and drops a letter of it.
_LINE = re.compile(r'(#.*|(msg(ctxt|id|id_plural|str|str\[\d\])\s+)?"(\\.|[^"\\])*")?')


class CatalogueError(ValueError):
    """A fault in a .po file."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(f"{file}:{line}: {cause}")
        self.file, self.line, self.cause = file, line, cause


def read_catalogue(tag: str, file: str, text: str) -> Catalog:
    lines = [line.strip() for line in text.split("\n")]
    for number, line in enumerate(lines, start=1):
        if not _LINE.fullmatch(line):
            cause = 'a line of a .po file reads msgid "..." or msgstr "...", with \\" for a quote.'
            raise CatalogueError(file, number, cause)
    try:
        catalogue = read_po(io.StringIO("\n".join(lines)), locale=tag, abort_invalid=True)
        gettext.c2py(catalogue.plural_expr)
    except PoFileError as error:
        cause = str(error).rpartition(" on ")[0]
        raise CatalogueError(file, error.lineno + 1, f"{cause}.") from None
    except (ValueError, LookupError) as error:
        raise CatalogueError(file, 1, f"its header or an entry cannot be read: {error}.") from None
    return catalogue


def new_catalogue(tag: str, plural_forms: str = "") -> Catalog:
    """By default it has the plural forms that Babel knows for the language."""
    catalogue = Catalog(tag, creation_date=_NO_DATE, revision_date=_NO_DATE, fuzzy=False)
    if plural_forms:
        catalogue.mime_headers = [("Plural-Forms", plural_forms)]
    return catalogue


def forms(strings: str | Sequence[str] | None) -> list[str]:
    """An entry's id or its translation, as a list even where it has no plural."""
    return [strings] if isinstance(strings, str) else list(strings or ())


def is_translated(entry: Entry) -> bool:
    return bool(entry.id) and not entry.fuzzy and any(forms(entry.string))


def fault_of(entry: Entry, plural_count: int) -> str:
    """What is wrong with a translation, or "". A plural form may spell out its `{count}`."""
    translations = forms(entry.string)
    if entry.pluralizable and (len(translations) != plural_count or not all(translations)):
        return f"this message needs {plural_count} plural forms."
    english = [_placeholders(template) for template in forms(entry.id)]
    optional = {"{count}"} if entry.pluralizable else set()
    needed, allowed = set.intersection(*english) - optional, optional.union(*english)
    for translation in translations:
        used = _placeholders(translation)
        if unknown := sorted(used - allowed):
            return f"the translation has {', '.join(unknown)}, which the English lacks."
        if lacking := sorted(needed - used):
            return f"the translation lacks {', '.join(lacking)}."
    return ""


def _placeholders(template: str) -> set[str]:
    return {found[0] for found in PLACEHOLDER.finditer(template)}


def compiled(tag: str, files: Sequence[tuple[str, str]]) -> bytes:
    """A .mo file from the names and texts of .po files.

    A later file's translations replace an earlier one's. The first gives the plural forms.
    """
    catalogues = [(file, read_catalogue(tag, file, text)) for file, text in files]
    merged = new_catalogue(tag, catalogues[0][1].plural_forms)
    for file, catalogue in catalogues:
        for entry in filter(is_translated, catalogue):
            if fault := fault_of(entry, merged.num_plurals):
                raise CatalogueError(file, entry.lineno or 1, fault)
            merged.delete(forms(entry.id)[0])
            merged.add(entry.id, entry.string)
    content = io.BytesIO()
    write_mo(content, merged)
    return content.getvalue()
