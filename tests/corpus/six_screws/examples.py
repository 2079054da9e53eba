# ruff: noqa: E402, F811
import numpy as np

S = np.array(
    [
        [0, 0, 1, 0, 0, 0],
        [0, 1, 0, -0.089, 0, 0],
        [0, 1, 0, -0.089, 0, 0.425],
        [0, 1, 0, -0.089, 0, 0.817],
        [0, 0, -1, -0.109, 0.817, 0],
        [0, 1, 0, 0.006, 0, 0.817],
    ]
)
M = np.array([[-1, 0, 0, 0.817], [0, 0, 1, 0.191], [0, 1, 0, -0.006], [0, 0, 0, 1]])


def skew(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def exp6(screw, t):
    W, T = skew(screw[:3]), np.eye(4)
    T[:3, :3] += np.sin(t) * W + (1 - np.cos(t)) * W @ W
    T[:3, 3] = (t * np.eye(3) + (1 - np.cos(t)) * W + (t - np.sin(t)) * W @ W) @ screw[3:]
    return T


def adjoint(T):
    R, p = T[:3, :3], T[:3, 3]
    return np.block([[R, np.zeros((3, 3))], [skew(p) @ R, R]])


def fk(q):
    T = np.eye(4)
    for i in range(6):
        T = T @ exp6(S[i], q[i])
    return T @ M


def space_jacobian(q):
    T, J = np.eye(4), np.zeros((6, 6))
    for i in range(6):
        J[:, i] = adjoint(T) @ S[i]
        T = T @ exp6(S[i], q[i])
    return J


def body_jacobian(q):
    return adjoint(np.linalg.inv(fk(q))) @ space_jacobian(q)


def torques(q, w):
    return body_jacobian(q).T @ w


# %% fk: screw-sign
# also wrong-length: the axes' offsets from the base have the opposite sign
AXES = [[0, 0, 1], [0, 1, 0], [0, 1, 0], [0, 1, 0], [0, 0, -1], [0, 1, 0]]
POINTS = [
    [0, 0, 0],
    [0, 0, 0.089],
    [0.425, 0, 0.089],
    [0.817, 0, 0.089],
    [0.817, 0.109, 0],
    [0.817, 0, -0.006],
]
S = np.hstack([AXES, np.cross(AXES, POINTS)])
# %% fk: screw-sign
# also wrong-length: the third axis's offsets from the base have the opposite sign
S[2] = [0, 1, 0, 0.089, 0, -0.425]
# %% fk: joint-sign
# also screw-sign: the whole screw of joint 5 has the wrong sign
# also wrong-axis: joint 5's axis is reversed
S[4] = [0, 0, 1, 0.109, -0.817, 0]


# %% fk: space-body-swapped
# also product-order: M stands on the wrong side of the product
# also base-misplaced: it is M T M⁻¹, so the base is moved, and the tool too
# also tool-misplaced: it is M T M⁻¹, so the tool is moved, and the base too
def fk(q):
    T = M.copy()
    for screw, angle in zip(S, q, strict=True):
        T = T @ exp6(screw, angle)
    return T


# %% fk: product-order
def fk(q):
    T = M
    for i in range(6):
        T = exp6(S[i], q[i]) @ T
    return T


# %% fk: link-missing
# also tool-misplaced: the home pose acts as the identity
def fk(q):
    return np.linalg.multi_dot([exp6(S[i], q[i]) for i in range(6)])


# %% fk: not-accumulated
def fk(q):
    for i in range(6):
        T = exp6(S[i], q[i]) @ M
    return T


# %% fk: elementwise-product
# also not-a-rotation: the entrywise product of rotations is none
def fk(q):
    e1, e2, e3, e4, e5, e6 = (exp6(S[i], q[i]) for i in range(6))
    return e1 * e2 * e3 * e4 * e5 * e6 * M


# %% fk: not-a-rotation
# also elementwise-product: np.exp works entry by entry
def exp6(screw, t):
    V = np.zeros((4, 4))
    V[:3, :3], V[:3, 3] = skew(screw[:3]), screw[3:]
    return np.exp(V * t)


# %% fk: space-body-swapped, degrees-input
# also product-order: M stands on the wrong side of the product
# also base-misplaced: it is M T M⁻¹, so the base is moved, and the tool too
# also tool-misplaced: it is M T M⁻¹, so the tool is moved, and the base too
def fk(q):
    return np.linalg.multi_dot([M] + [exp6(S[i], np.deg2rad(q[i])) for i in range(6)])


# %% fk: screw-sign, product-order
# also wrong-length: the axes' offsets from the base have the opposite sign
def fk(q):
    points = [
        [0, 0, 0],
        [0, 0, 0.089],
        [0.425, 0, 0.089],
        [0.817, 0, 0.089],
        [0.817, 0.109, 0],
        [0.817, 0, -0.006],
    ]
    T = M
    for i in range(6):
        w = S[i, :3]
        T = exp6(np.r_[w, np.cross(w, points[i])], q[i]) @ T
    return T


# %% space_jacobian: axis-not-rotated
# also ignores-argument: q is never read
def space_jacobian(q):
    return S.T


# %% space_jacobian: not-accumulated
def space_jacobian(q):
    J = S.T.copy()
    for i in range(1, 6):
        J[:, i] = adjoint(exp6(S[i - 1], q[i - 1])) @ S[i]
    return J


# %% space_jacobian: space-body-swapped
# also wrong-kind: it is the body Jacobian
def space_jacobian(q):
    B = S @ adjoint(np.linalg.inv(M)).T
    T, J = np.eye(4), np.zeros((6, 6))
    for i in reversed(range(6)):
        J[:, i] = adjoint(T) @ B[i]
        T = T @ exp6(B[i], -q[i])
    return J


# %% space_jacobian: wrong-kind
# also lever-arm: the arms reach to the tip instead of the base's origin
def space_jacobian(q):
    T, tip, columns = np.eye(4), fk(q)[:3, 3], []
    for i in range(6):
        w = T[:3, :3] @ S[i, :3]
        point = T[:3, :3] @ np.cross(S[i, :3], S[i, 3:]) + T[:3, 3]
        columns.append(np.r_[w, np.cross(w, tip - point)])
        T = T @ exp6(S[i], q[i])
    return np.column_stack(columns)


# %% space_jacobian: screw-sign, transposed
# also cross-order: ω × p for p × ω is the same slip
def space_jacobian(q):
    T, rows = np.eye(4), []
    for i in range(6):
        w = T[:3, :3] @ S[i, :3]
        point = T[:3, :3] @ np.cross(S[i, :3], S[i, 3:]) + T[:3, 3]
        rows.append(np.r_[w, np.cross(w, point)])
        T = T @ exp6(S[i], q[i])
    return np.array(rows)


# %% space_jacobian: finite-difference
def space_jacobian(q):
    back, columns = np.linalg.inv(fk(q)), []
    for h in 1e-6 * np.eye(6):
        V = (fk(q + h) - fk(q - h)) / 2e-6 @ back
        columns.append([V[2, 1], V[0, 2], V[1, 0], *V[:3, 3]])
    return np.transpose(columns)


# %% body_jacobian: inverse-pose
def body_jacobian(q):
    return adjoint(fk(q)) @ space_jacobian(q)


# %% body_jacobian: space-body-swapped
# also wrong-kind: it is the space Jacobian
def body_jacobian(q):
    return space_jacobian(q)


# %% body_jacobian: lever-arm
# also wrong-kind: the linear part is taken at the base's origin, as in a space twist
# also translation-not-rotated: the adjoint's translation block is left out
def body_jacobian(q):
    R, J = fk(q)[:3, :3], space_jacobian(q)
    return np.vstack([R.T @ J[:3], R.T @ J[3:]])


# %% torques: wrench-frame
# also space-body-swapped: the space Jacobian stands for the body Jacobian
# also wrong-kind: the space Jacobian stands for the body Jacobian
def torques(q, w):
    return space_jacobian(q).T @ w


# %% torques: no-transpose, negated
def torques(q, w):
    return -body_jacobian(q).dot(w)


# %% torques: moment-dropped, negated
# also cross-order: with no moment, reversed cross products negate the torques
def torques(q, w):
    w[:3] = 0
    return body_jacobian(q).T @ -w


# %% fk: right
# With 1 in place of t the two changes cancel, since these screws have no pitch.
def exp6(screw, t):
    W, T = skew(screw[:3]), np.eye(4)
    T[:3, :3] += np.sin(t) * W + (1 - np.cos(t)) * W @ W
    T[:3, 3] = (np.eye(3) + (1 - np.cos(t)) * W + (1 - np.sin(t)) * W @ W) @ screw[3:]
    return T


# %% fk: none
def fk(q):
    twist = q @ S
    size = np.linalg.norm(twist[:3])
    return exp6(twist / size, size) @ M


# %% space_jacobian: none
def space_jacobian(q):
    return S.T * q


# %% body_jacobian: none
def body_jacobian(q):
    return np.linalg.inv(space_jacobian(q))


# %% space_jacobian: right
from scipy.linalg import expm


def exp6(screw, t):
    V = np.zeros((4, 4))
    V[:3, :3], V[:3, 3] = skew(screw[:3]), screw[3:]
    return expm(V * t)


# %% space_jacobian: right
def space_jacobian(q):
    q, T, columns = np.float32(q), np.eye(4, dtype=np.float32), []
    for i in range(6):
        columns.append(np.float32(adjoint(T) @ S[i]))
        T = T @ np.float32(exp6(S[i], q[i]))
    return np.column_stack(columns)


# %% space_jacobian: right
def exp6(screw, t):
    V = np.zeros((4, 4))
    V[:3, :3], V[:3, 3] = skew(screw[:3]), screw[3:]
    T = term = np.eye(4)
    for k in range(1, 40):
        term = term @ V * t / k
        T = T + term
    return T


# %% fk: right
def fk(q):
    B = S @ adjoint(np.linalg.inv(M)).T
    return np.linalg.multi_dot([M] + [exp6(B[i], q[i]) for i in range(6)])


# %% torques: right
def torques(q, w):
    return space_jacobian(q).T @ adjoint(np.linalg.inv(fk(q))).T @ w
