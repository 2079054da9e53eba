# ruff: noqa: E402, F811
import numpy as np


def link(theta, length):
    c, s = np.cos(theta), np.sin(theta)
    return np.array([[c, -s, length * c], [s, c, length * s], [0, 0, 1]])


def fk(q, l1, l2, l3):
    a = np.cumsum(q)
    return np.array([np.dot([l1, l2, l3], np.cos(a)), np.dot([l1, l2, l3], np.sin(a)), a[2]])


def pose(q, l1, l2, l3):
    return link(q[0], l1) @ link(q[1], l2) @ link(q[2], l3)


def jacobian(q, l1, l2, l3):
    a, L = np.cumsum(q), np.array([l1, l2, l3])
    J = np.ones((3, 3))
    for i in range(3):
        J[0, i] = -np.sum(L[i:] * np.sin(a[i:]))
        J[1, i] = np.sum(L[i:] * np.cos(a[i:]))
    return J


def torques(q, w, l1, l2, l3):
    return jacobian(q, l1, l2, l3).T @ w


def joint_rates(q, v, l1, l2, l3):
    return np.linalg.pinv(jacobian(q, l1, l2, l3)[:2]) @ v


def damped_rates(q, v, lam, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)[:2]
    return J.T @ np.linalg.solve(J @ J.T + lam**2 * np.eye(2), v)


def self_motion(q, l1, l2, l3):
    _, s, Vt = np.linalg.svd(jacobian(q, l1, l2, l3)[:2])
    return Vt[np.sum(s > 1e-9) :]


# %% fk: degrees-output
def fk(q, l1, l2, l3):
    x = y = phi = 0
    for angle, length in zip(q, (l1, l2, l3), strict=True):
        phi += angle
        x += length * np.cos(phi)
        y += length * np.sin(phi)
    return x, y, np.degrees(phi)


# %% fk: absolute-angles
def fk(q, l1, l2, l3):
    L = np.array([l1, l2, l3])
    return [L @ np.cos(q), L @ np.sin(q), q[2]]


# %% fk: absolute-angles
def fk(q, l1, l2, l3):
    x = l1 * np.cos(q[0]) + l2 * np.cos(q[1]) + l3 * np.cos(q[2])
    y = l1 * np.sin(q[0]) + l2 * np.sin(q[1]) + l3 * np.sin(q[2])
    return [x, y, q[0] + q[1] + q[2]]


# %% fk: link-missing
# also ignores-argument: l3 is never used
# also wrong-length: l3 acts as 0
# also tool-misplaced: the tool is taken to be at joint 3
def fk(q, l1, l2, l3):
    lengths, x, y = [l1, l2, l3], 0, 0
    for i in range(2):
        x += lengths[i] * np.cos(sum(q[: i + 1]))
        y += lengths[i] * np.sin(sum(q[: i + 1]))
    return [x, y, sum(q)]


# %% fk: joint-swapped
def fk(q, l1, l2, l3):
    t1, t2, t3 = q[0], q[1], q[1]
    x = l1 * np.cos(t1) + l2 * np.cos(t1 + t2) + l3 * np.cos(t1 + t2 + t3)
    y = l1 * np.sin(t1) + l2 * np.sin(t1 + t2) + l3 * np.sin(t1 + t2 + t3)
    return np.array([x, y, t1 + t2 + t3])


# %% fk: quadrant
def fk(q, l1, l2, l3):
    T = pose(q, l1, l2, l3)
    return T[0, 2], T[1, 2], np.arctan(T[1, 0] / T[0, 0])


# %% fk: parameter-swapped, degrees-output
# also wrong-length: l3 acts as l2
# also tool-misplaced: l2 for l3 moves the tool along the last link
def fk(q, l1, l2, l3):
    a, b, c = np.cumsum(q)
    x = l1 * np.cos(a) + l2 * np.cos(b) + l2 * np.cos(c)
    y = l1 * np.sin(a) + l2 * np.sin(b) + l2 * np.sin(c)
    return [x, y, c * 180 / np.pi]


