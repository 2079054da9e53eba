"""Quaternions and Euler angles, against scipy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from reference import ModelError, euler, quaternions
from tests.reference.arms import close

HALF_TURNS = Rotation.from_quat([[1, 0, 0, 0], [0, 1, -1, 0], [-1, 2, 3, 0]])
SOME = Rotation.concatenate([Rotation.random(200, 0), HALF_TURNS, Rotation.identity(1)])


def entries(rotations, scalar):
    return np.roll(rotations.as_quat(), int(scalar == "first"), axis=-1)


def same_up_to_sign(first, second):
    close(first, second * np.sign((first * second).sum(axis=-1, keepdims=True)), 1e-12)


@pytest.mark.parametrize("scalar", ["first", "last"])
def test_quaternions(scalar):
    a, others = entries(SOME, scalar), Rotation.random(len(SOME), 1)
    close(quaternions.quaternion_to_rotation(-3 * a, scalar), SOME.as_matrix(), 1e-12)
    same_up_to_sign(quaternions.rotation_to_quaternion(SOME.as_matrix(), scalar), a)
    product = quaternions.quaternion_product(a, entries(others, scalar), scalar)
    same_up_to_sign(product, entries(SOME * others, scalar))
    same_up_to_sign(quaternions.quaternion_conjugate(a, scalar), entries(SOME.inv(), scalar))
    close(quaternions.quaternion_rotate(a, [1, 2, 3], scalar), SOME.apply([1, 2, 3]), 1e-12)


@pytest.mark.parametrize("axes", euler.AXES)
@pytest.mark.parametrize("sequence", euler.SEQUENCES)
def test_euler_angles(sequence, axes):
    letters, rotations = sequence.upper() if axes == "moving" else sequence, SOME[:200]
    angles = rotations.as_euler(letters)
    close(euler.euler_to_rotation(angles, sequence, axes), rotations.as_matrix(), 1e-12)
    close(euler.rotation_to_euler(rotations.as_matrix(), sequence, axes), angles, 1e-10)
    middles = np.add.outer(np.pi / 2 * np.arange(-1, 3), [0, 1e-14, -1e-9, 1e-6]).ravel()
    locked = Rotation.from_euler(letters, [[0.7, middle, -2.1] for middle in middles]).as_matrix()
    found = euler.rotation_to_euler(locked, sequence, axes)
    close(Rotation.from_euler(letters, found).as_matrix(), locked, 1e-12)


def test_bad_input_is_refused():
    with pytest.raises(ModelError, match="length zero"):
        quaternions.quaternion_to_rotation([0, 0, 0, 0])
    with pytest.raises(ModelError, match="sequence"):
        euler.euler_to_rotation([0, 0, 0], "zzy")
