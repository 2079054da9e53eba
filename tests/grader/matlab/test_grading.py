"""One judge for both languages: the same marks, and the same names for the same mistakes."""

import pytest

from grader.errors import InputError
from grader.grading import Grader
from grader.keys.build import build_key
from grader.sources.matlab_words import IN_MATLAB
from grader.wording.extract import all_messages
from tests.bundles import SPEC
from tests.matlab import assignment_of, encoded, needs_octave, shipped_key, solution

slow = pytest.mark.slow
SHIPPED = ("planar-rr", "trr", "spherical-rrp", "elbow-rrr", "dh-tables", "six-axis")


@pytest.fixture
def grade(box):
    def graded(key, files, *only):
        result = Grader(key, sandbox=box).grade(encoded(files), "student", only)
        return result, {exercise.name: exercise for exercise in result.exercises}

    return graded


@needs_octave
@pytest.mark.parametrize("name", [SHIPPED[0], *(pytest.param(n, marks=slow) for n in SHIPPED[1:])])
def test_the_solution_earns_full_marks(grade, name):
    result, _ = grade(shipped_key(name), {"solution.m": solution(name)})
    assert (result.score, result.notes) == (result.max_score, [])


IN_DEGREES = "cos, sin = (lambda a, f=f: f(a * np.pi / 180) for f in (np.cos, np.sin))"
# The assignment, the name that some exercise must get, and the edit in Python and in MATLAB.
MISTAKES = [
    (
        "planar-rr",
        "degrees-input",
        ("from numpy import cos, sin", IN_DEGREES),
        [(" cos(", " cosd("), (" sin(", " sind("), ("[cos(", "[cosd("), ("-sin(", "-sind(")],
    ),
    (
        "planar-rr",
        "elementwise-product",
        ("l2).T @ wrench", "l2).T * wrench"),
        [("' * wrench", "' .* wrench'")],
    ),
    (
        "planar-rr",
        "follows-from",
        ("-l2 * sin(q1 + q2)]", "-l1 * sin(q1 + q2)]"),
        [(", -l2 * sin(", ", -l1 * sin(")],
    ),
    (
        "trr",
        "parameter-swapped",
        ("l1 + l2 * cos(q2)", "l2 + l2 * cos(q2)"),
        [("l1 + l2 * cos", "l2 + l2 * cos")],
    ),
    (
        "spherical-rrp",
        "inverted-flag",
        ("return stalled(q, h).any()", "return not stalled(q, h).any()"),
        [("= any(", "= ~any(")],
    ),
    ("elbow-rrr", None, ("L1 = 0.4", "L1 = 0.45"), [("l1 = 0.4", "l1 = 0.45")]),
    ("dh-tables", None, ("(z @ x for", "(x @ z for"), [("T * Z * X", "T * X * Z")]),
    (
        "dh-tables",
        "elementwise-product",
        (
            "(z @ x for x, z in halves(q, dh, types)), np.matmul",
            "(z @ x for x, z in halves(q, dh, types)), np.multiply",
        ),
        [("T = T * Z * X;", "if i == 1, T = Z * X; else, T = T .* (Z * X); end")],
    ),
    (
        "six-axis",
        None,
        ("0, pi / 2, -pi / 2,", "0, pi / 2, pi / 2,"),
        [("1, 0, 1, -1,", "1, 0, 1, 1,")],
    ),
]


def edited(text, edits):
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return text


@needs_octave
@slow
@pytest.mark.parametrize(("name", "mistake", "in_python", "in_matlab"), MISTAKES)
def test_the_same_mistake_gets_the_same_name(grade, name, mistake, in_python, in_matlab):
    key = shipped_key(name, "[python, matlab]")
    only = {"six-axis": ["fk", "jacobian"], "dh-tables": ["link_frames", "fk"]}.get(name, [])
    python, _ = grade(key, {"solution.py": edited(solution(name, "py"), [in_python])}, *only)
    matlab, _ = grade(key, {"solution.m": edited(solution(name), in_matlab)}, *only)

    def named(result):
        return [(e.name, e.status, e.score, e.mistakes, e.robot_changes) for e in result.exercises]

    names = {each for exercise in matlab.exercises for each in exercise.mistakes}
    assert named(matlab) == named(python)
    assert mistake in names if mistake else names, matlab.exercises[0].feedback
    feedback = " ".join(exercise.feedback for exercise in matlab.exercises)
    assert not any(word in feedback for word in ("np.", "numpy", "Python", ",)"))


TIP = """\
    function {outputs} = tip(q)
    x = 0.7 * cos(q(1)) + 0.3 * cos(q(1) + q(2));
    y = 0.7 * sin(q(1)) + 0.3 * sin(q(1) + q(2));
    {last}
    end
"""


@pytest.fixture(scope="module")
def key():
    return build_key(assignment_of(f"code: [python, matlab]\n{SPEC}"), "1")


def tip(last, outputs="p"):
    return {"tip.m": TIP.format(outputs=outputs, last=last)}


