import numpy as np
from numpy import cos, sin, sqrt

from grader.solving.library.chains import base_jacobian, end_pose


def matrix_of_quaternion(w, x, y, z):
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
            [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
            [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
        ]
    )


def euler_angles(R, i, j, k):
    """The angles (a, b, c) for which R turns about axis i, then the new j, then the new k."""
    other = 3 - i - j
    sign = 1 if (j - i) % 3 == 1 else -1
    if k == i:
        a = np.arctan2(R[j, i], -sign * R[other, i])
        b = np.arctan2(np.hypot(R[j, i], R[other, i]), R[i, i])
    else:
        a = np.arctan2(-sign * R[j, k], R[k, k])
        b = np.arctan2(sign * R[i, k], np.hypot(R[j, k], R[k, k]))
    # The last angle is read off what the first leaves, which is right in gimbal lock too.
    row = cos(a) * R[j] + sign * sin(a) * R[other]
    c = np.arctan2(-sign * row[other] if k == i else sign * row[i], row[j])
    return np.array([a, b, c])


def power_rows(t, count):
    """They take a polynomial's coefficients to its value and its first two derivatives."""
    k = np.arange(count)
    return np.array([t**k, k * t ** np.maximum(k - 1, 0), k * (k - 1) * t ** np.maximum(k - 2, 0)])


def fitted_polynomial(at_start, at_end, duration):
    """The coefficients, lowest power first, for a position and its derivatives at both ends."""
    count = len(at_start)
    rows = [power_rows(time, 2 * count)[:count] for time in (0.0, duration)]
    return np.linalg.solve(np.vstack(rows), np.array([*at_start, *at_end]))


def trapezoid_state(start, end, duration, ramp, t):
    """Position, velocity and acceleration, where speeding up takes the time `ramp`."""
    a, left = (end - start) / (ramp * (duration - ramp)), duration - t
    if t < ramp:
        return np.array([start + a * t**2 / 2, a * t, a])
    if left > ramp:
        return np.array([start + a * ramp * (t - ramp / 2), a * ramp, 0])
    return np.array([end - a * left**2 / 2, a * left, -a])


def quickest_timing(distance, max_velocity, max_acceleration):
    """The duration and the ramp time. A short move never reaches the largest speed."""
    speed = min(max_velocity, sqrt(distance * max_acceleration))
    return speed / max_acceleration + distance / speed, speed / max_acceleration


def weight_torques(chain, bodies, q, gravity):
    """A body is (link, mass, centre, inertia), with the last two in its link's frame."""
    torques = np.zeros(len(q))
    for link, mass, centre, _ in bodies:
        torques -= mass * base_jacobian(chain[:link], q, centre)[:3].T @ gravity
    return torques


def inertia_of_joints(chain, bodies, q):
    """The mass matrix. A body is (link, mass, centre, inertia), in its link's frame."""
    M = np.zeros((len(q), len(q)))
    for link, mass, centre, inertia in bodies:
        J = base_jacobian(chain[:link], q, centre)
        turning = end_pose(chain[:link], q)[:3, :3].T @ J[3:]
        M += mass * J[:3].T @ J[:3] + turning.T @ inertia @ turning
    return M


def velocity_torques(chain, bodies, q, qdot):
    """The Coriolis and centrifugal torques, by Lagrange's equation with central differences."""
    h, slopes = 1e-5, []
    for step in h * np.eye(len(q)):
        ahead, behind = (inertia_of_joints(chain, bodies, q + way) for way in (step, -step))
        slopes.append((ahead - behind) @ qdot / (2 * h))  # (∂M/∂qᵢ) q̇
    return qdot @ np.array(slopes) - np.array(slopes) @ qdot / 2
