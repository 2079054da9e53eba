"""Names a mistake in numbers at one point, where so few rounded numbers can show it."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.entries import wrong_entries
from grader.diagnosis.explanation import Diagnosis, Explanation, likeliest
from grader.diagnosis.rereading import IN_DEGREES, NEGATED, TRANSPOSED, rereadings
from grader.model.arrays import Array
from grader.wording.messages import message

_NOT_RIGHT = message("That is not the right value.")
_ODDS = 20  # against any of the mistakes that were tried fitting by chance


def diagnose_numbers(attempt: Attempt) -> Diagnosis:
    if attempt.transposed:
        is_right = not attempt.wrong_cases.any()
        return Diagnosis([Explanation((TRANSPOSED,))] if is_right else [])
    if attempt.comparison.discrete or not attempt.comparison.entrywise:
        return Diagnosis(observations=[_NOT_RIGHT])
    tolerance, yours = attempt.question.cases.tolerance[0], attempt.yours[0]
    chances = _distinct_answers(yours, tolerance)
    readings = [
        reading
        for reading in rereadings(attempt, 1, None)
        if reading.mistakes[0] in (TRANSPOSED, NEGATED, IN_DEGREES)
    ]
    fitting = [
        Explanation(reading.mistakes)
        for reading in readings
        if (np.abs(reading.values[0] - attempt.expected[0]) <= tolerance).all()
    ]
    tried = len(readings)
    if not fitting:
        table = attempt.key.details.wrong_answers(1)
        theirs = table.single_values[:, 0]
        # Beside a large wrong answer, rounding on the way leaves more than one last decimal.
        fits = (np.abs(theirs - yours) <= tolerance + 1e-4 * np.abs(yours)).all(axis=1)
        fitting = [Explanation((table.mistakes[k],)) for k in table.combinations[fits, 0]]
        tried += len(theirs)
    found = likeliest(fitting, within=0.45)
    # At a special point, such as q1 = 0 or l1 = l2, different mistakes give the same numbers.
    if len(found) == 1 and chances >= _ODDS * tried:
        rivals = {each.mistakes[0].symptom for each in fitting if each.ids == found[0].ids}
        if len({str(symptom) for symptom in rivals}) == 1 or found[0].rarity < min(
            each.rarity for each in fitting if each is not found[0]
        ):
            return Diagnosis(found)
    mask = attempt.wrong_entries
    if mask.all():
        return Diagnosis(observations=[_NOT_RIGHT])
    return Diagnosis(observations=[wrong_entries(attempt, mask)])


def _distinct_answers(values: Array, tolerance: Array) -> float:
    """How many answers of this size the digits tell apart. 0, 1 and repeats say nothing."""
    sizes = np.abs(values)
    telling = np.abs(sizes - 1) > tolerance
    steps = np.unique(np.round(sizes[telling] / (2 * tolerance[telling])))
    return float(np.prod(np.clip(steps, 1, 1e6)[:20]))
