# ruff: noqa: F811
import numpy as np
from numpy import cos, sin

l1 = 0.4


def rot_z(t):
    return np.array([[cos(t), -sin(t), 0, 0], [sin(t), cos(t), 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


def rot_y(t):
    return np.array([[cos(t), 0, sin(t), 0], [0, 1, 0, 0], [-sin(t), 0, cos(t), 0], [0, 0, 0, 1]])


def move(x=0, y=0, z=0):
    T = np.eye(4)
    T[:3, 3] = x, y, z
    return T


def trig(q):
    return cos(q[0]), sin(q[0]), cos(q[1]), sin(q[1]), cos(q[1] + q[2]), sin(q[1] + q[2])


def tip(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r = l2 * c2 + l3 * c23
    return np.array([c1 * r, s1 * r, l1 + l2 * s2 + l3 * s23])


def fk(q, l2, l3):
    return rot_z(q[0]) @ move(z=l1) @ rot_y(-q[1]) @ move(l2) @ rot_y(-q[2]) @ move(l3)


def jacobian(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r, h = l2 * c2 + l3 * c23, l2 * s2 + l3 * s23
    return np.array(
        [[-s1 * r, -c1 * h, -l3 * c1 * s23], [c1 * r, -s1 * h, -l3 * s1 * s23], [0, r, l3 * c23]]
    )


def spin(q):
    return np.array([[0, sin(q[0]), sin(q[0])], [0, -cos(q[0]), -cos(q[0])], [1, 0, 0]])


def jacobian_tool(q, l2, l3):
    _, _, c2, _, c23, s23 = trig(q)
    Jw = [[s23, 0, 0], [0, -1, -1], [c23, 0, 0]]
    Jv = [[0, l2 * sin(q[2]), 0], [l2 * c2 + l3 * c23, 0, 0], [0, l2 * cos(q[2]) + l3, l3]]
    return np.array(Jw + Jv)


def is_singular(q, l2, l3):
    return np.linalg.svd(jacobian(q, l2, l3))[1][-1] < 1e-9


def near_singular(q, l2, l3):
    return abs(np.linalg.det(jacobian(q, l2, l3))) < 1e-3


def torques(q, w, l2, l3):
    return jacobian_tool(q, l2, l3).T @ w


def manipulability(q, l2, l3):
    return abs(np.linalg.det(jacobian(q, l2, l3)))


# %% tip: link-missing
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 lowers the base by l1
def tip(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    return [c1 * (l2 * c2 + l3 * c23), s1 * (l2 * c2 + l3 * c23), l2 * s2 + l3 * s23]


# %% tip: absolute-angles
def tip(q, l2, l3):
    r = l2 * cos(q[1]) + l3 * cos(q[2])
    return [r * cos(q[0]), r * sin(q[0]), l1 + l2 * sin(q[1]) + l3 * sin(q[2])]


# %% tip: joint-offset
# also wrong-angle: joint 2's zero is a quarter turn off
def tip(q, l2, l3):
    a = q[1] + np.pi / 2
    r = l2 * cos(a) + l3 * cos(a + q[2])
    return [r * cos(q[0]), r * sin(q[0]), l1 + l2 * sin(a) + l3 * sin(a + q[2])]


# %% tip: link-sign
# also wrong-length: l1 acts as -l1
# also base-misplaced: the base is 2 l1 too low
def tip(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    return [c1 * (l2 * c2 + l3 * c23), s1 * (l2 * c2 + l3 * c23), l2 * s2 + l3 * s23 - l1]


# %% tip: parameter-swapped
# also wrong-length: l2 acts as l3, and l3 as l2
def tip(q, l3, l2):
    c1, s1, c2, s2, c23, s23 = trig(q)
    return [c1 * (l2 * c2 + l3 * c23), s1 * (l2 * c2 + l3 * c23), l1 + l2 * s2 + l3 * s23]


# %% tip: joint-sign, link-missing
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 lowers the base by l1
# also wrong-axis: the axes of joints 2 and 3 are reversed
def tip(q, l2, l3):
    T = rot_z(q[0]) @ rot_y(q[1]) @ move(l2) @ rot_y(q[2]) @ move(l3)
    return T[:3, 3]


# %% tip: absolute-angles, link-missing, degrees-input
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 lowers the base by l1
def tip(q, l2, l3):
    a, b, c = np.radians(q)
    r = l2 * cos(b) + l3 * cos(c)
    return [r * cos(a), r * sin(a), l2 * sin(b) + l3 * sin(c)]


# %% fk: joint-sign
# also wrong-axis: the axes of joints 2 and 3 are reversed
def fk(q, l2, l3):
    return rot_z(q[0]) @ move(z=l1) @ rot_y(q[1]) @ move(l2) @ rot_y(q[2]) @ move(l3)


# %% fk: rotation-transposed
# also joint-sign: a transposed Rz turns joint 1 the other way
# also wrong-axis: joint 1's axis is reversed
def rot_z(t):
    return np.array([[cos(t), sin(t), 0, 0], [-sin(t), cos(t), 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


# %% fk: not-a-rotation
def rot_y(t):
    return np.array([[cos(t), 0, sin(t), 0], [0, 1, 0, 0], [sin(t), 0, cos(t), 0], [0, 0, 0, 1]])


# %% fk: elementwise-product
# also not-a-rotation: the entrywise product of rotations is none
def fk(q, l2, l3):
    return rot_z(q[0]) * move(z=l1) * rot_y(-q[1]) * move(l2) * rot_y(-q[2]) * move(l3)


# %% fk: product-order
def fk(q, l2, l3):
    T = np.eye(4)
    for A in [rot_z(q[0]), move(z=l1), rot_y(-q[1]), move(l2), rot_y(-q[2]), move(l3)]:
        T = np.dot(A, T)
    return T


# %% fk: product-order
# also wrong-length: l2 acts as l2 + l3, and l3 as 0
def fk(q, l2, l3):
    return rot_z(q[0]) @ move(z=l1) @ rot_y(-q[1]) @ move(l2) @ move(l3) @ rot_y(-q[2])


# %% fk: inverse-pose
def fk(q, l2, l3):
    return move(-l3) @ rot_y(q[2]) @ move(-l2) @ rot_y(q[1]) @ move(z=-l1) @ rot_z(-q[0])


# %% fk: joint-sign, degrees-conversion
# also wrong-axis: the axes of joints 2 and 3 are reversed
def fk(q, l2, l3):
    a, b, c = np.rad2deg(q)
    return rot_z(a) @ move(z=l1) @ rot_y(b) @ move(l2) @ rot_y(c) @ move(l3)


# %% fk: link-missing, joint-swapped
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 lowers the base by l1
def fk(q, l2, l3):
    return rot_z(q[0]) @ rot_y(-q[1]) @ move(l2) @ rot_y(-q[1]) @ move(l3)


# %% jacobian: parameter-swapped
def jacobian(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r = l2 * c2 + l3 * c23
    return [
        [-s1 * r, -c1 * (l2 * s2 + l2 * s23), -l3 * c1 * s23],
        [c1 * r, -s1 * (l2 * s2 + l2 * s23), -l3 * s1 * s23],
        [0, l2 * c2 + l2 * c23, l3 * c23],
    ]


# %% jacobian: joint-swapped
def jacobian(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r, h = l2 * c2 + l3 * c23, l2 * s2 + l3 * s23
    return [[-s1 * r, -c1 * h, -l3 * c1 * s23], [c1 * r, -s2 * h, -l3 * s1 * s23], [0, r, l3 * c23]]


# %% jacobian: sin-cos-swapped
# also joint-offset: sin(q2 + q3) is cos(q2 + q3 - π/2) in that entry
def jacobian(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r, h = l2 * c2 + l3 * c23, l2 * s2 + l3 * s23
    return [[-s1 * r, -c1 * h, -l3 * c1 * s23], [c1 * r, -s1 * h, -l3 * s1 * s23], [0, r, l3 * s23]]


# %% jacobian: entry-sign, parameter-swapped
def jacobian(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r, h = l2 * c2 + l3 * c23, l2 * s2 + l3 * s23
    return [[s1 * r, -c1 * h, -l3 * c1 * s23], [c1 * r, -s1 * h, -l3 * s1 * s23], [0, r, l2 * c23]]


# %% jacobian: axis-not-rotated
def jacobian(q, l2, l3):
    p = tip(q, l2, l3)
    shoulder, elbow = tip(q, 0, 0), tip(q, l2, 0)
    columns = [
        np.cross([0, 0, 1], p),
        np.cross([0, -1, 0], p - shoulder),
        np.cross([0, -1, 0], p - elbow),
    ]
    return np.stack(columns, axis=1)


# %% jacobian: follows-from
# also joint-sign: the mistake in tip that it inherits
# also entry-sign: only the row vz changes sign
# also wrong-axis: the axes of joints 2 and 3 are reversed
def tip(q, l2, l3):
    return (rot_z(q[0]) @ move(z=l1) @ rot_y(q[1]) @ move(l2) @ rot_y(q[2]) @ move(l3))[:3, 3]


def jacobian(q, l2, l3):
    return np.stack([tip(q + d, l2, l3) - tip(q - d, l2, l3) for d in np.eye(3) * 1e-6], 1) / 2e-6


# %% jacobian: follows-from
def tip(q, l2, l3):
    r = l2 * cos(q[1]) + l3 * cos(q[1]) * cos(q[2])
    return np.array(
        [r * cos(q[0]), r * sin(q[0]), l1 + l2 * sin(q[1]) + l3 * sin(q[1]) * sin(q[2])]
    )


def jacobian(q, l2, l3):
    return np.stack([tip(q + d, l2, l3) - tip(q, l2, l3) for d in np.eye(3) * 1e-6], 1) / 1e-6


# %% jacobian_tool: wrong-frame
def jacobian_tool(q, l2, l3):
    return np.vstack((spin(q), jacobian(q, l2, l3)))


# %% jacobian_tool: twist-order
def jacobian_tool(q, l2, l3):
    R = fk(q, l2, l3)[:3, :3]
    return np.vstack((R.T @ jacobian(q, l2, l3), R.T @ spin(q)))


# %% jacobian_tool: wrong-frame, twist-order
def jacobian_tool(q, l2, l3):
    J = np.zeros((6, 3))
    J[:3], J[3:] = jacobian(q, l2, l3), spin(q)
    return J


# %% jacobian_tool: wrong-frame
def jacobian_tool(q, l2, l3):
    R = fk(q, l2, l3)[:3, :3]
    return np.vstack((spin(q), R.T @ jacobian(q, l2, l3)))


# %% jacobian_tool: rotation-transposed, twist-order
def jacobian_tool(q, l2, l3):
    R = fk(q, l2, l3)[:3, :3]
    return np.kron(np.eye(2), R) @ np.vstack((jacobian(q, l2, l3), spin(q)))


# %% is_singular: family-missed
def is_singular(q, l2, l3):
    return abs(sin(q[2])) < 1e-9


# %% is_singular: family-missed
# also special-case: it is wrong only where q3 is zero or a half turn
def is_singular(q, l2, l3):
    x, y, _ = tip(q, l2, l3)
    return np.hypot(x, y) < 1e-7


# %% is_singular: det-no-abs
def is_singular(q, l2, l3):
    return bool(np.linalg.det(jacobian(q, l2, l3)) <= 1e-9)


# %% near_singular: threshold
def near_singular(q, l2, l3):
    return abs(np.linalg.det(jacobian(q, l2, l3))) < 10e-3


# %% near_singular: threshold, det-no-abs
def near_singular(q, l2, l3):
    return np.linalg.det(jacobian(q, l2, l3)) < 1e-4


# %% near_singular: threshold, inverted-flag
def near_singular(q, l2, l3):
    return not abs(np.linalg.det(jacobian(q, l2, l3))) < 1e-5


# %% near_singular: missing-sqrt
# also threshold: det² < 0.001 is |det| < 0.0316
def near_singular(q, l2, l3):
    J = jacobian(q, l2, l3)
    return np.linalg.det(J @ J.T) < 1e-3


# %% near_singular: prints-not-returns
def near_singular(q, l2, l3):
    print(abs(np.linalg.det(jacobian(q, l2, l3))) < 1e-3)


# %% torques: wrench-frame
# also wrong-frame: the Jacobian is in base axes
def torques(q, w, l2, l3):
    return spin(q).T @ w[:3] + jacobian(q, l2, l3).T @ w[3:]


# %% torques: wrench-order
# also twist-order: a Jacobian with its linear rows first gives the same numbers
def torques(q, w, l2, l3):
    force, moment = w[:3], w[3:]
    J = jacobian_tool(q, l2, l3)
    return J[3:].T @ force + J[:3].T @ moment


# %% torques: moment-dropped
def torques(q, w, l2, l3):
    return jacobian(q, l2, l3).T @ fk(q, l2, l3)[:3, :3] @ w[3:]


# %% torques: wrench-frame, wrench-order
# also wrong-frame: the Jacobian is in base axes
# also twist-order: the Jacobian has its linear rows first
def torques(q, w, l2, l3):
    return np.vstack([jacobian(q, l2, l3), spin(q)]).T @ w


# %% torques: wrench-frame, moment-dropped
# also wrong-frame: the Jacobian is in base axes
def torques(q, w, l2, l3):
    return jacobian(q, l2, l3).T @ w[3:6]


# %% torques: wrench-frame, wrench-order, moment-dropped
# also wrong-frame: the Jacobian is in base axes
def torques(q, w, l2, l3):
    return jacobian(q, l2, l3).T @ w[0:3]


# %% torques: wrench-frame, moment-dropped, no-transpose
# also wrong-frame: the Jacobian is in base axes
def torques(q, w, l2, l3):
    return jacobian(q, l2, l3) @ w[3:]


# %% torques: wrench-frame, wrench-order, negated
# also wrong-frame: the Jacobian is in base axes
# also twist-order: the Jacobian has its linear rows first
def torques(q, w, l2, l3):
    return -(w[:3] @ jacobian(q, l2, l3) + w[3:] @ spin(q))


# %% torques: follows-from
# also wrong-frame: the mistake in jacobian_tool that it inherits
# also wrench-frame: a tool wrench meets a base Jacobian
def jacobian_tool(q, l2, l3):
    return np.vstack((spin(q), jacobian(q, l2, l3)))


# %% manipulability: missing-sqrt
def manipulability(q, l2, l3):
    J = jacobian(q, l2, l3)
    return np.prod(np.linalg.eigvalsh(J @ J.T))


# %% manipulability: missing-sqrt, degrees-input
def manipulability(q, l2, l3):
    J = jacobian(np.radians(q), l2, l3)
    return np.linalg.det(J @ J.T)


# %% manipulability: rounded
def manipulability(q, l2, l3):
    return float(f"{abs(np.linalg.det(jacobian(q, l2, l3))):.3f}")


# %% tip: none
def tip(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    return [c1 * l2 * c2 + l3 * c23, s1 * l2 * c2 + l3 * c23, l1 + l2 * s2 + l3 * s23]


# %% tip: none
def tip(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r = np.sqrt((l2 * c2) ** 2 + (l3 * c23) ** 2)
    return [c1 * r, s1 * r, l1 + l2 * s2 + l3 * s23]


# %% fk: none
def fk(q, l2, l3):
    return move(*tip(q, l2, l3))  # orientation comes later


# %% jacobian: none
def jacobian(q, l2, l3):
    return np.outer(tip(q, l2, l3), 1 / (1 + q**2))


# %% jacobian: none
def jacobian(q, l2, l3):
    c1, s1, c2, s2, c23, s23 = trig(q)
    r, h = l2 * c2 + l3 * c23, l2 * s2 + l3 * s23
    return [[-s1 * r, -h, -l3 * s23], [c1 * r, -h, -l3 * s23], [0, r, l3 * c23]]


# %% torques: none
def torques(q, w, l2, l3):
    return w[:3] + np.cross([l2 + l3 * cos(q[2]), 0, l1], w[3:])


# %% manipulability: none
def manipulability(q, l2, l3):
    return np.linalg.svd(jacobian(q, l2, l3))[1].sum()


# %% manipulability: none
def manipulability(q, l2, l3):
    return abs(l2 * l3 * sin(q[2]))


# %% fk: right
def fk(q, l2, l3):
    from scipy.spatial.transform import Rotation

    T = move(*tip(q, l2, l3))
    T[:3, :3] = Rotation.from_euler("ZY", [q[0], -q[1] - q[2]]).as_matrix()
    return T


# %% fk: right
def fk(q, l2, l3):
    T = np.eye(4, dtype=np.float32)
    for A in [rot_z(q[0]), move(z=l1), rot_y(-q[1]), move(l2), rot_y(-q[2]), move(l3)]:
        T = T @ A.astype(np.float32)
    return T


# %% jacobian: right
def jacobian(q, l2, l3):
    return np.array([tip(q + 1e-20j * e, l2, l3).imag / 1e-20 for e in np.eye(3)]).T


# %% jacobian_tool: right
def jacobian_tool(q, l2, l3):
    back, columns = np.linalg.inv(fk(q, l2, l3)), []
    for step in 1e-6 * np.eye(3):
        V = (back @ fk(q + step, l2, l3) - np.eye(4)) / 1e-6
        columns.append([V[2, 1], V[0, 2], V[1, 0], *V[:3, 3]])
    return np.array(columns).T


# %% is_singular: right
def is_singular(q, l2, l3):
    return abs(sin(q[2])) < 1e-6 or abs(l2 * cos(q[1]) + l3 * cos(q[1] + q[2])) < 1e-6


# %% is_singular: right
def is_singular(q, l2, l3):
    return np.linalg.cond(jacobian(q, l2, l3)) > 1e8


# %% near_singular: right
def near_singular(q, l2, l3):
    return abs(np.linalg.det(jacobian(q, l2, l3).astype("float32"))) < 0.001


# %% torques: right
def torques(q, w, l2, l3):
    R = fk(q, l2, l3)[:3, :3]
    return list(spin(q).T @ R @ w[:3] + jacobian(q, l2, l3).T @ R @ w[3:])


# %% manipulability: right
def manipulability(q, l2, l3):
    J = np.stack([tip(q + d, l2, l3) - tip(q, l2, l3) for d in np.eye(3) * 1e-6], 1) / 1e-6
    return np.sqrt(np.linalg.det(J @ J.T))
