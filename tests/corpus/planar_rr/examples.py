# ruff: noqa: E402, F811
import math

import numpy as np
from numpy import cos, sin


def fk(q, l1, l2):
    return np.array(
        [l1 * cos(q[0]) + l2 * cos(q[0] + q[1]), l1 * sin(q[0]) + l2 * sin(q[0] + q[1])]
    )


def jacobian(q, l1, l2):
    s1, c1 = sin(q[0]), cos(q[0])
    s12, c12 = sin(q[0] + q[1]), cos(q[0] + q[1])
    return np.array([[-l1 * s1 - l2 * s12, -l2 * s12], [l1 * c1 + l2 * c12, l2 * c12]])


def is_singular(q, l1, l2):
    return abs(np.linalg.det(jacobian(q, l1, l2))) < 1e-3


def torques(q, F, l1, l2):
    return jacobian(q, l1, l2).T @ F


def manipulability(q, l1, l2):
    return abs(l1 * l2 * sin(q[1]))


def isotropy(q, l1, l2):
    return np.linalg.cond(jacobian(q, l1, l2)) ** 2


def joint_rates(q, v, l1, l2):
    return np.linalg.solve(jacobian(q, l1, l2), v)


def ik(target, l1, l2):
    x, y = target
    c2 = (x * x + y * y - l1 * l1 - l2 * l2) / (2 * l1 * l2)
    if abs(c2) > 1:
        return []
    bends = [math.acos(c2), -math.acos(c2)]
    return [[math.atan2(y, x) - math.atan2(l2 * sin(b), l1 + l2 * c2), b] for b in bends]


def tip_force(q, tau, l1, l2):
    return np.linalg.solve(jacobian(q, l1, l2).T, tau)


def gravity(q, l1, l2):
    t2 = 1.5 * 9.81 * l2 / 2 * cos(q[0] + q[1])
    return [(2.0 * l1 / 2 + 1.5 * l1) * 9.81 * cos(q[0]) + t2, t2]


def follow(q, v, dt, l1, l2):
    for _ in range(5):
        q = q + dt * np.linalg.solve(jacobian(q, l1, l2), v)
    return q


# %% fk: degrees-input
def fk(q, l1, l2):
    t1, t2 = math.radians(q[0]), math.radians(q[1])
    return [l1 * math.cos(t1) + l2 * math.cos(t1 + t2), l1 * math.sin(t1) + l2 * math.sin(t1 + t2)]


# %% fk: degrees-conversion
def fk(q, l1, l2):
    a, b = np.degrees(q)
    return l1 * cos(a) + l2 * cos(a + b), l1 * sin(a) + l2 * sin(a + b)


# %% fk: absolute-angles
def fk(q, l1, l2):
    x = l1 * cos(q[0]) + l2 * cos(q[1])
    y = l1 * sin(q[0]) + l2 * sin(q[1])
    return np.array([x, y])


# %% fk: sin-cos-swapped
# also wrong-angle: joint 1's zero is moved, with both joints reversed
# also wrong-axis: both joints are reversed, with joint 1's zero moved
# also base-misplaced: a base turned over about the line x = y gives the same numbers
def fk(q, l1, l2):
    q1, q2 = q
    return np.array([l1 * sin(q1) + l2 * sin(q1 + q2), l1 * cos(q1) + l2 * cos(q1 + q2)])


# %% fk: joint-sign
# also wrong-axis: joint 2's axis is reversed
def fk(q, l1, l2):
    tip = l1 * np.exp(1j * q[0]) + l2 * np.exp(1j * (q[0] - q[1]))
    return [tip.real, tip.imag]


# %% fk: parameter-fixed
# also ignores-argument: l1 and l2 are overwritten before they are read
# also wrong-length: l1 acts as 1.0, and l2 as 0.5
def fk(q, l1, l2):
    l1, l2 = 1.0, 0.5
    return [l1 * cos(q[0]) + l2 * cos(q[0] + q[1]), l1 * sin(q[0]) + l2 * sin(q[0] + q[1])]


# %% fk: parameter-swapped
def fk(q, l1, l2):
    x = l1 * cos(q[0]) + l2 * cos(q[0] + q[1])
    y = l1 * sin(q[0]) + l1 * sin(q[0] + q[1])
    return x, y


# %% fk: rounded
def fk(q, l1, l2):
    x = l1 * cos(q[0]) + l2 * cos(q[0] + q[1])
    y = l1 * sin(q[0]) + l2 * sin(q[0] + q[1])
    return round(x, 2), round(y, 2)


