import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
from numpy import cos, sin


def vector(element, tag):
    return np.array(element.find(tag).get("xyz").split(), dtype=float)


# This file lists its joints from base to tip, and none of its origins is rotated.
ROBOT = ET.parse(Path(__file__).with_name("arm.urdf")).getroot()
*JOINTS, MOUNT = ROBOT.findall("joint")
OFFSETS = [vector(joint, "origin") for joint in JOINTS]
FLANGE = vector(MOUNT, "origin")
AXES = np.array([vector(joint, "axis") for joint in JOINTS])
SKEWS = [np.cross(np.eye(3), axis) for axis in AXES]
LOWER, UPPER = ([float(j.find("limit").get(end)) for j in JOINTS] for end in ("lower", "upper"))
CENTRES = [vector(body, "origin") for body in ROBOT.iter("inertial")]
MASSES = [float(mass.get("value")) for mass in ROBOT.iter("mass")]


def walk(q):
    """Each link's frame and each joint's axis, in the base frame."""
    pose, frames = np.eye(4), []
    for offset, k, angle in zip(OFFSETS, SKEWS, q, strict=True):
        step = np.eye(4)
        step[:3, :3] += sin(angle) * k + (1 - cos(angle)) * k @ k
        step[:3, 3] = offset
        pose = pose @ step
        frames.append(pose)
    frames = np.array(frames)
    return frames, np.einsum("nij,nj->ni", frames[:, :3, :3], AXES)


def pose_and_jacobian(q):
    frames, axes = walk(q)
    pose = frames[-1].copy()
    pose[:3, 3] += pose[:3, :3] @ FLANGE
    linear = np.cross(axes, pose[:3, 3] - frames[:, :3, 3])
    return pose, np.hstack([axes @ pose[:3, :3], linear @ pose[:3, :3]]).T


def fk(q):
    return pose_and_jacobian(q)[0]


def jacobian(q):
    return pose_and_jacobian(q)[1]


def gravity(q):
    frames, axes = walk(q)
    torques = np.zeros(7)
    for link, (frame, centre, mass) in enumerate(zip(frames, CENTRES, MASSES, strict=True), 1):
        levers = frame[:3] @ [*centre, 1] - frames[:link, :3, 3]
        torques[:link] += mass * 9.81 * np.cross(axes[:link], levers)[:, 2]
    return torques


def velocity_ellipsoid(q):
    directions, lengths, _ = np.linalg.svd(jacobian(q))
    return directions * lengths


def force_ellipsoid(q):
    directions, lengths, _ = np.linalg.svd(jacobian(q))
    return directions / lengths


def damped(j, velocity, damping):
    return j.T @ np.linalg.solve(j @ j.T + damping**2 * np.eye(6), velocity)


def damped_rates(q, velocity, damping):
    return damped(jacobian(q), velocity, damping)


def rates_with_preference(q, velocity, preferred):
    j = jacobian(q)
    return preferred + damped(j, velocity - j @ preferred, 0)


def jog(q, velocity, dt):
    for _ in range(3):
        q = q + dt * damped_rates(q, velocity, 0)
    return q


def ik(target):
    starts = np.random.default_rng(0).uniform(LOWER, UPPER, (200, 7))
    for q in starts:
        for _ in range(25):
            pose, j = pose_and_jacobian(q)
            gap = np.linalg.solve(pose, target)
            if np.abs(gap - np.eye(4)).max() < 1e-6:
                return q
            turn = (gap - gap.T)[[2, 0, 1], [1, 2, 0]] / 2
            error = np.concatenate([turn, gap[:3, 3]])
            q = np.clip(q + damped(j, error, 1e-3 + 0.2 * np.linalg.norm(error)), LOWER, UPPER)
    raise ValueError("the target seems to be out of reach")
