# ruff: noqa: F811
import numpy as np


def skew(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def exp6(S, t):
    W, T = skew(S[:3]), np.eye(4)
    T[:3, :3] += np.sin(t) * W + (1 - np.cos(t)) * W @ W
    T[:3, 3] = (np.eye(3) * t + (1 - np.cos(t)) * W + (t - np.sin(t)) * W @ W) @ S[3:]
    return T


def adjoint(T):
    R, p = T[:3, :3], T[:3, 3]
    return np.block([[R, np.zeros((3, 3))], [skew(p) @ R, R]])


def screws(h, b):
    return np.array(
        [[0, 0, 1, 0, 0, 0], [1, 0, 0, 0, h, 0], [0, 0, 0, 0, 1, 0], [0, 0, 1, b, 0, 0]]
    )


def fk(q, h, b, c):
    M, T = np.eye(4), np.eye(4)
    M[:3, 3] = [0, b + c, h]
    for S, t in zip(screws(h, b), q, strict=True):
        T = T @ exp6(S, t)
    return T @ M


def space_jacobian(q, h, b, c):
    T, columns = np.eye(4), []
    for S, t in zip(screws(h, b), q, strict=True):
        columns.append(adjoint(T) @ S)
        T = T @ exp6(S, t)
    return np.column_stack(columns)


def body_jacobian(q, h, b, c):
    T = fk(q, h, b, c)
    return adjoint(np.linalg.inv(T)) @ space_jacobian(q, h, b, c)


def torques(q, wrench, h, b, c):
    return body_jacobian(q, h, b, c).T @ wrench


# %% fk: screw-sign
# also cross-order: each linear part is ω × p
# also wrong-length: the axes of joints 2 and 4 are offset by -h and -b
def screws(h, b):
    return np.array(
        [[0, 0, 1, 0, 0, 0], [1, 0, 0, 0, -h, 0], [0, 0, 0, 0, 1, 0], [0, 0, 1, -b, 0, 0]]
    )


# %% fk: screw-sign
# also wrong-length: joint 4's axis is offset by -b
def screws(h, b):
    return np.array(
        [[0, 0, 1, 0, 0, 0], [1, 0, 0, 0, h, 0], [0, 0, 0, 0, 1, 0], [0, 0, 1, -b, 0, 0]]
    )


# %% fk: space-body-swapped
# also product-order: M stands on the wrong side
# also base-misplaced: it is M T M⁻¹, so the base is moved, and the tool too
# also tool-misplaced: it is M T M⁻¹, so the tool is moved, and the base too
def fk(q, h, b, c):
    M, T = np.eye(4), np.eye(4)
    M[:3, 3] = [0, b + c, h]
    for S, t in zip(screws(h, b), q, strict=True):
        T = T @ exp6(S, t)
    return M @ T


# %% fk: not-accumulated
def fk(q, h, b, c):
    M, T = np.eye(4), np.eye(4)
    M[:3, 3] = [0, b + c, h]
    for S, t in zip(screws(h, b), q, strict=True):
        T = exp6(S, t)
    return T @ M


# %% fk: elementwise-product
# also not-a-rotation: the rotation block is not orthonormal
def fk(q, h, b, c):
    M, T = np.eye(4), np.eye(4)
    M[:3, 3] = [0, b + c, h]
    for S, t in zip(screws(h, b), q, strict=True):
        T = T @ exp6(S, t)
    return T * M


# %% fk: link-missing
# also ignores-argument: c is never read
# also wrong-length: c acts as 0
# also tool-misplaced: the home pose is c short
def fk(q, h, b, c):
    M, T = np.eye(4), np.eye(4)
    M[:3, 3] = [0, b, h]
    for S, t in zip(screws(h, b), q, strict=True):
        T = T @ exp6(S, t)
    return T @ M


# %% fk: screw-sign, product-order
# also wrong-length: the axes of joints 2 and 4 are offset by -h and -b
def screws(h, b):
    return np.array(
        [[0, 0, 1, 0, 0, 0], [1, 0, 0, 0, -h, 0], [0, 0, 0, 0, 1, 0], [0, 0, 1, -b, 0, 0]]
    )


def fk(q, h, b, c):
    M, T = np.eye(4), np.eye(4)
    M[:3, 3] = [0, b + c, h]
    for S, t in zip(screws(h, b), q, strict=True):
        T = exp6(S, t) @ T
    return T @ M


# %% space_jacobian: axis-not-rotated
# also ignores-argument: q is never read
# also not-accumulated: no joint carries the later axes
def space_jacobian(q, h, b, c):
    return screws(h, b).T


# %% space_jacobian: not-accumulated
def space_jacobian(q, h, b, c):
    T, columns = np.eye(4), []
    for S, t in zip(screws(h, b), q, strict=True):
        columns.append(adjoint(T) @ S)
        T = exp6(S, t)
    return np.column_stack(columns)


# %% space_jacobian: screw-sign
# also follows-from: fk reads the same wrong table of screws
# also link-sign: h enters through this screw alone, so -h gives the same numbers
# also joint-sign: the terms with h are odd in the direction of q2, so the numbers are the same
# also wrong-length: h acts as -h
# also base-misplaced: a base 2h lower changes this screw alone
def screws(h, b):
    return np.array(
        [[0, 0, 1, 0, 0, 0], [1, 0, 0, 0, -h, 0], [0, 0, 0, 0, 1, 0], [0, 0, 1, b, 0, 0]]
    )


# %% space_jacobian: twist-order
def space_jacobian(q, h, b, c):
    T, columns = np.eye(4), []
    for S, t in zip(screws(h, b), q, strict=True):
        columns.append(adjoint(T) @ S)
        T = T @ exp6(S, t)
    return np.column_stack(columns)[[3, 4, 5, 0, 1, 2]]


# %% space_jacobian: wrong-kind
# also lever-arm: the arms reach to the tool, not the origin
def space_jacobian(q, h, b, c):
    T, columns = np.eye(4), []
    for S, t in zip(screws(h, b), q, strict=True):
        columns.append(adjoint(T) @ S)
        T = T @ exp6(S, t)
    J = np.column_stack(columns)
    J[3:] -= skew(fk(q, h, b, c)[:3, 3]) @ J[:3]
    return J


# %% body_jacobian: space-body-swapped
# also wrong-kind: it is the space Jacobian
# also wrong-frame: it is in base axes
def body_jacobian(q, h, b, c):
    return space_jacobian(q, h, b, c)


# %% body_jacobian: inverse-pose
# also space-body-swapped: the adjoint maps body to space
def body_jacobian(q, h, b, c):
    T = fk(q, h, b, c)
    return adjoint(T) @ space_jacobian(q, h, b, c)


# %% body_jacobian: translation-not-rotated
def body_jacobian(q, h, b, c):
    T = fk(q, h, b, c)
    inverse = np.eye(4)
    inverse[:3, :3] = T[:3, :3].T
    inverse[:3, 3] = -T[:3, 3]
    return adjoint(inverse) @ space_jacobian(q, h, b, c)


# %% body_jacobian: twist-order, transposed
def body_jacobian(q, h, b, c):
    J = adjoint(np.linalg.inv(fk(q, h, b, c))) @ space_jacobian(q, h, b, c)
    return np.hstack([J[3:].T, J[:3].T])


# %% torques: wrench-frame
# also space-body-swapped: it uses the space Jacobian
# also wrong-kind: it uses the space Jacobian
def torques(q, wrench, h, b, c):
    return space_jacobian(q, h, b, c).T @ wrench


# %% torques: wrench-order, negated
# also twist-order: swapping the rows of J gives the same
def torques(q, wrench, h, b, c):
    return -body_jacobian(q, h, b, c).T @ np.r_[wrench[3:], wrench[:3]]


# %% torques: moment-dropped
def torques(q, wrench, h, b, c):
    return body_jacobian(q, h, b, c)[3:].T @ wrench[3:]


# %% torques: wrench-order, moment-dropped
def torques(q, wrench, h, b, c):
    force = wrench[:3]
    return body_jacobian(q, h, b, c)[3:].T @ force


# %% fk: none
def exp6(S, t):
    W, T = skew(S[:3]), np.eye(4)
    T[:3, :3] += np.sin(t) * W + (1 - np.cos(t)) * W @ W
    T[:3, 3] = (np.eye(3) * t + (1 - np.cos(t)) * W + (t - np.cos(t)) * W @ W) @ S[3:]
    return T


# %% fk: none
def fk(q, h, b, c):
    T = np.eye(4)
    T[:3, 3] = [b * q[0] + c * q[3], b + c + q[2], h + b * q[1]]
    return T


# %% space_jacobian: none
def space_jacobian(q, h, b, c):
    return screws(h, b).T * np.cos(q) + c * np.sin(q)


# %% body_jacobian: none
def body_jacobian(q, h, b, c):
    return np.tanh(space_jacobian(q, h, b, c)) * (c + q[2])


# %% torques: none
def torques(q, wrench, h, b, c):
    return np.linalg.norm(body_jacobian(q, h, b, c), axis=0) * wrench[:4]


# %% fk: right
def fk(q, h, b, c):
    M = np.eye(4)
    M[1, 3], M[2, 3] = b + c, h
    B = screws(h, b) @ adjoint(np.linalg.inv(M)).T
    return np.linalg.multi_dot([M] + [exp6(B[i], q[i]) for i in range(4)]).tolist()


# %% space_jacobian: right
def space_jacobian(q, h, b, c):
    T, columns = np.eye(4), []
    for S, t in zip(screws(h, b), q, strict=True):
        T = T @ exp6(S, t)
        columns.append(adjoint(T) @ S)
    return np.column_stack(columns)


# %% torques: right
def torques(q, wrench, h, b, c):
    Fs = adjoint(np.linalg.inv(fk(q, h, b, c))).T @ wrench
    return space_jacobian(q, h, b, c).T @ Fs.reshape(6, 1)
