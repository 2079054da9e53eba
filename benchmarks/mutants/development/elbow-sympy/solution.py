import numpy as np
import sympy as sp

d1, a1, a2, a3 = 0.35, 0.07, 0.44, 0.29  # robot: m m m m
t1, t2, t3 = sp.symbols("t1 t2 t3")

reach = a1 + a2 * sp.cos(t2) + a3 * sp.cos(t2 + t3)
height = d1 + a2 * sp.sin(t2) + a3 * sp.sin(t2 + t3)
p = sp.Matrix([reach * sp.cos(t1), reach * sp.sin(t1), height])
p_numeric = sp.lambdify((t1, t2, t3), p, "numpy")
J_numeric = sp.lambdify((t1, t2, t3), p.jacobian([t1, t2, t3]), "numpy")


def position(q):
    return np.array(p_numeric(q[0], q[1], q[2])).flatten()


def jacobian(q):
    return J_numeric(*q)


def ik(target):
    x, y, z = target
    q1 = np.arctan2(y, x)
    r = np.hypot(x, y) - a1
    s = z - d1
    if np.hypot(r, s) < abs(a2 - a3):
        q1 = q1 + np.pi
        r = -np.hypot(x, y) - a1
    D = (r**2 + s**2 - a2**2 - a3**2) / (2 * a2 * a3)
    q3 = -np.arccos(np.clip(D, -1, 1))
    q2 = np.arctan2(s, r) - np.arctan2(a3 * np.sin(q3), a2 + a3 * np.cos(q3))
    return np.array([q1, q2, q3])
