"""Whether the grader recovered a mutant's wrong constants.

A mutant has one outcome, the first of these that holds:

- exact: `robot_changes` has one entry for each mutation, of its kind (length or angle) and of its
  size |yours - right|, angles modulo a turn. A moved point on an axis may have two, one for the
  link on each side.
- older name: some mutations are matched so, each of the others by an older id that is true of it
  (`is_true_of`), and there is no other name or entry.
- equivalent: there are no more entries than mutations, each of a kind that was mutated, and they
  are confirmed. Either each size is a sum or difference of mutations and every mutation is in one,
  or the picture's `your_robot` ends at the mutant's own tip.
- unconfirmed: the same, but with nothing to confirm it by. It counts as a miss.
- other explanation, no name: misses.

Which joint an entry names is not checked, since an offset can move along parallel axes.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations, product

import numpy as np

from benchmarks.mutants.constants import WrongConstant, constants_of, size_of
from benchmarks.mutants.mutant import Mutant
from benchmarks.mutants.subjects import loaded, same
from grader.model.arrays import Array
from grader.model.result import ExerciseResult
from grader.model.robot_change import RobotChange

RECOVERED = ("exact", "older name", "equivalent")
OUTCOMES = (*RECOVERED, "unconfirmed", "other explanation", "no name")
TOLERANCE = 5e-4  # in metres or radians: about the grader's own, on an arm of a metre or two

LENGTH_IDS = {"wrong-length", "parameter-swapped"}
ANGLE_IDS = {"wrong-angle", "wrong-axis"}
NEW_IDS = {"wrong-length", "wrong-angle", "wrong-axis", "base-misplaced", "tool-misplaced"}


def changes_of(result: ExerciseResult) -> list[RobotChange]:
    return list(getattr(result, "robot_changes", []))


def recovery(mutant: Mutant, result: ExerciseResult) -> str:
    changes, mutations = changes_of(result), list(mutant.mutations)
    names = set(result.mistakes)
    if not names and not changes:
        return "no name"
    other_names = names - {change.id for change in changes}
    for unmatched in _leftovers(changes, mutations):
        if not unmatched and all(_is_true_of_any(name, mutant) for name in other_names):
            return "exact"
        covered = all(any(is_true_of(name, m, mutant) for name in other_names) for m in unmatched)
        if unmatched and covered and all(_is_true_of_any(name, mutant) for name in other_names):
            return "older name"
    allowed = len(mutations) + sum(each.constant.role == "point" for each in mutations)
    few = bool(changes) and len(changes) + len(other_names) <= allowed
    kinds_agree = all(any(_may_be(change, each) for each in mutations) for change in changes)
    if not few or not kinds_agree or not all(_is_true_of_any(n, mutant) for n in other_names):
        return "other explanation"
    if _are_sums(changes, mutations):
        return "equivalent"
    ends_at_tip = drawn_robot_ends_at_tip(mutant, result)
    if ends_at_tip is None:
        return "unconfirmed"
    return "equivalent" if ends_at_tip else "other explanation"


def _may_be(change: RobotChange, mutation: WrongConstant) -> bool:
    return change.id not in (LENGTH_IDS if mutation.constant.is_angle else ANGLE_IDS)


def _has_size(change: RobotChange, size: float, is_angle: bool) -> bool:
    found = size_of(change.yours - change.right, is_angle)
    return abs(found - size_of(size, is_angle)) <= TOLERANCE


def _leftovers(
    changes: list[RobotChange], mutations: list[WrongConstant]
) -> list[list[WrongConstant]]:
    """For each way to give every entry a mutation of its size, the mutations left; fewest first."""
    slots = mutations + [each for each in mutations if each.constant.role == "point"]
    ways = [
        [each for each in mutations if each not in chosen]
        for chosen in permutations(slots, len(changes))
        if all(
            _may_be(change, each) and _has_size(change, each.change, each.constant.is_angle)
            for change, each in zip(changes, chosen, strict=True)
        )
    ]
    return sorted(ways, key=len)


def _are_sums(changes: list[RobotChange], mutations: list[WrongConstant]) -> bool:
    used: set[WrongConstant] = set()
    for change in changes:
        groups = []
        for signs in product([0, 1, -1], repeat=len(mutations)):
            terms = {each: sign for each, sign in zip(mutations, signs, strict=True) if sign}
            kinds = {each.constant.is_angle for each in terms}
            total = sum(sign * each.change for each, sign in terms.items())
            alike = len(kinds) == 1 and all(_may_be(change, each) for each in terms)
            if alike and _has_size(change, total, kinds.pop()):
                groups.append(terms)
        if not groups:
            return False
        used.update(*groups)
    return len(used) == len(mutations)


def _is_true_of_any(name: str, mutant: Mutant) -> bool:
    return any(is_true_of(name, mutation, mutant) for mutation in mutant.mutations)


def is_true_of(name: str, mutation: WrongConstant, mutant: Mutant) -> bool:
    """Whether one of the catalogue's older ids describes this mutation."""
    constant, value = mutation.constant, mutation.value
    if name == "joint-offset":
        return constant.role in ("zero", "origin")
    if name == "scale":
        return is_multiple(mutant)
    if name == "link-missing":  # this and the next are said of fixed turns too
        return value == 0
    if name == "link-sign":
        return size_of(value + constant.value, constant.is_angle) < TOLERANCE
    if constant.is_angle:  # half a turn across an axis reverses it
        return name == "joint-sign" and size_of(mutation.change - np.pi, True) < TOLERANCE
    if name == "parameter-swapped":
        lengths = [each.value for each in constants_of(mutant.subject) if not each.is_angle]
        return any(length and abs(abs(value) - abs(length)) < TOLERANCE for length in lengths)
    return False


