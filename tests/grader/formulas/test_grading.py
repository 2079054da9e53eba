"""An answer sheet goes through the one judge."""

import pytest

from grader.errors import InputError
from grader.keys.file import key_to_bytes
from tests.grader.formulas.sheets import assignment, graded, key

PLANAR = """
id: planar
credit: {follows-from: 0.5}
robots:
  arm: {chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2), params: {l1: [0.6, 1], l2: [0.3, 0.5]}, space: xy}
exercises:
"""
ELBOW = """
id: elbow
robots:
  arm:
    chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    params: {l1: [0.2, 0.35], l2: [0.6, 0.8], l3: [0.4, 0.55]}
    space: xyz
exercises:
"""
TRR = """
id: trr
robots:
  arm:
    chain: Tz(q1) Ty(l1) Rz(-q2) Ty(l2) Rz(-q3) Ty(l3)
    joints: {q1: [2, 16], q2: [-pi, pi], q3: [-pi, pi]}
    params: {l1: 10, l2: 5, l3: 8}
    space: xyz
exercises:
"""
FORMULAS = PLANAR + "  - {answer: p, task: position}\n  - {answer: J, task: jacobian, points: 2}\n"
RIGHT = """x = l1*c1 + l2*c12
J = [-l1 s1 - l2 s12,  -l2 sin(q1 + q2);
      x,                l2*cos(θ1 + θ2)]
p = [x, l1 s1 + l2 s12]
"""


def one(spec, exercise, answer, seed="1"):
    return graded(f"{spec}  - {{answer: X, {exercise}}}\n", f"X = {answer}", seed)["X"]


def test_a_right_sheet_earns_all_and_is_shown_as_it_was_read():
    results = graded(FORMULAS, RIGHT)
    assert [each.score for each in results.values()] == [1, 2]
    assert [formula.text for formula in results["p"].as_read] == [
        "x = l1*cos(q1) + l2*cos(q1 + q2)",
        "p = [x, l1*sin(q1) + l2*sin(q1 + q2)]",
    ]


@pytest.mark.parametrize("seed", ["1", None])
@pytest.mark.parametrize(
    ("old", "new", "mistake", "line"),
    [
        ("-l2 sin(", "l2 sin(", "entry-sign", 2),
        ("l2*cos(θ1", "l1*cos(θ1", "parameter-swapped", 3),
        ("l2*cos(θ1 + θ2)", "l2*cos(θ2)", "absolute-angles", 3),
        ("l1*c1", "l1*s1", "sin-cos-swapped", 1),
    ],
)
def test_a_slip_is_named_with_its_line(old, new, mistake, line, seed):
    sheet = RIGHT.replace(old, new).replace("p = [x,", "p = [l1 c1 + l2 c12,")
    result = graded(FORMULAS, sheet, seed)["J"]
    assert (result.mistakes, result.score) == ([mistake], 1)
    assert result.suspect_lines == [f"answers.txt:{line}"]


def test_an_entry_that_no_small_edit_mends_still_has_its_line():
    result = graded(FORMULAS, RIGHT.replace("l2*cos(θ1 + θ2)", "exp(q1) sqrt(l1)"))["J"]
    assert result.suspect_lines == ["answers.txt:3"]


def test_the_students_robot_is_recovered_and_followed():
    sheet = "a = l2 + 0.13\np = [l1 c1 + a c12, l1 s1 + a s12]\nJ = [-p(2), -a s12; p(1), a c12]"
    results = graded(FORMULAS, sheet)
    assert results["p"].mistakes == ["wrong-length"]
    assert results["p"].suspect_lines == ["answers.txt:1"]
    assert (results["J"].mistakes, results["J"].score) == (["follows-from"], 1)


def test_a_bad_line_costs_only_its_own_answer():
    results = graded(FORMULAS, RIGHT.replace("θ2)]", "θ2]"))
    assert (results["J"].status, results["J"].location) == ("error", "answers.txt:3")
    assert results["p"].status == "passed"


def test_a_blank_answer_is_missing_and_a_huge_sheet_is_refused():
    assert graded(FORMULAS, "p =\nJ = ?\n")["J"].status == "missing"
    assert "more than 100000 characters" in graded(FORMULAS, RIGHT + " " * 10**5)["J"].feedback


