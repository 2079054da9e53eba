import numpy as np
import rigid

H1 = 340  # robot: mm
H2 = 410  # robot: mm
H3 = 390  # robot: mm
H4 = 126  # robot: mm


def screw(axis, height):
    point = np.array([0, 0, height * 0.001])
    return np.r_[axis, np.cross(point, axis)]


def screw_list():
    up = screw([0, 0, 1], 0)
    shoulder = screw([0, 1, 0], H1)
    elbow = screw([0, -1, 0], H1 + H2)
    wrist = screw([0, 1, 0], H1 + H2 + H3)
    return np.array([up, shoulder, up, elbow, up, wrist, up])


def fk(q):
    T = np.eye(4)
    T[2, 3] = (H1 + H2 + H3 + H4) * 0.001
    S = screw_list()
    for j in range(6, -1, -1):
        T = rigid.motion(S[j], q[j]) @ T
    return T


def body_jacobian(q):
    S = screw_list()
    Js = np.zeros((6, 7))
    G = np.eye(4)
    for j in range(7):
        Js[:, j] = rigid.adjoint(G) @ S[j]
        G = G @ rigid.motion(S[j], q[j])
    return rigid.adjoint(np.linalg.inv(fk(q))) @ Js
