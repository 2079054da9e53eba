import numpy as np


def dh_matrix(theta, d, a, alpha):
    A = np.eye(4)
    A[0] = [np.cos(theta), -np.sin(theta) * np.cos(alpha), np.sin(theta) * np.sin(alpha), 0]
    A[1] = [np.sin(theta), np.cos(theta) * np.cos(alpha), -np.cos(theta) * np.sin(alpha), 0]
    A[2] = [0, np.sin(alpha), np.cos(alpha), d]
    A[0, 3] = a * np.cos(theta)
    A[1, 3] = a * np.sin(theta)
    return A


def chain(rows):
    frames = [np.eye(4)]
    for theta, d, a, alpha in rows:
        frames.append(frames[-1] @ dh_matrix(theta, d, a, np.radians(alpha)))
    return frames
