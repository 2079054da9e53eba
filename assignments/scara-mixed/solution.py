import numpy as np


def jacobian(q, l0, l1, l2):
    upper = l1 * np.array([-np.sin(q[0]), np.cos(q[0]), 0])
    fore = l2 * np.array([-np.sin(q[0] + q[1]), np.cos(q[0] + q[1]), 0])
    up = np.array([0, 0, 1])
    linear = [np.cross(up, upper + fore), np.cross(up, fore), np.zeros(3), -up]
    angular = [up, up, up, np.zeros(3)]
    return np.hstack([linear, angular]).T
