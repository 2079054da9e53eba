import numpy as np


def exponential(S, theta):
    w, v = S[0:3], S[3:6]
    g = np.identity(4)
    if np.linalg.norm(w) < 1e-9:
        g[0:3, 3] = v * theta
        return g
    w_hat = np.cross(np.identity(3), w)
    R = np.identity(3) + w_hat * np.sin(theta) + w_hat @ w_hat * (1 - np.cos(theta))
    g[0:3, 0:3] = R
    g[0:3, 3] = (np.identity(3) - R) @ np.cross(w, v)
    return g


def fk_space(q, screws, home):
    g = np.identity(4)
    for S, theta in zip(screws, q, strict=True):
        g = g.dot(exponential(S, theta))
    return g.dot(home)


def jacobian_space(q, screws, home):
    J = screws.T.copy()
    g = np.identity(4)
    for i in range(1, len(q)):
        g = g @ exponential(screws[i - 1], q[i - 1])
        w = g[0:3, 0:3] @ screws[i, 0:3]
        v = g[0:3, 0:3] @ screws[i, 3:6] + np.cross(g[0:3, 3], w)
        J[:, i] = np.hstack((w, v))
    return J
