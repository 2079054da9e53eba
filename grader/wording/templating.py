"""Jinja2 as every page and file for students uses it. A terminal check never imports this."""

from __future__ import annotations

import jinja2
from jinja2.runtime import Context

from grader.wording.characters import harmless
from grader.wording.language import Language
from grader.wording.markup import as_html, isolates_as_spans, markdown_text
from grader.wording.messages import Message, counted, message
from grader.wording.places import place


def environment(loader: jinja2.BaseLoader, language: Language) -> jinja2.Environment:
    """Its templates may call `message` and `counted`, and a Message that they show is worded.

    `*.html.j2` escapes every value. The filter `say` gives a Message as plain text, and
    `sentence` sets any text as HTML.
    """

    def say(text: object) -> str:
        return harmless(language.say(text)) if isinstance(text, Message) else str(text)

    @jinja2.pass_context
    def shown(context: Context, value: object) -> object:
        if not isinstance(value, Message):
            return value
        if context.eval_ctx.autoescape:
            return as_html(language.say(value))
        if (context.name or "").endswith(".md.j2"):
            return isolates_as_spans(markdown_text(language.say(value)))
        return say(value)

    made = jinja2.Environment(
        loader=loader,
        autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        auto_reload=False,
        finalize=shown,
    )
    made.globals.update(message=message, counted=counted, language=language)
    made.filters.update(say=say, place=place, sentence=lambda text: as_html(language.say(text)))
    return made
