"""What is a length or an angle in each built-in task. `q` and the robot's params need no entry."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from grader.model.setup import Setup
from grader.tasks.api import Unsuitable
from grader.tasks.builtin.inverse import ik_all
from grader.tasks.dimensions import (
    WORDS,
    Dimensions,
    Powers,
    homogeneous,
    linear_rows,
    sliding,
)
from reference.arrays import Array

_MIXED = "its answer adds up lengths and angles, and so differs from one unit to another"


def _only_si(setup: Setup) -> Powers:
    raise Unsuitable("its formulas hold in SI units only")


def _alike(*entries: Array) -> None:
    if any(np.ptp(each) for each in entries):
        raise Unsuitable(_MIXED)


def _singular_value(power: int) -> Callable[[Setup], Powers]:
    def dimension(setup: Setup) -> Powers:
        _alike(linear_rows(setup), sliding(setup))
        return Powers(power * (linear_rows(setup)[0] - sliding(setup)[0]))

    return dimension


def _volume(setup: Setup) -> Powers:
    """Of the product of J's singular values."""
    rows, joints = linear_rows(setup), sliding(setup)
    if len(rows) < len(joints):
        _alike(joints)
    if len(rows) > len(joints):
        _alike(rows)
    count = min(len(rows), len(joints))
    return Powers(rows[:count].sum() - joints[:count].sum())


def _measure(setup: Setup) -> Powers:
    return _volume(setup) if setup.options["measure"] == "mu2" else _singular_value(0)(setup)


def determinant_factor(setup: Setup) -> float:
    """The student's |det J| over the task's."""
    return 1.0 if setup.units.length == "m" else float(_volume(setup).factors(setup.units))


def _flag_of_singularity(setup: Setup) -> Powers:
    if setup.options["det_below"]:
        determinant_factor(setup)  # raises where it has none
    return Powers()


def _best_rates(setup: Setup) -> Powers:
    """The smallest rates compare joints, and the closest ones compare the rows of a velocity."""
    rows, joints = linear_rows(setup), sliding(setup)
    if setup.dof is None or setup.dof > len(rows):
        _alike(joints)
    if setup.dof is None or setup.dof < len(rows):
        _alike(rows)
    return WORDS["joints"](setup)


def _exponential_coordinates(setup: Setup) -> Powers:
    """A rotation vector or a screw is in radians whatever the units."""
    return Powers(np.repeat([1, 0] if setup.options["order"] == "linear-first" else [0, 1], 3))


def _screws(setup: Setup) -> Powers:
    return Powers(np.outer(1 - sliding(setup), _exponential_coordinates(setup).length))


def _adjoint(setup: Setup) -> Powers:
    linear = _exponential_coordinates(setup).length
    return Powers(np.outer(linear, 1 - linear))


def _target(setup: Setup) -> Powers:
    return WORDS["pose" if setup.space in ("se2", "se3") else "length"](setup)


def _target_of_all(setup: Setup) -> Powers:
    is_point = ik_all.inputs_for(setup)[0].shape
    return Powers(length=1) if is_point else _target(setup)


_SPATIAL_POSE = homogeneous(4)
_NUMBER: Dimensions = {"answer": "number"}
_SI: Dimensions = {"*": _only_si}
_IN_ANY_UNIT: Dimensions = {"*": "number"}  # it has no unit, or is right in each

