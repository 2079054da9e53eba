"""A list of solutions may come in several outputs."""

import pytest

from grader.grading import Grader
from grader.keys.build import build_key
from tests.matlab import assignment_of, encoded, needs_octave

SPEC = """\
id: outputs
code: matlab
robots:
  arm: {chain: Rz(q1) Tx(0.5) Rz(q2) Tx(0.3), space: xy}
exercises:
  - {function: ik, task: ik_all, cases: 6}
"""
IK = """\
function [{}] = ik(p)
c = (p(1)^2 + p(2)^2 - 0.34) / 0.3;
q2 = [1; -1] * acos(max(-1, min(1, c)));
q1 = atan2(p(2), p(1)) - atan2(0.3 * sin(q2), 0.5 + 0.3 * cos(q2));
up = [q1(1), q2(1)]; down = [q1(2), q2(2)]; ok = abs(c) <= 1 + 1e-9;
if ~ok
  [q1, q2, up, down] = deal([]);
end
Q = [q1, q2];
end
"""


@needs_octave
@pytest.mark.parametrize(
    ("outputs", "passes"),
    [("q1, q2", True), ("up, down", True), ("Q, ok", True), ("up, ok", False)],
)
def test_an_output_for_each_joint_or_solution(box, outputs, passes):
    grader = Grader(build_key(assignment_of(SPEC), "1"), sandbox=box)
    result = grader.grade(encoded({"ik.m": IK.format(outputs)}), "student")
    assert (result.score == result.max_score) == passes
