"""Reads the XML of a URDF file, and checks that it is a tree."""

from __future__ import annotations

import math
import os
import re
from dataclasses import replace

import numpy as np

from reference.chain import AXES, Tensor, Vector, as_tensor, as_vector
from reference.errors import ModelError
from reference.transforms import rpy_to_rotation
from reference.urdf_tree import (
    COORDINATES,
    NO_LIMITS,
    Mimic,
    UrdfJoint,
    UrdfLink,
    UrdfTree,
    listing,
)
from reference.xml_tree import MAX_BYTES, Element, read_xml

MAX_LINKS = 1000
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")


def load_tree(path: str | os.PathLike[str]) -> UrdfTree:
    """Read the URDF file at `path`."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ModelError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    return parse_tree(data, os.path.basename(path))


def parse_tree(data: bytes | str, name: str = "the URDF") -> UrdfTree:
    """Read the content of a URDF file. An error starts with `name` and the line."""
    try:
        return _model(read_xml(data))
    except ModelError as error:
        place = name if error.line is None else f"{name}:{error.line}"
        raise ModelError(f"{place}: {error}", error.line, error.kind, **error.values) from None


def _model(robot: Element) -> UrdfTree:
    if robot.tag != "robot":
        raise ModelError(
            f"the outermost element is <{robot.tag}>, not <robot>",
            robot.line,
            "not-a-robot",
            tag=robot.tag,
        )
    link_elements, joint_elements = robot.all("link"), robot.all("joint")
    for parent in (robot, *joint_elements):
        for child in parent.children:
            # A property that nothing reads is harmless, and one that is read is caught there.
            if child.tag.startswith("xacro:") and child.tag not in ("xacro:property", "xacro:arg"):
                raise _unexpanded(f"<{child.tag}>", child.line)
    if not link_elements:
        raise ModelError("the robot has no <link>", robot.line, "missing", code="<link>")
    if max(len(link_elements), len(joint_elements)) > MAX_LINKS:
        raise ModelError(
            f"the robot has more than {MAX_LINKS} links or joints", robot.line, "too-large"
        )
    links = {name: _link(name, item) for name, item in _by_name(link_elements).items()}
    joints = {name: _joint(name, item) for name, item in _by_name(joint_elements).items()}
    warnings = []
    for (name, link), element in zip(links.items(), link_elements, strict=True):
        try:
            links[name] = replace(link, inertia=_inertia(element.first("inertial")))
        except ModelError as error:  # which the kinematics can do without
            warnings.append(f'line {error.line}: {error}, so "{name}" is taken as a point mass')
    for name, joint in joints.items():
        # Published robots have this fault, and other parsers load them.
        if joint.mimic is not None and joint.mimic.joint not in joints:
            warnings.append(
                f'line {joint.line}: the joint "{name}" mimics "{joint.mimic.joint}", '
                "which does not exist, so it is taken as free"
            )
            joints[name] = replace(joint, mimic=None)
    root = _root(links, joints)
    model = UrdfTree(robot.attributes.get("name", ""), root, links, joints, tuple(warnings))
    for joint in joints.values():
        model.driver(joint)
    return model


def _by_name(elements: list[Element]) -> dict[str, Element]:
    named: dict[str, Element] = {}
    for element in elements:
        name = _text(element, "name")
        if name in named:
            cause = f'the {element.tag} "{name}" is defined on line {named[name].line} already'
            raise ModelError(
                cause, element.line, "repeated", name=name, first=str(named[name].line)
            )
        named[name] = element
    return named


def _link(name: str, element: Element) -> UrdfLink:
    inertial = element.first("inertial")
    mass = _number(inertial.first("mass"), "value", 0.0)
    if mass < 0:
        raise ModelError(
            f'the link "{name}" has a negative mass',
            inertial.first("mass").line,
            "negative-mass",
            link=name,
        )
    return UrdfLink(name, mass, _vector(inertial.first("origin"), "xyz"), element.line)


def _inertia(inertial: Element) -> Tensor:
    """In the link's axes. The file gives it in those of the inertial origin."""
    given = inertial.first("inertia")
    rows = (("ixx", "ixy", "ixz"), ("ixy", "iyy", "iyz"), ("ixz", "iyz", "izz"))
    tensor = np.array([[_number(given, key, 0.0) for key in row] for row in rows])
    rpy = _vector(inertial.first("origin"), "rpy")
    if any(rpy):
        tensor = rpy_to_rotation(rpy) @ tensor @ rpy_to_rotation(rpy).T
    return as_tensor(tensor)