# %% fk: prints-not-returns
def fk(q, l1, l2):
    x = l1 * cos(q[0]) + l2 * cos(q[0] + q[1])
    y = l1 * sin(q[0]) + l2 * sin(q[0] + q[1])
    print("x =", x, "y =", y)


# %% fk: ignores-argument
theta = [0.3, 0.8]


def fk(q, l1, l2):
    a, b = theta
    return np.array([l1 * cos(a) + l2 * cos(a + b), l1 * sin(a) + l2 * sin(a + b)])


# %% fk: degrees-input, absolute-angles
def fk(q, l1, l2):
    a = q * np.pi / 180
    return np.array([l1 * cos(a[0]) + l2 * cos(a[1]), l1 * sin(a[0]) + l2 * sin(a[1])])


# %% fk: scale, absolute-angles
# also wrong-length: both lengths act 1000 times as long
def fk(q, l1, l2):
    a1, a2 = l1 * 1000, l2 * 1000
    return [a1 * cos(q[0]) + a2 * cos(q[1]), a1 * sin(q[0]) + a2 * sin(q[1])]


# %% fk: absolute-angles
# also joint-swapped: the one term reads q2 where q1 + q2 belongs
def fk(q, l1, l2):
    return [l1 * cos(q[0]) + l2 * cos(q[0] + q[1]), l1 * sin(q[0]) + l2 * sin(q[1])]


# %% jacobian: transposed
def jacobian(q, l1, l2):
    a, b = q[0], q[0] + q[1]
    d_q1 = [-l1 * sin(a) - l2 * sin(b), l1 * cos(a) + l2 * cos(b)]
    d_q2 = [-l2 * sin(b), l2 * cos(b)]
    return np.array([d_q1, d_q2])


# %% jacobian: entry-sign
# also link-sign: l2 reversed in that entry gives the same numbers
def jacobian(q, l1, l2):
    a, b = q[0], q[0] + q[1]
    return [[-l1 * sin(a) - l2 * sin(b), l2 * sin(b)], [l1 * cos(a) + l2 * cos(b), l2 * cos(b)]]


# %% jacobian: entry-sign
# also joint-sign: the right formula at -q negates the sines alone, with the same numbers
# also wrong-angle: joint 1's zero is moved, with both joints reversed
# also wrong-axis: both joints are reversed, with joint 1's zero moved
# also base-misplaced: a base turned over about y negates the row vx alone
def jacobian(q, l1, l2):
    a, b = q[0], q[0] + q[1]
    return [[l1 * sin(a) + l2 * sin(b), l2 * sin(b)], [l1 * cos(a) + l2 * cos(b), l2 * cos(b)]]


# %% jacobian: cross-order
# also joint-offset: a half turn of q1 negates both links, with the same numbers
# also negated: every column is a cross product, so the whole matrix changes sign
# also wrong-angle: joint 1's zero a half turn off gives the same change of sign
# also base-misplaced: a base turned by a half turn gives the same change of sign
def jacobian(q, l1, l2):
    tip = np.append(fk(q, l1, l2), 0)
    elbow = np.array([l1 * cos(q[0]), l1 * sin(q[0]), 0])
    z = [0, 0, 1]
    return np.column_stack([np.cross(tip, z), np.cross(tip - elbow, z)])[:2]


# %% jacobian: lever-arm
# also link-missing: column 1 lacks the l2 terms
def jacobian(q, l1, l2):
    a, b = q[0], q[0] + q[1]
    link1, link2 = l1 * np.array([cos(a), sin(a)]), l2 * np.array([cos(b), sin(b)])
    return np.array([[-link1[1], -link2[1]], [link1[0], link2[0]]])


# %% jacobian: follows-from
# also absolute-angles: the mistake in fk that it inherits
def fk(q, l1, l2):
    return np.array([l1 * cos(q[0]) + l2 * cos(q[1]), l1 * sin(q[0]) + l2 * sin(q[1])])


def jacobian(q, l1, l2):
    return np.array([[-l1 * sin(q[0]), -l2 * sin(q[1])], [l1 * cos(q[0]), l2 * cos(q[1])]])


# %% jacobian: transposed, degrees-input
def jacobian(q, l1, l2):
    a, b = np.cumsum(np.deg2rad(q))
    J = np.zeros((2, 2))
    J[0] = -l1 * sin(a) - l2 * sin(b), l1 * cos(a) + l2 * cos(b)
    J[1] = -l2 * sin(b), l2 * cos(b)
    return J


