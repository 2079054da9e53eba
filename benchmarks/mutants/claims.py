"""Claims that cannot be true of a mutant, and claims that a person should read.

Only what a rule can refute is called false, so the share is a lower bound.
"""

from __future__ import annotations

import re

import numpy as np

from benchmarks.mutants.mutant import Mutant
from benchmarks.mutants.recovery import (
    ANGLE_IDS,
    NEW_IDS,
    changes_of,
    drawn_robot_ends_at_tip,
    is_multiple,
)
from benchmarks.mutants.subjects import same
from grader.model.result import ExerciseResult

# No solution prints, rounds, differences or damps, and no mutation makes it.
NEVER = {"prints-not-returns", "rounded", "finite-difference", "damping", "stale-jacobian"}
DEGREES = {"degrees-input", "degrees-conversion", "degrees-output"}
# Mistakes of method, which no value of a robot's constant brings about.
OF_METHOD = DEGREES | {
    "absolute-angles",
    "cross-order",
    "elementwise-product",
    "extra-sqrt",
    "inverse-for-transpose",
    "inverse-pose",
    "joint-swapped",
    "missing-sqrt",
    "moment-dropped",
    "no-transpose",
    "not-a-rotation",
    "not-accumulated",
    "prismatic-as-revolute",
    "product-order",
    "quadrant",
    "reciprocal",
    "rotation-transposed",
    "space-body-swapped",
    "transposed",
    "twist-order",
    "wrench-order",
    "wrong-kind",
}
SHOW_ORIENTATION = ("pose", "planar_pose", "link_frames", "write_urdf")


def false_claims(mutant: Mutant, result: ExerciseResult, *, of_constants: bool) -> list[str]:
    names = set(result.mistakes)
    claims = [f"{name}: the code does no such thing" for name in sorted(names & NEVER)]
    if "follows-from" in names and not wrong_neighbours(mutant):
        claims.append("follows-from: every other function is right")
    if result.picture and result.picture.kind in ("tip", "frame"):
        drawn_well = drawn_robot_ends_at_tip(mutant, result)
        if drawn_well is False and names <= NEW_IDS:
            claims.append("the drawn robot does not end at the answer's tip")
    if of_constants:
        claims += [f"{name}: only constants changed" for name in sorted(names & OF_METHOD)]
        only_lengths = not any(each.constant.is_angle for each in mutant.mutations)
        if only_lengths and mutant.task in SHOW_ORIENTATION:
            claims += [f"{name}: the orientation is right" for name in sorted(names & ANGLE_IDS)]
        return claims
    if not re.search(r"radians|deg2rad", "".join(mutant.subject.files.values())):
        claims += [f"{name}: the code has no degrees" for name in sorted(names & DEGREES)]
    if mutant.task == "pose" and names:
        rigid = _is_rigid(mutant)
        if rigid and "not-a-rotation" in names:
            claims.append("not-a-rotation: it is one")
        if not rigid and names <= NEW_IDS:
            claims.append("another robot is named, but the answers are no poses")
    return claims


def doubts_about_edit(mutant: Mutant, result: ExerciseResult) -> list[str]:
    names, doubts = result.mistakes, []
    if names in (["scale"], ["negated"]) and not is_multiple(mutant):
        doubts.append(f"{names[0]}: the whole answer is no multiple of the right one")
    findings = len(changes_of(result)) + len(set(names) - NEW_IDS - {"follows-from"})
    if findings > len(mutant.mutations) + 1:
        doubts.append("many more findings than edits")
    places = set().union(*(each.places for each in mutant.mutations))
    if result.suspect_lines and not places & set(result.suspect_lines):
        doubts.append("only lines that were not edited")
    return doubts


def wrong_neighbours(mutant: Mutant) -> list[str]:
    """The other exercises whose answers the mutations change."""
    subject, wrong = mutant.subject, []
    for name in subject.functions:
        if name == mutant.exercise:
            continue
        try:
            if not same(subject.answers(mutant.files, name), subject.right_answers(name)):
                wrong.append(name)
        except Exception:
            wrong.append(name)
    return wrong


def _is_rigid(mutant: Mutant) -> bool:
    for pose in mutant.subject.answers(mutant.files, mutant.exercise):
        if pose.shape not in ((3, 3), (4, 4)):
            return False
        rotation = pose[:-1, :-1]
        orthogonal = np.allclose(rotation @ rotation.T, np.eye(len(rotation)), atol=1e-3)
        if not orthogonal or np.linalg.det(rotation) < 0:
            return False
    return True
