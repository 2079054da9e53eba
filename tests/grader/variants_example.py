"""An assignment with variants, and solutions that are written from a student's own handout."""

from grader.spec import load_assignment
from grader.spec.variants import variant_for
from tests.grader.course.classes import write

SPEC = """\
id: own-arm
variants: 4
robots:
  arm:
    chain:
      one_of:
        - Rz(q1) Tx(l1) Rz(q2) Tx(l2)
        - Rz(q1) Tx(l1) Rz(q2) Ty(l2)
    params: {l1: {each: [0.3, 0.8], step: 0.05}, l2: [0.1, 0.25]}
    space: xy
exercises:
  - {function: tip, task: position, points: 4, cases: 10}
  - {function: jacobian, task: jacobian, points: 6, cases: 10}
"""
SOLUTION = """\
from math import cos, pi, sin

from variant import chain, l1

BEND = 0 if chain == 1 else pi / 2


def tip(q, l2):
    a, b = q[0], q[0] + q[1] + BEND
    return [l1 * cos(a) + l2 * cos(b), l1 * sin(a) + l2 * sin(b)]


def jacobian(q, l2):
    (x, y), b = tip(q, l2), q[0] + q[1] + BEND
    return [[-y, -l2 * sin(b)], [x, l2 * cos(b)]]
"""
# Published bundles depend on this: each variant's last step, its l1, and some of its students.
DEALT = {
    1: ("Ty(l2)", "0.5", ["max"]),
    2: ("Tx(l2)", "0.75", ["flo", "gus", "hal"]),
    3: ("Ty(l2)", "0.35", ["bo", "cy"]),
    4: ("Tx(l2)", "0.45", ["ann", "kim"]),
}


def load(folder, spec=SPEC):
    return load_assignment(write(folder / "spec" / "assignment.yaml", spec))


def solution_for(assignment, student):
    robot = variant_for(assignment, student).robots["arm"]
    reach = robot.model.pose([0, 0], {"l1": 1, "l2": 1})[0, 3]
    chain, l1 = 1 if reach > 1.5 else 2, robot.fixed["l1"]
    return SOLUTION.replace("from variant import chain, l1", f"chain, l1 = {chain}, {l1}")
