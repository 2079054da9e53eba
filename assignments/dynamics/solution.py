import numpy as np
from numpy import cos, sin


def links(q, l2, l3):
    """For each link: its mass, and in base axes its inertia and the two Jacobians of its centre."""
    c1, s1 = cos(q[0]), sin(q[0])

    def raised(angle):
        c, s = cos(angle), sin(angle)
        return np.array([[c1 * c, -s1, -c1 * s], [s1 * c, c1, -s1 * s], [s, 0, c]])

    rotations = [raised(0), raised(q[1]), raised(q[1] + q[2])]
    shoulder = np.array([0, 0, 0.4])
    elbow = shoulder + l2 * rotations[1][:, 0]
    centres = [shoulder / 2, (shoulder + elbow) / 2, elbow + l3 / 2 * rotations[2][:, 0]]
    axes = np.array([[0, 0, 1], [s1, -c1, 0], [s1, -c1, 0]])
    moments = [[0.09, 0.09, 0.06], [0.02, l2**2 / 3, l2**2 / 3], [0.01, 0.05, 0.04]]
    for k, mass in enumerate([5, 4, 2.5]):
        carrying = axes * (np.arange(3) <= k)[:, None]
        linear = np.cross(carrying, centres[k] - [shoulder, shoulder, elbow])
        inertia = rotations[k] @ np.diag(moments[k]) @ rotations[k].T
        yield mass, inertia, linear.T, carrying.T


def mass_matrix(q, l2, l3):
    return sum(m * v.T @ v + w.T @ inertia @ w for m, inertia, v, w in links(q, l2, l3))


def kinetic_energy(q, qdot, l2, l3):
    return qdot @ mass_matrix(q, l2, l3) @ qdot / 2


def coriolis(q, qdot, l2, l3):
    step = 1e-5
    changes = [mass_matrix(q + h, l2, l3) - mass_matrix(q - h, l2, l3) for h in step * np.eye(3)]
    slopes = np.array(changes) @ qdot / (2 * step)  # row i is (∂M/∂qᵢ) q̇
    return qdot @ slopes - slopes @ qdot / 2


def gravity(q, l2, l3):
    return sum(9.81 * m * v[2] for m, _, v, _ in links(q, l2, l3))


def torques(q, qdot, qddot, l2, l3, weight=1):
    bias = coriolis(q, qdot, l2, l3) + weight * gravity(q, l2, l3)
    return mass_matrix(q, l2, l3) @ qddot + bias


def accelerations(q, qdot, applied, l2, l3, weight=1):
    spare = applied - coriolis(q, qdot, l2, l3) - weight * gravity(q, l2, l3)
    return np.linalg.solve(mass_matrix(q, l2, l3), spare)


def torques_on_the_moon(q, qdot, qddot, l2, l3):
    return torques(q, qdot, qddot, l2, l3, weight=1.62 / 9.81)


def accelerations_in_orbit(q, qdot, applied, l2, l3):
    return accelerations(q, qdot, applied, l2, l3, weight=0)
