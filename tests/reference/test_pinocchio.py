"""Poses, every kind of Jacobian, gravity torques and dynamics, against Pinocchio."""

from dataclasses import replace

import numpy as np
import pytest

from reference import Robot, dynamics
from reference.chain import PointMass, as_tensor
from reference.statics import gravity_torques
from reference.urdf import parse_urdf
from tests.reference.arms import close

pin = pytest.importorskip("pinocchio")

LIMIT = '<limit lower="-2" upper="3" effort="1" velocity="1"/>'
INERTIA = '<inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/>'


def compare(robot, model, frame, q, full, drive):
    """`full` is Pinocchio's configuration for `q`, and `drive` takes our rates to its own."""
    data = model.createData()
    pin.framesForwardKinematics(model, data, full)
    pose = data.oMf[frame].homogeneous.copy()
    close(robot.pose(q), pose, 1e-9)
    for axes, options in [
        (pin.WORLD, {"kind": "space"}),
        (pin.LOCAL, {"kind": "body"}),
        (pin.LOCAL, {"frame": "tool"}),
        (pin.LOCAL_WORLD_ALIGNED, {}),
    ]:
        expected = pin.computeFrameJacobian(model, data, full, frame, axes).reshape(6, -1) @ drive
        close(robot.jacobian(q, **options), expected, 1e-9)
    rpy = pin.rpy.matrixToRpy(pose[:3, :3])
    if abs(np.cos(rpy[1])) > 0.01:
        expected[3:] = pin.rpy.computeRpyJacobianInverse(rpy, pin.WORLD) @ expected[3:]
        close(robot.jacobian(q, kind="analytic"), expected, 1e-9)
    close(gravity_torques(robot, q), pin.computeGeneralizedGravity(model, data, full) @ drive, 1e-9)


def compare_dynamics(robot, model, q, full, drive):
    """For a constant `drive`. Pinocchio's other joints are held still."""
    data, drive = model.createData(), np.array(drive)
    qdot, qddot = np.random.default_rng(0).normal(size=(2, robot.dof))
    v, a = drive @ qdot, drive @ qddot
    upper = pin.crba(model, data, full)
    matrix = drive.T @ (np.triu(upper) + np.triu(upper, 1).T) @ drive
    close(dynamics.mass_matrix(robot, q), matrix, 1e-9)
    close(
        dynamics.kinetic_energy(robot, q, qdot),
        pin.computeKineticEnergy(model, data, full, v),
        1e-9,
    )
    coriolis = pin.computeCoriolisMatrix(model, data, full, v) @ v @ drive
    close(dynamics.coriolis_torques(robot, q, qdot), coriolis, 1e-9)
    torques = pin.rnea(model, data, full, v, a) @ drive
    close(dynamics.inverse_dynamics(robot, q, qdot, qddot), torques, 1e-9)
    if np.linalg.cond(matrix) < 1e6:
        close(dynamics.forward_dynamics(robot, q, qdot, torques), qddot, 1e-9)


def random_inertia(rng):
    spread = rng.normal(size=(3, 4))
    return spread @ spread.T / 10


@pytest.mark.parametrize("seed", range(15))
def test_random_chains(seed):
    rng = np.random.default_rng(seed)
    model, joint, placement, words = pin.Model(), 0, pin.SE3.Identity(), []
    bodies = []
    for position in range(16):
        kind, letter = rng.choice(["R", "T"]), rng.choice(list("xyz"))
        axis = np.eye(3)["xyz".index(letter)]
        offset, sign = rng.choice([rng.normal(), np.pi / 2, 0]), rng.choice([-1, 1])
        twist = np.roll([*axis, 0, 0, 0], 3 * (kind == "R"))
        placement = placement * pin.exp6(offset * twist)
        words.append(f"{kind}{letter}({offset})")
        if position == 5 or rng.random() < 0.35:
            build = (
                pin.JointModelRevoluteUnaligned if kind == "R" else pin.JointModelPrismaticUnaligned
            )
            joint = model.addJoint(joint, build(sign * axis), placement, f"q{joint + 1}")
            words[-1], placement = f"{kind}{letter}({offset} + {sign}*q{joint})", pin.SE3.Identity()
        mass, centre, inertia = rng.random(), rng.normal(size=3), random_inertia(rng)
        if joint:
            model.appendBodyToJoint(joint, pin.Inertia(mass, centre, inertia), placement)
            bodies.append(PointMass(position + 1, mass, tuple(centre), as_tensor(inertia)))
    frame = model.addFrame(pin.Frame("tool", joint, 0, placement, pin.OP_FRAME))
    q = rng.uniform(-3, 3, model.nq)
    robot = replace(Robot.from_chain(" ".join(words)), inertias=tuple(bodies))
    compare(robot, model, frame, q, q, np.eye(model.nq))
    compare_dynamics(Robot.from_data(robot.to_data()), model, q, q, np.eye(model.nq))
    qdot, torques = rng.normal(size=(2, model.nq))
    expected = pin.aba(model, model.createData(), q, qdot, torques)
    close(dynamics.forward_dynamics(robot, q, qdot, torques), expected, 1e-9)


