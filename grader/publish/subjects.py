"""The figure and tables of an exercise's robot or mechanism, for the handout and the notebook."""

from __future__ import annotations

from functools import lru_cache

from grader.figures import mechanism_figure, robot_figure
from grader.model.robots import MechanismSpec, RobotSpec
from grader.publish.blocks import to_markdown
from grader.publish.handout_tables import asks_for_link_frames, mechanism_tables, robot_tables
from grader.spec.assignment import Assignment
from grader.wording.language import Language

SubjectSpec = RobotSpec | MechanismSpec


@lru_cache(maxsize=16)  # the handout and the notebook show the same
def shows_figure(spec: SubjectSpec) -> bool:
    return isinstance(spec, MechanismSpec) or spec.show_figure


def figure_svg(assignment: Assignment, spec: SubjectSpec, language: Language) -> str:
    if isinstance(spec, MechanismSpec):
        return mechanism_figure(spec, language=language)
    return robot_figure(spec, link_frames=asks_for_link_frames(assignment, spec), language=language)


def tables_markdown(assignment: Assignment, spec: SubjectSpec, language: Language) -> str:
    if isinstance(spec, MechanismSpec):
        return to_markdown(mechanism_tables(spec), language)
    return to_markdown(robot_tables(assignment, spec), language)