@pytest.mark.parametrize("symbols", ["{u: q1, b: l2}", "{q1: u, l2: [b, c]}"])
def test_symbols_adds_names(symbols):
    answer = "[l1 cos u + b cos(u + q2), l1 s1 + b s12]"
    assert one(PLANAR, f"task: position, symbols: {symbols}", answer).score == 1


def test_the_entries_of_an_input_have_names():
    torques = "[l1 (c1 fy - s1 fx) + t, t]\nt = l2 (c12 F_y - s12 wrench1)"
    assert one(PLANAR, "task: joint_torques", torques).score == 1
    velocity = "[-l1 s1 - l2 s12, -l2 s12; l1 c1 + l2 c12, l2 c12] qdot"
    assert one(PLANAR, "task: tool_velocity", velocity).score == 1
    assert one(PLANAR, "task: jacobian_size", "[2, 2, fully_actuated]").score == 1


VELOCITY = (
    "task: tool_velocity, at: {q: [5, 60 deg, -15 deg], qdot: [0.5, 90 deg, 45 deg]}, digits: 3"
)


@pytest.mark.parametrize(
    ("answer", "score", "mistakes"),
    [
        ("[17.256, -20.130, 0.500]", 1, []),
        ("[17.2555; -20.13; 1/2] m/s", 1, []),
        (
            "[l2 c2 + l3 c23, l3 c23; -l2 s2 - l3 s23, -l3 s23; 0, 0] [90°, 45°] + [0, 0, 0.5]",
            1,
            [],
        ),
        ("[17.258, -20.130, 0.500]", 0, []),
        ("[-17.256, 20.130, -0.500]", 0, ["negated"]),
        ("[988.675, -1153.387, 0.5]", 0, ["degrees-input"]),
        ("[3.217, -9.114, 0.5]", 0, []),
    ],
)
def test_numbers_at_a_point(answer, score, mistakes):
    result = one(TRR, VELOCITY, answer)
    assert (result.score, result.mistakes) == (score, mistakes)
    if score == 0:
        assert not result.example.expected
        assert result.picture is None


def test_numbers_at_a_point_are_in_no_bundle():
    spec = f"{TRR}  - {{answer: X, {VELOCITY}}}\n"
    cases = key(spec, None)["X"].question.cases
    assert not cases.raw.any() and not cases.expected.any()
    assert key(spec, None)["X"].details.rerun() is None
    assert key_to_bytes(key(spec, None))
    assert one(TRR, VELOCITY, "[1, 2, 3]", None).form_only
    assert one(TRR, VELOCITY, "[1, 2]", None).status == "wrong"


def test_one_short_number_names_no_mistake():
    result = one(PLANAR, "task: determinant, at: {q2: 30 deg, l1: 1, l2: 0.4}, digits: 1", "-0.2")
    assert (result.score, result.mistakes) == (0, [])


@pytest.mark.parametrize(
    ("task", "point", "right", "wrong"),
    [
        ("ik", "target: [1, 1]", "[90°, -90°]", "[90°, 90°]"),
        ("ik_all", "target: [1, 1]", "[0, 1.571; 1.571, -1.571]", "[0, 1.571]"),
        ("reachable", "target: [2, 0.5]", "no", "yes"),
        ("is_singular", "q: [1, 180 deg]", "true", "false"),
        ("position", "q: [0, 0]", "[2, 0]", "[2, 1]"),
        ("rank", "q: [1, 0]", "1", "2"),
        ("manipulability", "q: [0, 30 deg]", "0.5", "0.25"),
    ],
)
def test_any_task_can_be_set_at_a_point(task, point, right, wrong):
    exercise = f"task: {task}, at: {{{point}, l1: 1, l2: 1}}"
    assert [one(PLANAR, exercise, answer).score for answer in (right, wrong)] == [1, 0]