def random_urdf(rng):
    """A shuffled tree with each odd way to write an origin or an axis."""

    def triple():
        return " ".join(map(str, rng.normal(size=3)))

    parts = ['<transmission name="t"><joint name="j1"/></transmission>']
    for k in range(12):
        entries = random_inertia(rng)[np.triu_indices(3)]
        inertia = '<inertia ixx="{}" ixy="{}" ixz="{}" iyy="{}" iyz="{}" izz="{}"/>'.format(
            *entries
        )
        mass = f'<origin xyz="{triple()}" rpy="{triple()}"/><mass value="{rng.random()}"/>{inertia}'
        mesh = '<visual><geometry><mesh filename="package://gone.stl"/></geometry></visual>'
        parts.append(f'<link name="n{k}">{f"<inertial>{mass}</inertial>" * (k != 4)}{mesh}</link>')
    for k in range(1, 12):
        kind = rng.choice(["revolute", "continuous", "prismatic", "fixed"]) if k > 1 else "revolute"
        origins = [f'xyz="{triple()}" rpy="{triple()}"', f'xyz="{triple()}"', f'rpy="{triple()}"']
        origins += ["", *(f'xyz="0 0 1" rpy="0.3 {s * np.pi / 2} 0.5"' for s in (1, -1))]
        origin = rng.choice(["", *(f"<origin {text}/>" for text in origins)])
        axes = ["0 0 0"] if kind == "fixed" else ["0 0 -1", "0 2 0", "-1 0 0", triple()]
        axis = rng.choice(["", *(f'<axis xyz="{text}"/>' for text in axes)])
        ends = f'<parent link="n{max(k - rng.choice([1, 1, 3]), 1) if k > 1 else 0}"/>'
        ends += f'<child link="n{k}"/>'
        parts.append(f'<joint name="j{k}" type="{kind}">{ends}{origin}{axis}{LIMIT}</joint>')
    return f'<robot name="r">{"".join(rng.permutation(parts))}</robot>'


@pytest.mark.parametrize("seed", range(15))
def test_random_urdf_trees(seed):
    rng = np.random.default_rng(seed)
    text = random_urdf(rng)
    ours, model = parse_urdf(text), pin.buildModelFromXML(text)
    for leaf in ours.leaves:
        robot = ours.robot(leaf)
        rows = [model.joints[model.getJointId(name)].idx_v for name in robot.joint_names]
        drive, q = np.eye(model.nv)[:, rows], rng.uniform(-3, 3, robot.dof)
        full = pin.integrate(model, pin.neutral(model), drive @ q)
        compare(robot, model, model.getFrameId(leaf), q, full, drive)
        compare_dynamics(robot, model, q, full, drive)


def two_joints(first, second):
    links = "".join(f'<link name="{name}"/>' for name in "abc")
    links = links.replace('"c"/>', f'"c"><inertial><mass value="2"/>{INERTIA}</inertial></link>')
    origin = '<origin xyz="0.1 0.2 0.3" rpy="0.4 0.5 0.6"/>'
    return f"""<robot name="r">{links}
      <joint name="u" {first}<parent link="a"/><child link="b"/>{origin}{LIMIT}</joint>
      <joint name="v" {second}<parent link="b"/><child link="c"/>{origin}{LIMIT}</joint></robot>"""


def test_mimic():
    mimic = 'type="revolute"><mimic joint="u" multiplier="-1.5" offset="0.2"/>'
    text = two_joints('type="revolute"><axis xyz="0 1 0"/>', mimic)
    model, full = pin.buildModelFromXML(text), np.array([0.7, -1.5 * 0.7 + 0.2])
    compare(parse_urdf(text).robot(), model, model.getFrameId("c"), [0.7], full, [[1], [-1.5]])
    compare_dynamics(parse_urdf(text).robot(), model, [0.7], full, [[1], [-1.5]])


def test_planar():
    text = two_joints('type="planar"><axis xyz="0 0 1"/>', 'type="fixed">')
    model, c, s = pin.buildModelFromXML(text), np.cos(0.9), np.sin(0.9)
    drive = [[c, s, 0], [-s, c, 0], [0, 0, 1]]
    full = np.array([1, 2, c, s])
    compare(parse_urdf(text).robot(), model, model.getFrameId("c"), [1, 2, 0.9], full, drive)


def test_floating():
    text = two_joints('type="floating">', 'type="fixed">')
    model, q = pin.buildModelFromXML(text), np.array([1, 2, 3, 0.4, -0.8, 2.0])
    rotation, drive = pin.rpy.rpyToMatrix(q[3:]), np.zeros((6, 6))
    drive[:3, :3], drive[3:, 3:] = rotation.T, pin.rpy.computeRpyJacobian(q[3:], pin.LOCAL)
    full = pin.SE3ToXYZQUAT(pin.SE3(rotation, q[:3]))
    compare(parse_urdf(text).robot(), model, model.getFrameId("c"), q, full, drive)