@needs_octave
@slow
@pytest.mark.parametrize(
    "files",
    [
        tip("p = [x, y];"),
        tip("p = {x; y};"),
        tip("", "[x, y]"),
        tip("p = [x; y];", "[p, never_set]"),
        tip("R = rotz(0); p = R(1:2, 1:2) * [x; y];"),
        tip("p = [x, y];") | {"solution.py": "def tip(q):\n    raise NotImplementedError"},
    ],
)
def test_forms_of_a_right_answer(grade, key, files):
    assert grade(key, files, "tip")[1]["tip"].status == "passed"


@needs_octave
@slow
@pytest.mark.parametrize(
    ("last", "reason"),
    [
        ("syms a; p = [x; y];", "syms"),
        ("R = rotz(q(1)); p = R(1:2, 1:2) * [0.7 + 0.3 * cos(q(2)); 0.3 * sin(q(2))];", "rotz"),
        ("try, p = transl2(x, y) * [0; 0; 1]; catch, p = [0; 0]; end", "transl2"),
        ("p = [x; y]; if sqrt(-1) > 0.5, p = -p; end", "complex"),
    ],
)
def test_what_may_be_right_in_matlab_is_never_a_zero(grade, key, last, reason):
    result, exercises = grade(key, tip(last))
    assert (exercises["tip"].status, exercises["jacobian"].status) == ("unmarked", "missing")
    assert reason in exercises["tip"].reason
    assert (result.unmarked, exercises["tip"].mistakes) == (["tip"], [])


@needs_octave
def test_the_call_to_try_is_matlab(grade, key):
    outcome = grade(key, tip("p = [x; -y];"), "tip")[1]["tip"]
    q1, q2 = next(iter(key["tip"].question.cases.inputs))[0]
    assert (outcome.location, outcome.example.call) == ("tip.m:1", f"tip([{q1}; {q2}])")


@needs_octave
@slow
def test_a_courses_own_class_in_millimetres_and_degrees(grade):
    call = "tip, call: '[~, p] = Arm().forward(q)', pass_as: list, units: {length: mm, angle: deg},"
    key = build_key(assignment_of(f"code: matlab\n{SPEC}".replace("tip,", call)), "1")
    arm = """\
        classdef Arm
          methods
            function [angles, p] = forward(~, q)
              angles = q * [1, 1; 0, 1];
              p = [cosd(angles); sind(angles)] * [700; LENGTH];
            end
          end
        end
    """
    right, wrong = (grade(key, {"Arm.m": arm.replace("LENGTH", n)})[1] for n in ("300", "350"))
    assert (right["tip"].status, wrong["tip"].status) == ("passed", "wrong")
    assert wrong["tip"].robot_changes
    assert wrong["tip"].example.call.endswith("]; [~, p] = Arm().forward(q)")


@needs_octave
@slow
def test_starter_code_beside_the_students_version_is_never_a_zero(grade, key):
    files = {
        "tip.m": "function p = tip(q)\np = zeros(2, 1);",
        "hw.m": "1;\n" + tip("p = [x; y];")["tip.m"],
    }
    outcome = grade(key, files, "tip")[1]["tip"]
    assert outcome.status == "unmarked"
    assert "tip.m or hw.m" in outcome.reason


ON_PAPER = """\
  - {answer: p, task: position, at: {q: [90 deg, 0]}}
  - {answer: J, task: jacobian}
"""


@needs_octave
@slow
@pytest.mark.parametrize(
    ("files", "statuses"),
    [
        ({"hw.m": "clear all\nl = 0.7 + 0.3;\np = [0; l]\nsyms a\nJ = a;"}, ["passed", "unmarked"]),
        ({"hw.m": "p = [1; 0];"}, ["wrong", "missing"]),
        ({"hw.m": "p = [1; 0];", "answers.txt": "p = [0, 1]"}, ["passed", "missing"]),
    ],
)
def test_answers_as_variables_of_a_script(grade, files, statuses):
    key = build_key(assignment_of(f"code: matlab\n{SPEC}{ON_PAPER}"), "1")
    _, exercises = grade(key, files)
    assert [exercises[name].status for name in "pJ"] == statuses


def test_every_sentence_that_is_reworded_exists():
    ids = {each.id for each in all_messages()}
    assert set(IN_MATLAB) <= ids
    assert {each for each in ids if isinstance(each, str) and each.endswith(" *.")} <= set(
        IN_MATLAB
    )


@pytest.mark.parametrize(
    ("spec", "said"),
    [
        (f"code: mathlab\n{SPEC}", 'assignment.yaml:1: code must be .* Did you mean "matlab"'),
        (f"code: matlab\n{SPEC}".replace("tip", "end"), '"end" cannot name a function'),
        (f"code: matlab\n{SPEC}".replace("tip,", "tip, call: 'fk(q)[1]',"), "must be MATLAB"),
    ],
)
def test_a_bad_spec(spec, said):
    with pytest.raises(InputError, match=said):
        assignment_of(spec)
