from math import atan2, cos, sin, sqrt

SIZES = {"column": 0.3, "side": 0.11, "stub": 0.19}  # robot: zero:m m zero:m


def position(q):
    theta, lift, slide = q
    out = slide + SIZES["stub"]
    x = SIZES["side"] * cos(theta) - out * sin(theta)
    y = SIZES["side"] * sin(theta) + out * cos(theta)
    z = SIZES["column"] + lift
    return x, y, z


def jacobian(q):
    x, y, _ = position(q)
    return [
        [-y, 0, -sin(q[0])],
        [x, 0, cos(q[0])],
        [0, 1, 0],
    ]


def ik(target):
    px, py, pz = target
    side = SIZES["side"]
    out = sqrt(px**2 + py**2 - side**2)
    theta = atan2(py, px) - atan2(out, side)
    lift = pz - SIZES["column"]
    return theta, lift, out - SIZES["stub"]
