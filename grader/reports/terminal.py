"""A Result for the terminal. `click.echo` drops the colours where the output is not one."""

from __future__ import annotations

import shutil
import sys
import textwrap

from click import style

from grader.model.result import ExerciseResult, Result, format_points
from grader.reports.side_by_side import example_lines
from grader.reports.worded import for_report
from grader.wording.characters import harmless
from grader.wording.language import ENGLISH, Language

_MARK = "\ue000{}\ue001"  # private characters, which stand for the colour until text is cleaned


def _symbol(passed: bool) -> str:
    plain = "utf" not in (getattr(sys.stdout, "encoding", None) or "utf-8").lower()
    symbols = ("x", "+") if plain else ("✗", "✓")
    return style(symbols[passed], fg="green" if passed else "red", bold=True)


def _paragraph(text: str, indent: str = "  ") -> list[str]:
    width = min(shutil.get_terminal_size((100, 24)).columns, 100)
    wrapper = textwrap.TextWrapper(
        max(width, 40), indent, indent, break_long_words=False, break_on_hyphens=False
    )
    return [wrapped for line in harmless(text).splitlines() for wrapped in wrapper.wrap(line)]


def exercise_lines(exercise: ExerciseResult, name_width: int = 0) -> list[str]:
    passed = exercise.status == "passed"
    points = f"{format_points(exercise.score)} / {format_points(exercise.max_score)}"
    remarks = [] if passed else [harmless(exercise.location), ", ".join(exercise.mistakes)]
    if exercise.status not in ("passed", "wrong"):
        remarks.append(exercise.status)
    heading = [style(exercise.name.ljust(name_width), bold=True), points]
    heading += [style(remark, dim=True) for remark in remarks if remark]
    lines = [f"{_symbol(passed)} {'   '.join(heading)}"]
    for finding in exercise.findings:
        lines += _paragraph(finding)
    red, reset = style("|", fg="red", bold=True).split("|")
    for line in example_lines(exercise.example, ENGLISH, _MARK.format) if exercise.example else ():
        coloured = harmless(line).replace("\ue000", red).replace("\ue001", reset)
        lines.append(f"  {coloured}")
    return lines


def render_terminal(result: Result, *, language: Language | None = None) -> str:
    result, language = for_report(result, language)
    who = "practice check" if result.practice else harmless(result.student)
    lines = [f"{style(harmless(result.title), bold=True)} ({who})", ""]
    if result.problem:
        lines += [*_paragraph(f"Not graded: {result.problem}", ""), ""]
    width = max((len(exercise.name) for exercise in result.exercises), default=0)
    for exercise in () if result.problem else result.exercises:
        block = exercise_lines(exercise, width)
        lines += block + [""] * (len(block) > 1)
    lines += [""] * bool(lines[-1])
    for note in result.notes:
        lines += _paragraph(f"Note: {note}", "")
    if result.isolation.lacking and not result.practice:
        lacking = "; ".join(result.isolation.lacking)
        lines += _paragraph(f"Isolation: {result.isolation.level}. Not in force: {lacking}.", "")
    lines += [""] * bool(lines[-1])
    total = f"{format_points(result.score)} / {format_points(result.max_score)}"
    lines.append(style(f"{'Practice score' if result.practice else 'Score'}: {total}", bold=True))
    return "\n".join(lines)
