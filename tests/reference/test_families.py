import json
from typing import NamedTuple

import numpy as np
import pytest
from numpy import cos, pi, sin

from reference import ModelError, Robot
from reference.families import Family, families_at, find_families, name_family, sample_family
from reference.spaces import ROWS
from tests.reference import arms


class Case(NamedTuple):
    robot: Robot
    space: str
    #: For each family in order: its joints, its number of branches and its condition f(q, p) = 0.
    families: list
    limits: list | None = None

    def find(self, seed=0):
        rng = np.random.default_rng(seed)
        return find_families(
            self.robot,
            ROWS[self.space],
            self.limits,
            lambda n: arms.lengths(self.robot, rng, n),
            rng,
        )


def sine(*joints):
    return lambda q, _: np.abs(sin(q[list(joints)])).max(axis=0)


def radius(q, p):
    return p.get("l2", 0.5) * cos(q[1]) + p.get("l3", 0.3) * cos(q[1] + q[2])


ELBOW = [((2,), 2, sine(2)), ((1, 2), 1, radius)]
SEVEN = [
    ((3,), 1, sine(3)),
    ((1, 2), 2, lambda q, _: np.hypot(sin(q[1]), cos(q[2]))),
    ((1, 5), 1, sine(1, 5)),
    ((4, 5), 2, lambda q, _: np.hypot(cos(q[4]), sin(q[5]))),
]
CASES = {
    "planar RR": Case(arms.PLANAR_RR, "xy", [((1,), 2, sine(1))]),
    "wide": Case(arms.PLANAR_RRR, "xy", [((1, 2), 4, sine(1, 2))]),
    "tall": Case(Robot.from_chain("Rz(q1) Ry(q2) Rz(q3) Tz(l)"), "se3", [((1,), 2, sine(1))]),
    "SCARA": Case(arms.SCARA, "xyz", [((1,), 2, sine(1))]),
    "elbow": Case(arms.ELBOW, "xyz", ELBOW),
    "only a corner of the limits": Case(
        arms.ELBOW.bind({"l1": 1, "l2": 0.5, "l3": 0.3}),
        "xyz",
        [((2,), 1, sine(2)), ELBOW[1]],
        [[-pi, pi], [0, 1.2], [-1, 1.03]],
    ),
    "roots on the limits": Case(
        arms.SPHERICAL,
        "xyz",
        [((1,), 2, lambda q, _: cos(q[1])), ((2,), 1, lambda q, _: q[2])],
        [[-pi, pi], [-pi / 2, pi / 2], [0, 1]],
    ),
    "limits past a half turn": Case(arms.PLANAR_RR, "xy", [((1,), 1, sine(1))], [[0, 1], [-4, -1]]),
    "double root": Case(
        Robot.from_chain("Rz(q1) Tx(l) Ry(q2 + 0.3) Tx(l)"),
        "xyz",
        [((1,), 1, lambda q, _: 1 + cos(q[1] + 0.3))],
    ),
    "root that moves with a param": Case(
        Robot.from_chain("Rz(q1) Tx(q2 - l)"),
        "xy",
        [((1,), 1, lambda q, p: q[1] - p["l"])],
        [[-1, 1], [0, 1]],
    ),
    "two families on the same joints": Case(
        Robot.from_chain("Rz(q1) Ry(-q2) Tx(l2) Ry(q2 - q3) Tx(l3)"),
        "xyz",
        [
            ((1, 2), 1, lambda q, p: p["l2"] * cos(q[1]) + p["l3"] * cos(q[2])),
            ((1, 2), 1, lambda q, _: sin(q[2] - q[1])),
        ],
    ),
    "six-axis": Case(
        arms.SIX_AXIS,
        "se3",
        [
            ((2,), 2, lambda q, _: cos(q[2])),
            ((4,), 2, sine(4)),
            ((1, 2), 1, lambda q, p: p["a2"] * cos(q[1]) + p["d4"] * sin(q[1] + q[2])),
        ],
    ),
    "seven-axis": Case(arms.seven_axis(), "se3", SEVEN, [[-2.1, 2.1]] * 7),
}


