"""The figure and tables of an exercise's robot or mechanism, for the handout and the notebook."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from grader.figures import mechanism_figure, robot_figure
from grader.model.robots import MechanismSpec, RobotSpec
from grader.model.scaled_robot import scaled_robot
from grader.model.units import Units
from grader.publish.blocks import to_markdown
from grader.publish.handout_tables import asks_for_link_frames, mechanism_tables, robot_tables
from grader.spec.assignment import Assignment
from grader.wording.language import Language

SubjectSpec = RobotSpec | MechanismSpec


def shows_figure(spec: SubjectSpec) -> bool:
    return isinstance(spec, MechanismSpec) or spec.show_figure


@lru_cache(maxsize=16)  # the handout and the notebook show the same
def figure_svg(assignment: Assignment, spec: SubjectSpec, language: Language) -> str:
    if isinstance(spec, MechanismSpec):
        return mechanism_figure(spec, language=language)
    frames = asks_for_link_frames(assignment, spec)
    return robot_figure(_as_shown(assignment, spec), link_frames=frames, language=language)


def tables_markdown(assignment: Assignment, spec: SubjectSpec, language: Language) -> str:
    if isinstance(spec, MechanismSpec):
        return to_markdown(mechanism_tables(spec), language)
    return to_markdown(robot_tables(assignment, _as_shown(assignment, spec)), language)


def _as_shown(assignment: Assignment, spec: RobotSpec) -> RobotSpec:
    """In the unit of length of its exercises, where they agree on one."""
    used = [e.setup.units for e in assignment.exercises if e.setup.robot is spec]
    lengths = {each.length for each in used}
    in_degrees = any(each.angle == "deg" for each in used)
    units = Units(lengths.pop() if len(lengths) == 1 else "m", "deg" if in_degrees else "rad")
    return replace(scaled_robot(spec, units.per_metre), units=units)
