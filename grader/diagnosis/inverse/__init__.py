"""Explains wrong inverse kinematics, from where the student's joint values put the tool."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.inverse.misses import constant_miss, lost_quadrant, where_it_misses
from grader.diagnosis.inverse.solutions import Solutions, solutions_of
from grader.diagnosis.own_kinematics import OwnKinematics
from grader.diagnosis.rereading import IN_RADIANS
from grader.diagnosis.robot.findings import diagnosis_of
from grader.diagnosis.robot.recovery import Recovered, Recovery
from grader.mistakes.of_the_robot import lengths_scaled, unit_factors
from grader.model.answers import Source
from grader.model.key import ExerciseKey
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun
from grader.wording.messages import message

# An answer that takes q where a pose function gives it has the opposite mistake of units.
_AS_AN_ANSWER = {
    "degrees-input": Mistake(
        "degrees-output",
        message("It behaves as if the angular values of the answer were in degrees."),
    ),
    "degrees-conversion": Mistake(
        "degrees-input", message("It behaves as if it were converted from degrees to radians.")
    ),
}


def diagnose_solver(key: ExerciseKey, source: Source, rerun: Rerun) -> Diagnosis:
    solutions = solutions_of(key, source, rerun)
    if solutions and not solutions.wrong.any():
        solutions = None  # what it gives reaches the target: the fault is another
    if solutions and (diagnosis := lost_quadrant(solutions)):
        return diagnosis
    recovered, for_all = _recovered(key, source, rerun, solutions)
    if not recovered:
        return Diagnosis(observations=where_it_misses(solutions) if solutions else [])
    as_an_answer = _AS_AN_ANSWER
    if key.question.units.angle == "deg":
        as_an_answer = _AS_AN_ANSWER | {"degrees-conversion": IN_RADIANS}
    mistakes = tuple(as_an_answer.get(mistake.id, mistake) for mistake in recovered.mistakes)
    diagnosis = diagnosis_of(replace(recovered, mistakes=mistakes))
    diagnosis.your_robot = None  # the picture shows where the true arm gets with these values
    if not for_all:
        diagnosis.observations.append(message("A few targets are missed in another way too."))
    elif solutions:
        diagnosis.observations += constant_miss(solutions)
    return diagnosis


def solves_own_kinematics(
    attempt: Attempt, rerun: Rerun, ways: list[OwnKinematics]
) -> Diagnosis | None:
    """A numerical solver finds the joint values that are right for the student's own pose."""
    forward = list(dict.fromkeys(own.forward for own in ways if own.forward))
    solutions = solutions_of(attempt.key, attempt.source, rerun) if forward else None
    if solutions is None or solutions.wrong.mean() < 0.5:
        return None
    for function in forward:
        try:
            poses = np.concatenate([function.poses(case) for case in solutions.batches])
        except ValueError:
            continue
        # Some targets are out of the reach of the student's own arm.
        if solutions.misses(poses)[solutions.wrong].mean() <= 0.3:
            return Diagnosis(follows=function.name)
    return None


def _recovered(
    key: ExerciseKey, source: Source, rerun: Rerun, solutions: Solutions | None
) -> tuple[Recovered | None, bool]:
    """The robot that the solutions are right for, and whether all of them are, or only most."""
    recovery = _recovery(solutions)
    if recovery and recovery.near:
        return recovery.near, True
    readings: list[tuple[Solutions | None, tuple[Mistake, ...]]] = [(solutions, ())]
    # Code in millimetres works once it is given its target in millimetres.
    for unit in unit_factors(key.question.units):
        scale = Mistake("scale", lengths_scaled(unit, key.question.units))
        readings.append((solutions_of(key, source, rerun, unit), (scale,)))
        if recovered := _near(*readings[-1]):
            return recovered, True
    if recovery and recovery.far:
        return recovery.far, True
    for read, undone in readings[:2]:  # in the spec's unit, and in the likeliest other
        if recovered := _near(read and read.without_worst(), undone):
            return recovered, False
    return None, True


def _recovery(solutions: Solutions | None, undone: tuple[Mistake, ...] = ()) -> Recovery | None:
    evidence = solutions and solutions.evidence()
    return Recovery(evidence, undone=undone) if evidence else None


def _near(solutions: Solutions | None, undone: tuple[Mistake, ...]) -> Recovered | None:
    recovery = _recovery(solutions, undone)
    recovered = recovery.near if recovery else None
    # A further unit on top of the one that was undone would only take it back.
    return recovered if recovered and (recovered.evidence.unit == 1 or not undone) else None
