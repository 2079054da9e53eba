"""Where a mechanism's joints go on the page: by their positions, or else by a graph layout."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from grader.figures.camera import PLAN, Camera
from grader.figures.canvas import Points, unit
from reference.arrays import Array
from reference.mobility import Mechanism

_BAR = 115.0  # the usual length of a link
_APART = 50.0  # the least distance between two joint symbols
_LARGEST = 560.0


@dataclass(frozen=True, eq=False)
class Layout:
    camera: Camera
    joints: Points
    members: dict[str, list[int]]  # the joints of each moving link

    def neighbours(self, joint: int) -> list[complex]:
        """The joints that share a moving link with this one."""
        shared = (others for others in self.members.values() if joint in others)
        return [complex(self.joints[k]) for others in shared for k in others if k != joint]


def lay_out(mechanism: Mechanism) -> Layout:
    joints = mechanism.joints
    members = {
        link: [k for k, joint in enumerate(joints) if link in joint.links]
        for link in mechanism.links[1:]
    }
    bars = _bars(members)
    if any(joint.at is None for joint in joints):
        grounded = [k for k, joint in enumerate(joints) if mechanism.ground in joint.links]
        return Layout(PLAN, _separated(_by_graph(len(joints), bars, grounded)), members)
    places = np.array([joint.at for joint in joints])
    camera = PLAN if mechanism.body_freedom == 3 else _clearest_camera(mechanism, places, members)
    return Layout(camera, _separated(_scaled(camera.points(places), bars)), members)


def _scaled(points: Points, bars: list[tuple[int, int]]) -> Points:
    extent = max(np.ptp(points.real), np.ptp(points.imag))
    if not extent:
        return points * 0
    lengths = [d for a, b in bars if (d := abs(points[a] - points[b])) > 1e-3 * extent] or [extent]
    wanted = max(1.2 * _BAR / float(np.median(lengths)), 0.7 * _BAR / min(lengths))
    return np.asarray((points - points.mean()) * min(wanted, _LARGEST / extent))


def _tangle(points: Points, bars: list[tuple[int, int]]) -> float:
    """Counts the bars that cross, and the joints that come near a bar that is not theirs."""
    if not bars:
        return 0.0
    first, second = np.array(bars).T
    start, run = points[first], points[second] - points[first] + 1e-9
    local = (points[:, None] - start) / run  # each joint, in the coordinates of each bar
    gaps = abs(local - np.clip(local.real, 0, 1)) * abs(run)
    gaps[first, np.arange(len(bars))] = gaps[second, np.arange(len(bars))] = math.inf
    straddles = local.imag[first] * local.imag[second] < -1e-9
    return float((straddles & straddles.T).sum() / 2 + 3 * np.clip(1 - gaps / 32, 0, 1).sum())


def _covered(points: Points, members: dict[str, list[int]]) -> int:
    """Counts the joints that lie on a plate to which they do not belong."""
    reach = (points[:, None] * np.exp(1j * np.linspace(0, math.tau, 16, endpoint=False))).real
    plates = (held for held in members.values() if len(held) > 2)
    return sum(int((reach < reach[held].max(0) + 34).all(1).sum()) - len(held) for held in plates)


def _bars(members: dict[str, list[int]]) -> list[tuple[int, int]]:
    return [pair for held in members.values() for pair in combinations(held, 2)]


def _clearest_camera(mechanism: Mechanism, places: Array, members: dict[str, list[int]]) -> Camera:
    bars = _bars(members)
    cameras = [Camera.at(*angles) for angles in product(range(-70, 290, 10), (24, 32, 16, 12))]
    spans = [places[a] - places[b] for a, b in bars if (places[a] != places[b]).any()]
    spans += [np.array(joint.axis) for joint in mechanism.joints if joint.axis]
    rods = _bars({link: held for link, held in members.items() if len(held) == 2})
    directions = np.array([span / np.linalg.norm(span) for span in spans]).reshape(-1, 3)
    costs = [
        _tangle(points := _scaled(camera.points(places), bars), rods)
        + 6 * _covered(points, members)
        + 3 * ((directions @ camera.toward) ** 4).sum()
        + 0.01 * rank
        for rank, camera in enumerate(cameras)
    ]
    return cameras[int(np.argmin(np.round(costs, 4)))]


def _by_graph(count: int, bars: list[tuple[int, int]], grounded: list[int]) -> Points:
    """Stress majorisation from several starts, turned so that the ground is at the bottom."""
    hops = np.where(np.eye(count), 0.0, count + 1.0)
    for a, b in bars:
        hops[a, b] = hops[b, a] = 1
    if len(grounded) == 2:
        a, b = grounded
        hops[a, b] = hops[b, a] = min(hops[a, b], 1.6)
    for k in range(count):
        hops = np.minimum(hops, hops[:, [k]] + hops[[k]])
    # Distances that grow more slowly than the hops bend a chain, so that its joints show.
    wanted = _BAR * np.minimum(hops, hops[hops <= count].max() + 1) ** 0.85
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    starts = np.outer(np.arange(1, 13), np.arange(1, count + 1) ** 2)
    points = _BAR * (np.sin(1.7 * starts) + 1j * np.cos(2.9 * starts))
    for _ in range(150 if count > 1 else 0):
        gaps = points[:, :, None] - points[:, None, :]
        pulls = points[:, None, :] + wanted * gaps / np.maximum(abs(gaps), 1e-9)
        points = (points + 3 * (weights * pulls).sum(axis=2) / weights.sum(axis=1)) / 4
    stress = (weights * (abs(points[:, :, None] - points[:, None, :]) - wanted) ** 2).sum((1, 2))
    costs = np.round(stress + [2 * _tangle(attempt, bars) for attempt in points], 2)
    best = points[np.argmin(costs)]
    best = best - best[grounded].mean()
    if len(grounded) == 2:
        best = best / unit(best[grounded[1]] - best[grounded[0]])
        return np.asarray(best.conj() if best.mean().imag > 0 else best)
    upward = -1j if len(grounded) > 1 else unit(1 - 0.9j)
    return np.asarray(best / unit(best.mean()) * upward)


def _separated(points: Points) -> Points:
    """Push apart joints whose symbols would overlap. Of two at one place, the later goes down."""
    points = points + 1e-3j * np.arange(len(points))
    for _ in range(60):
        gaps = points[:, None] - points
        shortfall = np.clip(_APART - abs(gaps), 0, None)
        points = points + 0.3 * (shortfall * gaps / np.maximum(abs(gaps), 1e-9)).sum(axis=1)
    return points
