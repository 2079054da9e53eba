import numpy as np
from dh_tools import chain


def table(q):
    return [
        (q[0], 0.41, 0, -90),  # robot: m m deg
        (q[1], 0.154, 0, 90),  # robot: m m deg
        (0, q[2] + 0.25, 0, 0),  # robot: rad zero:m m deg
        (q[3], 0, 0, -90),  # robot: zero:m m deg
        (q[4], 0, 0, 90),  # robot: m m deg
        (q[5], 0.263, 0, 0),  # robot: m m deg
    ]


def fk(q):
    return chain(table(q))[6]


def tip(q):
    return fk(q)[0:3, 3]


def jacobian(q):
    frames = chain(table(q))
    end = frames[-1][:3, 3]
    columns = []
    for i in range(len(q)):
        axis = frames[i][:3, 2]
        if i == 2:
            column = np.concatenate([axis, np.zeros(3)])
        else:
            column = np.concatenate([np.cross(axis, end - frames[i][:3, 3]), axis])
        columns.append(column)
    return np.array(columns).T


def torques(q, wrench):
    J = jacobian(q)
    return np.dot(J.T, wrench)
