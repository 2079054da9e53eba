"""What the mistakes of units mean in an exercise whose angles are in degrees.

They are found as seen from radians. There, code that takes its degrees for radians looks like code
that converts radians to degrees.
"""

from __future__ import annotations

from dataclasses import replace

from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.model.mistake import Mistake
from grader.model.units import Units
from grader.wording.messages import message

_CONVERTED_TWICE = Mistake(
    "converted-twice",
    message("It behaves as if angles were converted between degrees and radians once too often."),
)
_AS_THE_STUDENT_SEES_IT = {
    "degrees-conversion": Mistake(
        "radians-input", message("It behaves as if angles in degrees were taken for radians.")
    ),
    "degrees-input": _CONVERTED_TWICE,
    "degrees-output": _CONVERTED_TWICE,
}


def for_units(diagnosis: Diagnosis, units: Units) -> Diagnosis:
    if units.angle == "rad":
        return diagnosis

    def renamed(explanation: Explanation) -> Explanation:
        mistakes = (_AS_THE_STUDENT_SEES_IT.get(each.id, each) for each in explanation.mistakes)
        return replace(explanation, mistakes=tuple(dict.fromkeys(mistakes)))

    return replace(
        diagnosis,
        explanations=[*map(renamed, diagnosis.explanations)],
        also_fits=[*map(renamed, diagnosis.also_fits)],
    )