# %% fk: sin-cos-swapped, absolute-angles, degrees-input
def fk(q, l1, l2, l3):
    a, b, c = np.radians(q)
    return [
        l1 * np.sin(a) + l2 * np.sin(b) + l3 * np.sin(c),
        l1 * np.cos(a) + l2 * np.cos(b) + l3 * np.cos(c),
        c,
    ]


# %% pose: elementwise-product
# also not-a-rotation: the entrywise product of rotations is none
def pose(q, l1, l2, l3):
    return link(q[0], l1) * link(q[1], l2) * link(q[2], l3)


# %% pose: product-order
def pose(q, l1, l2, l3):
    T = np.eye(3)
    for angle, length in [(q[0], l1), (q[1], l2), (q[2], l3)]:
        T = link(angle, length) @ T
    return T


# %% pose: not-accumulated
def pose(q, l1, l2, l3):
    base = np.eye(3)
    for angle, length in [(q[0], l1), (q[1], l2), (q[2], l3)]:
        T = base @ link(angle, length)
    return T


# %% pose: product-order
# also translation-not-rotated: each link's offset is not turned by its own joint
# also frame-off-by-one: each length is laid along the frame before its own
# also wrong-length: the axes are right, and each length acts one joint earlier
def link(theta, length):
    c, s = np.cos(theta), np.sin(theta)
    return np.array([[1, 0, length], [0, 1, 0], [0, 0, 1]]) @ np.array(
        [[c, -s, 0], [s, c, 0], [0, 0, 1]]
    )


# %% pose: rotation-transposed
def pose(q, l1, l2, l3):
    x, y, phi = fk(q, l1, l2, l3)
    return [[np.cos(phi), np.sin(phi), x], [-np.sin(phi), np.cos(phi), y], [0, 0, 1]]


# %% pose: not-a-rotation
# also entry-sign: one entry has the wrong sign
def pose(q, l1, l2, l3):
    x, y, phi = fk(q, l1, l2, l3)
    return [[np.cos(phi), np.sin(phi), x], [np.sin(phi), np.cos(phi), y], [0, 0, 1]]


# %% pose: not-a-rotation
def link(theta, length):
    c, s = np.cos(theta), np.sin(theta)
    return np.array([[c, s, length * c], [s, c, length * s], [0, 0, 1]])


# %% pose: product-order, degrees-input
def pose(q, l1, l2, l3):
    a, b, c = np.deg2rad(q)
    return link(c, l3).dot(link(b, l2)).dot(link(a, l1))


# %% jacobian: finite-difference
def jacobian(q, l1, l2, l3):
    J = np.zeros((3, 3))
    for i in range(3):
        dq = np.zeros(3)
        dq[i] = 1e-6
        J[:, i] = (fk(q + dq, l1, l2, l3) - fk(q - dq, l1, l2, l3)) / 2e-6
    return J


# %% jacobian: finite-difference
def jacobian(q, l1, l2, l3):
    from scipy.optimize import approx_fprime

    return approx_fprime(q, lambda x: fk(x, l1, l2, l3))


# %% jacobian: twist-order
def jacobian(q, l1, l2, l3):
    sx = np.array([l1, l2, l3]) * np.sin(np.cumsum(q))
    cx = np.array([l1, l2, l3]) * np.cos(np.cumsum(q))
    return np.array([[1, -sx[i:].sum(), cx[i:].sum()] for i in range(3)]).T


# %% jacobian: lever-arm
def jacobian(q, l1, l2, l3):
    x, y, _ = fk(q, l1, l2, l3)
    return np.array([[-y] * 3, [x] * 3, [1] * 3])


# %% jacobian: lever-arm
# also frame-off-by-one: each column takes its origin from the next frame
def jacobian(q, l1, l2, l3):
    tip, T, columns = fk(q, l1, l2, l3), np.eye(3), []
    for angle, length in [(q[0], l1), (q[1], l2), (q[2], l3)]:
        T = T @ link(angle, length)
        columns.append([-(tip[1] - T[1, 2]), tip[0] - T[0, 2], 1])
    return np.transpose(columns)


