"""The code in a `.m` file of any encoding, or in a `.mlx` live script."""

import html
import io
import re
import zipfile
import zlib

from grader.files.text import decode_text
from grader.intake.choice import MAX_CODE_CHARACTERS
from grader.intake.errors import IntakeError
from grader.wording.messages import message

_MOST_FUNCTIONS = 2000  # in one file
_MAX_DOCUMENT_BYTES = 4_000_000  # of a live script's XML, which holds its prose but no images

_MATLAB_NAME = re.compile(r"\.(m|mlx|m\.txt)$", re.IGNORECASE)
_CODE_STYLE = re.compile(r"<w:pStyle\s+w:val=[\"']code[\"']")
_RUN = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)|<[^>]*>?|([^<]+)", re.DOTALL)


def is_matlab(name: str) -> bool:
    return _MATLAB_NAME.search(name) is not None


def as_m_file(name: str) -> str:
    """The name under which Octave finds it."""
    return _MATLAB_NAME.sub(".m", name)


def matlab_text(name: str, data: bytes, room: int = MAX_CODE_CHARACTERS) -> str:
    """The lines of a live script are those of its code, as MATLAB's editor numbers them."""
    text = _live_code(name, data) if data.startswith(b"PK\x03\x04") else decode_text(data)
    if len(text) > min(room, MAX_CODE_CHARACTERS) or text.count("function") > _MOST_FUNCTIONS:
        raise _too_large(name)
    return text


def _too_large(name: str) -> IntakeError:
    return IntakeError(message("{file} is more code than the grader reads.", file=name), "refused")


def _live_code(name: str, data: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped, zipped.open("matlab/document.xml") as xml:
            content = xml.read(_MAX_DOCUMENT_BYTES + 1)
    except (zipfile.BadZipFile, KeyError, zlib.error, OSError, EOFError, RuntimeError) as error:
        raise IntakeError(message("{file} cannot be read as a live script.", file=name)) from error
    if len(content) > _MAX_DOCUMENT_BYTES:
        raise _too_large(name)
    # Newer releases store some paragraphs twice, the second time for older releases.
    pieces = decode_text(content).split("<mc:Fallback")
    document = pieces[0] + "".join(piece.partition("</mc:Fallback>")[2] for piece in pieces[1:])
    paragraphs = [each for each in document.split("</w:p>") if _CODE_STYLE.search(each)]
    return "\n".join(map(_text_of, paragraphs))


def _text_of(paragraph: str) -> str:
    runs = [run.partition("</w:t>")[0] for run in re.split(r"<w:t(?: [^<>]*)?>", paragraph)[1:]]
    parts = (found for run in runs for found in _RUN.findall(run))
    return "".join(literal or html.unescape(escaped) for literal, escaped in parts)