def summary(families):
    return [(family.joints, len(family.branches)) for family in families]


@pytest.mark.parametrize("name", CASES)
def test_every_seed_finds_the_known_families(name):
    for seed in range(1, 5):
        assert summary(CASES[name].find(seed)) == [known[:2] for known in CASES[name].families]


@pytest.mark.parametrize("name", CASES)
def test_samples_lie_on_their_family_and_on_no_other(name):
    case, rng = CASES[name], np.random.default_rng(7)
    robot, rows, families = case.robot, ROWS[case.space], case.find()
    for index, family in enumerate(families):
        assert Family.from_data(json.loads(json.dumps(family.to_data(), allow_nan=False))) == family
        params = arms.lengths(robot, rng, 40)
        q, found = sample_family(robot, rows, case.limits, family, params, rng, 40)
        assert found.all()
        values = np.linalg.svd(robot.jacobian(q, params)[:, rows], compute_uv=False)
        assert (values[:, -1] < 3e-14 * values[:, 0]).all()
        for other, (_, _, condition) in enumerate(case.families):
            size = np.abs(condition(q.T, params))
            assert size.max() < 1e-13 if other == index else size.min() > 0.01
        if case.limits:
            lower, upper = np.transpose(case.limits)
            assert ((lower <= q) & (q <= upper)).all()
        assert len(set(q[:, 0])) == 40
        first = {key: value[0] for key, value in params.items()}
        on = families_at(robot, rows, q[0].round(4), families, first)
        assert on == [other == index for other in range(len(families))]


def test_samples_take_the_branches_in_turn_at_exact_angles():
    (family,) = CASES["planar RR"].find()
    q, _ = sample_family(arms.PLANAR_RR, (0, 1), None, family, {"l1": [1, 2, 3, 4], "l2": 1})
    assert q[:, 1].tolist() == [0, pi, 0, pi]


def test_params_that_rule_a_family_out_are_reported():
    case = CASES["root that moves with a param"]
    _, found = sample_family(case.robot, (0, 1), case.limits, case.find()[0], {"l": [0.5, 1.5]})
    assert found.tolist() == [True, False]


def test_rounded_right_angles_give_the_same_families():
    rounded = CASES["seven-axis"]._replace(robot=arms.seven_axis(1.5708))
    assert summary(rounded.find()) == [known[:2] for known in SEVEN]


def test_a_joint_with_a_weak_effect_does_not_split_a_family():
    rows = [[0, 0, 0.4], [0, 0.362, 0.4], [0.127, 0, 0], [0.595, 0, 0], [0, 0, 0.4], [0.375, 0, 0]]
    table = [[a, -pi / 2 if k == 3 else pi / 2, d, theta] for k, (a, d, theta) in enumerate(rows)]
    case = Case(Robot.from_dh(table, types="R" * 6, tool="Tx(0.2)"), "se3", [])
    assert [summary(case.find(seed)) for seed in range(3)] == [[((1, 2, 3, 4), 1)]] * 3


def test_the_search_repeats_exactly():
    assert CASES["elbow"].find(3) == CASES["elbow"].find(3)


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        ([0.3, 0.5, 0.7], [False, False]),
        ([0.3, 0.5, -3.1416], [True, False]),
        ([0.3, 0.5, 0.001], [False, False]),
        ([0, 1.0472, 2.0944], [False, True]),
        ([0, 1.5708, 0], [True, True]),
        ([0, pi / 2, 0], [True, True]),
        ([0, -1.5708, 3.1416], [True, True]),
        ([0, 1.572, 0], [True, False]),
        ([0, pi / 2 - 0.001, 0.003], [False, True]),
    ],
)
def test_families_at_and_near_a_crossing(q, expected):
    params = {"l1": 0.4, "l2": 0.6, "l3": 0.3}
    assert families_at(arms.ELBOW, ROWS["xyz"], q, CASES["elbow"].find(), params) == expected


