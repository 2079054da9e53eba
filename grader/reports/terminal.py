"""A Result for the terminal. `click.echo` drops the colours where the output is not one."""

from __future__ import annotations

import shutil
import sys
import textwrap

from click import style

from grader.model.result import ExerciseResult, Result
from grader.reports import labels
from grader.reports.side_by_side import example_lines
from grader.reports.worded import for_report
from grader.wording.characters import for_terminal, one_line
from grader.wording.language import Language
from grader.wording.messages import message

_RED, _RESET = style("|", fg="red", bold=True).split("|")
# Private characters, which stand for the colour until the text is made harmless.
_RED_MARK, _RESET_MARK = "\ue000", "\ue001"


def render_terminal(result: Result, *, language: Language | None = None) -> str:
    result, language = for_report(result, language)
    who = language.say(message("practice check")) if result.practice else result.student
    if result.problem:
        body = _paragraph(language.say(labels.not_graded(result)))
    else:
        body = _exercises(result, language)
    blocks = [
        [f"{style(one_line(result.title), bold=True)} ({one_line(who)})"],
        body,
        _notes(result, language),
        _total(result, language),
    ]
    return "\n\n".join("\n".join(block).rstrip("\n") for block in blocks if block)


def _paragraph(text: str, indent: str = "") -> list[str]:
    width = min(shutil.get_terminal_size((100, 24)).columns, 100)
    wrapper = textwrap.TextWrapper(
        max(width, 40), indent, indent, break_long_words=False, break_on_hyphens=False
    )
    return [wrapped for line in for_terminal(text).splitlines() for wrapped in wrapper.wrap(line)]


def _exercises(result: Result, language: Language) -> list[str]:
    name_width = max((len(exercise.name) for exercise in result.exercises), default=0)
    lines = []
    for exercise in result.exercises:
        lines.append(_heading(exercise, name_width, language))
        if feedback := _feedback(exercise, language):
            lines += [*feedback, ""]
    return lines


def _symbol(exercise: ExerciseResult) -> str:
    if not labels.has_score(exercise):
        return style("?", bold=True)
    has_unicode = "utf" in (getattr(sys.stdout, "encoding", None) or "utf-8").lower()
    if exercise.status == "passed":
        return style("✓" if has_unicode else "+", fg="green", bold=True)
    return style("✗" if has_unicode else "x", fg="red", bold=True)


def _heading(exercise: ExerciseResult, name_width: int, language: Language) -> str:
    remarks = [labels.where(exercise, language), labels.brief_mistakes(exercise, language)]
    if exercise.form_only or exercise.status not in ("passed", "wrong"):
        remarks.append(labels.brief_status(exercise, language))
    parts = [style(exercise.name.ljust(name_width), bold=True), labels.points(exercise)]
    parts += [style(one_line(remark), dim=True) for remark in remarks if remark]
    return f"{_symbol(exercise)} {'   '.join(filter(None, parts))}"


def _feedback(exercise: ExerciseResult, language: Language) -> list[str]:
    lines = [line for finding in exercise.findings for line in _paragraph(finding, "  ")]
    if exercise.as_read and (exercise.form_only or exercise.status != "passed"):
        lines += _paragraph(language.say(message("Read as:")), "  ")
        lines += [line for each in exercise.as_read for line in _paragraph(each.text, "    ")]
    if exercise.example:
        marked = example_lines(exercise.example, language, f"{_RED_MARK}{{}}{_RESET_MARK}".format)
        for line in map(for_terminal, marked):
            lines.append("  " + line.replace(_RED_MARK, _RED).replace(_RESET_MARK, _RESET))
    return lines


def _notes(result: Result, language: Language) -> list[str]:
    notes = [language.say(message("Note: {note}", note=note)) for note in result.notes]
    if result.isolation.lacking and not result.practice:
        notes.append(language.say(labels.isolation_text(result.isolation, language)))
    return [line for note in notes for line in _paragraph(note)]


def _total(result: Result, language: Language) -> list[str]:
    total = style(for_terminal(language.say(labels.total(result))), bold=True)
    return [total, *_paragraph(" ".join(map(language.say, labels.left_out(result))))]