@pytest.mark.parametrize(
    ("answer", "score", "said"),
    [
        ("sin(q3) = 0 or l2 c2 + l3 c23 = 0", 1, ""),
        ("1e-6 s3^2 (l2 c2 + l3 c23)", 1, ""),
        ("q3 = 0 or q3 = 3.14 or l2 c2 = -l3 c23 or l2 = 0", 1, ""),
        ("s3 = 0", 0, "depend on q2 and q3"),
        ("q3 = 0 or l2 c2 + l3 c23 = 0", 0, "only some of the values of q3"),
        ("s3 = 0 or l2 c2 + l3 c23 = 0 or q1 = 0.7", 0, "not singular"),
        ("sin(2 q3) = 0 or l2 c2 + l3 c23 = 0", 0, "not singular"),
        ("s3 = 0 or l3 c2 + l2 c23 = 0", 0, "not singular"),
        ("0 = 0", 0, "not singular"),
        ("1 = 0", 0, "none of your conditions"),
    ],
)
def test_singular_conditions(answer, score, said):
    result = one(ELBOW, "task: singular_conditions", answer)
    assert result.score == score
    assert said in result.feedback
    assert result.example is None


TABLE = "[0, 90°, l1, q1;\n l2, 0, 0, q2;\n l3, 0, 0, q3]"


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        "[0, -pi/2, l1, q1; l2, 0, 0, -q2; l3, 0, 0, -q3]",
        "[0, 0, l1, 0; 0, 1.57, 0, q1; l2, 0, 5, q2; 0, pi/2, -5, q3 + pi/2; 0, 0, l3, 0]",
    ],
)
def test_any_valid_dh_table_passes(table):
    assert one(ELBOW, "task: dh_table", table).score == 1


@pytest.mark.parametrize(
    ("old", "new", "said", "line"),
    [
        ("90°", "-90°", "`alpha` in row 1", 1),
        ("l2, 0", "l3, 0", "`a` in row 2", 2),
        ("q2;", "q2 + pi/2;", "`theta` in row 2", 2),
        ("q3]", "-q3]", "in row 2 or 3", 2),
        ("l2, 0, 0", "0, 0, l2", "in row 2 alone", 2),
        ("90°, l1, q1;\n l2, 0, 0", "90°, l1, q1;\n 0, 1, 1, q2;\n 1, 1, 1", "Joint 2", 1),
    ],
)
def test_a_wrong_dh_table_is_told_its_row(old, new, said, line):
    result = one(ELBOW, "task: dh_table", TABLE.replace(old, new))
    assert result.score == 0
    assert said in result.feedback
    assert result.suspect_lines[0] == f"answers.txt:{line}"


@pytest.mark.parametrize(
    ("table", "mistake"),
    [
        ("[0, 0, l1, q1; 0, pi/2, 0, q2; l2, 0, 0, q3; l3, 0, 0, 0]", "dh-convention"),
        ("[q1, l1, 0, pi/2; q2, 0, l2, 0; q3, 0, l3, 0]", "dh-columns"),
        (TABLE.replace("°", ""), "degrees-output"),
    ],
)
def test_a_dh_table_that_is_right_if_read_otherwise(table, mistake):
    assert one(ELBOW, "task: dh_table", table).mistakes == [mistake]


CHOICE = "task: choice, choices: [First, Second, Third], right: [b, c]"


@pytest.mark.parametrize(
    ("answer", "score"),
    [
        *((right, 1) for right in ("b, c", "C B", "(b) and (c)", "bc", '["b", "c"]')),
        *((wrong, 0) for wrong in ("b", "a, b, c", "b, d", "2, 3", "a-c", "not b, c")),
    ],
)
def test_choice(answer, score):
    assert one("id: pick\nexercises:\n", CHOICE, answer).score == score


def test_a_check_does_not_tell_the_right_choice():
    assert one("id: pick\nexercises:\n", CHOICE, "a", None).form_only


FOUR_BAR = """
id: bars
mechanisms:
  bars:
    space: planar
    joints: [{type: R, links: [ground, a]}, {type: R, links: [a, b]}, {type: R, links: [b, c]},
             {type: R, links: [c, ground]}]
exercises:
"""


@pytest.mark.parametrize(
    ("answer", "score"),
    [
        ("1", 4),
        ("3(4 - 1 - 4) + 4 = 1", 4),
        ("[4, 4, 4, 1]", 4),
        ("[4, 4, 4, 4]", 3),
        ("[3, 4, 4, -2]", 2),
        ("2", 0),
    ],
)
def test_mobility_is_one_number_with_part_marks_for_the_working(answer, score):
    assert one(FOUR_BAR, "task: mobility, points: 4", answer).score == score


