"""An instructor's Markdown as HTML that needs no network. Raw HTML in it stays text."""

from __future__ import annotations

import base64
import posixpath
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from grader.spec.sources import tidy_name
from grader.wording.mathml import to_mathml

_IMAGE_TYPES = {"jpg": "jpeg", "svg": "svg+xml"}
_TOP_HEADING = 3  # the handout's own title and sections come above


def data_uri(name: str, content: bytes) -> str:
    """An image file as an address that holds it."""
    suffix = posixpath.splitext(name)[1].lstrip(".").lower()
    return (
        f"data:image/{_IMAGE_TYPES.get(suffix, suffix)};base64,{base64.b64encode(content).decode()}"
    )


def direction_of(text: str) -> str:
    """The writing direction. Hebrew prose that names a few Latin terms is still "rtl"."""
    classes = [unicodedata.bidirectional(letter) for letter in text]
    return "rtl" if 3 * (classes.count("R") + classes.count("AL")) > classes.count("L") else "ltr"


def render_markdown(text: str, files: Mapping[str, bytes], direction: str = "") -> str:
    """HTML with MathML, and with the images that are among `files` embedded.

    A block with words runs in `direction`, by default in that of its words.
    """
    parser, environment = _parser(), {"files": files}
    tokens = parser.parse(text, environment)
    start = 0
    for index, token in enumerate(tokens):
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(int(token.tag[1]) + _TOP_HEADING - 1, 6)}"
        if token.level == 0 and token.nesting == 1:
            start = index
        elif token.level == 0 and token.nesting == -1:
            inline = (child for inner in tokens[start:index] for child in inner.children or ())
            words = "".join(child.content for child in inline if child.type == "text")
            has_words = any(map(str.isalpha, words))
            tokens[start].attrSet(
                "dir", direction if direction and has_words else direction_of(words)
            )
    return str(parser.renderer.render(tokens, parser.options, environment))


def _maths(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    token = tokens[index]
    return to_mathml(token.content.strip(), block=token.type != "math_inline")


def _image(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, env: Any) -> str:
    source, alt = str(tokens[index].attrs["src"]), escape(tokens[index].content)
    name = tidy_name(unquote(source))
    if name in env["files"]:
        source = data_uri(name, env["files"][name])
    if source.startswith("data:"):
        return f'<img src="{escape(source)}" alt="{alt}">'
    return f'<a href="{escape(source)}">{alt or escape(source)}</a>'


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    for rule in ("math_inline", "math_inline_double", "math_block"):
        parser.add_render_rule(rule, _maths)
    parser.add_render_rule("image", _image)
    return parser