# %% jacobian: wrong-frame
# also wrong-kind: in tool axes it is the linear part of the body Jacobian
def jacobian(q, l1, l2):
    return np.array([[l1 * sin(q[1]), 0], [l1 * cos(q[1]) + l2, l2]])


# %% is_singular: det-no-abs
def is_singular(q, l1, l2):
    return np.linalg.det(jacobian(q, l1, l2)) < 0.001


# %% is_singular: threshold
def is_singular(q, l1, l2):
    return abs(l1 * l2 * sin(q[1])) < 1e-6


# %% is_singular: threshold
def is_singular(q, l1, l2):
    det = np.linalg.det(jacobian(q, l1, l2))
    return -0.01 < det < 0.01


# %% is_singular: inverted-flag
def is_singular(q, l1, l2):
    return abs(np.linalg.det(jacobian(q, l1, l2))) > 1e-3


# %% is_singular: det-no-abs, inverted-flag
def is_singular(q, l1, l2):
    return 1 if l1 * l2 * sin(q[1]) >= 1e-3 else 0


# %% is_singular: threshold
def is_singular(q, l1, l2):
    return np.linalg.det(jacobian(q, l1, l2)) == 0


# %% torques: no-transpose
def torques(q, F, l1, l2):
    return np.dot(jacobian(q, l1, l2), F)


# %% torques: negated
# also joint-offset: a half turn of q1 negates both links, with the same numbers
# also cross-order: F × r for r × F at both joints gives the same numbers
# also wrong-angle: joint 1's zero a half turn off gives the same change of sign
# also base-misplaced: a base turned by a half turn gives the same change of sign
def torques(q, F, l1, l2):
    return -jacobian(q, l1, l2).T @ F


# %% torques: inverse-for-transpose
def torques(q, F, l1, l2):
    return np.linalg.inv(jacobian(q, l1, l2)) @ F


# %% torques: no-transpose, negated
# also cross-order: a planar Jacobian with its cross products reversed is its negative
# also wrong-angle: joint 1's zero a half turn off gives the same change of sign
# also base-misplaced: a base turned by a half turn gives the same change of sign
def torques(q, F, l1, l2):
    reaction = -np.array(F)
    return jacobian(q, l1, l2) @ reaction


# %% torques: follows-from
# also entry-sign: the mistake in jacobian that it inherits
def jacobian(q, l1, l2):
    a, b = q[0], q[0] + q[1]
    return np.array(
        [[-l1 * sin(a) - l2 * sin(b), -l2 * sin(b)], [l1 * cos(a) + l2 * cos(b), -l2 * cos(b)]]
    )


# %% torques: elementwise-product
def torques(q, F, l1, l2):
    return jacobian(q, l1, l2).T * F


# %% manipulability: missing-sqrt
def manipulability(q, l1, l2):
    J = jacobian(q, l1, l2)
    return np.linalg.det(J @ J.T)


# %% manipulability: det-no-abs
def manipulability(q, l1, l2):
    return l1 * l2 * math.sin(q[1])


# %% manipulability: extra-sqrt
def manipulability(q, l1, l2):
    return np.sqrt(abs(np.linalg.det(jacobian(q, l1, l2))))


# %% isotropy: reciprocal
def isotropy(q, l1, l2):
    J = jacobian(q, l1, l2)
    w = np.linalg.eigvalsh(J @ J.T)
    return w[0] / w[1]


# %% isotropy: extra-sqrt
def isotropy(q, l1, l2):
    s = np.linalg.svd(jacobian(q, l1, l2), compute_uv=False)
    return s.max() / s.min()


# %% isotropy: reciprocal, extra-sqrt
def isotropy(q, l1, l2):
    J = jacobian(q, l1, l2)
    w = np.linalg.eigvalsh(J @ J.T)
    return math.sqrt(min(w) / max(w))


# %% joint_rates: transpose-for-inverse
def joint_rates(q, v, l1, l2):
    return jacobian(q, l1, l2).T @ v


# %% joint_rates: degrees-output
# also scale: the factor is 180/π
def joint_rates(q, v, l1, l2):
    return np.rad2deg(np.linalg.inv(jacobian(q, l1, l2)) @ v)


# %% ik: branch-missed
def ik(target, l1, l2):
    x, y = target
    D = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    if abs(D) > 1:
        return []
    q2 = np.arccos(D)
    return [[np.arctan2(y, x) - np.arctan2(l2 * sin(q2), l1 + l2 * cos(q2)), q2]]