# %% jacobian: parameter-swapped
def jacobian(q, l1, l2, l3):
    s1, s12, s123 = np.sin(np.cumsum(q))
    c1, c12, c123 = np.cos(np.cumsum(q))
    return [
        [-l1 * s1 - l2 * s12 - l3 * s123, -l2 * s12 - l3 * s123, -l2 * s123],
        [l1 * c1 + l2 * c12 + l3 * c123, l2 * c12 + l3 * c123, l2 * c123],
        [1, 1, 1],
    ]


# %% jacobian: link-missing
# also lever-arm: column 2's arm stops at joint 3
def jacobian(q, l1, l2, l3):
    s1, s12, s123 = np.sin(np.cumsum(q))
    c1, c12, c123 = np.cos(np.cumsum(q))
    return [
        [-l1 * s1 - l2 * s12 - l3 * s123, -l2 * s12, -l3 * s123],
        [l1 * c1 + l2 * c12 + l3 * c123, l2 * c12, l3 * c123],
        [1, 1, 1],
    ]


# %% jacobian: entry-sign
# also joint-offset: a half turn of q3 reverses l3 in that entry
# also link-sign: l3 reversed in that one entry gives the same numbers
def jacobian(q, l1, l2, l3):
    s1, s12, s123 = np.sin(np.cumsum(q))
    c1, c12, c123 = np.cos(np.cumsum(q))
    return [
        [-l1 * s1 - l2 * s12 - l3 * s123, -l2 * s12 + l3 * s123, -l3 * s123],
        [l1 * c1 + l2 * c12 + l3 * c123, l2 * c12 + l3 * c123, l3 * c123],
        [1, 1, 1],
    ]


# %% jacobian: transposed, absolute-angles
def jacobian(q, l1, l2, l3):
    L = np.array([l1, l2, l3])
    return [[-L[i:] @ np.sin(q[i:]), L[i:] @ np.cos(q[i:]), 1] for i in range(3)]


# %% torques: moment-dropped
def torques(q, w, l1, l2, l3):
    return jacobian(q, l1, l2, l3)[:2].T @ w[:2]


# %% torques: wrench-order
# also twist-order: a Jacobian with its angular row first gives the same numbers
def torques(q, w, l1, l2, l3):
    m, fx, fy = w
    J = jacobian(q, l1, l2, l3)
    return J[0] * fx + J[1] * fy + J[2] * m


# %% torques: moment-dropped, negated
# also cross-order: with no moment, reversed cross products negate the torques
def torques(q, w, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)
    return [-(J[0, i] * w[0] + J[1, i] * w[1]) for i in range(3)]


# %% torques: no-transpose, moment-dropped
def torques(q, w, l1, l2, l3):
    return jacobian(q, l1, l2, l3) @ np.array([w[0], w[1], 0])


# %% joint_rates: transpose-for-inverse
def joint_rates(q, v, l1, l2, l3):
    return v @ jacobian(q, l1, l2, l3)[:2]


# %% damped_rates: damping
def damped_rates(q, v, lam, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)[:2]
    return J.T @ np.linalg.inv(J @ J.T + lam * np.eye(2)) @ v


# %% damped_rates: damping
def damped_rates(q, v, lam, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)[:2]
    return J.T @ np.linalg.inv(J @ J.T + lam**2) @ v


# %% self_motion: wrong-null-space
def self_motion(q, l1, l2, l3):
    U, s, _ = np.linalg.svd(jacobian(q, l1, l2, l3)[:2])
    return U[:, np.sum(s > 1e-9) :].T


# %% fk: none
def fk(q, l1, l2, l3):
    a = np.cumprod(q)
    return [np.dot([l1, l2, l3], np.cos(a)), np.dot([l1, l2, l3], np.sin(a)), a[2]]


# %% fk: none
def fk(q, l1, l2, l3):
    x, y = pose(q, l1, l2, l3)[:2, 2]
    return [x, y, np.arctan2(y, x)]


# %% pose: none
# also not-a-rotation: a sum of rotations is none
def pose(q, l1, l2, l3):
    return link(q[0], l1) + link(q[1], l2) + link(q[2], l3)


# %% jacobian: none
def jacobian(q, l1, l2, l3):
    a, L = np.cumsum(q), np.array([l1, l2, l3])
    J = np.zeros((3, 3))
    J[:, 0] = [-L @ np.sin(a), L @ np.cos(a), 1]
    return J  # TODO: the other columns


