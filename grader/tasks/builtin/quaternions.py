"""Tasks on quaternions."""

from __future__ import annotations

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks.api import Option, task
from grader.tasks.builtin.transforms import (
    ROTATION,
    ROTATION_MATRIX,
    transform_task,
    turns_of,
    with_rotation_vectors,
)
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.tasks.wording import shaped
from grader.wording.messages import Message, message
from reference import quaternions, transforms
from reference.arrays import Array, apply

_SCALAR = {
    "scalar": Option(
        "Where the scalar part stands: (w, x, y, z) or (x, y, z, w).",
        "first",
        quaternions.SCALAR_PLACES,
    )
}
_OTHER_END = {"first": "last", "last": "first"}
_HAMILTON = message("Quaternions follow Hamilton's rule i j = k, and w is the scalar part.")
_CONJUGATED = message("It behaves as if the quaternion were conjugated.")
_READ_IN_OTHER_ORDER = message("It behaves as if it read the scalar part from the other end.")
_GIVEN_IN_OTHER_ORDER = message("It behaves as if it put the scalar part at the other end.")
_IN_OTHER_ORDER = message("It behaves as if the scalar part stood at the other end throughout.")
_HINTS = {
    "scale": message("Check any factor that multiplies the result."),
    "rotation-transposed": message(
        "Try a quarter turn about z: it must take the x axis to the y axis."
    ),
    "product-order": message("Quaternion products do not commute. Which factor comes first?"),
    "elementwise-product": message("The quaternion product mixes all four entries of each factor."),
}


def _text(setup: Setup, what: Message) -> Message:
    entries = "w, x, y, z" if setup.options["scalar"] == "first" else "x, y, z, w"
    return message("{what}: a unit quaternion ({entries})", what=what, entries=entries)


def _input(setup: Setup, name: str = "quaternion") -> Input:
    return Input(name, _text(setup, message("a rotation")), (4,))


def _returned(setup: Setup, what: Message) -> Returns:
    return Returns(
        text=_text(setup, what),
        meaning="either-sign",
        conventions=(_HAMILTON, message("A quaternion and its negative both pass.")),
    )


def _draw(draw: Draw) -> Case:
    """Both signs of w, and no entry so small that a wrong term hides."""
    case, drawn = draw.generic(), {}
    for item in draw.declared:
        if item.shape == (4,):
            sizes = draw.dice.uniform(0.15, 1, [draw.count, 4])
            entries = sizes * np.sign(draw.dice.spread(-np.ones(4), np.ones(4), draw.count) + 1e-9)
            drawn[item.name] = entries / np.linalg.norm(entries, axis=1, keepdims=True)
    return case.with_inputs(**drawn)


def _place(case: Case, symptom: Message) -> str:
    """Where the student's code has the scalar part."""
    scalar: str = case.option("scalar")
    return _OTHER_END[scalar] if case.makes("quaternion-order", symptom) else scalar


def _of_rotation(case: Case, rotation: Array) -> Array:
    turn = transforms.rotation_log(rotation)
    angle = np.linalg.norm(turn, axis=-1, keepdims=True)
    w, vector = quaternions.quaternion_parts(quaternions.rotation_to_quaternion(rotation))
    if case.makes("half-angle", message("It behaves as if the angle were not halved.")):
        w, vector = np.cos(angle), np.sinc(angle / np.pi) * turn
    if case.makes("rotation-transposed", _CONJUGATED):
        vector = -vector
    for factor in (2.0, 0.5):
        scaled = message(
            "It behaves as if the vector part were multiplied by {factor:g}.", factor=factor
        )
        if case.makes("scale", scaled, 1.1):
            vector = factor * vector
    return quaternions.quaternion_from_parts(w, vector, _place(case, _GIVEN_IN_OTHER_ORDER))


