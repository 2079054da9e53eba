"""Untrusted XML to a small tree with line numbers, within fixed limits and with no entities."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass, field
from xml.parsers import expat

from reference.errors import ModelError

MAX_BYTES = 10_000_000
MAX_ELEMENTS = 100_000
MAX_DEPTH = 100

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What is no element, then an attribute's value, then a character that XML allows nowhere as it is.
_LOOSE = re.compile(
    r"(?P<skipped><!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z))"
    r"""|=(?P<gap>\s*)(?:(?P<quoted>"[^"\n]*"|'[^'\n]*')|(?P<bare>[^\s"'<>/=]+))"""
    r"|[&\x00-\x08\x0b\x0c\x0e-\x1f]",
    re.DOTALL,
)
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[0-9a-fA-F]{1,6});)")


@dataclass
class Element:
    """A tag as written, with its prefix if it has one. Text content is dropped."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)

    def all(self, tag: str) -> list[Element]:
        """The direct children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> Element:
        """The first such child, or else an empty element that stands on this one's line."""
        return next(iter(self.all(tag)), Element(tag, {}, self.line))


def read_xml(data: bytes | str) -> Element:
    """The root element of a document in any common encoding, and as loose as ROS takes it."""
    if len(data) > MAX_BYTES:
        raise ModelError(f"the file is larger than {MAX_BYTES // 1_000_000} MB", kind="too-large")
    text = data if isinstance(data, str) else _decode(data)
    try:
        return _parsed(text)
    except ModelError as error:
        if error.kind != "not-xml":
            raise
    return _parsed(_LOOSE.sub(_tightened, text))


def _tightened(loose: re.Match[str]) -> str:
    """Valid XML for it, on the same lines."""
    if loose["skipped"]:
        return "".join(re.findall(r"[\r\n]+", loose["skipped"]))
    if loose["gap"] is None:
        return " "
    value = loose["quoted"] or f'"{loose["bare"]}"'
    return f"={loose['gap']}{_BARE_AMPERSAND.sub('&amp;', value).replace('<', '&lt;')} "


def _parsed(text: str) -> Element:
    body = text.lstrip("\ufeff \t\r\n").rstrip("\x00\x1a")
    if not body:
        raise ModelError("the file is empty", kind="empty")
    skipped = len(re.findall(r"\r\n?|\n", text[: text.index(body[0])]))
    # Without namespace processing: real files use prefixes that they never declare.
    parser = expat.ParserCreate("utf-8")
    stack = [Element("", {}, 0)]
    count = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        element = Element(tag, attributes, parser.CurrentLineNumber + skipped)
        if count > MAX_ELEMENTS:
            raise ModelError(
                f"the file has more than {MAX_ELEMENTS} elements", element.line, "too-large"
            )
        if len(stack) > MAX_DEPTH:
            raise ModelError(
                f"elements are nested more than {MAX_DEPTH} deep", element.line, "too-large"
            )
        stack[-1].children.append(element)
        stack.append(element)

    def refuse(*_: object) -> None:
        raise ModelError(
            "XML entity and attribute declarations are not allowed: write the values out",
            parser.CurrentLineNumber + skipped,
            "entities",
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    try:
        parser.Parse(body.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        if len(stack) == 1 and stack[0].children:  # whatever follows the root element is ignored
            return stack[0].children[0]
        cause, line = expat.ErrorString(error.code), error.lineno + skipped
        if len(stack) > 1 and cause in ("mismatched tag", "no element found"):
            tag, opened = stack[-1].tag, str(stack[-1].line)
            cause = f"the XML is not valid: <{tag}> of line {opened} is not closed"
            raise ModelError(cause, line, "unclosed", tag=tag, opened=opened) from None
        raise ModelError(f"the XML is not valid: {cause}", line, "not-xml", detail=cause) from None
    return stack[0].children[0]


def _decode(data: bytes) -> str:
    """Go by the bytes first: editors change the encoding and leave the declaration as it was."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if 0 in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)", data[:500])
    for encoding in ("utf-8", declared[1].decode() if declared else "utf-8", "cp1252"):
        try:
            if b"<a-b>".decode(encoding) == "<a-b>":
                return data.decode(encoding)
        except (LookupError, ValueError):
            continue
    return data.decode("latin-1")
