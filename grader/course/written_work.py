"""What a person needs to mark a hand-in: its documents, pictures and prose."""

import base64
import binascii
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from html.parser import HTMLParser
from posixpath import basename, splitext
from typing import Literal

from grader.course.ids import natural_order
from grader.course.source import RECORDINGS, Entry, Source
from grader.files.text import decode_text
from grader.intake import IntakeError
from grader.intake.archives import Collector
from grader.model.answers import Workspace

Kind = Literal["pdf", "picture", "text", "download"]

_MOST_EXHIBITS = 100
_SHOWN_CHARACTERS = 100_000  # of each text
_BUNDLES_OWN = re.compile(r"handout\.html|requirements\.txt|.*\.(whl|pyc)")
_PROSE = (".md", ".markdown", ".tex", ".rst")
# By content, since a browser shows a copy by its suffix, and a phone's names are often wrong.
_SIGNATURES: dict[bytes, tuple[Kind, str]] = {
    rb"(?s).{0,1000}?%PDF-": ("pdf", ".pdf"),
    rb"\x89PNG": ("picture", ".png"),
    rb"\xff\xd8\xff": ("picture", ".jpg"),
    rb"GIF8[79]a": ("picture", ".gif"),
    rb"(?s)RIFF.{4}WEBP": ("picture", ".webp"),
    rb"(?s).{4}ftypavif": ("picture", ".avif"),
    rb"(?s)BM.{4}\0{4}": ("picture", ".bmp"),
}
# A browser hands these to another program. It would run the scripts of a page or a drawing.
_DOWNLOADS = (
    *(".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".ppt", ".pptx", ".xlsx", ".ods", ".mlx"),
    *(".heic", ".heif", ".tif", ".tiff", ".png", ".jpg", ".jpeg", ".rar", ".7z", ".tar", ".gz"),
)
_EMBEDDED = re.compile(r"data:image/\w+;base64,([\w+/=]+)")


@dataclass(frozen=True)
class Exhibit:
    name: str  # as the student called it
    kind: Kind
    copy: str = ""  # the file in the student's folder of OUT; none for text
    content: bytes = b""
    text: str = ""


@dataclass(frozen=True)
class Work:
    digest: str  # the same files give the same, however they are named or zipped
    exhibits: list[Exhibit] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def read_work(source: Source, entries: Mapping[str, Entry], workspace: Workspace) -> Work:
    """Raises GraderFault where the class's own folder or zip cannot be read."""
    collector = Collector(_is_read)
    try:
        files = source.read(entries, workspace, documents=True)
        collector.add_mapping(files)
    except IntakeError as error:
        sizes = sorted(entry.size for entry in entries.values())
        return Work(_digest([repr(sizes).encode()]), problems=[str(error.text)])
    found = [each for name, data in collector.files.items() for each in _exhibits(name, data)]
    problems = [str(error.text) for error in collector.damaged]
    if len(found) > _MOST_EXHIBITS:
        problems.append(f"Only {_MOST_EXHIBITS} of its {len(found)} documents are shown.")
    found.sort(key=lambda exhibit: natural_order(exhibit.name))  # page 2 before page 10
    exhibits = [_numbered(n, exhibit) for n, exhibit in enumerate(found[:_MOST_EXHIBITS], start=1)]
    contents = files if collector.damaged else collector.files
    return Work(_digest(list(contents.values())), exhibits, problems)


def _is_read(name: str) -> bool:
    own = basename(name).lower()
    return not _BUNDLES_OWN.fullmatch(own) and not own.endswith(RECORDINGS)


def _digest(contents: list[bytes]) -> str:
    each = sorted(hashlib.sha256(content).digest() for content in contents)
    return hashlib.sha256(b"".join(each)).hexdigest()[:16]


def _numbered(number: int, exhibit: Exhibit) -> Exhibit:
    copy = f"{number}{exhibit.copy}" if exhibit.copy else ""
    return Exhibit(exhibit.name, exhibit.kind, copy, exhibit.content, exhibit.text)


def _by_content(name: str, data: bytes) -> Iterator[Exhibit]:
    for signature, (kind, suffix) in _SIGNATURES.items():
        if re.match(signature, data):
            yield Exhibit(name, kind, suffix, data)
            return


def _exhibits(name: str, data: bytes) -> Iterator[Exhibit]:
    """Code and plain text are not among them: the review page lists those for every student."""
    suffix = splitext(name)[1].lower()
    if shown := list(_by_content(name, data)):
        yield from shown
    elif suffix in _DOWNLOADS:
        yield Exhibit(name, "download", suffix, data)
    elif suffix == ".svg":  # as a picture within our page, its scripts do not run
        yield Exhibit(name, "picture", text=f"data:image/svg+xml;base64,{_base64(data)}")
    elif suffix in (".html", ".htm"):  # such as the text that was typed into Moodle or Canvas
        page = decode_text(data)
        yield from _prose(name, _words_of(page))
        yield from _pictures(name, _EMBEDDED.findall(page))
    elif suffix == ".ipynb":
        yield from _of_notebook(name, data)
    elif suffix in _PROSE and not _is_our_readme(name, data):
        yield from _prose(name, decode_text(data))


def _is_our_readme(name: str, data: bytes) -> bool:
    return basename(name).lower() == "readme.md" and b"python kinegrade.py check" in data


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _prose(name: str, text: str) -> Iterator[Exhibit]:
    if text := _EMBEDDED.sub("…", text).strip():
        cut = "\n[The rest is too long to show.]" if len(text) > _SHOWN_CHARACTERS else ""
        yield Exhibit(name, "text", text=text[:_SHOWN_CHARACTERS] + cut)


def _pictures(name: str, encoded: list[str]) -> Iterator[Exhibit]:
    for text in encoded:
        try:
            yield from _by_content(name, base64.b64decode(text))
        except (binascii.Error, ValueError):
            continue


def _of_notebook(name: str, data: bytes) -> Iterator[Exhibit]:
    """Its text cells, the pictures pasted into them, and its plots."""
    try:
        cells = json.loads(decode_text(data), strict=False)["cells"]
        texts = ["".join(c.get("source", "")) for c in cells if c.get("cell_type") != "code"]
        bundles = [each for cell in cells for each in (cell.get("attachments") or {}).values()]
        bundles += [out.get("data", {}) for cell in cells for out in cell.get("outputs", ())]
        pictures = ["".join(b[t]) for b in bundles for t in ("image/png", "image/jpeg") if t in b]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return  # the feedback says that it is not a readable notebook
    text = "\n\n".join(texts)
    yield from _prose(f"{name}, text cells", re.sub(r"data:image/svg[^\"\s)]*", "…", text))
    yield from _pictures(name, pictures + _EMBEDDED.findall(text))


class _Words(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._is_shown = True

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_shown = tag not in ("script", "style")
        marks = {"sup": "^", "sub": "_", "td": "\t", "img": "[picture]"}
        is_block = re.fullmatch(r"p|br|div|li|tr|pre|h\d", tag)
        self.pieces.append("\n" if is_block else marks.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        self._is_shown = True

    def handle_data(self, data: str) -> None:
        if self._is_shown:
            self.pieces.append(data)


def _words_of(page: str) -> str:
    parser = _Words()
    try:
        parser.feed(_EMBEDDED.sub("", page)[: 20 * _SHOWN_CHARACTERS])
        parser.close()
    except AssertionError:  # how HTMLParser refuses some broken declarations
        return page
    return re.sub(r"\n\s*\n", "\n\n", "".join(parser.pieces))
