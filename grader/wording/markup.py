"""Worded text as HTML or Markdown. In a message, only `backticks` are markup."""

from __future__ import annotations

import re

from markupsafe import Markup, escape

from grader.wording.characters import END_ISOLATE, ISOLATE, harmless

CODE = re.compile(r"`([^`\n]+)`")


def as_html(worded: str) -> Markup:
    """Isolates become elements, so that a copied name or number holds no hidden character.

    >>> print(as_html("`a<b` is \\u2068-0.3\\u2069"))
    <code>a&lt;b</code> is <bdi>-0.3</bdi>
    """
    html = CODE.sub(lambda code: f"<code>{harmless(code[1])}</code>", str(escape(worded)))
    return Markup(html.replace(ISOLATE, "<bdi>").replace(END_ISOLATE, "</bdi>"))


def isolates_as_spans(markdown: str) -> str:
    """For Markdown files: editors warn of isolates, and GitHub drops the element `bdi`."""
    return markdown.replace(ISOLATE, '<span dir="auto">').replace(END_ISOLATE, "</span>")


def markdown_text(worded: str) -> str:
    """Worded text as Markdown that shows just that, with its code as code.

    >>> print(markdown_text("a_1 * `b_1`"))
    a\\_1 \\* `b_1`
    """
    pieces = CODE.split(worded)  # every second one is code
    return "".join(
        f"`{piece}`" if index % 2 else escape_markdown(piece) for index, piece in enumerate(pieces)
    )


def escape_markdown(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]#|~]", r"\\\g<0>", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("$", "&#36;")
