"""Forward kinematics, with the mistakes in how the transforms are multiplied and read."""

from __future__ import annotations

from functools import reduce

import numpy as np

from grader.mistakes.of_assembly import robot_as_built
from grader.model.case import CaseData
from grader.wording.messages import message
from reference import Robot
from reference.arrays import Array
from reference.transforms import invert_pose, twist_exp


def _exponentials(case: CaseData, robot: Robot) -> Array | None:
    """The pose by a mistaken product of exponentials; None where the case makes no such mistake."""
    spec = case.setup.robot
    form = spec.random.form if spec and spec.random else ""
    by_screws = bool(spec and spec.notation == "screws") or form.endswith("screws")
    in_body = bool(spec and spec.screw_frame == "body") or form == "body-screws"
    rarity = 1.0 if by_screws else 2.5
    flipped = case.makes(
        "screw-sign",
        message("It behaves as if each revolute screw's linear part were negated."),
        rarity,
    )
    swapped = case.makes(
        "space-body-swapped",
        message("It behaves as if the home pose stood on the wrong side of the exponentials."),
        rarity,
    )
    lone = [
        joint
        for joint, name in enumerate(case.robot.joint_names if by_screws and not form else ())
        if case.makes(
            "screw-sign",
            message(
                "It behaves as if the linear part of {joint}'s screw were negated.", joint=name
            ),
            1.5,
        )
    ]
    backwards, homeless, last_only = (
        by_screws and case.makes(name, symptom)
        for name, symptom in (
            (
                "product-order",
                message(
                    "It behaves as if the exponentials were multiplied from the last to the first."
                ),
            ),
            ("link-missing", message("It behaves as if the home pose were left out.")),
            (
                "not-accumulated",
                message("It behaves as if only the last joint's exponential counted."),
            ),
        )
    )
    unturned = by_screws and case.makes(
        "tool-misplaced", message("It behaves as if the home pose had no rotation.")
    )
    if not (flipped or swapped or lone or backwards or homeless or last_only or unturned):
        return None
    screws, home = robot.screw_axes(case.params, frame="body" if in_body else "space")
    if unturned:
        home = home.copy()
        home[..., :3, :3] = np.eye(3)
    signs = np.ones((robot.dof, 6))
    signs[robot.revolute if flipped else lone, 3:] = -1
    motions = twist_exp(screws * signs * case.q[..., None], order="angular-first")
    factors = np.moveaxis(motions, -3, 0)[-1 if last_only else 0 :]
    product: Array = reduce(np.matmul, factors[::-1] if backwards else factors)
    if homeless:
        return product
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


def pose(case: CaseData) -> Array:
    robot = robot_as_built(case)
    result = _exponentials(case, robot)
    by_link = case.makes(
        "elementwise-product",
        message("It behaves as if the links' matrices were multiplied with *."),
    )
    from_identity = case.makes(
        "elementwise-product",
        message("It behaves as if the identity were multiplied by each link's matrix with *."),
        1.1,
    )
    if by_link or from_identity:
        product = _elementwise(with_base(robot.link_frames(case.q, case.params)))
        result = product * np.eye(4) if from_identity else product
    if case.makes(
        "elementwise-product",
        message("It behaves as if all the matrices were multiplied with *."),
        1.1,
    ):
        result = _elementwise(robot.step_frames(case.q, case.params))
    if result is None:
        result = case.remember(("pose", robot), lambda: robot.pose(case.q, case.params))
    return misread(case, case.own.pose(case, result) if case.own else result)


def misread(case: CaseData, transform: Array) -> Array:
    """A transform (3×3 or 4×4) as it comes out when its direction is confused."""
    if case.makes(
        "inverse-pose", message("It behaves as if the base were expressed in the moving frame.")
    ):
        transform = invert_pose(transform)
    if case.makes("rotation-transposed", message("It behaves as if the rotation were transposed.")):
        transform = transform.copy()
        transform[..., :-1, :-1] = transform[..., :-1, :-1].swapaxes(-1, -2).copy()
    return transform
