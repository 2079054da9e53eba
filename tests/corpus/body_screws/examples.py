# ruff: noqa: F811
import numpy as np
from numpy import cos, sin

B = np.array(
    [
        [0, 0, 1, 0, 0.033, 0],
        [0, -1, 0, -0.508, 0, 0],
        [0, -1, 0, -0.353, 0, 0],
        [0, -1, 0, -0.218, 0, 0],
        [0, 0, 1, 0, 0, 0],
    ]
)
M = np.array([[1, 0, 0, 0.033], [0, 1, 0, 0], [0, 0, 1, 0.655], [0, 0, 0, 1]])


def skew(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def exp6(S, t):
    W, T = skew(S[:3]), np.eye(4)
    T[:3, :3] += sin(t) * W + (1 - cos(t)) * W @ W
    T[:3, 3] = (np.eye(3) * t + (1 - cos(t)) * W + (t - sin(t)) * W @ W) @ S[3:]
    return T


def adjoint(T):
    R = T[:3, :3]
    return np.block([[R, np.zeros((3, 3))], [skew(T[:3, 3]) @ R, R]])


def fk(q):
    T = M
    for i in range(5):
        T = T @ exp6(B[i], q[i])
    return T


def body_jacobian(q):
    J, T = np.zeros((6, 5)), np.eye(4)
    for i in range(4, -1, -1):
        J[:, i] = adjoint(T) @ B[i]
        T = T @ exp6(B[i], -q[i])
    return J


def space_jacobian(q):
    return adjoint(fk(q)) @ body_jacobian(q)


def torques(q, wrench):
    return body_jacobian(q).T @ wrench


# %% fk: space-body-swapped
# also product-order: the home pose stands last
# also base-misplaced: it is M⁻¹ T M, so the base is moved, and the tool too
# also tool-misplaced: it is M⁻¹ T M, so the tool is moved, and the base too
def fk(q):
    T = np.eye(4)
    for i in range(5):
        T = T @ exp6(B[i], q[i])
    return T @ M


# %% fk: screw-sign
# also wrong-length: the axes' offsets from the tool have the opposite sign
AXES = [[0, 0, 1], [0, -1, 0], [0, -1, 0], [0, -1, 0], [0, 0, 1]]
POINTS = [[-0.033, 0, 0], [0, 0, -0.508], [0, 0, -0.353], [0, 0, -0.218], [0, 0, 0]]
B = np.hstack([AXES, np.cross(AXES, POINTS)])
# %% fk: screw-sign
# also link-sign: the third axis lies on the other side of the tool
# also wrong-length: the third axis is offset by +0.353 instead of -0.353
B[2] = [0, -1, 0, 0.353, 0, 0]


# %% fk: link-missing
def fk(q):
    T = M
    for i in range(4):
        T = T @ exp6(B[i], q[i])
    return T


# %% fk: elementwise-product
# also not-a-rotation: entrywise products of rotations are not rotations
def fk(q):
    T = M.copy()
    for i in range(5):
        T *= exp6(B[i], q[i])
    return T


# %% fk: joint-sign
# also wrong-axis: the axes of joints 2 to 4 are reversed
B[1:4] = [[0, 1, 0, 0.508, 0, 0], [0, 1, 0, 0.353, 0, 0], [0, 1, 0, 0.218, 0, 0]]


# %% fk: space-body-swapped, degrees-conversion
# also product-order: the home pose stands last
# also base-misplaced: it is M⁻¹ T M, so the base is moved, and the tool too
# also tool-misplaced: it is M⁻¹ T M, so the tool is moved, and the base too
def fk(q):
    return np.linalg.multi_dot([*map(exp6, B, np.rad2deg(q)), M])


# %% fk: ignores-argument
theta = [0.1, 0.4, -0.7, 0.3, 1.2]


def fk(q):
    return np.linalg.multi_dot([M, *map(exp6, B, theta)])


# %% body_jacobian: joint-sign
# also inverse-pose: each exponential stands for its inverse
def body_jacobian(q):
    J, T = np.zeros((6, 5)), np.eye(4)
    for i in range(4, -1, -1):
        J[:, i] = adjoint(T) @ B[i]
        T = T @ exp6(B[i], q[i])
    return J


# %% body_jacobian: axis-not-rotated
# also ignores-argument: the answer does not depend on q
def body_jacobian(q):
    return B.T


# %% body_jacobian: space-body-swapped
def body_jacobian(q):
    J, T = np.zeros((6, 5)), np.eye(4)
    for i in range(5):
        J[:, i] = adjoint(T) @ B[i]
        T = T @ exp6(B[i], q[i])
    return J


# %% body_jacobian: not-accumulated
def body_jacobian(q):
    J = B.T.copy()
    for i in range(4):
        J[:, i] = adjoint(exp6(B[i + 1], -q[i + 1])) @ B[i]
    return J


# %% space_jacobian: wrong-kind
def space_jacobian(q):
    R, Jb = fk(q)[:3, :3], body_jacobian(q)
    return np.vstack([R @ Jb[:3], R @ Jb[3:]])


# %% space_jacobian: inverse-pose
def space_jacobian(q):
    return adjoint(np.linalg.inv(fk(q))) @ body_jacobian(q)


# %% space_jacobian: wrong-kind, twist-order
def space_jacobian(q):
    R, Jb = fk(q)[:3, :3], body_jacobian(q)
    return np.vstack([R @ Jb[3:], R @ Jb[:3]])


# %% torques: wrench-frame
# also space-body-swapped: the space Jacobian meets a body wrench
# also wrong-kind: the Jacobian is the space one
def torques(q, wrench):
    return space_jacobian(q).T @ wrench


# %% torques: wrench-order, negated
# also twist-order: the same numbers as swapping the Jacobian's halves
def torques(q, wrench):
    return -body_jacobian(q).T @ np.r_[wrench[3:], wrench[:3]]


# %% torques: inverse-for-transpose
def torques(q, wrench):
    return np.linalg.pinv(body_jacobian(q)) @ wrench


# %% torques: moment-dropped
def torques(q, wrench):
    return body_jacobian(q)[3:].T @ wrench[3:]


# %% torques: follows-from
def body_jacobian(q):
    return (B * cos(np.cumsum(q))[:, None]).T


# %% fk: none
def fk(q):
    T = M.copy()
    T[:3, 3] += q @ B[:, 3:]
    return T


# %% body_jacobian: none
def body_jacobian(q):
    return B.T * q


# %% space_jacobian: none
def space_jacobian(q):
    A = adjoint(fk(q))
    return (A + A.T) @ B.T


# %% torques: none
def torques(q, wrench):
    return wrench[:5] * sin(q) + wrench[5]


# %% torques: none
def torques(q, wrench):
    return np.abs(body_jacobian(q)).T @ np.abs(wrench)


# %% space_jacobian: right
def space_jacobian(q):
    T, columns = M, []
    for screw, angle in zip(B, q, strict=True):
        columns.append(adjoint(T) @ screw)
        T = T @ exp6(screw, angle)
    return np.stack(columns, axis=1)


# %% torques: right
def torques(q, wrench):
    Fs = adjoint(np.linalg.inv(fk(q))).T @ wrench.reshape(6, 1)
    return space_jacobian(q).T @ Fs


# %% fk: right
def exp6(S, t):
    X = np.zeros((4, 4))
    X[:3, :3], X[:3, 3] = skew(S[:3]) * t, S[3:] * t
    T = term = np.eye(4)
    for k in range(1, 30):
        term = term @ X / k
        T = T + term
    return T


# %% fk: right
def fk(q):
    S = B @ adjoint(M).T
    return np.linalg.multi_dot([*map(exp6, S, q), M])