DIMENSIONS: dict[str, Dimensions] = {
    "inverse_jacobian": {"answer": lambda setup: Powers(-WORDS["jacobian"](setup).length.T)},
    "singular_conditions": {"answer": "number"},
    "dh_table": {"answer": ["length", "angle", "length", "angle"]},
    "choice": {"answer": "number"},
    "se2_matrix": {"x": "length", "y": "length", "angle": "angle", "answer": homogeneous(3)},
    "rpy_to_rotation": {"rpy": "angle", "answer": "number"},
    "rotation_to_rpy": {"rotation": "number", "answer": "angle"},
    "rotation_exp": {"vector": "number", "answer": "number"},
    "rotation_log": {"rotation": "number", "answer": "number"},
    "twist_exp": {"twist": _exponential_coordinates, "answer": _SPATIAL_POSE},
    "pose_log": {"pose": _SPATIAL_POSE, "answer": _exponential_coordinates},
    "adjoint": {"pose": _SPATIAL_POSE, "answer": _adjoint},
    "invert_pose": {"pose": "pose", "answer": "pose"},
    "compose_poses": {"a_from_b": "pose", "b_from_c": "pose", "answer": "pose"},
    "transform_point": {"pose": "pose", "point": "length", "answer": "length"},
    "quaternion_to_rotation": _IN_ANY_UNIT,
    "rotation_to_quaternion": _IN_ANY_UNIT,
    "quaternion_product": _IN_ANY_UNIT,
    "quaternion_rotate": _IN_ANY_UNIT,
    "tool_quaternion": _NUMBER,
    "euler_to_rotation": {"angles": "angle", "answer": "number"},
    "rotation_to_euler": {"rotation": "number", "answer": "angle"},
    "mobility": _NUMBER,
    "true_mobility": _NUMBER,
    "joint_freedoms": {"kind": "number", "m": "number", "answer": "number"},
    "grubler": {"joints": "number", "m": "number", "answer": "number"},
    "topology": {"joints": "number", "answer": "number"},
    "position": {"answer": "length"},
    "planar_pose": {"answer": ["length", "length", "angle"]},
    "pose": {"answer": "pose"},
    "link_frames": {"answer": "pose"},
    "orientation": _NUMBER,
    "home_pose": {"answer": "pose"},
    "link_transform": {"answer": "pose"},
    "link_points": {"answer": "length"},
    "screw_axes": {"answer": _screws},
    "write_urdf": _SI,
    "reachable": {"target": "length", "answer": "number"},
    "ik_all": {"target": _target_of_all, "answer": "joints"},
    "ik": {"target": _target, "start": "joints", "answer": "joints"},
    "jacobian": {"answer": "jacobian"},
    "tool_velocity": {"qdot": "joints", "answer": "twist"},
    "link_velocities": {"qdot": "joints", "answer": "twist"},
    "jacobian_size": _NUMBER,
    "joint_velocities": {"velocity": "twist", "damping": _singular_value(1), "answer": _best_rates},
    "null_space_motion": {"velocity": "twist", "preferred": "joints", "answer": _best_rates},
    "resolved_rate": {"velocity": "twist", "dt": "number", "answer": _best_rates},
    "is_singular": {"answer": _flag_of_singularity},
    "is_critical": _NUMBER,
    "singularity_type": _NUMBER,
    "rank": _NUMBER,
    "determinant": {"answer": _volume},
    "condition_number": {"answer": _singular_value(0)},
    "singular_configurations": {"answer": "joints"},
    "null_space": {"answer": lambda setup: Powers(sliding(setup))},
    "lost_directions": {"answer": "wrench"},  # they are the kernel of Jᵀ
    "structural_wrenches": {"answer": "wrench"},
    "manipulability": {"answer": _measure},
    "velocity_ellipsoid": {"answer": _singular_value(1)},
    "force_ellipsoid": {"answer": _singular_value(-1)},
    "velocity_polygon": {"limits": "joints", "answer": "length"},
    "force_polygon": {"limits": "torques", "answer": "number"},
    "joint_torques": {"wrench": "wrench", "answer": "torques"},
    "holding_torques": {"wrench": "wrench", "answer": "torques"},
    "tool_wrench": {"torques": "torques", "answer": "wrench"},
    "gravity_torques": {"answer": "torques"},
    "mass_matrix": _SI,
    "kinetic_energy": _SI,
    "coriolis_torques": _SI,
    "inverse_dynamics": _SI,
    "forward_dynamics": _SI,
    "cubic": _IN_ANY_UNIT,
    "quintic": _IN_ANY_UNIT,
    "trapezoid": _IN_ANY_UNIT,
    "pose_interpolation": {"start": "pose", "end": "pose", "s": "number", "answer": "pose"},
}
