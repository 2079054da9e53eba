# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def rx(t):
    return np.array([[1, 0, 0, 0], [0, cos(t), -sin(t), 0], [0, sin(t), cos(t), 0], [0, 0, 0, 1]])


def ry(t):
    return np.array([[cos(t), 0, sin(t), 0], [0, 1, 0, 0], [-sin(t), 0, cos(t), 0], [0, 0, 0, 1]])


def move(x, y, z):
    return np.array([[1, 0, 0, x], [0, 1, 0, y], [0, 0, 1, z], [0, 0, 0, 1]])


def foot():
    return np.array([[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 1, -0.25], [0, 0, 0, 1]])


def frames(q):
    hip = move(0.19, 0.05, 0) @ rx(q[0])
    thigh = hip @ move(0, 0.08, 0) @ ry(q[1])
    return hip, thigh, thigh @ move(0, 0, -0.32) @ ry(-q[2])


def fk(q):
    return frames(q)[2] @ foot()


def axes(q):
    hip, thigh, shank = frames(q)
    return np.array([hip[:3, 0], thigh[:3, 1], -shank[:3, 1]])


def origins(q):
    return np.array([T[:3, 3] for T in frames(q)])


def jacobian(q):
    return np.vstack([np.cross(axes(q), fk(q)[:3, 3] - origins(q)).T, axes(q).T])


def jacobian_tool(q):
    return np.kron(np.eye(2), fk(q)[:3, :3].T) @ jacobian(q)


def velocity(q, qdot):
    return jacobian(q) @ qdot


def is_singular(q):
    return abs(np.linalg.det(jacobian(q)[:3])) < 1e-9


# %% fk: joint-sign
# also wrong-axis: the knee's axis is reversed
def fk(q):
    return frames(q)[1] @ move(0, 0, -0.32) @ ry(q[2]) @ foot()


# %% fk: product-order
# also frame-off-by-one: each origin is applied in the child's frame instead of the parent's
# also wrong-length: the axes are right, and each offset acts one joint later
def fk(q):
    T = rx(q[0]) @ move(0.19, 0.05, 0) @ ry(q[1]) @ move(0, 0.08, 0)
    return T @ ry(-q[2]) @ move(0, 0, -0.32) @ foot()


# %% fk: link-missing
# also tool-misplaced: the foot's transform is left out
# also wrong-length: the ankle's offset acts as 0, and so does its yaw
# also wrong-angle: the ankle's yaw acts as 0, and so does its offset
def fk(q):
    return frames(q)[2]


# %% fk: joint-sign, link-missing
# also wrong-axis: the knee's axis is reversed
# also wrong-length: the abduction joint's offset acts as 0
# also base-misplaced: leaving out the first origin moves the base
def fk(q):
    return rx(q[0]) @ move(0, 0.08, 0) @ ry(q[1]) @ move(0, 0, -0.32) @ ry(q[2]) @ foot()


# %% fk: rotation-transposed
# also joint-sign: the transpose of Ry reverses both pitch joints
# also wrong-axis: the axes of the flexion and knee joints are reversed
def ry(t):
    return np.array([[cos(t), 0, -sin(t), 0], [0, 1, 0, 0], [sin(t), 0, cos(t), 0], [0, 0, 0, 1]])


# %% fk: parameter-swapped
# also wrong-length: the thigh's 0.32 acts as 0.25
def fk(q):
    T = frames(q)[1] @ move(0, 0, -0.25) @ ry(-q[2]) @ foot()
    return np.array(T)


# %% jacobian_tool: wrong-frame
# also wrong-kind: the geometric Jacobian stands for the body one
def jacobian_tool(q):
    return jacobian(q)


# %% jacobian_tool: rotation-transposed
# also wrong-frame: the axes are turned the wrong way
def jacobian_tool(q):
    R, J = fk(q)[:3, :3], jacobian(q)
    return np.vstack([R @ J[:3], R @ J[3:]])