# %% joint_rates: none
def joint_rates(q, v, l1, l2, l3):
    return np.linalg.solve(jacobian(q, l1, l2, l3), [v[0], v[1], 0])


# %% joint_rates: none
def joint_rates(q, v, l1, l2, l3):
    return (1 / jacobian(q, l1, l2, l3)[:2].T) @ v


# %% torques: none
def torques(q, w, l1, l2, l3):
    return np.abs(jacobian(q, l1, l2, l3)).T @ w


# %% fk: right
def fk(q, l1, l2, l3):
    T = pose(q, l1, l2, l3)
    return T[0, 2], T[1, 2], np.arctan2(T[1, 0], T[0, 0]) % (2 * 3.14159265)


# %% pose: right
def pose(q, l1, l2, l3):
    return np.matrix(link(q[0], l1)) * np.matrix(link(q[1], l2)) * np.matrix(link(q[2], l3))


# %% jacobian: right
def jacobian(q, l1, l2, l3):
    a = np.cumsum(np.asarray(q, dtype=np.float32))
    L = np.array([l1, l2, l3], dtype=np.float32)
    columns = [[-L[i:] @ np.sin(a[i:]), L[i:] @ np.cos(a[i:]), 1] for i in range(3)]
    return np.array(columns, dtype=np.float32).T


# %% jacobian: right
def jacobian(q, l1, l2, l3):
    tip, T, columns = fk(q, l1, l2, l3), np.eye(3), []
    for angle, length in [(q[0], l1), (q[1], l2), (q[2], l3)]:
        columns.append([round(T[1, 2] - tip[1], 10), round(tip[0] - T[0, 2], 10), 1])
        T = T @ link(angle, length)
    return np.transpose(columns).tolist()


# %% jacobian: right
import sympy as sp

Q, LENGTHS = sp.symbols("q1:4"), sp.symbols("l1:4")
X = sum(LENGTHS[i] * sp.cos(sum(Q[: i + 1])) for i in range(3))
Y = sum(LENGTHS[i] * sp.sin(sum(Q[: i + 1])) for i in range(3))
NUMERIC = sp.lambdify(Q + LENGTHS, sp.Matrix([X, Y, sum(Q)]).jacobian(Q), "numpy")


def jacobian(q, l1, l2, l3):
    return NUMERIC(*q, l1, l2, l3)


# %% jacobian: right
def jacobian(q, l1, l2, l3):
    q %= 2 * 3.14159265
    a, L = np.cumsum(q), np.array([l1, l2, l3])
    normal = a + 3.14159265 / 2
    return np.array(
        [[L[i:] @ np.cos(normal[i:]), L[i:] @ np.sin(normal[i:]), 1] for i in range(3)]
    ).T


# %% joint_rates: right
def joint_rates(q, v, l1, l2, l3):
    return np.linalg.lstsq(jacobian(q, l1, l2, l3)[:2], v, rcond=None)[0]


# %% damped_rates: right
def damped_rates(q, v, lam, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)[:2]
    return np.linalg.inv(J.T @ J + lam * lam * np.identity(3)) @ J.T @ v


# %% self_motion: right
def self_motion(q, l1, l2, l3):
    from scipy.linalg import null_space

    return -2 * null_space(jacobian(q, l1, l2, l3)[:2], rcond=1e-9)


# %% torques: wrench-order, negated
# also twist-order: a Jacobian with its angular row first gives the same numbers
def torques(q, w, l1, l2, l3):
    moment, force = w[0], w[1:]
    return -(force @ jacobian(q, l1, l2, l3)[:2] + moment)


# %% damped_rates: damping, degrees-output
# also scale: the factor is 180/π
def damped_rates(q, v, lam, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)[:2]
    return np.degrees(np.linalg.solve(J.T @ J + lam * np.eye(3), J.T @ v))


# %% pose: rotation-transposed, absolute-angles
def pose(q, l1, l2, l3):
    x, y = np.dot([l1, l2, l3], np.cos(q)), np.dot([l1, l2, l3], np.sin(q))
    return [[np.cos(q[2]), np.sin(q[2]), x], [-np.sin(q[2]), np.cos(q[2]), y], [0, 0, 1]]
