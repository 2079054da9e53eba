"""The `rubric:` of an exercise that a person marks."""

from __future__ import annotations

from grader.files.problems import Place
from grader.spec import fields
from grader.spec.schema import ExerciseKeys
from grader.tasks.api import Task

MAX_PARTS = 50


def read_rubric(
    keys: ExerciseKeys, task: Task, place: Place, *, has_points: bool
) -> dict[str, float]:
    place = place / "rubric"
    if keys.rubric and not task.by_hand:
        place.report(f"a rubric goes with the task manual, not with {task.name}")
    if len(keys.rubric) > MAX_PARTS:
        place.report(f"a rubric may have at most {MAX_PARTS} parts")
    rubric = {}
    for part, written in keys.rubric.items():
        try:
            points = round(fields.number(written), 2)
            if not 0 < points <= 1e6:
                raise fields.Invalid(f"must be above 0 and at most a million, not {written}")
            rubric[" ".join(part.split())] = points
        except fields.Invalid as error:
            (place / part).report(f'the points for "{part}" {error}')
    total = round(sum(rubric.values()), 2)
    if rubric and has_points and total != round(keys.points, 2):
        place.report(f"points is {keys.points:g}, and the rubric adds up to {total:g}")
    return rubric