def is_multiple(mutant: Mutant) -> bool:
    """Whether the mutant's answers are the right ones times one number."""
    if mutant.task == "write_urdf":
        return False
    right = mutant.subject.right_answers(mutant.exercise)
    yours = mutant.subject.answers(mutant.files, mutant.exercise)
    if any(a.shape != b.shape for a, b in zip(yours, right, strict=True)):
        return False
    factor = sum(np.vdot(a, b) for a, b in zip(yours, right, strict=True))
    factor /= sum(np.vdot(b, b) for b in right)
    return same(yours, [factor * each for each in right], TOLERANCE * max(1, abs(factor)))


def drawn_robot_ends_at_tip(mutant: Mutant, result: ExerciseResult) -> bool | None:
    """None where there is no drawn robot, or no tip to hold it against."""
    picture = result.picture
    if picture is None or not picture.your_robot:
        return None
    if picture.kind in ("tip", "frame"):
        tips = [picture.yours[0]]
    else:
        tips = _own_tips(mutant, picture.skeleton[-1])
        if picture.kind == "arm":  # on the student's robot, the student's angles reach the target
            tips.append(picture.skeleton[-1])
    if not tips:
        return None
    return any(_near(picture.your_robot[-1], tip) for tip in tips)


def _own_tips(mutant: Mutant, true_tip: Sequence[float]) -> list[Sequence[float]]:
    """The tip by the mutant's forward kinematics, in the practice case that has this true tip."""
    subject = mutant.subject
    if not subject.functions:
        return []
    forward = subject.functions[0]  # each spec begins with it
    given = [each.name for each in subject.practice_key[mutant.exercise].question.arguments]
    needed = [each.name for each in subject.practice_key[forward].question.arguments]
    if not set(needed) <= set(given):
        return []
    cases = [[case[given.index(n)] for n in needed] for case in subject.inputs(mutant.exercise)]
    task = subject.tasks[forward]
    with loaded(subject.files, forward) as right:
        cases = [case for case in cases if _near(_tip(right(*case), task), true_tip)]
    with loaded(mutant.files, forward) as yours:
        return [_tip(yours(*case), task) for case in cases]


def _tip(answer: Array, task: str) -> list[float]:
    answer = np.array(answer, dtype=float)
    point = answer[:-1, -1] if task == "pose" else answer[:2] if task == "planar_pose" else answer
    return [*point, 0.0][:3]


def _near(first: Sequence[float], second: Sequence[float]) -> bool:
    return bool(np.allclose(first, second, rtol=0, atol=2 * TOLERANCE))