# %% ik: quadrant
def ik(target, l1, l2):
    x, y = target
    D = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    if abs(D) > 1:
        return []
    bends = (math.acos(D), -math.acos(D))
    return [(math.atan(y / x) - math.atan(l2 * sin(b) / (l1 + l2 * D)), b) for b in bends]


# %% ik: degrees-output
def ik(target, l1, l2):
    x, y = target
    D = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    out = []
    if abs(D) <= 1:
        for q2 in (math.acos(D), -math.acos(D)):
            q1 = math.atan2(y, x) - math.atan2(l2 * sin(q2), l1 + l2 * D)
            out.append([math.degrees(q1), math.degrees(q2)])
    return out


# %% tip_force: no-transpose
# also transposed: the Jacobian is used transposed
def tip_force(q, tau, l1, l2):
    return np.linalg.inv(jacobian(q, l1, l2)) @ tau


# %% gravity: mass-misplaced
# also wrong-length: each mass's offset from the end of its link acts as 0
def gravity(q, l1, l2):
    g = 9.81
    t2 = 1.5 * g * l2 * cos(q[0] + q[1])
    return [(2.0 + 1.5) * g * l1 * cos(q[0]) + t2, t2]


# %% gravity: negated
# also joint-offset: a half turn of q1 negates both links, with the same numbers
# also joint-sign: cos is even, so reversing both joints only negates the torques
# also cross-order: weight × arm for arm × weight gives the same numbers
# also wrong-angle: joint 1's zero a half turn off gives the same change of sign
# also base-misplaced: a base turned by a half turn gives the same change of sign
def gravity(q, l1, l2):
    g = -9.81
    x1, xe = l1 / 2 * cos(q[0]), l1 * cos(q[0])
    x2 = xe + l2 / 2 * cos(q[0] + q[1])
    return np.array([2.0 * g * x1 + 1.5 * g * x2, 1.5 * g * (x2 - xe)])


# %% follow: stale-jacobian
def follow(q, v, dt, l1, l2):
    J_inv = np.linalg.inv(jacobian(q, l1, l2))
    for _ in range(5):
        q += J_inv @ v * dt
    return q


# %% follow: transpose-for-inverse
def follow(q, v, dt, l1, l2):
    for _ in range(5):
        q = q + jacobian(q, l1, l2).T @ v * dt
    return q


# %% fk: none
def fk(q, l1, l2):
    x = l1 * cos(q[0]) + l2 * (cos(q[0]) + cos(q[1]))
    y = l1 * sin(q[0]) + l2 * (sin(q[0]) + sin(q[1]))
    return x, y


# %% fk: none
def fk(q, l1, l2):
    return [
        l1 * cos(q[0]) + l2 * cos(q[0]) * cos(q[1]),
        l1 * sin(q[0]) + l2 * sin(q[0]) * sin(q[1]),
    ]


# %% fk: none
def fk(q, l1, l2):
    r = math.hypot(l1, l2)
    return [r * cos(q[0] + q[1] / 2), r * sin(q[0] + q[1] / 2)]


# %% jacobian: none
def jacobian(q, l1, l2):
    a, b = q[0], q[0] + q[1]
    return [
        [-l1 * q[0] * sin(a) - l2 * b * sin(b), -l2 * b * sin(b)],
        [l1 * q[0] * cos(a) + l2 * b * cos(b), l2 * b * cos(b)],
    ]


# %% jacobian: none
def jacobian(q, l1, l2):
    return np.column_stack([fk(q + e, l1, l2) - fk(q, l1, l2) for e in np.eye(2)])


# %% manipulability: none
def manipulability(q, l1, l2):
    J = jacobian(q, l1, l2)
    return np.sqrt(np.trace(J @ J.T))


# %% isotropy: none
def isotropy(q, l1, l2):
    J = jacobian(q, l1, l2)
    w = np.linalg.eigvalsh(J @ J.T)
    return w[1] - w[0]


# %% torques: none
def torques(q, F, l1, l2):
    return np.linalg.norm(F) * np.array([l1 + l2 * cos(q[1]), l2])


# %% joint_rates: none
def joint_rates(q, v, l1, l2):
    (a, b), (c, d) = jacobian(q, l1, l2)
    return np.array([[d, -b], [-c, a]]) @ v / (a * d + b * c)


# %% is_singular: none
def is_singular(q, l1, l2):
    return np.linalg.norm(fk(q, l1, l2)) > l1


