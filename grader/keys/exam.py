"""What an exam's bundle keeps of a Question: enough to check an answer's form, and no more."""

from __future__ import annotations

from msgspec.structs import replace

from grader.model.key import Question


def without_practice(question: Question) -> Question:
    """`question` is form-only, so it holds no answer. One set of inputs stays, to call with.

    More would tell something: half of the cases of `is_singular` are singular, and an edge case is
    known by its index.
    """
    cases = question.cases
    plain = next((k for k in range(cases.practice) if k not in question.edge_cases), 0)
    one = slice(plain, plain + 1)
    cases = replace(
        cases,
        practice=1,
        inputs=cases.inputs[one],
        raw=cases.raw[one],
        shapes=cases.shapes[one],
        expected=cases.expected[one],
        tolerance=cases.tolerance[one],
    )
    return replace(
        question,
        cases=cases,
        credit={},
        hints={},
        edge_cases={},
        pass_share=1.0,
        analytic_probe=None,
        urdf=question.urdf and {**question.urdf, "angles": []},
    )
