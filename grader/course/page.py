"""index.html: how the class did, what to teach again, and every student's row."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from statistics import mean, median
from typing import TYPE_CHECKING

from grader.course.marks import Row, to_look_at
from grader.course.similar.report import SimilarWork
from grader.mistakes.catalogue import MISTAKES
from grader.model.result import format_points
from grader.spec.assignment import Assignment
from grader.version import VERSION
from grader.wording.titles import render_title

if TYPE_CHECKING:
    from jinja2 import Template

_BINS = 10
_READABLE = ("graded", "held", "unmarked", "excused", "unmatched")
_OUTCOMES = {
    "passed": "passed",
    "partial": "partly right",
    "wrong": "wrong",
    "failed": "error or timeout",
    "missing": "not answered",
    "unmarked": "to be marked",
}


@dataclass
class Topic:
    """Students who went wrong in one way."""

    title: str = ""
    text: str = ""
    id: str = ""
    members: dict[int, None] = field(default_factory=dict)  # rows, as an ordered set
    exercises: Counter[str] = field(default_factory=Counter)


@cache
def template(name: str) -> "Template":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["points"] = format_points
    environment.filters["with_maths"] = render_title
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment.get_template(name)


def render_class_page(
    assignment: Assignment,
    rows: Sequence[Row],
    gradebook_name: str = "",
    notices: Sequence[str] = (),
    similar: SimilarWork | None = None,
) -> str:
    names = [exercise.name for exercise in assignment.exercises]
    maximum = assignment.max_score
    scores = [row.score for row in rows if row.score is not None]
    answered = [row for row in rows if row.cells and row.state in _READABLE]
    mistakes, groups = _topics(rows, names)
    own_hints = {name: hint for e in assignment.exercises for name, hint in e.task.mistakes.items()}
    for topic in mistakes:
        topic.text = topic.text or str(own_hints.get(topic.id, ""))
    concerned = to_look_at(rows)
    states = Counter(row.state for row in rows)
    rates = [_outcomes(answered, index) for index in range(len(names))]
    outcomes = dict(_OUTCOMES)
    if not any(rate["unmarked"] for rate in rates):
        del outcomes["unmarked"]
    return template("index.html").render(
        assignment=assignment,
        version=VERSION,
        gradebook_name=gradebook_name,
        rows=rows,
        answered=len(answered),
        mean=mean(scores) if scores else None,
        median=median(scores) if scores else None,
        full_marks=sum(score >= maximum for score in scores),
        late=sum(row.late for row in rows),
        states=states.most_common(),
        notices=notices,
        concerned=concerned,
        concerns=Counter(kind for row in concerned for kind in _kinds(row)),
        histogram=_histogram(scores, maximum),
        outcomes=outcomes,
        rates=rates,
        to_mark=[row for row in rows if row.unmarked],
        mistakes=mistakes,
        groups=groups,
        similar=similar,
        data={
            "points": [exercise.points for exercise in assignment.exercises],
            "link": "Work" if assignment.workspace.manual else "Code",
            "rows": [_row_data(row) for row in rows],
            "topics": [[topic.title, list(topic.members)] for topic in (*mistakes, *groups)],
            "titles": {topic.id: topic.title for topic in mistakes},
        },
    )


def _histogram(scores: Sequence[float], maximum: float) -> list[int]:
    """Counts for 0–9 %, 10–19 % and so on; full marks have a bin of their own."""
    bins = Counter(min(_BINS, int(round(_BINS * s / (maximum or 1), 9))) for s in scores)
    return [bins[index] for index in range(_BINS + 1)]


def _outcomes(rows: Sequence[Row], index: int) -> Counter[str]:
    def outcome(row: Row) -> str:
        cell = row.cells[index]
        if cell.status == "wrong" and cell.score:
            return "partial"
        return cell.status if cell.status in _OUTCOMES else "failed"

    return Counter(map(outcome, rows))


def _topics(rows: Sequence[Row], exercises: Sequence[str]) -> tuple[list[Topic], list[Topic]]:
    """Named mistakes, and wrong answers without a name that several share; commonest first."""
    named: dict[str, Topic] = defaultdict(Topic)
    unnamed: dict[tuple[str, str], Topic] = defaultdict(Topic)
    for index, row in enumerate(rows):
        for exercise, cell in zip(exercises, row.cells, strict=False):
            topics = [named[mistake] for mistake in cell.mistakes]
            if cell.fingerprint:
                group = unnamed[exercise, cell.fingerprint]
                group.title, group.text = f"Same wrong answer to {exercise}", cell.symptom
                topics.append(group)
            for topic in topics:
                topic.members[index] = None
                topic.exercises[exercise] += 1
    for name, topic in named.items():
        known = MISTAKES.get(name)
        topic.id = name
        topic.title = str(known.title) if known else name.replace("-", " ").capitalize()
        topic.text = str(known.hint) if known else ""
    shared = [group for group in unnamed.values() if len(group.members) > 1]
    return (
        sorted(named.values(), key=lambda topic: (-len(topic.members), topic.id)),
        sorted(shared, key=lambda topic: -len(topic.members)),
    )


def _row_data(row: Row) -> list[object]:
    """In the order that class.js unpacks."""
    return [
        row.student,
        row.name,
        row.state,
        row.score,
        [cell.score for cell in row.cells],
        list(dict.fromkeys(mistake for cell in row.cells for mistake in cell.mistakes)),
        row.late,
        row.overridden,
        " ".join((*row.notes, *row.remarks)),
        _kinds(row),
    ]


def _kinds(row: Row) -> list[str]:
    return list(dict.fromkeys(concern.kind for concern in row.concerns))
