import numpy as np
from sympy import Matrix, cos, lambdify, sin, symbols

barrel = 0.33  # robot: zero:m
sideways = 0.08  # robot: m

yaw, pitch, slide, post = symbols("yaw pitch slide post")
R1 = Matrix([[cos(yaw), -sin(yaw), 0], [sin(yaw), cos(yaw), 0], [0, 0, 1]])
R2 = Matrix([[cos(pitch), 0, -sin(pitch)], [0, 1, 0], [sin(pitch), 0, cos(pitch)]])
point = Matrix([0, 0, post]) + R1 @ R2 @ Matrix([barrel + slide, sideways, 0])
Jv = Matrix.hstack(point.diff(yaw), point.diff(pitch), point.diff(slide))
evaluate = lambdify([yaw, pitch, slide, post], [point, Jv])


def tip(q, h):
    return evaluate(*q, h)[0].ravel()


def holding(q, wrench, h):
    J = evaluate(*q, h)[1]
    return J.T.dot(wrench)


def aim(target, h):
    flat = np.sqrt(target[0] ** 2 + target[1] ** 2 - sideways**2)
    rise = target[2] - h
    q1 = np.arctan2(target[1], target[0]) - np.arctan2(sideways, flat)
    distance = np.sqrt(flat**2 + rise**2)
    q2 = np.arcsin(rise / distance)
    return np.array([q1, q2, distance - barrel])
