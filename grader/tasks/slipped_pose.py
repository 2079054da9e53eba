"""Forward kinematics, with the mistakes that change how the transforms are put together."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, reduce
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from reference import Robot
from reference.arrays import Array
from reference.chain import Step
from reference.transforms import invert_pose, twist_exp

if TYPE_CHECKING:
    from grader.tasks.case import Case

Links = list[list[Step]]
Rearrange = Callable[[Links], Links]

_REARRANGEMENTS: list[tuple[str, str, float, Rearrange]] = [
    (
        "product-order",
        "the links' transforms were multiplied from the tip to the base",
        1.0,
        lambda links: links[::-1],
    ),
    (
        "product-order",
        "each link's rotation and translation were applied in the opposite order",
        1.2,
        lambda links: [link[::-1] for link in links],
    ),
    (
        "product-order",
        "the whole product of transforms were reversed",
        1.2,
        lambda links: [link[::-1] for link in links[::-1]],
    ),
    ("not-accumulated", "only the last link's transform counted", 1.0, lambda links: links[-1:]),
    (
        "not-accumulated",
        "only the last two links' transforms counted",
        2.0,
        lambda links: links[-2:],
    ),
]


def _links(robot: Robot, lead_apart: bool) -> Links:
    """The steps link by link. What comes before the first joint may be a group of its own."""
    links: Links = [[]]
    for step in robot.steps:
        if lead_apart and step.joints and len(links) == 1:
            links.append([])
        links[-1].append(step)
        if step.link is not None:
            links.append([])
    return [link for link in links if link]


@lru_cache(maxsize=512)
def _rearranged(robot: Robot, rearrange: Rearrange, lead_apart: bool) -> Robot:
    steps = chain.from_iterable(rearrange(_links(robot, lead_apart)))
    return replace(robot, steps=tuple(steps), inertias=())


def robot_as_built(case: Case) -> Robot:
    """The chain that the student's code describes."""
    robot, spec = case.robot, case.setup.robot
    other_dh = case.inputs.get("_other_dh", spec.other_dh if spec else None)
    if other_dh is not None and case.makes(
        "dh-convention", "the table were read in the other DH convention"
    ):
        robot = other_dh.flat[0] if isinstance(other_dh, np.ndarray) else other_dh
    by_rows = other_dh is not None
    for mistake, symptom, rarity, rearrange in _REARRANGEMENTS:
        if case.makes(mistake, symptom, rarity):
            robot = _rearranged(robot, rearrange, not by_rows)
    has_lead = not by_rows and not case.robot.steps[0].joints
    symptom = "the first link's transform came last and the last link's first"
    if has_lead and case.makes("product-order", symptom, 1.5):
        robot = _rearranged(robot, _REARRANGEMENTS[0][3], False)
    return robot


def _exponentials(case: Case, robot: Robot) -> Array | None:
    """The pose by a mistaken product of exponentials; None where the case makes no such slip."""
    spec = case.setup.robot
    form = spec.random.form if spec and spec.random else ""
    by_screws = bool(spec and spec.notation == "screws") or form.endswith("screws")
    in_body = bool(spec and spec.screw_frame == "body") or form == "body-screws"
    rarity = 1.0 if by_screws else 2.5
    flipped = case.makes("screw-sign", "each revolute screw's linear part were negated", rarity)
    swapped = case.makes(
        "space-body-swapped", "the home pose stood on the wrong side of the exponentials", rarity
    )
    lone = [
        joint
        for joint, name in enumerate(case.robot.joint_names if by_screws and not form else ())
        if case.makes("screw-sign", f"the linear part of {name}'s screw were negated", 1.5)
    ]
    if not (flipped or swapped or lone):
        return None
    screws, home = robot.screw_axes(case.params, frame="body" if in_body else "space")
    signs = np.ones((robot.dof, 6))
    signs[robot.revolute if flipped else lone, 3:] = -1
    motions = twist_exp(screws * signs * case.q[..., None], order="angular-first")
    product: Array = reduce(np.matmul, np.moveaxis(motions, -3, 0))
    return home @ product if in_body != swapped else product @ home


def _elementwise(frames: Array) -> Array:
    """The entry-by-entry product of the transforms between successive frames."""
    between = invert_pose(frames[..., :-1, :, :]) @ frames[..., 1:, :, :]
    product: Array = between.prod(axis=-3)
    return product


def with_base(frames: Array) -> Array:
    """Link frames with the base frame in front."""
    base = np.broadcast_to(np.eye(4), (*frames.shape[:-3], 1, 4, 4))
    return np.concatenate([base, frames], axis=-3)


def pose(case: Case) -> Array:
    robot = robot_as_built(case)
    result = _exponentials(case, robot)
    by_link = case.makes("elementwise-product", "the links' matrices were multiplied with *")
    from_identity = case.makes(
        "elementwise-product", "the identity were multiplied by each link's matrix with *", 1.1
    )
    if by_link or from_identity:
        product = _elementwise(with_base(robot.link_frames(case.q, case.params)))
        result = product * np.eye(4) if from_identity else product
    if case.makes("elementwise-product", "all the matrices were multiplied with *", 1.1):
        result = _elementwise(robot.step_frames(case.q, case.params))
    if result is None:
        result = case.remember(("pose", robot), lambda: robot.pose(case.q, case.params))
    return misread(case, result)


def misread(case: Case, transform: Array) -> Array:
    """A transform (3×3 or 4×4) as it comes out when its direction is confused."""
    if case.makes("inverse-pose", "the base were expressed in the moving frame"):
        transform = invert_pose(transform)
    if case.makes("rotation-transposed", "the rotation were transposed"):
        transform = transform.copy()
        transform[..., :-1, :-1] = transform[..., :-1, :-1].swapaxes(-1, -2).copy()
    return transform
