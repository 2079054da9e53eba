"""The one place where users' text is decoded."""

import codecs
import contextlib
import re

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Statistics cannot tell Latin code pages apart on a few names, but alphabets can: the right
# page is the one whose accented letters all belong to one language.
_ALPHABETS = (
    ("cp1252", ("áéíóúüñ", "äöüßé", "àâçéèêëîïôùûüœ", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé")),
    ("cp1250", ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž")),
    ("cp1250", ("ăâîşţ",)),
    ("cp1254", ("çğıİöşüâî",)),
    ("iso8859-2", ("áčďéěíňóřšťúůýž", "ąćęłńóśźż")),
    ("cp1257", ("ąčęėįšųūž", "āčēģīķļņšūž")),
    ("mac-roman", ("áéíóúüñ", "äöüßé", "àâçéèêëîïôùûü", "áàâãçéêíóôõú")),
    ("cp850", ("áéíóúüñ", "äöüßé", "àâçéèêëîïôùûü")),
)
_SIGNS = "\xa0°±²³µ·×÷½¼¾§©®€£«»¿¡ºª´–—‘’“”„…•"
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp874", "cp932", "cp949", "cp950", "gb18030", "koi8_r"),
)
# A few East Asian names are too little for statistics too, but most start with a common surname.
_SURNAMES = {
    "gb18030": "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余"
    "杜叶程苏魏吕丁任沈姚卢姜崔钟谭陆汪范金石廖贾夏韦付方白邹孟熊秦邱江尹薛闫段雷"
    "侯龙史陶黎贺顾毛郝龚邵万钱严欧",
    "cp950": "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高潘簡朱鍾游彭詹胡施沈余"
    "盧梁趙顏柯翁魏孫戴范方宋鄧杜傅侯曹薛丁卓馬阮董唐溫藍蔣石古紀姚連馮歐程湯田康姜白汪鄒尤黎韓袁譚",
    "cp949": "김이박최정강조윤장임한오서신권황안송전홍유류고문양손배백허남심노하곽성차주우구민",
    "cp932": "佐鈴高田伊渡山中小加吉松井木林斎清森池橋阿石前藤後岡長村近坂遠青西福太三原金竹和上",
}
# What a Latin page makes of another's letters: a capital or a sign in the middle of a word.
_MISREAD = re.compile(
    r"[a-z][ŽŠŒŸŤŚŹÀ-Þ]|[A-Z]Ž[a-z]|[A-Za-z][–—‘“”„…•][a-z]|[A-Za-z][a-z]+(?<!qu)’[acgn]"
)
_SAMPLE = 65536


def decode_text(data: bytes) -> str:
    """Text in whatever encoding it was saved, without a byte-order mark, with \\n for newlines."""
    return _tidy(_decode(data))


def decode_script(data: bytes) -> str:
    """As `decode_text`, but a coding line says which legacy code page it is."""
    cookie = re.match(rb"(?:[^\n]*\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*([-\w.]+)", data[:500])
    if cookie:
        try:
            return _tidy(data.decode(cookie[1].decode("ascii")))
        except (LookupError, ValueError):
            pass  # an editor saved it in another encoding and left the line
    return decode_text(data)


def decode_file_name(data: bytes) -> str:
    """A name in a zip that does not declare UTF-8. Windows writes those in a DOS code page."""
    with contextlib.suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    for page, alphabets in (("cp850", _ALPHABETS[0][1]), ("cp852", _ALPHABETS[1][1])):
        if _is_one_language(data.decode(page), alphabets):
            return data.decode(page)
    high = [byte for byte in data if byte > 0x7F]
    if max(high) <= 0x9A and len(high) > 2:
        return data.decode("cp862")
    if all(byte <= 0xAF or 0xE0 <= byte <= 0xF1 for byte in high) and len(high) > 2:
        return data.decode("cp866")
    return decode_text(data)


def name_as_text(name: str) -> str:
    """A name from the disk or the command line, whose bytes may be no text in this locale."""
    try:
        return decode_file_name(name.encode("utf-8", "surrogateescape"))
    except UnicodeEncodeError:
        return name.encode("utf-8", "replace").decode()


def folded_id(text: str) -> str:
    """Spreadsheets drop leading zeros, add ".0", and guard text with an apostrophe."""
    text = text.casefold().removeprefix("'")
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return number[1] if number else text


def encoding_warning(name: object, data: bytes) -> str | None:
    """A sentence for a file that does not say how it is encoded, so that it had to be guessed."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if b"\0" not in data:  # which UTF-16, UTF-32 and workbooks have
            return f"{name} is not Unicode, so its letters were guessed. Save it as UTF-8."
    return None


def _tidy(text: str) -> str:
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if wide := _wide_encoding(data[:4096]):
        return data.decode(wide, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_code_page(data), "replace")


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, told by where the zero bytes of ASCII characters fall."""
    if len(head) < 2 or b"\0" not in head:
        return None
    zeros = [head[lane::4].count(0) / max(1, len(head[lane::4])) for lane in range(4)]
    if min(zeros[2:]) > 0.9 and zeros[0] < 0.5:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9 and zeros[3] < 0.5:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > max(0.2, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    lines = (line for line in data[: 64 * _SAMPLE].splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:_SAMPLE]
    as_utf8 = sample.decode("utf-8", "replace")
    damaged = as_utf8.count("\ufffd")
    if sum(not char.isascii() for char in as_utf8) > 5 * damaged:
        return "utf-8"  # with a stray byte

    if page := _page_of_surnames(sample):
        return page
    # Other scripts come in whole words of high bytes; accents come singly or in pairs.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs if len(run) > 2) * 2 <= sum(map(len, runs)):
        if page := _latin_page(sample):
            return page
    elif _looks_hebrew(runs):
        return "cp1255"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"


def _page_of_surnames(sample: bytes) -> str | None:
    shares = {}
    for page, surnames in _SURNAMES.items():
        with contextlib.suppress(UnicodeDecodeError):
            cells = set(re.findall(r"[^\x00-\x7f]+(?: [^\x00-\x7f]+)?", sample.decode(page)))
            names = [cell for cell in cells if 2 <= len(cell) <= 6 and cell[0] in surnames]
            shares[page] = len(names) / max(1, len(cells))
    best = max(shares, key=shares.__getitem__, default=None)
    # By chance, about one word in thirty starts so. Headings and comments are no names.
    return best if best and shares[best] >= 0.25 else None


def _latin_page(sample: bytes) -> str | None:
    readings = [(page, sample.decode(page, "replace"), letters) for page, letters in _ALPHABETS]
    plausible = [reading for reading in readings if not _MISREAD.search(reading[1])]
    for candidates in (plausible, readings):
        for page, text, alphabets in candidates:
            if _is_one_language(text, alphabets):
                return page
        # Several languages at once, as in a class list: then each word is of one language.
        for page, text, alphabets in candidates:
            words = set(re.split(r"[\s,;-]+", text))
            if all(_is_one_language(word, (*alphabets, "äöüß")) for word in words):
                return page
    return None


def _is_one_language(text: str, alphabets: tuple[str, ...]) -> bool:
    used = {char for char in set(text) - set(_SIGNS) if not char.isascii()}
    if re.search(r"£[a-z]|[a-z][³±¼¾][a-z\xe0-\xff]", text):
        return False  # a sign within a word is another page's letter
    return any(used <= set(letters + letters.upper()) for letters in alphabets)


def _looks_hebrew(words: list[bytes]) -> bool:
    """Only Hebrew letters, with the final forms (and there are some) only at the ends of words."""
    finals = b"\xea\xed\xef\xf3\xf5"
    return (
        all(0xE0 <= byte <= 0xFA for word in words for byte in word)
        and not any(byte in finals for word in words for byte in word[:-1])
        and any(word[-1] in finals for word in words)
    )
