"""A language that messages are worded in."""

from __future__ import annotations

import gettext
import io
from dataclasses import dataclass
from functools import lru_cache

from grader.wording.formulas import isolated, with_formulas_isolated
from grader.wording.messages import Message, Text, english, fill

_RIGHT_TO_LEFT = ("ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur", "yi")


@dataclass(frozen=True)
class Language:
    """It carries its catalogue compiled, so that a student's check needs gettext alone."""

    tag: str = "en"  # BCP 47
    right_to_left: bool = False
    catalogue: bytes = b""  # a .mo file

    @property
    def direction(self) -> str:
        """As HTML's `dir` takes it."""
        return "rtl" if self.right_to_left else "ltr"

    def say(self, text: Text) -> str:
        if isinstance(text, str):
            return text
        if not self.right_to_left:
            return fill(text, self._template)
        return with_formulas_isolated(fill(text, self._template, isolated))

    def quote(self, text: Text) -> str:
        """As `say`, but code or a number that stands alone keeps its own direction too."""
        if isinstance(text, str) and text and self.right_to_left:
            return isolated(text)
        return self.say(text)

    def _template(self, text: Message) -> str:
        if not self.catalogue or not text.id:  # gettext gives its header for ""
            return english(text)
        translations, count = _translations(self.catalogue), text.values.get("count")
        if text.plural and isinstance(count, int):
            return translations.ngettext(text.id, text.plural, count)
        return translations.gettext(text.id)


ENGLISH = Language()


def primary_tag(tag: str) -> str:
    """The language without its region.

    >>> primary_tag("cs-CZ"), primary_tag("ES_mx")
    ('cs', 'es')
    """
    return tag.replace("_", "-").partition("-")[0].lower()


def is_right_to_left(tag: str) -> bool:
    return primary_tag(tag) in _RIGHT_TO_LEFT


@lru_cache(maxsize=8)
def _translations(catalogue: bytes) -> gettext.GNUTranslations:
    return gettext.GNUTranslations(io.BytesIO(catalogue))