# %% fk: right
def fk(q, l1, l2):
    tip = np.exp(1j * q[0]) * (l1 + l2 * np.exp(1j * q[1]))
    print("tip:", tip)
    return tip.real, tip.imag


# %% fk: right
def fk(q, l1, l2):
    a, b = (angle * 180 / 3.14159265 for angle in (q[0], q[0] + q[1]))
    a, b = math.radians(a), math.radians(b)
    return [[l1 * cos(a) + l2 * cos(b)], [l1 * sin(a) + l2 * sin(b)]]


# %% jacobian: right
import sympy as sp

A, B, L1, L2 = sp.symbols("a b l1 l2")
TIP = sp.Matrix([L1 * sp.cos(A) + L2 * sp.cos(A + B), L1 * sp.sin(A) + L2 * sp.sin(A + B)])
SYMBOLIC = TIP.jacobian([A, B])


def jacobian(q, l1, l2):
    return SYMBOLIC.subs({A: q[0], B: q[1], L1: l1, L2: l2})


# %% jacobian: right
def jacobian(q, l1, l2, h=1e-5):
    return np.column_stack([(fk(q + h * e, l1, l2) - fk(q, l1, l2)) / h for e in np.eye(2)])


# %% is_singular: right
def is_singular(q, l1, l2):
    return 1 if math.fabs(l1 * l2 * math.sin(q[1])) <= 0.001 else 0


# %% is_singular: right
def is_singular(q, l1, l2):
    J = np.column_stack([(fk(q + e, l1, l2) - fk(q, l1, l2)) / 1e-6 for e in 1e-6 * np.eye(2)])
    return np.abs(np.linalg.det(J)) < 1e-3


# %% torques: right
def torques(q, F, l1, l2):
    return np.matrix(jacobian(q, l1, l2)).T * np.matrix(F).T


# %% manipulability: right
def manipulability(q, l1, l2):
    J = jacobian(q, l1, l2).astype(np.float32)
    return np.sqrt(np.linalg.det(J @ J.T))


# %% isotropy: right
def isotropy(q, l1, l2):
    J = jacobian(q, l1, l2)
    w, _ = np.linalg.eig(J @ J.T)
    return max(w) / min(w)


# %% joint_rates: right
def joint_rates(q, v, l1, l2):
    (a, b), (c, d) = np.round(jacobian(q, l1, l2), 10)
    return [(d * v[0] - b * v[1]) / (a * d - b * c), (a * v[1] - c * v[0]) / (a * d - b * c)]


# %% ik: right
def ik(target, l1, l2):
    r = np.linalg.norm(target)
    if not abs(l1 - l2) <= r <= l1 + l2:
        return []
    inner = math.acos((l1**2 + l2**2 - r**2) / (2 * l1 * l2))
    lift = math.acos((l1**2 + r**2 - l2**2) / (2 * l1 * r))
    aim = math.atan2(target[1], target[0]) % (2 * 3.14159265)
    return [(aim + lift, inner + 3.14159265), (aim - lift, 3.14159265 - inner)]


# %% ik: branch-missed, degrees-output
def ik(target, l1, l2):
    x, y = target
    D = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    if D * D > 1:
        return []
    q2 = math.atan2(-math.sqrt(1 - D * D), D)
    return np.degrees([[math.atan2(y, x) - math.atan2(l2 * sin(q2), l1 + l2 * D), q2]])


# %% gravity: mass-misplaced, absolute-angles
# also wrong-length: each mass's offset from the end of its link acts as 0
def gravity(q, l1, l2):
    t2 = 1.5 * 9.81 * l2 * cos(q[1])
    return [3.5 * 9.81 * l1 * cos(q[0]) + t2, t2]


# %% follow: stale-jacobian, transpose-for-inverse
def follow(q, v, dt, l1, l2):
    return q + 5 * dt * jacobian(q, l1, l2).T @ v


# %% jacobian: absolute-angles, entry-sign
# also joint-sign: the right formula at -q negates the sines alone, with the same numbers
# also wrong-angle: joint 1's zero is moved, with both joints reversed
# also wrong-axis: both joints are reversed, with joint 1's zero moved
# also base-misplaced: a base turned over about y negates the row vx alone
def jacobian(q, l1, l2):
    return [
        [l1 * sin(q[0]) + l2 * sin(q[1]), l2 * sin(q[1])],
        [l1 * cos(q[0]) + l2 * cos(q[1]), l2 * cos(q[1])],
    ]
