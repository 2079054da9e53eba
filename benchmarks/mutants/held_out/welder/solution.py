import numpy as np

BASE, UPPER, FORE, FLANGE = 0.48, 0.56, 0.515, 0.09  # robot: m m m m


def transforms(q):
    a = [0, UPPER, 0, 0, 0, 0]
    d = [BASE, 0, 0, FORE, 0, FLANGE]
    alpha = np.deg2rad([90, 0, 90, -90, 90, 0])
    theta = q + np.array([0, 0, np.pi / 2, 0, 0, 0])
    out = [np.eye(4)]
    for k in range(6):
        c, s = np.cos(theta[k]), np.sin(theta[k])
        A = [
            [c, -s * np.cos(alpha[k]), s * np.sin(alpha[k]), a[k] * c],
            [s, c * np.cos(alpha[k]), -c * np.sin(alpha[k]), a[k] * s],
            [0, np.sin(alpha[k]), np.cos(alpha[k]), d[k]],
            [0, 0, 0, 1],
        ]
        out.append(np.matmul(out[k], A))
    return out


def forward(q):
    return transforms(q)[6]


def jacobian(q):
    T = transforms(q)
    Jv = [np.cross(T[k][:3, 2], T[6][:3, 3] - T[k][:3, 3]) for k in range(6)]
    Jw = [T[k][:3, 2] for k in range(6)]
    return np.hstack([Jv, Jw]).T


def joint_torques(q, wrench):
    return jacobian(q).transpose() @ wrench


def inverse(target):
    R = target[:3, :3]
    xc, yc, zc = target[:3, 3] - FLANGE * R[:, 2]
    r = np.sqrt(xc**2 + yc**2)
    s = zc - BASE
    q = np.zeros(6)
    q[0] = np.arctan2(yc, xc)
    q[2] = np.arccos(np.clip((r**2 + s**2 - UPPER**2 - FORE**2) / (2 * UPPER * FORE), -1, 1))
    q[1] = np.arctan2(s, r) - np.arctan2(FORE * np.sin(q[2]), UPPER + FORE * np.cos(q[2]))
    W = transforms(q)[3][:3, :3].T @ R
    q[3] = np.arctan2(W[1, 2], W[0, 2])
    q[4] = np.arctan2(np.hypot(W[0, 2], W[1, 2]), W[2, 2])
    rest = transforms(q)[5][:3, :3].T @ R
    q[5] = np.arctan2(rest[1, 0], rest[0, 0])
    return q
