"""Tasks on parts of the forward kinematics: the rotation, one link, points on links, home."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from grader.errors import suggestion
from grader.mistakes.of_assembly import robot_as_built
from grader.mistakes.of_the_pose import misread, with_base
from grader.model.key import Returns
from grader.model.scaled_robot import length_params, scaled_length
from grader.model.setup import Setup
from grader.model.units import METRES
from grader.tasks import wording
from grader.tasks.api import Option, Unsuitable, task
from grader.tasks.builtin.forward import (
    has_link_frames,
    has_pose,
    in_space,
    point_text,
    which_frames,
)
from grader.tasks.case import Case
from grader.tasks.guards import model_of, spec_of
from grader.tasks.sizes import arm_span
from grader.wording.messages import Message, message
from reference.arrays import Array, apply, transpose
from reference.errors import ModelError
from reference.expression import Expression
from reference.transforms import invert_pose

_Point = tuple[int, list[Expression]]  # a link from 1, or 0 for the base, and x, y, z in its frame
_MOST_POINTS = 64


def _dimensions(setup: Setup) -> int:
    return 2 if setup.planar else 3


@task(
    batched=True,
    check=has_pose,
    returns=lambda setup: Returns(
        text=wording.shaped(
            message("the rotation matrix whose columns are the tool's axes in the base frame"),
            _dimensions(setup),
            _dimensions(setup),
        )
    ),
)
def orientation(case: Case) -> Array:
    """The rotation matrix of the tool: 3×3, or 2×2 in `xy` and `se2`."""
    size = _dimensions(case.setup)
    rotation = case.pose()[..., :size, :size]
    # Likelier here than the inverse pose, which gives the same numbers.
    backwards = message("It behaves as if the rotation were transposed.")
    return transpose(rotation) if case.makes("rotation-transposed", backwards, 0.9) else rotation


@task(
    batched=True,
    takes_q=False,
    check=has_pose,
    size_at_most=arm_span,
    returns=lambda setup: Returns(
        text=wording.homogeneous(
            message("the tool's pose in the base frame when all joints are at zero"), setup.planar
        ),
        parts="pose",
    ),
)
def home_pose(case: Case) -> Array:
    """The pose of the tool at q = 0."""
    return in_space(case.setup, case.at(np.zeros(case.q.shape)).pose())


def _link_number(setup: Setup, link: Any, lowest: int) -> int:
    names = model_of(setup).link_names
    if link in names:
        return names.index(link) + 1
    if str(link).isdecimal() and lowest <= int(link) <= len(names):
        return int(link)
    hint = suggestion(str(link), names)
    raise Unsuitable(
        f'there is no moving link "{link}". Give its name, or a number from {lowest} to '
        f"{len(names)}.{hint}".rstrip(".")
    )


def _frames(case: Case) -> Array:
    """The base frame, then those of the links."""
    frames = robot_as_built(case).link_frames(case.q, case.params)
    return with_base(case.own.answer("frames", case, frames) if case.own else frames)


def chosen_link(setup: Setup) -> int:
    if setup.options["link"] is None:
        raise Unsuitable('"link" is missing. Give a number from 1, or the name of a URDF link')
    return _link_number(setup, setup.options["link"], 1)


def _has_the_link(setup: Setup) -> None:
    has_link_frames(setup)
    chosen_link(setup)


def _transform_returned(setup: Setup) -> Returns:
    link = chosen_link(setup)
    what = message("the pose of frame {frame} in the base frame", frame=link)
    if setup.options["relative_to"] == "previous" and link > 1:
        what = message(
            "the pose of frame {frame} in frame {reference}", frame=link, reference=link - 1
        )
    return Returns(
        text=wording.homogeneous(what, setup.planar), parts="pose", conventions=(_which(setup),)
    )


def _which(setup: Setup) -> Message:
    if spec_of(setup).notation in ("dh", "urdf"):
        return which_frames(setup)
    return message("Frame i stands where the handout's table of link frames puts it.")


@task(
    needs="fixed robot",
    batched=True,
    options={
        "link": Option("Its number from 1, or a URDF link's name.", kind="text"),
        "relative_to": Option(
            "The frame that the pose is given in: the base's, or the previous link's.",
            "base",
            ("base", "previous"),
        ),
    },
    check=_has_the_link,
    size_at_most=arm_span,
    handout_shows="link frames",
    returns=_transform_returned,
    mistakes={"wrong-frame": message("Check which frame the pose is to be given in.")},
)
def link_transform(case: Case) -> Array:
    """The pose of one link's frame."""
    frames, link = _frames(case), chosen_link(case.setup)
    relative = case.option("relative_to") == "previous"
    if relative:
        in_base = message("It behaves as if the pose were given in the base frame.")
        relative = not case.makes("wrong-frame", in_base)
    else:
        alone = message("It behaves as if the pose were given in the previous link's frame.")
        relative = case.makes("not-accumulated", alone)
    for other in (link - 1, link + 1):
        symptom = message("It behaves as if it gave frame {number}.", number=other)
        if 1 <= other < frames.shape[-3] and case.makes("frame-off-by-one", symptom):
            link = other
    between = invert_pose(frames[..., :link, :, :]) @ frames[..., 1 : link + 1, :, :]
    pose = between[..., -1, :, :] if relative else frames[..., link, :, :]
    if case.option("relative_to") == "base":
        backwards = message("It behaves as if each link's transform multiplied from the left.")
        if case.makes("product-order", backwards):
            pose = np.eye(4)
            for own in np.moveaxis(between, -3, 0):
                pose = own @ pose
        with_star = message("It behaves as if the links' matrices were multiplied with *.")
        if case.makes("elementwise-product", with_star):
            pose = between.prod(axis=-3)
    return in_space(case.setup, misread(case, pose))


