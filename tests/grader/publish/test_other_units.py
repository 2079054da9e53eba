"""A handout in millimetres and degrees states the numbers that the grade uses."""

from grader.publish.subjects import tables_markdown
from grader.spec import assignment_from_files
from grader.wording.language import ENGLISH

SPEC = """\
id: in-mm
units: {length: mm, angle: deg}
robots:
  arm:
    chain: Rz(q1) Tz(0.01*q1) Tx(l1) Tx(q2)
    joints: {q1: [-1, 1], q2: [0, 300 mm]}
    params: {l1: [200 mm, 400 mm]}
    space: xyz
    show: [figure]
exercises:
  - {answer: p, task: position, at: {q: [pi/6, 0.1], l1: 0.3}}
  - {answer: v, task: tool_velocity, at: {q: [30 deg, 10 cm], qdot: [pi, 0.02], l1: 300 mm}}
"""


def assignment():
    return assignment_from_files({"a.yaml": SPEC.encode()}, "a.yaml")


def test_bare_numbers_of_a_point_are_given_in_the_students_units():
    bare, with_units = (exercise.point.written for exercise in assignment().exercises)
    assert bare == {"q": "[30°, 100 mm]", "l1": "300 mm"}
    assert with_units == {"q": "[30°, 10 cm]", "qdot": "[180°/s, 20 mm/s]", "l1": "300 mm"}


def test_limits_and_pitch_beside_a_figure_alone():
    loaded = assignment()
    tables = tables_markdown(loaded, loaded.robots["arm"], ENGLISH)
    assert "$0$ to $300$ mm" in tables
    assert "to $57.296$ deg" in tables
    assert "advances $0.01$ m/rad" in tables