# %% jacobian_tool: wrong-frame
def jacobian_tool(q):
    J = jacobian(q)
    J[:3] = fk(q)[:3, :3].T @ J[:3]
    return J


# %% jacobian_tool: wrong-frame, lever-arm
def jacobian_tool(q):
    z = axes(q)
    return np.vstack([np.cross(z, fk(q)[:3, 3]).T, z.T])


# %% jacobian_tool: joint-sign
# also entry-sign: the third column has the opposite sign
# also wrong-axis: column 3 takes +y for the knee's axis instead of -y
def axes(q):
    hip, thigh, shank = frames(q)
    return np.array([hip[:3, 0], thigh[:3, 1], shank[:3, 1]])


# %% velocity: degrees-output
def velocity(q, qdot):
    V = jacobian(q) @ qdot
    return np.r_[V[:3], np.degrees(V[3:])]


# %% velocity: twist-order, wrong-frame
# also wrong-kind: this is the body twist
# also space-body-swapped: this is the body twist
def velocity(q, qdot):
    V = jacobian_tool(q) @ qdot
    return np.r_[V[3:], V[:3]]


# %% velocity: axis-not-rotated
def velocity(q, qdot):
    w = np.array([[1, 0, 0], [0, 1, 0], [0, -1, 0]]) * qdot[:, None]
    return np.r_[np.cross(w, fk(q)[:3, 3] - origins(q)).sum(0), w.sum(0)]


# %% velocity: degrees-input, rounded
def velocity(q, qdot):
    return np.round(jacobian(np.radians(q)) @ qdot, 2)


# %% is_singular: family-missed
def is_singular(q):
    return abs(sin(q[2])) < 1e-9


# %% is_singular: family-missed
# also special-case: it is wrong only where q3 is a half turn
def is_singular(q):
    height = 0.32 * cos(q[1]) + 0.25 * cos(q[1] - q[2])
    return np.isclose(q[2], 0) or np.isclose(height, 0)


# %% is_singular: det-no-abs
def is_singular(q):
    return np.linalg.det(jacobian(q)[:3]) < 1e-9


# %% is_singular: inverted-flag, family-missed
def is_singular(q):
    return abs(sin(q[2])) > 1e-6


# %% is_singular: threshold
def is_singular(q):
    return np.linalg.det(jacobian(q)[:3]) == 0


# %% fk: none
def fk(q):
    return rx(q.sum()) @ move(0.19, 0.13, -0.57)


# %% jacobian_tool: none
def jacobian_tool(q):
    return np.vstack([(axes(q) + origins(q)).T, fk(q)[:3, :3]])


# %% velocity: none
def velocity(q, qdot):
    return np.r_[fk(q)[:3, 3] * qdot, qdot * cos(q)]


# %% velocity: none
def velocity(q, qdot):
    return jacobian(q) @ (q * qdot)


# %% is_singular: none
def is_singular(q):
    return fk(q)[2, 3] > -0.1


# %% is_singular: right
def is_singular(q):
    return np.linalg.matrix_rank(jacobian(q)[:3], tol=1e-8) < 3


# %% is_singular: right
def is_singular(q):
    height = 0.32 * cos(q[1]) + 0.25 * cos(q[1] - q[2])
    return min(abs(height), abs(sin(q[2]))) < 1e-7


# %% velocity: right
def velocity(q, qdot):
    dT = (fk(q + 1e-6 * qdot) - fk(q - 1e-6 * qdot)) / 2e-6
    W = dT[:3, :3] @ fk(q)[:3, :3].T
    return [*dT[:3, 3], W[2, 1], W[0, 2], W[1, 0]]


# %% jacobian_tool: right
def jacobian_tool(q):
    R, J = fk(q)[:3, :3], jacobian(q)
    return np.asmatrix(np.vstack([np.linalg.solve(R, J[:3]), np.linalg.solve(R, J[3:])]))