def test_names_of_a_six_axis_arm():
    robot, families = arms.SIX_AXIS, CASES["six-axis"].find()
    assert [name_family(robot, family) for family in families] == ["elbow", "wrist", "shoulder"]
    upright, params = [0, 1.5708, 1.5708, 0, 0, 0], {"d1": 0.4, "a2": 0.5, "d4": 0.3}
    assert families_at(robot, ROWS["se3"], upright, families, params) == [True] * 3
    table = [[0, pi / 2, 0.1, 0], [0.4, 0, 0, 0], [0.3, 0, 0, 0], *[[0, pi / 2, 0.1, 0]] * 3]
    offset_wrist = Robot.from_dh(table, types="R" * 6)
    assert [name_family(offset_wrist, f) for f in find_families(offset_wrist, range(6))] == [
        None
    ] * 3


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (Case(arms.PLANAR_RRR, "xyz", []), "singular everywhere"),
        (Case(arms.PLANAR_RR, "se2", []), "no singularity"),
        (Case(arms.PLANAR_RR, "xy", [], [[-3, 3], [0.01, 3.1]]), "no singularity"),
        (Case(Robot.from_chain("Tx(q1) Ty(q2)"), "xy", []), "no singularity"),
    ],
)
def test_robots_without_families(case, cause):
    with pytest.raises(ModelError, match=cause):
        case.find()


@pytest.mark.parametrize("seed", [2, 4, 7, 60, 192])
def test_each_sign_change_of_a_random_arms_determinant_lies_on_one_family(seed):
    rng, n = np.random.default_rng(seed), 3 if seed % 3 else 6
    a, alpha = rng.uniform(0.1, 0.6, n) * (rng.random(n) < 0.5), rng.choice([0, pi / 2, -pi / 2], n)
    d, theta = rng.uniform(0.1, 0.6, n) * (rng.random(n) < 0.5), rng.choice([0, 0, 0.4], n)
    types = "".join(rng.choice(list("RRRRP"), n))
    robot = Robot.from_dh(np.c_[a, alpha, d, theta], types=types, tool="Tx(0.2)")
    limits = np.c_[-rng.uniform(0.3, 3, n), rng.uniform(0.3, 3, n)]

    def det(q):
        return np.linalg.det(robot.jacobian(q)[:, :n])

    ends = rng.uniform(*limits.T, (2, 300, n))
    left, right = ends[:, det(ends[0]) * det(ends[1]) < -1e-20][:, :12]
    assert len(left)
    for _ in range(50):
        middle = (left + right) / 2
        same = (det(middle) * det(left) > 0)[:, None]
        left, right = np.where(same, middle, left), np.where(same, right, middle)
    families = find_families(robot, range(n), limits, None, rng)
    assert {sum(families_at(robot, range(n), q.round(5), families)) for q in left} == {1}


def test_a_family_that_all_but_touches_a_root_is_no_branch_beside_it():
    puma = Robot.from_chain(
        "Rz(q1) Tz(0.67) Rx(pi/2) Rz(q2) Tx(0.4318) Rz(q3) Tz(0.15) Tx(0.0203) Rx(-pi/2) "
        "Rz(q4) Tz(0.4318) Rx(pi/2) Rz(q5) Rx(-pi/2) Rz(q6) Tz(0.1)"
    )
    elbow, wrist, shoulder = Case(puma, "se3", [], [[-pi, pi]] * 6).find()
    stretched = -np.arctan2(0.4318, 0.0203)
    assert [root for (root,) in elbow.branches] == pytest.approx([stretched, stretched + pi])
    assert (wrist.joints, shoulder.joints) == ((4,), (1, 2))
