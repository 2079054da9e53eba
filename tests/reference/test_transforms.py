import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.transform import Rotation

from reference import ModelError
from reference import transforms as t
from tests.reference.arms import close

ANGLES = [0, 1e-200, 1e-9, 1e-4, 0.0099, 0.0101, 1, 3, np.pi - 1e-6, np.pi - 1e-12, np.pi]


def unit_axes(rng):
    axes = np.vstack([np.eye(3), -np.eye(3), [[1, -1, 0], [1, 1, 1]], rng.normal(size=(40, 3))])
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def hat(twist):
    (x, y, z), matrix = twist[3:], np.zeros((4, 4))
    matrix[:3, :3], matrix[:3, 3] = [[0, -z, y], [z, 0, -x], [-y, x, 0]], twist[:3]
    return matrix


@pytest.mark.parametrize("angle", ANGLES)
def test_exp_and_log(angle):
    rng = np.random.default_rng(1)
    axes = unit_axes(rng)
    twists = np.hstack([rng.normal(size=axes.shape), angle * axes])
    poses = np.array([expm(hat(twist)) for twist in twists])
    close(t.twist_exp(twists), poses)
    close(t.twist_exp(np.roll(twists, 3, axis=1), order="angular-first"), poses)
    close(t.rotation_about(3 * axes, angle), poses[:, :3, :3])
    close(t.twist_exp(t.pose_log(poses, "angular-first"), "angular-first"), poses)
    close(np.linalg.norm(t.rotation_log(poses[:, :3, :3]), axis=1), angle)
    if angle < np.pi:
        close(t.pose_log(poses), twists)


def test_log_of_exact_half_turns():
    axes = unit_axes(np.random.default_rng(2))
    vectors = t.rotation_log(2 * axes[:, :, None] * axes[:, None] - np.eye(3))
    close(np.abs((vectors * axes).sum(axis=1)), np.pi)


@pytest.mark.parametrize("pitch", [0, 0.7, -1.2, np.pi / 2, -np.pi / 2, np.pi / 2 - 1e-9])
def test_roll_pitch_yaw(pitch):
    rpy = np.random.default_rng(3).uniform(-3, 3, (50, 3))
    rpy[:, 1] = pitch
    rotations = Rotation.from_euler("ZYX", rpy[:, ::-1]).as_matrix()
    close(t.rpy_to_rotation(rpy), rotations)
    close(t.rpy_to_rotation(t.rotation_to_rpy(rotations)), rotations)
    if abs(pitch) < 1.5:
        close(t.rotation_to_rpy(rotations), rpy)


def test_rate_matrix_gives_the_angular_velocity():
    rpy, rates = np.random.default_rng(4).normal(size=(2, 20, 3))
    ahead, behind = (Rotation.from_euler("xyz", rpy + h * rates) for h in (1e-6, -1e-6))
    omega = (t.rpy_rate_matrix(rpy) @ rates[..., None])[..., 0]
    close(omega, (ahead * behind.inv()).as_rotvec() / 2e-6, 1e-8)


def test_adjoint_moves_a_twist_between_frames():
    first, twist = np.random.default_rng(5).normal(size=(2, 6))
    pose = expm(hat(first))
    close(hat(t.adjoint(pose) @ twist), pose @ hat(twist) @ np.linalg.inv(pose))
    close(t.adjoint(pose, "angular-first") @ np.roll(twist, 3), np.roll(t.adjoint(pose) @ twist, 3))
    close(t.invert_pose(pose), np.linalg.inv(pose))


def test_planar_poses():
    close(t.se2_matrix(1, 2, np.pi / 2), [[0, -1, 1], [1, 0, 2], [0, 0, 1]])
    poses = t.se2_matrix([1, -4], 2, [0.3, -3])
    close(t.invert_pose(poses), np.linalg.inv(poses))
    close(t.planar_coordinates(poses), [[1, 2, 0.3], [-4, 2, -3]])


def test_wrap_angle():
    close(t.wrap_angle([np.pi, -np.pi, 7, -4]), [np.pi, np.pi, 7 - 2 * np.pi, 2 * np.pi - 4])
    assert t.wrap_angle(1e-20) == 1e-20


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: t.skew([1, 2]), r"\(\.\.\., 3\)"),
        (lambda: t.skew("abc"), "numbers"),
        (lambda: t.rotation_about([0, 0, 0], 1), "zero"),
        (lambda: t.invert_pose(np.eye(5)), "3x3 or 4x4"),
        (lambda: t.adjoint(np.eye(4), "omega"), "linear-first, angular-first"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(ModelError, match=cause):
        call()
