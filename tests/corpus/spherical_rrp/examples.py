# ruff: noqa: F811
import numpy as np


def trig(q):
    return np.cos(q[0]), np.sin(q[0]), np.cos(q[1]), np.sin(q[1])


def fk(q, h):
    c1, s1, c2, s2 = trig(q)
    return np.array([c1 * c2 * q[2], s1 * c2 * q[2], h + s2 * q[2]])


def linear(q):
    c1, s1, c2, s2 = trig(q)
    r = q[2]
    return np.array(
        [
            [-s1 * c2 * r, -c1 * s2 * r, c1 * c2],
            [c1 * c2 * r, -s1 * s2 * r, s1 * c2],
            [0, c2 * r, s2],
        ]
    )


def angular(q):
    return np.array([[0, np.sin(q[0]), 0], [0, -np.cos(q[0]), 0], [1, 0, 0]])


def tool_rotation(q):
    c1, s1, c2, s2 = trig(q)
    return np.array([[s1, c1 * s2, c1 * c2], [-c1, s1 * s2, s1 * c2], [0, -c2, s2]])


def jacobian(q, h):
    return np.vstack([linear(q), angular(q)])


def jacobian_tool(q, h):
    return np.diag([-np.cos(q[1]) * q[2], -q[2], 1])


def is_singular(q, h):
    return abs(q[2]) < 1e-9 or abs(np.cos(q[1])) < 1e-9


def torques(q, F, h):
    return jacobian_tool(q, h).T @ F


# %% fk: sin-cos-swapped
# also wrong-angle: joint 2's zero is a quarter turn off, with its axis reversed
# also wrong-axis: joint 2's axis is reversed, with its zero a quarter turn off
def fk(q, h):
    phi, theta, r = q
    return [r * np.sin(theta) * np.cos(phi), r * np.sin(theta) * np.sin(phi), h + r * np.cos(theta)]


# %% fk: joint-sign
# also wrong-axis: joint 2's axis is reversed
def fk(q, h):
    c1, s1, c2, s2 = trig(q)
    Rz = np.array([[c1, -s1, 0], [s1, c1, 0], [0, 0, 1]])
    Ry = np.array([[c2, 0, s2], [0, 1, 0], [-s2, 0, c2]])
    return Rz @ Ry @ [q[2], 0, 0] + [0, 0, h]


# %% fk: link-missing
# also ignores-argument: h is never read
# also wrong-length: h acts as 0
# also base-misplaced: leaving out h lowers the base by h
def fk(q, h):
    c1, s1, c2, s2 = trig(q)
    return q[2] * np.array([c1 * c2, s1 * c2, s2])


# %% fk: parameter-fixed
# also ignores-argument: h is never read
# also wrong-length: h acts as 0.5
# also base-misplaced: 0.5 for h moves the base along z
def fk(q, h):
    c1, s1, c2, s2 = trig(q)
    return [c1 * c2 * q[2], s1 * c2 * q[2], 0.5 + s2 * q[2]]


# %% fk: joint-swapped
def fk(q, h):
    elevation, azimuth, r = q
    flat = r * np.cos(elevation)
    return [flat * np.cos(azimuth), flat * np.sin(azimuth), h + r * np.sin(elevation)]


# %% fk: joint-swapped
def fk(q, h):
    c1, s1, c2, _ = trig(q)
    return [c1 * c2 * q[2], s1 * c2 * q[2], h + s1 * q[2]]


# %% fk: sin-cos-swapped, link-missing
# also wrong-angle: joint 2's zero is a quarter turn off, with its axis reversed
# also wrong-axis: joint 2's axis is reversed, with its zero a quarter turn off
# also wrong-length: h acts as 0
# also base-misplaced: leaving out h lowers the base by h
def fk(q, h):
    c1, s1, c2, s2 = trig(q)
    return [q[2] * s2 * c1, q[2] * s2 * s1, q[2] * c2]


# %% fk: scale
def fk(q, h):
    c1, s1, c2, s2 = trig(q)
    r, height = 100 * q[2], 100 * h  # in cm
    return [c1 * c2 * r, s1 * c2 * r, height + s2 * r]


# %% jacobian: twist-order
def jacobian(q, h):
    return np.concatenate((angular(q), linear(q)))


# %% jacobian: prismatic-as-revolute
def jacobian(q, h):
    c1, s1, c2, s2 = trig(q)
    axes = np.array([[0, 0, 1], [s1, -c1, 0], [c1 * c2, s1 * c2, s2]])
    r = fk(q, h) - [0, 0, h]
    return np.array([[*np.cross(z, r), *z] for z in axes]).T


# %% jacobian: prismatic-as-revolute
def jacobian(q, h):
    c1, s1, c2, s2 = trig(q)
    return np.vstack([linear(q), [[0, s1, c1 * c2], [0, -c1, s1 * c2], [1, 0, s2]]])


# %% jacobian: axis-not-rotated
def jacobian(q, h):
    return np.vstack([linear(q), [[0, 0, 0], [0, -1, 0], [1, 0, 0]]])


# %% jacobian: axis-not-rotated
def jacobian(q, h):
    r = fk(q, h) - [0, 0, h]
    J = np.zeros((6, 3))
    for i, z in enumerate([[0, 0, 1], [0, -1, 0]]):
        J[:3, i], J[3:, i] = np.cross(z, r), z
    J[:3, 2] = [1, 0, 0]
    return J


