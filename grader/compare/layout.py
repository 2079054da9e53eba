"""How the entries of a canonical answer group into parts and units."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from grader.model.arrays import Array, Flags, Indices
from grader.model.key import Returns

Shape = tuple[int, ...]


class Part(NamedTuple):
    """A piece of an answer that earns credit on its own, such as the position or column 2."""

    kind: str
    number: int = 0  # from 1, where there are several of the kind


Parts = dict[Part, Flags]  # each with its mask over the entries


def _position_mask(shape: Shape) -> Flags:
    mask = np.zeros(shape, dtype=bool)
    mask[..., :-1, -1] = True
    return mask


def _pose_parts(shape: Shape) -> Parts:
    return {Part("position"): _position_mask(shape), Part("orientation"): ~_position_mask(shape)}


def _planar_parts(shape: Shape) -> Parts:
    return {
        Part("position"): np.array([True, True, False]),
        Part("angle"): np.array([False, False, True]),
    }


def _slices(noun: str, axis: int) -> Callable[[Shape], Parts]:
    def parts(shape: Shape) -> Parts:
        index = np.indices(shape)[axis]
        return {Part(noun, k + 1): index == k for k in range(shape[axis])}

    return parts


PARTS: dict[str, Callable[[Shape], Parts]] = {
    "whole": lambda shape: {},
    "pose": _pose_parts,
    "planar": _planar_parts,
    "entries": _slices("entry", 0),
    "columns": _slices("column", -1),
    "links": _slices("link", 0),
    "frames": _slices("frame", 0),
    "joints": _slices("joint", 0),
    "points": _slices("row", 0),
}


@cache
def parts_of(kind: str, shape: Shape) -> Parts:
    """The parts that earn credit on their own; none where the answer counts as a whole."""
    return {part: mask.ravel() for part, mask in PARTS[kind](shape).items()}


def unit_groups(returns: Returns, shape: Shape) -> Indices:
    """A number for each entry; entries with the same number have the same unit."""
    if returns.parts in ("pose", "frames"):
        return (~_position_mask(shape)).astype(int).ravel()
    units = np.array(returns.row_units or [0])
    if returns.parts == "columns":
        units = units.reshape(shape[0] if returns.row_units else 1, -1)  # by row, or by entry
    return np.broadcast_to(units, shape or (1,)).ravel()


def angular_mask(returns: Returns, shape: Shape) -> Flags:
    """Which entries along the last axis are in radians."""
    mask = np.zeros(shape[-1:], dtype=bool)
    mask[... if returns.angular == (-1,) else list(returns.angular)] = True
    return mask


def magnitudes(values: Array, groups: Indices) -> Array:
    """For each entry of (cases, entries), the largest magnitude of its unit in that case."""
    sizes = np.empty(values.shape)
    for group in set(groups.tolist()):
        sizes[:, groups == group] = np.abs(values[:, groups == group]).max(axis=1, keepdims=True)
    return sizes


@cache
def sketch_weights(entries: int) -> Array:
    """Two fixed mixes of an answer's entries, by which thousands of wrong answers stay small."""
    if entries <= 2:
        return np.eye(entries)
    return np.cos(np.outer(np.arange(1, entries + 1) ** 2, [0.7548776662, 1.3247179572]))


def sketch(values: Array) -> Array:
    return values @ sketch_weights(values.shape[-1])


def pad(arrays: list[Array], shape: Shape, fill: float) -> Array:
    """Stack arrays that are no larger than `shape`, each at the start of its slot."""
    stacked = np.full((len(arrays), *shape), fill)
    for slot, array in zip(stacked[:, None], arrays, strict=True):
        slot[(0, *(slice(size) for size in array.shape))] = array
    return stacked


def select(data: Mapping[str, Any], indices: Any) -> dict[str, Any]:
    """The given cases of per-case arrays and lists."""
    return {
        name: items[indices] if isinstance(items, np.ndarray) else [items[i] for i in indices]
        for name, items in data.items()
    }
