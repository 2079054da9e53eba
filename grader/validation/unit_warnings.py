"""Numbers in a spec that were probably meant in millimetres."""

from __future__ import annotations

from collections.abc import Iterator

from grader.spec.assignment import Assignment
from grader.spec.conventions import LONGEST_ARM
from grader.validation.finding import Finding

_LOOSE = 0.01  # metres: as a tolerance, no course in millimetres means so much


def unit_warnings(assignment: Assignment) -> Iterator[Finding]:
    seen = set()
    for exercise in assignment.exercises:
        robot, units, tolerance = exercise.setup.robot, exercise.setup.units, exercise.tolerance
        if tolerance and tolerance >= _LOOSE and units.length != "m":
            cause = (
                f"its tolerance is {units.length_text(tolerance)}, since the spec's own numbers "
                f'are in metres. Did you mean "{tolerance:g} {units.length}"'
            )
            yield Finding("warning", f'{exercise.place}: exercise "{exercise.name}": {cause}?')
        if robot and robot.model and robot not in seen:
            seen.add(robot)
            if (reach := float(robot.model.reach(robot.typical_params))) >= LONGEST_ARM:
                cause = (
                    f"its robot is {reach:g} m long. For millimetres, write lengths as "
                    '"310 mm" and add units: {length: mm}'
                )
                yield Finding.about(exercise, "warning", cause)