def _point(setup: Setup, written: Any) -> _Point:
    if not isinstance(written, Mapping):
        written = {"link": written}
    at = written.get("at", [0, 0, 0])
    sound = isinstance(at, list | tuple) and len(at) in (2, 3)
    if not sound or set(written) | {"at"} != {"link", "at"}:
        raise Unsuitable("each of its points must be a link, or like {link: 2, at: [0.1, 0, 0]}")
    try:
        place = [Expression.parse(entry) for entry in [*at, 0][:3]]
        for entry in place:
            entry.evaluate(spec_of(setup).typical_params)
    except ModelError as error:
        raise Unsuitable(f"in its points, {error}") from None
    return _link_number(setup, written["link"], 0), place


def points_of(setup: Setup) -> list[_Point]:
    written = setup.options["points"] or range(1, len(model_of(setup).link_steps) + 1)
    if len(written) > _MOST_POINTS:
        raise Unsuitable(f"it takes at most {_MOST_POINTS} points")
    return [_point(setup, each) for each in written]


def _has_the_points(setup: Setup) -> None:
    has_link_frames(setup)
    points_of(setup)


def _point_text(link: int, at: list[Expression]) -> Message:
    frame = message("frame {number}", number=link) if link else message("the base frame")
    if all(entry.is_zero for entry in at):
        return message("the origin of {frame}", frame=frame)
    return message("({point:comma}) in {frame}", point=[entry.text for entry in at], frame=frame)


def _points_returned(setup: Setup) -> Returns:
    points = points_of(setup)
    what = message(
        "a row {point} for each point, in the base frame, in {length}",
        length=METRES,
        point=point_text(setup),
    )
    lengths = length_params(spec_of(setup))
    listed = [
        _point_text(link, [scaled_length(x, setup.units.per_metre, lengths) for x in at])
        for link, at in points
    ]
    return Returns(
        text=wording.shaped(what, len(points), _dimensions(setup)),
        parts="points",
        conventions=(message("The points are {points}.", points=listed), _which(setup)),
    )


@task(
    needs="fixed robot",
    batched=True,
    options={
        "points": Option(
            "A list of `{link: 2, at: [x, y, z]}` in link frames, with 0 for the base. By default "
            "the origin of each link's frame. The exercise's own points are then its `worth`.",
            kind="list",
        )
    },
    check=_has_the_points,
    linear_in_lengths=True,
    size_at_most=arm_span,
    handout_shows="link frames",
    returns=_points_returned,
    mistakes={"link-missing": message("Find each offset in your code, the points' own too.")},
)
def link_points(case: Case) -> Array:
    """The positions of points fixed to links, such as the joint centres."""
    frames, points = _frames(case), points_of(case.setup)
    alone = message("It behaves as if each frame were given relative to the one before.")
    if case.makes("not-accumulated", alone):
        frames = with_base(invert_pose(frames[..., :-1, :, :]) @ frames[..., 1:, :, :])
    links = np.array([link for link, _ in points])
    early = message("It behaves as if each point were fixed to the frame before its own.")
    if case.makes("frame-off-by-one", early):
        links = np.maximum(links - 1, 0)
    late = message("It behaves as if each point were fixed to the frame after its own.")
    if case.makes("frame-off-by-one", late, 1.2):
        links = np.minimum(links + 1, frames.shape[-3] - 1)
    carriers = frames[..., links, :3, :]
    offsets = np.stack([case.vector(at) for _, at in points], axis=-2)
    if case.makes("link-missing", message("It behaves as if each point were its frame's origin.")):
        offsets = 0 * offsets
    unturned = message("It behaves as if the points' offsets did not turn with their links.")
    if not case.makes("translation-not-rotated", unturned):
        offsets = apply(carriers[..., :3], offsets)
    positions: Array = carriers[..., 3] + offsets
    return positions[..., : _dimensions(case.setup)]
