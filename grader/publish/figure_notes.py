"""What stands in place of the joint table: only what a drawing cannot make certain."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grader.figures.posing import PosableRobot
from grader.figures.robot_parts import RobotParts
from grader.model.units import Units
from grader.publish.handout_words import axes_text, direction_text, maths, way_text
from grader.wording.messages import Text, message
from reference.arrays import Array


def _is_oblique(direction: Array) -> bool:
    return int((np.abs(direction) > 1e-9).sum()) > 1


def figure_notes(parts: RobotParts, units: Units) -> list[Text]:
    """A projection shows which base axis a line follows, but no other direction."""
    exceptions = list(_exceptions(parts, units))
    if exceptions:
        rule = message(
            "In the figure's first view, links and axes are parallel to the base axes, except as "
            "follows."
        )
    else:
        rule = message("In the figure's first view, links and axes are parallel to the base axes.")
    return [
        message("Arrows show each joint's positive direction."),
        message("Lengths are in {length}; the figure is not to scale.", length=units.length_name),
        rule,
        *exceptions,
    ]


def _exceptions(parts: RobotParts, units: Units) -> Iterator[Text]:
    is_slight = PosableRobot(parts).is_slight
    ends: list[Text] = [maths(joint.amount) for joint in parts.joints]
    ways = [joint.lead for joint in parts.joints]
    for k, (end, way) in enumerate(
        zip([*ends, message("the tool point")], [*ways, parts.tool.lead], strict=True)
    ):
        if any(_is_oblique(offset.direction) or is_slight(offset) for offset in way):
            start = ends[k - 1] if k else message("the base origin")
            yield message("From {start} to {end}: {way}.", start=start, end=end, way=way_text(way))
    for name, joint in zip(ends, parts.joints, strict=True):
        if _is_oblique(joint.axis):
            axis = direction_text(joint.axis)
            yield message("The axis of {joint} points along {axis}.", joint=name, axis=axis)
        if joint.pitch:
            pitch = maths(joint.pitch / units.per_metre)
            yield message("{joint} also advances {pitch} m/rad.", joint=name, pitch=pitch)
    if any(map(_is_oblique, parts.tool.axes.T)):
        axes = axes_text(parts.tool, planar=parts.planar)
        yield message("The tool frame then has {axes:comma}.", axes=axes)
