import numpy as np
from scipy.linalg import expm


def hat(w):
    x, y, z = w
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])


def motion(screw, amount):
    bracket = np.zeros((4, 4))
    bracket[:3, :3] = hat(screw[:3])
    bracket[:3, 3] = screw[3:]
    return expm(bracket * amount)


def adjoint(T):
    Ad = np.zeros((6, 6))
    Ad[:3, :3] = T[:3, :3]
    Ad[3:, 3:] = T[:3, :3]
    Ad[3:, :3] = hat(T[:3, 3]) @ T[:3, :3]
    return Ad
