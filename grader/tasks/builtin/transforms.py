"""Tasks on rotations and rigid transforms. They need no robot."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from grader.mistakes.of_the_pose import misread
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.model.units import METRES, RADIANS
from grader.tasks.api import task
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.tasks.edge_cases import by_angle
from grader.tasks.wording import ORDER, homogeneous, shaped
from grader.wording.messages import Message, message
from reference import transforms
from reference.arrays import Array

transform_task = partial(task, needs="nothing", takes_q=False, batched=True)

_RPY = message("The rotation is Rz(yaw) Ry(pitch) Rx(roll).")
ROTATION_MATRIX = shaped(message("the rotation matrix"), 3, 3)
ROTATION = Input("rotation", ROTATION_MATRIX, (3, 3))
_ANGLES = shaped(message("roll, pitch and yaw in {angle}", angle=RADIANS), 3)
_ROTATION_VECTOR = shaped(message("the axis times the angle in radians"), 3)
_POSE = homogeneous(message("the pose"))
ORDER_OF_ANGLES = {"joint-swapped": message("Check the order of the three angles.")}
_HALF_TURN_SIGNS = (
    *((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    *((0, 1, -1), (-1, 0, 1), (1, -1, 0)),
    *((1, 1, 1), (-1, 1, 1), (1, -1, 1), (1, 1, -1)),
)
_COORDINATE = message("a coordinate in {length}", length=METRES)


def angles_as_read(case: Case, angles: Array) -> Array:
    if case.makes("degrees-input", message("It behaves as if the angles were in degrees.")):
        angles = np.radians(angles)
    if case.makes(
        "degrees-conversion",
        message("It behaves as if the angles were converted to degrees before sin and cos."),
    ):
        angles = np.degrees(angles)
    if case.makes("sin-cos-swapped", message("It behaves as if sin and cos had changed places.")):
        angles = np.pi / 2 - angles
    return angles


def maybe_transposed(case: Case, matrix: Array) -> Array:
    backwards = case.makes(
        "rotation-transposed", message("It behaves as if the rotation were transposed.")
    )
    return matrix.swapaxes(-1, -2) if backwards else matrix


def _edge_vectors(draw: Draw) -> Array:
    """The angles at which the usual formulas divide by zero, with every way for an axis to lie."""
    axes = np.abs(draw.dice.directions(len(_HALF_TURN_SIGNS))) + 0.2
    axes *= _HALF_TURN_SIGNS
    half_turns = np.pi * (axes / np.linalg.norm(axes, axis=1, keepdims=True))
    return np.vstack([np.zeros(3), 1e-9 * draw.dice.directions(1), half_turns])


def with_rotation_vectors(
    name: str, convert: Callable[[Draw, Array], Array]
) -> Callable[[Draw], Case]:
    def draw_cases(draw: Draw) -> Case:
        angles = draw.dice.spread(np.array([0.3]), np.array([2.9]), draw.count)
        vectors = (draw.dice.directions(draw.count) * angles).round(3)
        # All edge cases are public, so that a function that passes the check passes every seed.
        if draw.practice:
            vectors = np.vstack([vectors, _edge_vectors(draw)])
        return draw.generic(len(vectors)).with_inputs(**{name: convert(draw, vectors)})

    return draw_cases


def turns_of(name: str) -> Callable[[Case], list[str]]:
    return lambda case: by_angle(transforms.rotation_log(case[name][..., :3, :3]))


def _poses(draw: Draw) -> Array:
    if draw.setup.planar:
        x, y, angle = draw.dice.uniform(-3, 3, [3, draw.count])
        return transforms.se2_matrix(x, y, angle)
    rotation = transforms.rpy_to_rotation(draw.dice.uniform(-3, 3, [draw.count, 3]))
    return transforms.pose_matrix(rotation, draw.dice.uniform(-1, 1, [draw.count, 3]))


def _with_poses(*names: str) -> Callable[[Draw], Case]:
    return lambda draw: draw.generic().with_inputs(**{name: _poses(draw) for name in names})


def _pose_text(planar: bool, frame: str, reference: str) -> Message:
    what = message(
        "the pose of frame {frame} in frame {reference}", frame=frame, reference=reference
    )
    return homogeneous(what, planar)


def _pose_input(setup: Setup, name: str, frame: str, reference: str) -> Input:
    return Input(name, _pose_text(setup.planar, frame, reference), annotation="np.ndarray")


def _point_text(setup: Setup, frame: str) -> Message:
    what = message(
        "the point's coordinates in frame {frame}, in {length}", length=METRES, frame=frame
    )
    return shaped(what, 2 if setup.planar else 3)


def _twist_parts(setup: Setup) -> str:
    return "(v, ω)" if setup.options["order"] == "linear-first" else "(ω, v)"


def _twist_text(setup: Setup) -> Message:
    return shaped(message("exponential coordinates {twist}", twist=_twist_parts(setup)), 6)


def _order(case: Case) -> str:
    swapped = case.makes(
        "twist-order", message("It behaves as if the linear and angular parts had changed places.")
    )
    return (
        "linear-first" if (case.option("order") == "linear-first") != swapped else "angular-first"
    )


@transform_task(
    inputs=[
        Input("x", _COORDINATE, between=(-2, 2)),
        Input("y", _COORDINATE, between=(-2, 2)),
        Input(
            "angle",
            message("a counter-clockwise angle in {angle}", angle=RADIANS),
            between=(-np.pi, np.pi),
        ),
    ],
    returns=Returns(
        text=shaped(message("the pose of a frame at (x, y) that is turned by the angle"), 3, 3),
        parts="pose",
    ),
)
def se2_matrix(case: Case) -> Array:
    """The homogeneous matrix of a planar pose."""
    x, y, angle = case["x"], case["y"], angles_as_read(case, case["angle"])
    if case.makes(
        "product-order",
        message("It behaves as if the frame were turned first and then moved along its new axes."),
    ):
        return transforms.se2_matrix(0 * x, 0 * y, angle) @ transforms.se2_matrix(x, y, 0 * angle)
    return misread(case, transforms.se2_matrix(x, y, angle))


@transform_task(
    inputs=[Input("rpy", _ANGLES, (3,), (-np.pi, np.pi))],
    returns=Returns(text=ROTATION_MATRIX, conventions=(_RPY,)),
    mistakes=ORDER_OF_ANGLES,
)
def rpy_to_rotation(case: Case) -> Array:
    """The rotation matrix of roll, pitch and yaw angles."""
    angles = angles_as_read(case, case["rpy"])
    if case.makes("joint-swapped", message("It behaves as if roll and yaw had changed places.")):
        angles = angles[..., ::-1]
    roll, pitch, yaw = (transforms.rpy_to_rotation(angles * axis) for axis in np.eye(3))
    if case.makes(
        "rotation-transposed",
        message("It behaves as if the pitch rotation alone turned the other way."),
    ):
        pitch = pitch.swapaxes(-1, -2)
    if case.makes(
        "product-order",
        message("It behaves as if the three rotations were multiplied in the opposite order."),
    ):
        roll, yaw = yaw, roll
    if case.makes(
        "elementwise-product",
        message("It behaves as if the three rotations were multiplied with *."),
    ):
        return yaw * pitch * roll
    return maybe_transposed(case, yaw @ pitch @ roll)


def _draw_rotations(draw: Draw) -> Case:
    rpy = draw.dice.spread(np.array([-3.1, -1.4, -3.1]), np.array([3.1, 1.4, 3.1]), draw.count)
    return draw.generic().with_inputs(rotation=transforms.rpy_to_rotation(rpy))


@transform_task(
    inputs=[ROTATION],
    draw=_draw_rotations,
    returns=Returns(
        text=_ANGLES,
        meaning="roll-pitch-yaw",
        angular=(-1,),
        conventions=(
            _RPY,
            message("Any angles that give the rotation pass. No case is in gimbal lock."),
        ),
    ),
    mistakes=ORDER_OF_ANGLES,
)
def rotation_to_rpy(case: Case) -> Array:
    """Roll, pitch and yaw angles of a rotation matrix."""
    rpy = transforms.rotation_to_rpy(maybe_transposed(case, case["rotation"]))
    if case.makes(
        "quadrant", message("It behaves as if roll and yaw came from arctan of a ratio.")
    ):
        rpy = np.arctan(np.tan(rpy))
    if case.makes("entry-sign", message("It behaves as if the pitch had the opposite sign.")):
        rpy = rpy * (1, -1, 1)
    return (
        rpy[..., ::-1]
        if case.makes("joint-swapped", message("It behaves as if roll and yaw had changed places."))
        else rpy
    )


@transform_task(
    inputs=[Input("vector", _ROTATION_VECTOR, (3,))],
    draw=with_rotation_vectors("vector", lambda draw, vectors: vectors),
    edge_kinds=lambda case: by_angle(case["vector"], zero="zero-vector"),
    returns=Returns(text=ROTATION_MATRIX),
)
def rotation_exp(case: Case) -> Array:
    """The exponential of a rotation vector."""
    matrix = transforms.rotation_exp(case["vector"])
    if case.makes(
        "elementwise-product",
        message("It behaves as if the skew matrix were squared entry by entry."),
    ):
        angle = np.linalg.norm(case["vector"], axis=-1)[..., None, None]
        unit = transforms.skew(case["vector"]) / np.maximum(angle, 1e-300)
        matrix = matrix + (1 - np.cos(angle)) * (unit * unit - unit @ unit)
    return maybe_transposed(case, matrix)


@transform_task(
    inputs=[ROTATION],
    draw=with_rotation_vectors("rotation", lambda draw, vectors: transforms.rotation_exp(vectors)),
    edge_kinds=turns_of("rotation"),
    returns=Returns(
        text=_ROTATION_VECTOR,
        meaning="rotation-vector",
        angular=(-1,),
        conventions=(message("Any vector whose exponential is the rotation passes."),),
    ),
    tolerance=1e-3,
)
def rotation_log(case: Case) -> Array:
    """The logarithm of a rotation matrix."""
    return transforms.rotation_log(maybe_transposed(case, case["rotation"]))


def _twists(draw: Draw, vectors: Array) -> Array:
    parts = [draw.dice.uniform(-1, 1, vectors.shape), vectors]
    return np.hstack(parts if draw.setup.options["order"] == "linear-first" else parts[::-1])


def _twist_poses(draw: Draw, vectors: Array) -> Array:
    return transforms.twist_exp(_twists(draw, vectors), order=draw.setup.options["order"])


def _turns_of_twists(case: Case) -> list[str]:
    return by_angle(np.delete(case["twist"], _linear_part(case.option("order")), axis=-1))


def _linear_part(order: str) -> slice:
    return slice(3) if order == "linear-first" else slice(3, 6)


@transform_task(
    options={"order": ORDER},
    inputs=lambda setup: [Input("twist", _twist_text(setup), (6,))],
    draw=with_rotation_vectors("twist", _twists),
    edge_kinds=_turns_of_twists,
    returns=Returns(text=_POSE, parts="pose"),
)
def twist_exp(case: Case) -> Array:
    """The exponential of a twist."""
    order = _order(case)
    pose = transforms.twist_exp(case["twist"], order=order)
    if case.makes(
        "translation-not-rotated",
        message("It behaves as if the twist's linear part were the translation."),
    ):
        pose[..., :3, 3] = case["twist"][..., _linear_part(order)]
    return misread(case, pose)


@transform_task(
    options={"order": ORDER},
    inputs=[Input("pose", _POSE, (4, 4))],
    draw=with_rotation_vectors("pose", _twist_poses),
    edge_kinds=turns_of("pose"),
    returns=lambda setup: Returns(
        text=_twist_text(setup),
        meaning=f"twist-{setup.options['order']}",
        conventions=(message("Any twist whose exponential is the pose passes."),),
    ),
    tolerance=1e-3,
)
def pose_log(case: Case) -> Array:
    """The logarithm of a pose."""
    order = _order(case)
    twist = transforms.pose_log(case["pose"], order=order)
    if case.makes(
        "translation-not-rotated",
        message("It behaves as if the translation were the twist's linear part."),
    ):
        twist[..., _linear_part(order)] = case["pose"][..., :3, 3]
    return twist


def _spatial_poses(draw: Draw) -> Case:
    return draw.generic().with_inputs(
        pose=transforms.twist_exp(draw.dice.uniform(-2, 2, [draw.count, 6]))
    )


@transform_task(
    options={"order": ORDER},
    inputs=[Input("pose", _pose_text(False, "b", "a"), (4, 4))],
    draw=_spatial_poses,
    returns=lambda setup: Returns(
        text=shaped(
            message("the matrix that takes a twist {twist} from b to a", twist=_twist_parts(setup)),
            6,
            6,
        )
    ),
)
def adjoint(case: Case) -> Array:
    """The adjoint of a pose."""
    pose, order = misread(case, case["pose"]), _order(case)
    matrix = transforms.adjoint(pose, order=order)
    corner: Any = np.s_[..., :3, 3:] if order == "linear-first" else np.s_[..., 3:, :3]
    rotation, cross = pose[..., :3, :3], transforms.skew(pose[..., :3, 3])
    if case.makes(
        "product-order",
        message("It behaves as if the off-diagonal block's factors had changed places."),
    ):
        matrix[corner] = rotation @ cross
    if case.makes(
        "elementwise-product",
        message("It behaves as if the off-diagonal block were multiplied with *."),
    ):
        matrix[corner] = cross * rotation
    if case.makes(
        "translation-not-rotated",
        message("It behaves as if the off-diagonal block lacked the rotation."),
    ):
        matrix[corner] = cross
    if case.makes(
        "cross-order", message("It behaves as if the cross product had its factors swapped.")
    ):
        matrix[corner] *= -1
    return matrix


@transform_task(
    inputs=lambda setup: [_pose_input(setup, "pose", "b", "a")],
    draw=_with_poses("pose"),
    returns=lambda setup: Returns(text=_pose_text(setup.planar, "a", "b"), parts="pose"),
    mistakes={"transposed": message("A pose is not a rotation: its transpose does not undo it.")},
)
def invert_pose(case: Case) -> Array:
    """The inverse of a pose, in SE(2) or SE(3) by `space`."""
    pose: Array = case["pose"]
    if case.makes(
        "transposed",
        message("It behaves as if the whole matrix were transposed, as a rotation could be."),
    ):
        return pose.swapaxes(-1, -2)
    inverse = transforms.invert_pose(pose)
    if case.makes(
        "translation-not-rotated", message("It behaves as if the translation were only negated.")
    ):
        inverse[..., :-1, -1] = -pose[..., :-1, -1]
    if case.makes(
        "rotation-transposed",
        message("It behaves as if the translation were turned the wrong way."),
    ):
        inverse[..., :-1, -1:] = -pose[..., :-1, :-1] @ pose[..., :-1, -1:]
    return inverse


@transform_task(
    inputs=lambda setup: [
        _pose_input(setup, "a_from_b", "b", "a"),
        _pose_input(setup, "b_from_c", "c", "b"),
    ],
    draw=_with_poses("a_from_b", "b_from_c"),
    returns=lambda setup: Returns(text=_pose_text(setup.planar, "c", "a"), parts="pose"),
)
def compose_poses(case: Case) -> Array:
    """Two poses chained, in SE(2) or SE(3) by `space`."""
    first, second = case["a_from_b"], case["b_from_c"]
    if case.makes(
        "product-order",
        message("It behaves as if the two poses were multiplied in the opposite order."),
    ):
        first, second = second, first
    elementwise = case.makes(
        "elementwise-product", message("It behaves as if the matrices were multiplied with *.")
    )
    product: Array = first * second if elementwise else first @ second
    if case.makes(
        "translation-not-rotated",
        message("It behaves as if the two translations were simply added."),
    ):
        product[..., :-1, -1] = first[..., :-1, -1] + second[..., :-1, -1]
    return misread(case, product)


@transform_task(
    inputs=lambda setup: [
        _pose_input(setup, "pose", "b", "a"),
        Input("point", _point_text(setup, "b"), (2 if setup.planar else 3,)),
    ],
    draw=_with_poses("pose"),
    returns=lambda setup: Returns(text=_point_text(setup, "a")),
)
def transform_point(case: Case) -> Array:
    """A point expressed in another frame, in SE(2) or SE(3) by `space`."""
    pose, point = misread(case, case["pose"]), case["point"]
    shift = pose[..., :-1, -1]
    if case.makes(
        "product-order",
        message("It behaves as if the point were moved first and turned afterwards."),
    ):
        point, shift = point + shift, 0 * shift
    if case.makes("link-missing", message("It behaves as if the translation were left out.")):
        shift = 0 * shift
    moved: Array = np.einsum("...ij,...j->...i", pose[..., :-1, :-1], point) + shift
    return moved
