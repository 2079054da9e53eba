"""The formulas are those of the textbooks, symbol for symbol."""

import numpy as np
import pytest

from grader.errors import GraderFault
from grader.solving import formulas
from grader.solving.families import singularities
from grader.solving.symbolic import bodies
from grader.solving.symbolic.arm import Arm
from grader.solving.symbolic.decoupling import decoupled
from grader.solving.symbolic.determinant import determinant, inverse
from grader.spec import load_assignment
from reference.expression import Expression
from tests.grader.solving import specs

LINEAR, ANGULAR = [0, 1, 2], [3, 4, 5]


def shipped(name):
    return Arm(next(iter(load_assignment(name).robots.values())))


def text(arm, matrix):
    rows = (", ".join(arm.notation.text(entry) for entry in row) for row in matrix)
    return "; ".join(rows).replace("*", " ")


def tip(arm):
    return text(arm, [[row[3] for row in arm.transform(0, arm.tool)[:3]]])


def det(arm, rows):
    return text(arm, [[determinant(arm, rows).value]])


def families(arm):
    """Each condition, with the tool's axes that it loses."""
    found = singularities(arm, arm.draw.setup)
    assert {(one.lost.axes, one.lost.point) for one in found} == {(arm.tool, arm.tool)}
    return {text(arm, [one.factors]): "".join("xyz"[k] for k in one.lost.rows) for one in found}


def test_planar_rr():
    arm = shipped("planar-rr")
    assert tip(arm) == "l1 c1 + l2 c12, l1 s1 + l2 s12, 0"
    assert (
        text(arm, arm.jacobian(0, arm.tool, [0, 1]))
        == "-l1 s1 - l2 s12, -l2 s12; l1 c1 + l2 c12, l2 c12"
    )
    assert det(arm, [0, 1]) == "l1 l2 s2"
    (_, [elbow]), (shoulder, _) = decoupled(arm, 2, False).stages
    assert (text(arm, [elbow]), shoulder) == ("p_x^2 + p_y^2, l1^2 + l2^2 + 2 l1 l2 c2", 0)


def test_trr():
    arm = shipped("trr")
    assert tip(arm) == "l2 s2 + l3 s23, l1 + l2 c2 + l3 c23, q1"
    assert det(arm, LINEAR) == "-l2 l3 s3"
    worked = {"l1": 10, "l2": 5, "l3": 8, "q1": 5, "q2": np.pi / 3, "q3": -np.pi / 12}
    expected = [[0, 0, 1], [-0.5464, -0.5464, 0], [0.9647, 0.7879, 0]]
    assert np.allclose(formulas.evaluated(inverse(arm, 0, LINEAR), worked, 1), expected, atol=1e-4)


def test_spherical_rrp():
    arm = shipped("spherical-rrp")
    assert tip(arm) == "c1 c2 q3, s1 c2 q3, h + s2 q3"
    assert text(arm, arm.jacobian(arm.tool, arm.tool, LINEAR)) == "-c2 q3, 0, 0; 0, -q3, 0; 0, 0, 1"
    assert text(arm, arm.jacobian(0, arm.tool, ANGULAR)) == "0, s1, 0; 0, -c1, 0; 1, 0, 0"
    assert families(arm) == {"q3": "xy", "c2": "x"}


def test_elbow_arm():
    arm = shipped("elbow-rrr")
    assert arm.notation.with_short_forms(arm.notation.brackets["r"]) == (
        Expression.parse("l2*c2 + l3*c23").node
    )
    assert tip(arm) == "c1 r, s1 r, l1 + l2 s2 + l3 s23"
    in_tool = arm.jacobian(arm.tool, arm.tool, range(6))
    assert text(arm, in_tool[:3]) == "0, l2 s3, 0; r, 0, 0; 0, l2 c3 + l3, l3"
    assert text(arm, in_tool[3:]) == "s23, 0, 0; 0, -1, -1; c23, 0, 0"
    assert det(arm, LINEAR) == "-l2 l3 s3 r"
    assert families(arm) == {"s3": "x", "r": "y"}


def test_the_determinant_of_a_six_axis_arm_has_its_three_factors():
    assert det(shipped("six-axis"), range(6)) == "-a2 d4 c3 s5 (a2 c2 + d4 s23)"


def test_the_dynamics_of_two_point_masses(tmp_path):
    masses = [{"link": 1, "mass": "m1"}, {"link": 2, "mass": "m2"}]
    robot = {"chain": "Rz(q1) Tx(l1) Rz(q2) Tx(l2)", "masses": masses, "space": "xy"}
    robot["params"] = dict.fromkeys(["l1", "l2", "m1", "m2"], 1)
    arm = Arm(specs.assignment(tmp_path, specs.functions("pose"), robot).robots["arm"])
    assert text(arm, bodies.mass_matrix(arm)[1:]) == "l2 m2 (l1 c2 + l2), l2^2 m2"
    rates = [formulas.name("u"), formulas.name("v")]
    assert (
        text(arm, bodies.coriolis_torques(arm, rates))
        == "-2 l1 l2 m2 s2 u v - l1 l2 m2 s2 v^2; l1 l2 m2 s2 u^2"
    )


@pytest.mark.parametrize(
    ("chain", "expected"),
    [
        ("Rz(q1) Tx(0.5) Rz(q2 - q1) Tx(0.3)", "0.5 c1 + 0.3 c2, 0.5 s1 + 0.3 s2, 0"),
        ("Rz(q1 + pi/2) Tx(2) Rz(-q1) Tx(1)", "-2 s1, 1 + 2 c1, 0"),
        ("Rz(30 deg) Rz(q1) Rz(60 deg) Tx(2)", "-2 s1, 2 c1, 0"),
        ("Rx(1.5708) Rz(q1) Tx(2)", "2 c1, 0, 2 s1"),
    ],
)
def test_angles_add_up(tmp_path, chain, expected):
    spec = specs.assignment(tmp_path, specs.functions("pose"), {"chain": chain}).robots["arm"]
    assert tip(Arm(spec)) == expected


def test_a_wrong_formula_is_never_written(monkeypatch):
    arm = shipped("planar-rr")
    right = arm.shortener.node
    monkeypatch.setattr(arm.shortener, "node", lambda poly: formulas.negated(right(poly)))
    with pytest.raises(GraderFault, match="disagrees with the reference"):
        arm.jacobian(0, arm.tool, [0, 1])