def _joint(name: str, element: Element) -> UrdfJoint:
    kind = _text(element, "type").lower()
    if kind not in COORDINATES:
        types = ", ".join(COORDINATES)
        cause = f'the joint "{name}" has the type "{kind}"; the types are {types}'
        raise ModelError(cause, element.line, "joint-type", joint=name, type=kind, types=types)
    axis = AXES["x"]
    if kind not in ("fixed", "floating"):
        axis = _vector(element.first("axis"), "xyz", axis)
        length = math.hypot(*axis)
        if length == 0:
            raise ModelError(
                f'the axis of the joint "{name}" is zero',
                element.first("axis").line,
                "zero-axis",
                joint=name,
            )
        axis = as_vector(entry / length for entry in axis)
    limits = NO_LIMITS
    if kind in ("revolute", "prismatic") and element.all("limit"):
        limit = element.first("limit")
        limits = (_number(limit, "lower", 0.0), _number(limit, "upper", 0.0))
        if limits[0] > limits[1]:
            raise ModelError(
                f'the lower limit of "{name}" is above its upper limit',
                limit.line,
                "limits",
                joint=name,
            )
    mimic = None
    if len(COORDINATES[kind]) == 1 and element.all("mimic"):
        tag = element.first("mimic")
        factors = _number(tag, "multiplier", 1.0), _number(tag, "offset", 0.0)
        mimic = Mimic(_text(tag, "joint"), *factors)
    parent, child = (_text(element.first(end), "link") for end in ("parent", "child"))
    xyz, rpy = (_vector(element.first("origin"), key) for key in ("xyz", "rpy"))
    return UrdfJoint(name, kind, parent, child, xyz, rpy, axis, limits, mimic, element.line)


def _root(links: dict[str, UrdfLink], joints: dict[str, UrdfJoint]) -> str:
    """The one link without a parent, once the joints are known to form a tree."""
    carrying: dict[str, UrdfJoint] = {}
    for joint in joints.values():
        for link in (joint.parent, joint.child):
            if link not in links:
                cause = f'the joint "{joint.name}" names the link "{link}", which is not defined'
                raise ModelError(cause, joint.line, "unknown-link", joint=joint.name, link=link)
        if joint.child in carrying:
            raise ModelError(
                f'the link "{joint.child}" is the child of both "{carrying[joint.child].name}" '
                f'and "{joint.name}": a URDF is a tree, and cannot have a cycle',
                joint.line,
                "two-parents",
                link=joint.child,
                first=carrying[joint.child].name,
                second=joint.name,
            )
        carrying[joint.child] = joint
    rooted: set[str] = set()
    for link in links:
        trail: set[str] = set()
        while link in carrying and link not in rooted:
            if link in trail:
                cause = f'the joints form a cycle through the link "{link}"'
                raise ModelError(cause, carrying[link].line, "cycle", link=link)
            trail.add(link)
            link = carrying[link].parent
        rooted |= trail
    roots = [link for link in links if link not in carrying]
    if len(roots) > 1:
        cause = f"there is more than one root link: no joint has {listing(roots)} as its child"
        raise ModelError(cause, links[roots[1]].line, "two-roots", first=roots[0], second=roots[1])
    return roots[0]


def _unexpanded(code: str, line: int) -> ModelError:
    cause = f"this is unexpanded xacro ({code}): run xacro on the file and use its output"
    return ModelError(cause, line, "xacro", code=code)


def _attribute(element: Element, key: str) -> str:
    value = element.attributes.get(key, "").strip()
    if "${" in value or "$(" in value:
        raise _unexpanded(f'{key}="{value[:60]}"', element.line)
    return value


def _text(element: Element, key: str) -> str:
    value = _attribute(element, key)
    if not value:
        code = f'<{element.tag} {key}="...">'
        raise ModelError(f"{code} is missing", element.line, "missing", code=code)
    if len(value) > 500:
        raise ModelError(f"the {key} is longer than 500 characters", element.line, "too-large")
    return value


def _numbers(element: Element, key: str, count: int) -> list[float]:
    """The numbers in an attribute, or none if it is absent or blank."""
    value = _attribute(element, key)
    words = value.replace("−", "-").split(maxsplit=count)
    numbers = [float(word) if _NUMBER.fullmatch(word) else math.nan for word in words]
    if words and (len(words) != count or not all(map(math.isfinite, numbers))):
        code = f'<{element.tag} {key}="{value[:60]}">'
        if count == 1:
            raise ModelError(f"{code} must be a finite number", element.line, "number", code=code)
        cause = f"{code} must be {count} finite numbers, with spaces between"
        raise ModelError(cause, element.line, "vector", code=code)
    return numbers


def _number(element: Element, key: str, default: float) -> float:
    return (_numbers(element, key, 1) or [default])[0]


def _vector(element: Element, key: str, default: Vector = (0.0, 0.0, 0.0)) -> Vector:
    return as_vector(_numbers(element, key, 3) or default)