@pytest.mark.parametrize(
    ("exercise", "said"),
    [
        ("task: jacobian, at: {q: [0, 1], l1: 1}", "leaves out l2"),
        ("task: jacobian, at: {q: [0], l1: 1, l2: 1}", "q as 2 numbers"),
        ("task: jacobian, at: {q: [0, 1], l1: 1, l3: 1}", '"l3" in at is no joint'),
        ("task: jacobian, digits: 2", "digits needs at"),
        ("task: inverse_jacobian, at: {q: [1, 0], l1: 1, l2: 1}", "no finite answer"),
        ("task: ik, at: {target: [3, 0], l1: 1, l2: 1}", "out of reach"),
        ("task: dh_table, at: {q: [0, 1], l1: 1, l2: 1}", "takes no at"),
        ("task: jacobian, symbols: {a: l7}", "symbols must pair"),
        ("task: jacobian, function: f", 'takes "function", not "answer"'),
        ("task: choice, choices: [Yes, No], right: [c]", "Its letters are a, b"),
    ],
)
def test_an_instructors_slip_is_told(exercise, said):
    with pytest.raises(InputError, match=said):
        assignment(f"{PLANAR}  - {{answer: X, {exercise}}}\n")


def test_a_formula_that_is_0_over_0_only_in_edge_cases_passes():
    assert one(PLANAR, "task: determinant", "l1 l2 (1 - c2^2)/s2").score == 1


@pytest.mark.parametrize(
    "tip",
    [
        "[5 sin θ2 + 8 sin(θ2 + θ3), 10 + l2 c2 + l3 c23, d1]",
        "[5 sin θ1 + 8 sin(θ1 + θ2), 10 + 5 cos θ1 + 8 cos(θ1 + θ2), d1]",
        "[5 sin θ1 + 8 sin(θ1 + θ2), 10 + 5 cos θ1 + 8 cos(θ1 + θ2), d]",
        "[5 s1 + 8 s12, 10 + 5 c1 + 8 c12, q0]",
    ],
)
def test_joints_however_they_are_counted(tip):
    assert one(TRR, "task: position", tip).score == 1


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("task: position", "[l2 s2 + 8000 s23, 10 m + 500 cm c2 + l3 c23, q1]"),
        ("task: dh_table", "[0, 0, q1, 90°; l1, pi, 0, 0; 5000, 0, 0, q2; l3, 0, 0, q3]"),
        ("task: singular_conditions", "q3 = 0 or q3 = 180°"),
        ("task: position, at: {q: [5, 90 deg, 0]}, digits: 0", "[13000, 10000, 5000]"),
        ("task: position, at: {q: [5, 90 deg, 0]}, digits: 0", "[(l2 + l3) sin 90°, l1, 5 m]"),
        ("task: planar_pose, space: se2, at: {q: [5, 90 deg, 0]}", "[13000, 10000, -90°]"),
        ("task: planar_pose, space: se2, at: {q: [5, 90 deg, 0]}", "[13000, 10000, -90]"),
    ],
)
def test_answers_in_the_courses_units(exercise, answer):
    assert one(TRR, f"units: {{length: mm, angle: deg}}, {exercise}", answer).score == 1


@pytest.mark.parametrize(
    ("task", "answer"),
    [("jacobian", "diag(1, 2, 3)"), ("singular_conditions", "q1 = 0"), ("dh_table", TABLE)],
)
def test_an_exams_check_reads_the_answer_and_tests_only_its_form(task, answer):
    result = one("practice: false" + ELBOW, f"task: {task}", answer, None)
    assert result.form_only and result.as_read


@pytest.mark.slow
@pytest.mark.parametrize(("wrist", "score"), [("s5", 1), ("s5 s4", 0), ("q5", 0)])
def test_the_conditions_of_a_six_axis_arm(wrist, score):
    spec = ELBOW.replace("Tx(l3)", "Tx(l3) Rx(q4) Ry(q5) Rx(q6) Tx(0.1)").replace("xyz", "se3")
    answer = f"s3 = 0 or l2 c2 + l3 c23 = 0 or {wrist} = 0"
    assert one(spec, "task: singular_conditions", answer).score == score
