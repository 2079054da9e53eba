import numpy as np
from numpy import cos, pi, sin


def dh(a, alpha, d, theta):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d], [0, 0, 0, 1]]
    )


def third_link(q3, a3):
    return dh(a3, -pi / 2, 0, q3)


def frames(q, a2, a3):
    """The base frame, then each link's."""
    links = [
        dh(0, pi / 2, 0.3, q[0]),
        dh(a2, 0, 0, q[1]),
        third_link(q[2], a3),
        dh(0.1, 0, 0, q[3]),
    ]
    poses = [np.eye(4)]
    for link in links:
        poses.append(poses[-1] @ link)
    return np.array(poses)


def elbow_frame(q, a2, a3):
    return frames(q, a2, a3)[2]


def home(a2, a3):
    return frames(np.zeros(4), a2, a3)[4]


def orientation(q, a2, a3):
    return frames(q, a2, a3)[4, :3, :3]


def joint_centres(q, a2, a3):
    return frames(q, a2, a3)[1:, :3, 3]


def markers(q, a2, a3):
    poses = frames(q, a2, a3)
    places = {2: [-a2 / 2, 0.05, 0], 3: [-0.04, 0, 0.06], 4: [0, 0.03, 0]}
    return np.array([poses[link, :3] @ [*place, 1] for link, place in places.items()])


def angular_jacobian(q, a2, a3):
    return frames(q, a2, a3)[:4, :3, 2].T


def linear_jacobian(q, a2, a3):
    step, tip = 1e-6, joint_centres(q, a2, a3)[-1]
    moved = np.array([joint_centres(q + nudge, a2, a3)[-1] for nudge in step * np.eye(4)])
    return (moved - tip).T / step
