import numpy as np


def home_and_screws():
    M = np.array(
        [
            [1, 0, 0, 397],  # robot: - - - mm
            [0, 1, 0, 406],  # robot: - - - mm
            [0, 0, 1, 210],  # robot: - - - mm
            [0, 0, 0, 1.0],
        ]
    )
    M[:3, 3] = M[:3, 3] / 1000
    w = np.array([[0, 0, 1], [0, 1, 0], [0, 1, 0], [0, 1, 0], [1, 0, 0], [0, 1, 0]])
    p1 = [-140, 160, 0]  # robot: point:mm point:mm -
    p2 = [-140, 278, 158]  # robot: point:mm - point:mm
    p3 = [107, 278, 158]  # robot: point:mm - point:mm
    p4 = [318, 187, 158]  # robot: point:mm - point:mm
    p5 = [318, 271, 158]  # robot: - point:mm point:mm
    p6 = [397, 271, 158]  # robot: point:mm - point:mm
    points = np.array([p1, p2, p3, p4, p5, p6]) / 1000
    S = np.zeros((6, 6))
    for i in range(6):
        S[i, :3] = w[i]
        S[i, 3:] = -np.cross(w[i], points[i])
    return M, S


def skew(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def exp6(screw, theta):
    W = skew(screw[:3])
    T = np.eye(4)
    T[:3, :3] = np.eye(3) + np.sin(theta) * W + (1 - np.cos(theta)) * W @ W
    G = np.eye(3) * theta + (1 - np.cos(theta)) * W + (theta - np.sin(theta)) * W @ W
    T[:3, 3] = G @ screw[3:]
    return T


def screws():
    return home_and_screws()[1]


def fk(q):
    M, S = home_and_screws()
    T = np.eye(4)
    for i in range(6):
        T = T @ exp6(S[i], q[i])
    return T @ M


def space_jacobian(q):
    _, S = home_and_screws()
    J = np.zeros((6, 6))
    T = np.eye(4)
    for i in range(6):
        R, p = T[:3, :3], T[:3, 3]
        Ad = np.block([[R, np.zeros((3, 3))], [skew(p) @ R, R]])
        J[:, i] = Ad @ S[i]
        T = T @ exp6(S[i], q[i])
    return J
