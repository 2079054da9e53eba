import numpy as np
from numpy import cos, pi, sin

TABLE = [  # a, alpha, d
    (0, pi / 2, 0.9),
    (0.58, 0, 0),
    (0, pi / 2, 0),
    (0, -pi / 2, 0.45),
    (0, pi / 2, 0),
    (0, 0, 0.15),
]


def link(theta, a, alpha, d):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, -ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


def tip(q):
    pose = np.eye(4)
    for theta, row in zip(q, TABLE, strict=True):
        pose = pose @ link(theta, *row)
    return pose[:3, 3]
