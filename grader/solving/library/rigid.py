import numpy as np
from numpy import cos, sin

X, Y, Z = np.eye(3)


def skew(v):
    """The matrix of the cross product with v."""
    return np.array([[0, -v[2], v[1]], [v[2], 0, -v[0]], [-v[1], v[0], 0]])


def rotation_about(axis, angle):
    """Rodrigues' formula, for a unit axis. Many angles give as many matrices."""
    K, angle = skew(axis), np.asarray(angle)[..., None, None]
    return np.eye(3) + sin(angle) * K + (1 - cos(angle)) * (K @ K)


def homogeneous(R, p):
    T = np.eye(len(p) + 1)
    T[:-1, :-1], T[:-1, -1] = R, p
    return T


def exp_of_rotation(w):
    angle = np.linalg.norm(w)
    return rotation_about(w / angle, angle) if angle > 0 else np.eye(3)


def log_of_rotation(R):
    sine_axis = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]]) / 2
    sine, cosine = np.linalg.norm(sine_axis), (np.trace(R) - 1) / 2
    angle = np.arctan2(sine, cosine)
    if sine > 1e-6:
        return angle * sine_axis / sine
    if cosine > 0:
        return sine_axis
    # At a half turn R + I = 2 u uᵀ, so its largest column lies along the axis u.
    axis = (R + np.eye(3))[:, np.argmax(np.diag(R))]
    return angle * axis / np.linalg.norm(axis)


def twist_translation(w):
    """The matrix G with which the twist (w, v) moves the origin to G v."""
    angle, W = np.linalg.norm(w), skew(w)
    if angle < 1e-6:
        return np.eye(3) + W / 2
    return np.eye(3) + (1 - cos(angle)) / angle**2 * W + (angle - sin(angle)) / angle**3 * W @ W


def roll_pitch_yaw(R):
    """The angles for which R = Rz(yaw) Ry(pitch) Rx(roll)."""
    pitch = np.arctan2(-R[2, 0], np.hypot(R[0, 0], R[1, 0]))
    return np.array([np.arctan2(R[2, 1], R[2, 2]), pitch, np.arctan2(R[1, 0], R[0, 0])])


def in_the_plane(T):
    """The 3×3 pose within a 4×4 one."""
    return T[np.ix_([0, 1, 3], [0, 1, 3])]


def from_the_plane(T):
    """A 3×3 pose as a 4×4 one."""
    spatial = np.eye(4)
    spatial[np.ix_([0, 1, 3], [0, 1, 3])] = T
    return spatial