# %% jacobian: lever-arm
# also frame-off-by-one: column 2 takes its origin from joint 1's frame
def jacobian(q, h):
    c1, s1, c2, s2 = trig(q)
    p, z1, z2 = fk(q, h), [0, 0, 1], [s1, -c1, 0]
    Jv = np.column_stack([np.cross(z1, p), np.cross(z2, p), [c1 * c2, s1 * c2, s2]])
    return np.vstack([Jv, angular(q)])


# %% jacobian: twist-order, cross-order
# also joint-sign: the right formula at -q3 negates just the two cross products
def jacobian(q, h):
    c1, s1, c2, s2 = trig(q)
    r, z1, z2 = fk(q, h) - [0, 0, h], [0, 0, 1], [s1, -c1, 0]
    Jv = np.column_stack([np.cross(r, z1), np.cross(r, z2), [c1 * c2, s1 * c2, s2]])
    return np.vstack([angular(q), Jv])


# %% jacobian: entry-sign
# also joint-sign: joint 2's axis is reversed in the angular rows
def jacobian(q, h):
    c1, s1, _, _ = trig(q)
    return np.vstack([linear(q), [[0, -s1, 0], [0, c1, 0], [1, 0, 0]]])


# %% jacobian_tool: wrong-frame
def jacobian_tool(q, h):
    return jacobian(q, h)[:3]


# %% jacobian_tool: rotation-transposed
def jacobian_tool(q, h):
    return tool_rotation(q) @ linear(q)


# %% jacobian_tool: elementwise-product
def jacobian_tool(q, h):
    return tool_rotation(q).T * linear(q)


# %% jacobian_tool: sin-cos-swapped
# also joint-offset: sin q2 is cos q2 a quarter turn later, and q2 is in no other entry
# also wrong-angle: joint 2's zero a quarter turn off gives the same numbers
def jacobian_tool(q, h):
    return [[-q[2] * np.sin(q[1]), 0, 0], [0, -q[2], 0], [0, 0, 1]]


# %% is_singular: family-missed
# also degrees-input: read as degrees, q2 never reaches 90, so only q3 = 0 is found
# also special-case: it is wrong only where q2 is a quarter turn, either way
def is_singular(q, h):
    return np.isclose(q[2], 0)


# %% is_singular: family-missed
# also special-case: it is wrong only where q3 is zero
def is_singular(q, h):
    return abs(np.cos(q[1])) < 1e-8


# %% is_singular: family-missed
# also special-case: it is wrong only where q2 is -π/2
def is_singular(q, h):
    return abs(q[2]) < 1e-9 or abs(q[1] - np.pi / 2) < 1e-9


# %% is_singular: family-missed, inverted-flag
# also degrees-input: read as degrees, q2 never reaches 90, so only q3 = 0 is found
def is_singular(q, h):
    return abs(q[2]) > 1e-9


# %% torques: wrench-frame
# also wrong-frame: the Jacobian is in base axes
def torques(q, F, h):
    return linear(q).T @ F


# %% torques: wrench-frame, no-transpose
# also wrong-frame: the Jacobian is in base axes
def torques(q, F, h):
    return jacobian(q, h)[0:3, :] @ F


# %% torques: wrench-frame, no-transpose, negated
# also wrong-frame: the Jacobian is in base axes
def torques(q, F, h):
    return -np.dot(linear(q), F)


# %% torques: rotation-transposed
# also wrench-frame: the force does not end up in the Jacobian's axes
def torques(q, F, h):
    in_base = tool_rotation(q).T @ F
    return linear(q).T @ in_base


# %% fk: none
def fk(q, h):
    c1, s1, _, s2 = trig(q)
    return [q[2] * c1, q[2] * s1, h + q[2] * s2]


# %% fk: none
def fk(q, h):
    c1, s1, c2, _ = trig(q)
    return [q[2] * c1 * c2, q[2] * s1 * c2, h + q[2] * np.tan(q[1])]


# %% jacobian: none
def jacobian(q, h):
    return np.vstack([linear(q), np.zeros((3, 3))])  # angular part still to do


# %% jacobian_tool: none
def jacobian_tool(q, h):
    return linear(q).T @ linear(q)


# %% is_singular: none
def is_singular(q, h):
    return q[0] * q[1] > q[2]


# %% fk: right
def fk(q, h):
    polar = 3.14159265 / 2 - q[1]
    return [
        q[2] * np.sin(polar) * np.cos(q[0]),
        q[2] * np.sin(polar) * np.sin(q[0]),
        h + q[2] * np.cos(polar),
    ]


# %% jacobian: right
def jacobian(q, h):
    return np.float32(np.r_[linear(q), angular(q)])


# %% jacobian_tool: right
def jacobian_tool(q, h):
    return np.around(np.linalg.inv(tool_rotation(q)) @ linear(q), 10)


# %% is_singular: right
def is_singular(q, h):
    return np.linalg.matrix_rank(linear(q), tol=1e-8) < 3


# %% is_singular: right
def is_singular(q, h):
    return abs(q[2] ** 2 * np.cos(q[1])) < 1e-6


# %% torques: right
def torques(q, F, h):
    return (linear(q).T @ tool_rotation(q) @ F).reshape(3, 1)
