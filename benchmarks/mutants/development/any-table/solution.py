import numpy as np


def all_frames(q, dh, types):
    T = np.eye(4)
    result = []
    for i in range(len(q)):
        a, alpha, d, theta = dh[i]
        if types[i] == "R":
            theta = theta + q[i]
        else:
            d = d + q[i]
        ct, st, ca, sa = np.cos(theta), np.sin(theta), np.cos(alpha), np.sin(alpha)
        Z = np.array([[ct, -st, 0, 0], [st, ct, 0, 0], [0, 0, 1, d], [0, 0, 0, 1]])
        X = np.array([[1, 0, 0, a], [0, ca, -sa, 0], [0, sa, ca, 0], [0, 0, 0, 1]])
        T = T @ Z @ X
        result.append(T)
    return np.array(result)


def fk(q, dh, types):
    return all_frames(q, dh, types)[-1]


def jacobian(q, dh, types):
    frames = all_frames(q, dh, types)
    J = np.zeros((6, len(q)))
    z = np.array([0, 0, 1])
    o = np.zeros(3)
    for i in range(len(q)):
        if types[i] == "R":
            J[:3, i] = np.cross(z, frames[-1, :3, 3] - o)
            J[3:, i] = z
        else:
            J[:3, i] = z
        z = frames[i, :3, 2]
        o = frames[i, :3, 3]
    return J
