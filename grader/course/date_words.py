"""The words of a date in the languages that Moodle runs in, from Babel's copy of Unicode CLDR."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import islice, product
from typing import Literal, NamedTuple

_LANGUAGES = (
    "af am ar ar_DZ ar_MA ar_SY az be bg bn bs ca cs cy da de de_AT el en_GB eo es es_MX es_PE "
    "et eu fa fi fil fr fr_CA ga gl gu he hi hr hu hy id is it ja ka kk km kn ko ky lo lt lv mk "
    "ml mn mr ms nb ne nl nn pl pt pt_PT ro ru si sk sl sq sr sr_Latn sv sw ta te th tr uk ur "
    "uz vi zh zh_Hant"
)
# Words such as "at" and "o'clock", which language packs add to CLDR's patterns.
_CONNECTIVES = "at on of the st nd rd th er à às as a la las de del alle ore um uhr om kl klo h hs "
_CONNECTIVES += "hrs v o в о г р 年 月 日 년 월 일 เวลา น lúc pukul"
# Servers that take their names from the C library spell these out.
_VIETNAMESE_MONTHS = "một,hai,ba,tư,năm,sáu,bảy,tám,chín,mười,mười một,mười hai"
_MOST_READINGS = 8  # Spanish "mar" is March and Tuesday; no date has many such words


class Word(NamedTuple):
    kind: Literal["number", "month", "weekday", "half", "connective"]
    value: int = 0  # a weekday counts from Monday as 0; the half of the day is 0 or 12
    digits: int = 0


class Vocabulary:
    def __init__(self, meanings: dict[str, set[Word]]) -> None:
        self._meanings = meanings
        self._longest = max(map(len, meanings))

    def readings(self, text: str) -> Iterator[tuple[Word, ...]]:
        """Each way to understand every word of `text`, which is `folded`."""
        options, unknown = self._split(text)
        if not unknown:
            yield from islice(product(*options), _MOST_READINGS)

    def unknown(self, text: str) -> str:
        """What is left of `text`, from the first word that this language lacks."""
        return self._split(text)[1]

    def _split(self, text: str) -> tuple[list[set[Word]], str]:
        options = []
        while text := text.lstrip(" ,،、./-()"):
            if word := self._first_word(text):
                options.append(self._meanings[word])
            elif number := re.match(r"\d+", text):
                word = number[0]
                options.append({Word("number", int(word), len(word))})
            else:
                break
            text = text[len(word) :]
        return options, text

    def _first_word(self, text: str) -> str:
        for end in range(min(len(text), self._longest), 0, -1):
            if text[:end] in self._meanings and not _runs_on(text[end - 1], text[end : end + 1]):
                return text[:end]
        return ""


def _runs_on(last: str, following: str) -> bool:
    """Scripts without capitals, such as Chinese and Thai, may have no spaces between words."""
    if last.isdigit():
        return following.isdigit()
    return last != last.upper() and following.isalpha()


def folded(text: str) -> str:
    """Without case, marks of direction or the dots of abbreviations, and with ASCII digits."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("’", "'")
    text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    return " ".join(re.sub(r"(?<!\d)\.", " ", text).split())


@cache
def english() -> Vocabulary:
    return Vocabulary(_english_meanings())


@cache
def other_languages() -> list[Vocabulary]:
    """Each has English too, which Moodle falls back on where its server lacks a locale."""
    return [Vocabulary(_english_meanings() | _meanings(tag)) for tag in _LANGUAGES.split()]


@cache
def _english_meanings() -> dict[str, set[Word]]:
    meanings = {folded(word): {Word("connective")} for word in _CONNECTIVES.split()}
    meanings |= {"a m": {Word("half", 0)}, "p m": {Word("half", 12)}, "sept": {Word("month", 9)}}
    meanings |= {"tues": {Word("weekday", 1)}, "thurs": {Word("weekday", 3)}}
    return meanings | _meanings("en")


def _meanings(tag: str) -> dict[str, set[Word]]:
    from babel import Locale

    locale = Locale.parse(tag)
    formats = (*locale.date_formats.values(), *locale.datetime_formats.values())
    patterns = " ".join(map(str, formats))
    # Hebrew writes a preposition onto the month's name, and Basque a case ending.
    affixes = {("", ""), *re.findall(r"([^\x00-\x7f]?)MMMM(?:'(\w+)')?", patterns)}
    names = []
    for context, width in product(("format", "stand-alone"), ("wide", "abbreviated")):
        for number, name in locale.months[context][width].items():
            names += [(before + name + after, Word("month", number)) for before, after in affixes]
        for number, name in locale.days[context][width].items():
            names.append((name, Word("weekday", number)))
        periods = locale.day_periods[context][width]
        for period, hours in (("am", 0), ("pm", 12)):
            names.append((periods.get(period, period), Word("half", hours)))
    if tag == "vi":
        for number, name in enumerate(_VIETNAMESE_MONTHS.split(","), 1):
            names.append((f"tháng {name}", Word("month", number)))
    meanings: dict[str, set[Word]] = {}
    for name, word in names:
        for spelling in (folded(name), folded(name).replace(" ", "")):
            meanings.setdefault(spelling, set()).add(word)
    # Words of the patterns themselves, such as the 日 that closes the day of the month.
    for quoted, bare in re.findall(r"'([^']+)'|([^\x00-\x7f]+)", patterns):
        for literal in folded(quoted or bare).split():
            meanings.setdefault(literal, set()).add(Word("connective"))
    return meanings
