# ruff: noqa: F811
import numpy as np


def rot(axis, t):
    x, y, z = axis
    K = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    T = np.eye(4)
    T[:3, :3] += np.sin(t) * K + (1 - np.cos(t)) * K @ K
    return T


def move(x, y, z):
    T = np.eye(4)
    T[:3, 3] = x, y, z
    return T


def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.48, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, -1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ move(*origins[i]) @ rot(axes[i], q[i])
        joints.append((T[:3, :3] @ axes[i], T[:3, 3]))
    return T @ move(0, 0, 0.12), joints


def fk(q):
    return walk(q)[0]


def base_jacobian(q):
    T, joints = walk(q)
    return np.array([np.r_[np.cross(z, T[:3, 3] - o), z] for z, o in joints]).T


def jacobian_tool(q):
    R, J = fk(q)[:3, :3], base_jacobian(q)
    return np.vstack([R.T @ J[:3], R.T @ J[3:]])


def torques(q, wrench):
    return base_jacobian(q).T @ wrench


def manipulability(q):
    J = base_jacobian(q)[:3]
    return np.sqrt(abs(np.linalg.det(J @ J.T)))


# %% fk: joint-sign
# also wrong-axis: the swing joint's axis is reversed
def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.48, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, 1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ move(*origins[i]) @ rot(axes[i], q[i])
        joints.append((T[:3, :3] @ axes[i], T[:3, 3]))
    return T @ move(0, 0, 0.12), joints


# %% fk: product-order
# also frame-off-by-one: each origin is applied in the child's frame instead of the parent's
# also wrong-length: the axes are right, and each offset acts one joint later
def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.48, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, -1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ rot(axes[i], q[i]) @ move(*origins[i])
        joints.append((T[:3, :3] @ axes[i], T[:3, 3]))
    return T @ move(0, 0, 0.12), joints


# %% fk: rotation-transposed
def fk(q):
    T = walk(q)[0]
    T[:3, :3] = T[:3, :3].T.copy()
    return T


# %% fk: inverse-pose
def fk(q):
    return np.linalg.inv(walk(q)[0])


# %% fk: degrees-conversion
def fk(q):
    return walk(np.rad2deg(q))[0]


# %% fk: joint-sign, link-missing
# also wrong-axis: the swing joint's axis is reversed
# also wrong-length: the mount's 0.12 acts as 0
# also tool-misplaced: the camera's mount is left out
def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.48, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, 1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ move(*origins[i]) @ rot(axes[i], q[i])
        joints.append((T[:3, :3] @ axes[i], T[:3, 3]))
    return T, joints


# %% fk: ignores-argument
def fk(q):
    return walk(q_test)[0]


q_test = np.array([0.3, -0.4, 0.8, 0.1])


# %% jacobian_tool: wrong-frame
def jacobian_tool(q):
    return base_jacobian(q)


# %% jacobian_tool: wrong-frame
def jacobian_tool(q):
    R, J = fk(q)[:3, :3], base_jacobian(q)
    return np.vstack([R.T @ J[:3], J[3:]])


# %% jacobian_tool: rotation-transposed
# also wrong-frame: the components are turned into the wrong axes
# also inverse-pose: the change of axes runs the other way
def jacobian_tool(q):
    R, J = fk(q)[:3, :3], base_jacobian(q)
    return np.vstack([R @ J[:3], R @ J[3:]])


# %% jacobian_tool: axis-not-rotated
def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.48, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, -1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ move(*origins[i]) @ rot(axes[i], q[i])
        joints.append((np.array(axes[i]), T[:3, 3]))
    return T @ move(0, 0, 0.12), joints


# %% jacobian_tool: wrong-frame, twist-order
def jacobian_tool(q):
    J = base_jacobian(q)
    return np.vstack([J[3:], J[:3]])


# %% jacobian_tool: wrong-frame, lever-arm
def base_jacobian(q):
    T, joints = walk(q)
    return np.array([np.r_[np.cross(z, T[:3, 3]), z] for z, _ in joints]).T


def jacobian_tool(q):
    return base_jacobian(q)


# %% torques: wrench-frame
def torques(q, wrench):
    return jacobian_tool(q).T @ wrench


# %% torques: negated
def torques(q, wrench):
    return -base_jacobian(q).T @ wrench


# %% torques: wrench-frame, wrench-order, negated
# also twist-order: swapping the rows of J gives the same
def torques(q, wrench):
    return -jacobian_tool(q).T @ np.roll(wrench, 3)


# %% torques: joint-sign, moment-dropped
# also follows-from: fk shares the reversed axis
# also wrong-axis: the swing joint's axis is reversed
def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.48, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, 1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ move(*origins[i]) @ rot(axes[i], q[i])
        joints.append((T[:3, :3] @ axes[i], T[:3, 3]))
    return T @ move(0, 0, 0.12), joints


def torques(q, wrench):
    return base_jacobian(q)[:3].T @ wrench[:3]


# %% manipulability: missing-sqrt
def manipulability(q):
    J = base_jacobian(q)[:3]
    return np.prod(np.linalg.eigvalsh(J @ J.T))


# %% manipulability: extra-sqrt
def manipulability(q):
    return np.sqrt(np.prod(np.linalg.svd(base_jacobian(q)[:3])[1]))


# %% manipulability: missing-sqrt, rounded
def manipulability(q):
    J = base_jacobian(q)[:3]
    return round(np.linalg.det(J @ J.T), 3)


# %% fk: none
# also wrong-length: the boom's 0.48 acts as 0.84
def walk(q):
    origins = [(0, 0, 0.24), (0.06, 0, 0.15), (0.84, 0, 0), (0.35, 0, 0)]
    axes = [(0, 0, 1), (0, 1, 0), (0, 0, -1), (1, 0, 0)]
    T, joints = np.eye(4), []
    for i in range(4):
        T = T @ move(*origins[i]) @ rot(axes[i], q[i])
        joints.append((T[:3, :3] @ axes[i], T[:3, 3]))
    return T @ move(0, 0, 0.12), joints


# %% jacobian_tool: none
def jacobian_tool(q):
    return np.cumsum(base_jacobian(q), axis=1) / 2


# %% torques: none
def torques(q, wrench):
    return base_jacobian(q).T @ wrench**2


# %% manipulability: none
def manipulability(q):
    return np.linalg.norm(base_jacobian(q)[:3]) / 3


# %% manipulability: none
def manipulability(q):
    return 0.48 * 0.35 * abs(np.sin(q[1] + q[2]) * np.cos(q[3]))


# %% fk: right
def fk(q):
    z, y, x = (0, 0, 1), (0, 1, 0), (1, 0, 0)
    T = rot(z, q[0]).dot(move(0.06, 0, 0.39)).dot(rot(y, q[1])).dot(move(0.48, 0, 0))
    T = T.dot(rot(z, -q[2])).dot(rot(x, q[3])).dot(move(0.35, 0, 0.12))
    return np.round(T, 8)


# %% jacobian_tool: right
def jacobian_tool(q):
    T = fk(q)
    columns = []
    for step in 1e-6 * np.eye(4):
        V = np.linalg.solve(T, fk(q + step) - T) / 1e-6
        columns.append([*V[:3, 3], V[2, 1], V[0, 2], V[1, 0]])
    return list(zip(*columns, strict=True))


# %% manipulability: right
def manipulability(q):
    return np.linalg.svd(jacobian_tool(q)[:3], compute_uv=False).prod()