def _matrix(case: Case) -> Array:
    w, vector = quaternions.quaternion_parts(case["quaternion"], _place(case, _READ_IN_OTHER_ORDER))
    if case.makes("rotation-transposed", _CONJUGATED):
        vector = -vector
    halved = message("It behaves as if it turned by only half of the angle.")
    if case.makes("half-angle", halved, 1.1):
        w = 1 + w
    matrix = quaternions.quaternion_to_rotation(quaternions.quaternion_from_parts(w, vector))
    if case.makes("scale", message("It behaves as if the factors 2 were left out."), 1.1):
        matrix = (matrix + np.eye(3)) / 2
    return matrix


@transform_task(
    options=_SCALAR,
    inputs=lambda setup: [_input(setup)],
    draw=_draw,
    returns=Returns(text=ROTATION_MATRIX, conventions=(_HAMILTON,)),
    mistakes=_HINTS,
)
def quaternion_to_rotation(case: Case) -> Array:
    """The rotation matrix of a unit quaternion."""
    return _matrix(case)


@transform_task(
    options=_SCALAR,
    inputs=[ROTATION],
    draw=with_rotation_vectors("rotation", lambda draw, turns: transforms.rotation_exp(turns)),
    edge_kinds=turns_of("rotation"),
    returns=lambda setup: _returned(setup, message("the same rotation")),
    mistakes=_HINTS,
)
def rotation_to_quaternion(case: Case) -> Array:
    """The unit quaternion of a rotation matrix."""
    return _of_rotation(case, case["rotation"])


@transform_task(
    options=_SCALAR,
    inputs=lambda setup: [_input(setup, "a"), _input(setup, "b")],
    draw=_draw,
    returns=lambda setup: _returned(setup, message("the product a b")),
    mistakes=_HINTS,
)
def quaternion_product(case: Case) -> Array:
    """The product of two unit quaternions."""
    a, b = case["a"], case["b"]
    scalar = _place(case, _IN_OTHER_ORDER)
    if case.makes("product-order", message("It behaves as if it were the product b a.")):
        a, b = b, a
    w, vector = quaternions.quaternion_parts(quaternions.quaternion_product(a, b, scalar), scalar)
    (a_w, a_v), (b_w, b_v) = (quaternions.quaternion_parts(each, scalar) for each in (a, b))
    if case.makes("term-missing", message("It behaves as if the cross product were left out.")):
        vector = vector - np.cross(a_v, b_v)
    if case.makes("term-sign", message("It behaves as if the dot product had the opposite sign.")):
        w = 2 * a_w * b_w - w
    if case.makes("elementwise-product", message("It behaves as if they were multiplied with *.")):
        w, vector = a_w * b_w, a_v * b_v
    moved = case.makes("quaternion-order", _GIVEN_IN_OTHER_ORDER, 1.2)
    return quaternions.quaternion_from_parts(w, vector, _OTHER_END[scalar] if moved else scalar)


@transform_task(
    options=_SCALAR,
    inputs=lambda setup: [_input(setup), Input("vector", shaped(message("a vector"), 3), (3,))],
    draw=_draw,
    returns=Returns(text=shaped(message("the rotated vector"), 3), conventions=(_HAMILTON,)),
    mistakes=_HINTS,
)
def quaternion_rotate(case: Case) -> Array:
    """A vector rotated by a unit quaternion."""
    matrix, vector = _matrix(case), case["vector"]
    w, axis = quaternions.quaternion_parts(case["quaternion"], case.option("scalar"))
    one_sided = case.makes(
        "term-missing", message("It behaves as if the vector were multiplied on one side only.")
    )
    unconjugated = case.makes(
        "term-sign", message("It behaves as if the last factor were not conjugated.")
    )
    if one_sided:
        return np.asarray(w * vector + np.cross(axis, vector))
    if unconjugated:
        return np.asarray(vector - 2 * axis * (axis * vector).sum(axis=-1, keepdims=True))
    return apply(matrix, vector)


@task(
    batched=True,
    options=_SCALAR,
    returns=lambda setup: _returned(setup, message("the tool's orientation in the base frame")),
    mistakes={"rotation-transposed": _HINTS["rotation-transposed"]},
)
def tool_quaternion(case: Case) -> Array:
    """The tool's orientation as a unit quaternion."""
    return _of_rotation(case, case.pose()[..., :3, :3])
