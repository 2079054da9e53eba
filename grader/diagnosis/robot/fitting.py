"""Least squares, and its sparse kinds. Nothing here knows of robots."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from grader.diagnosis.ranking import smallest
from grader.model.arrays import Array, Flags

Errors = Callable[[Array], Array]  # from values (rows, unknowns) to errors (rows, numbers)

_DIFFERENCE = 1e-6  # of each unknown's scale
_DAMPINGS = np.array([1e-9, 1e-4, 1e-2, 0.1, 1.0])  # tried side by side, as one batch
_BEAM = 60  # subsets that are extended by one more column
_LONGEST_TURN = 0.5  # radians in one step, beyond which a linear model says little


def linearised(errors: Errors, values: Array, scales: Array) -> tuple[Array, Array]:
    """The errors at `values`, and their slopes (numbers, unknowns) per scale of each unknown."""
    rows = errors(np.vstack([values, values + _DIFFERENCE * np.diag(scales)]))
    return rows[0], (rows[1:] - rows[0]).T / _DIFFERENCE


def least_squares(errors: Errors, values: Array, scales: Array, steps: int) -> tuple[Array, Array]:
    """Levenberg-Marquardt from `values`: the best values, and their errors."""
    for _ in range(steps):
        error, slopes = linearised(errors, values, scales)
        normal = slopes.T @ slopes
        damping = (_DAMPINGS * max(np.trace(normal) / len(normal), 1e-12))[:, None, None]
        moves = np.linalg.solve(normal + damping * np.eye(len(normal)), -slopes.T @ error[:, None])
        trials = values + moves[..., 0] * scales
        tried = errors(trials)
        best = int(np.square(tried).sum(axis=1).argmin())
        gain = 1 - np.square(tried[best]).sum() / max(np.square(error).sum(), 1e-300)
        if gain > 0:
            values, error = trials[best], tried[best]
        if gain < 0.02 or np.abs(error).max() < 1e-4:
            break
    return values, error


def thinned(errors: Errors, values: Array, scales: Array, rarities: Array, turns: Flags) -> Array:
    """Values with as few nonzero as will do, by sliding from an exact fit along its equals.

    Each step is least squares with the small unknowns weighted heavily (Chartrand and Yin 2008).
    """
    for softness in np.geomspace(0.5, 0.002, 14):
        error, slopes = linearised(errors, values, scales)
        now = goal = values / scales
        normal, pull = slopes.T @ slopes, slopes.T @ (slopes @ now - error)
        for _ in range(6):
            weights = 1e-7 * np.trace(normal) / len(now) * rarities**4 / (goal**2 + softness**2)
            goal = np.linalg.solve(normal + np.diag(softness * weights), pull)
        longest = np.abs(goal - now)[turns].max(initial=0)
        values = (now + (goal - now) * min(1.0, _LONGEST_TURN / max(longest, 1e-12))) * scales
    return values


def best_subsets(
    columns: Array, target: Array, rarities: Array, most: int
) -> Iterator[list[tuple[tuple[int, ...], float]]]:
    """For 1 to `most` columns: those that leave least of `target`, each with its sum of squares."""
    sizes = np.linalg.norm(columns, axis=0)
    units = columns / np.maximum(sizes, 1e-300)
    gram = units.T @ units
    # Of columns that are the same but for their size, the first is the commonest.
    repeats = np.triu(np.abs(gram) > 1 - 1e-9, 1).any(axis=0)
    usable = np.flatnonzero((sizes > 1e-6 * sizes.max()) & ~repeats)
    grams = gram[np.ix_(usable, usable)][None]
    overlaps, left = (units.T @ target)[usable][None], np.array([target @ target])
    subsets: list[tuple[int, ...]] = [()]
    noise = 1e-3 * len(target) + 1e-9 * left[0]  # fits this close are equally good
    for size in range(1, min(most, len(usable)) + 1):
        norms = np.einsum("bpp->bp", grams)
        after = np.maximum(left[:, None] - overlaps**2 / np.maximum(norms, 1e-9), 0)
        spent = np.array([rarities[list(subset)].sum() for subset in subsets])
        rank = np.log(after + noise) + spent[:, None] + rarities[usable]
        rank[norms < 1e-7] = np.inf
        chosen: dict[tuple[int, ...], tuple[int, int]] = {}
        for flat in smallest(rank.round(6), 6 * _BEAM):
            if len(chosen) == _BEAM:
                break
            parent, column = divmod(flat, len(usable))
            if math.isfinite(rank[parent, column]):
                subset = tuple(sorted((*subsets[parent], int(usable[column]))))
                chosen.setdefault(subset, (parent, column))
        if not chosen:
            return
        parents, picks = np.array(list(chosen.values())).T
        rows, pivots = grams[parents, picks], norms[parents, picks]
        subsets, left = list(chosen), after[parents, picks]
        yield list(zip(subsets, left.tolist(), strict=True))
        if size < most:  # the dearest step, and most callers stop early
            overlaps = overlaps[parents] - rows * (overlaps[parents, picks] / pivots)[:, None]
            grams = grams[parents]
            grams -= rows[:, :, None] * (rows / pivots[:, None])[:, None, :]
