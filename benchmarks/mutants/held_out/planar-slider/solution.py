import numpy as np


class Planar:
    structure = "RPRR"

    def __init__(self):
        self.base = np.array([0.25, 0.1])  # robot: m m
        self.lengths = [0.6, 0.0, 0.45, 0.2]  # robot: zero:m - m m
        self.zeros = np.radians([30, 0, 0, -45])  # robot: zero:deg deg zero:deg zero:deg

    def walk(self, q):
        points, headings = [self.base], []
        heading = 0.0
        for i, kind in enumerate(self.structure):
            length = self.lengths[i]
            heading += self.zeros[i]
            if kind == "R":
                heading += q[i]
            else:
                length += q[i]
            points.append(points[i] + length * np.array([np.cos(heading), np.sin(heading)]))
            headings.append(heading)
        return points, headings

    def jacobian(self, q):
        points, headings = self.walk(q)
        jac = np.zeros((3, 4))
        for i in range(4):
            arm = points[-1] - points[i]
            if self.structure[i] == "R":
                jac[:, i] = -arm[1], arm[0], 1
            else:
                jac[:2, i] = np.cos(headings[i]), np.sin(headings[i])
        return jac


robot = Planar()


def flange(q):
    points, headings = robot.walk(q)
    return np.append(points[-1], headings[-1])


def flange_matrix(q):
    x, y, phi = flange(q)
    return np.array([[np.cos(phi), -np.sin(phi), x], [np.sin(phi), np.cos(phi), y], [0, 0, 1]])


def flange_velocity(q, qdot):
    return robot.jacobian(q) @ qdot


def dexterity(q):
    jac = robot.jacobian(q)
    return np.linalg.det(jac @ jac.T) ** 0.5
