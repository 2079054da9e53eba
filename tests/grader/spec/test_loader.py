import numpy as np
import pytest

from grader.errors import InputError, InputWarning
from grader.keys.build import build_key
from grader.spec import assignment_from_files, load_assignment
from tests import elbow
from tests.elbow import ROBOT, SPEC, load, with_exercises


def problems(text, **files):
    with pytest.raises(InputError) as caught:
        build_key(load(text, **files), "seed")
    return str(caught.value).splitlines()


def test_reads_the_spec():
    assignment = load(SPEC)
    torques = assignment.exercises[-1]
    assert (assignment.max_score, torques.tolerance) == (10, 0.001)
    assert torques.args == ("q", "wrench", "l2", "l3")
    assert assignment.robots["arm"].limits[1] == pytest.approx([-np.pi / 2, np.pi / 2])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "Tx(l3)",
            "Tx(l4)",
            '6: robot "arm": the chain uses "l4", which is no joint or param. Did you mean "l3"?',
        ),
        (
            "task: pose",
            "task: pos",
            '12: exercise "fk": there is no task "pos". Did you mean "pose"?',
        ),
        ("title:", "titel:", '3: there is no key "titel". Did you mean "title"?'),
        (
            "frame: tool",
            "frame: tol",
            '15: exercise "torques": frame cannot be "tol". Did you mean "tool"?',
        ),
        ("points: 3", "points: three", '13: exercise "jacobian": points must be a number'),
        ("points: 3", "points: -1", "points must be at least 0, not -1."),
        ("cases: 50", "cases: 1e9", "cases must be at most 2000"),
        ("l1: 0.4,", "l1: 0.4, l1: 0.5,", '8: "l1" is given twice; the first is on line 8.'),
        ("[0.3, 0.8]", "[0.8, 0.3]", '8: robot "arm": the param "l2" must go from low to high'),
        ("[0.3, 0.8]", "[0,3, 0,8]", "Decimals take a point."),
        ("[-90 deg, 90 deg]", "[-90, 90]", 'the range of "q2" is in radians. For degrees'),
        ("robot: arm, points: 2}", "robot: arn}", 'there is no robot "arn". Did you mean "arm"?'),
        ("function: fk", "function: tip", '12: a second exercise is called "tip".'),
        ("function: fk", "function: my fk", "cannot be the name of a Python function"),
        ("cases: 50", "frame: tool", '"frame" is no option of the task position. It has none.'),
        ("cases: 50", "args: [q, l2]", 'args leaves out "l3", which changes from case to case.'),
        ("cases: 50", "args: [q1, q2, l2, l3]", 'args leaves out "q3"'),
        ("cases: 50", "credit: {degree-input: 0.5}", 'Did you mean "degrees-input"?'),
        ("cases: 50", "credit: {rounded: 50}", "must be a share of the points from 0 to 1"),
        ("task: pose,", "task: pose, space: se2,", "tilts out of the xy plane"),
        ("    space: xyz", "\tspace: xyz", "9: YAML is indented with spaces"),
        ("title: Elbow arm", "title: Lab 2: arms", "3: check the indentation, and put quotes"),
        ("format: 1", "format: 2\nnovelty: 1", "1: format 2 needs a newer kinegrade."),
        ("Rz(q1)", "Rz(q1*q2)", "a joint may only be added"),
        ("Tx(l3)", "Tx(__import__('os'))", '6: robot "arm"'),
        ("Ry(-q3)", "Tx(q3) Ry(q4)", 'the chain uses "q4"'),
        (
            "format: 1",
            "provided: [helpers.py]",
            '1: there is no file "helpers.py" beside the spec.',
        ),
        ("format: 1", "allow_imports: [reference]", "holds the answers and cannot be allowed"),
        ("det_below: 1e-3", "det_below: 10", "|det J| is nearly always below 10"),
    ],
)
def test_a_problem_names_file_line_and_cause(old, new, message):
    (problem,) = problems(SPEC.replace(old, new, 1))
    assert problem.startswith("assignment.yaml:")
    assert message in problem


def test_all_problems_come_at_once_in_line_order():
    text = SPEC.replace("task: pose", "task: pos").replace("Tx(l3)", "Tx(l4)")
    found = problems(text.replace("title:", "titel:").replace("points: 3", "points: x"))
    assert [int(line.split(":")[1]) for line in found] == [3, 6, 12, 13]


@pytest.mark.parametrize(
    ("chain", "joints", "cause"),
    [
        ("Tx(q1) Ty(q2) Tz(q3)", "{q1: [0, 1], q2: [0, 1], q3: [0, 1]}", "no singular"),
        ("Rz(q1) Tx(1) Rz(q2) Tx(1) Rz(q3) Tx(1)", "[q1, q2, q3]", "singular everywhere"),
    ],
)
def test_singularity_needs_a_robot_that_is_singular_somewhere(chain, joints, cause):
    robot = f"{{chain: {chain}, joints: {joints}, space: xyz}}"
    (problem,) = problems(
        f"id: x\nrobots: {{a: {robot}}}\nexercises: [{{function: f, task: is_singular}}]"
    )
    assert cause in problem


def test_a_sliding_joint_needs_a_range():
    (problem,) = problems(
        "id: x\nrobots: {a: {chain: Tx(q1)}}\nexercises: [{function: f, task: pose}]"
    )
    assert 'the range of "q1" is missing' in problem


def test_yaml_words_stay_words():
    text = with_exercises("function: no, task: position, title: on, partial_credit: off")
    (exercise,) = load(text.replace("id: elbow-arm", "id: 007\nlanguage: no")).exercises
    assert (exercise.name, exercise.title, exercise.partial_credit) == ("no", "on", False)


def test_anchors_and_merges():
    text = ROBOT + "exercises: [&one {function: a, task: pose, points: 2}, {<<: *one, function: b}]"
    assert [(e.name, e.points) for e in load(text).exercises] == [("a", 2), ("b", 2)]


def test_an_alias_bomb_is_refused():
    levels = [f"k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 9)}]" for n in range(1, 12)]
    assert "may hold 50000 values" in problems("\n".join(["k0: &k0 x", *levels]))[0]


@pytest.mark.parametrize(
    "content",
    [
        SPEC.encode("utf-8-sig"),
        SPEC.encode("utf-16"),
        SPEC.replace("\n", "\r\n").encode(),
        f"---\n# Příliš žluťoučký\n{SPEC}\n\n...\n".encode("cp1250"),
        SPEC.replace("robots:", "Robots:").replace("frame: tool", "Frame: Tool").encode(),
        f"```yaml\n{SPEC}```\n".replace(": ", ":\xa0").encode(),
        SPEC.replace("det_below", "det-below").replace("1e-3", "0.001").encode(),
    ],
)
def test_as_people_save_it(content):
    key = build_key(assignment_from_files({"a.yaml": content}, "a.yaml"), "seed")
    assert sum(e.score for e in elbow.judged(key, **elbow.SOLUTION).values()) == 10


@pytest.mark.parametrize(
    "notation",
    [
        "dh: [{d: l1, alpha: pi/2, theta: q1}, {a: l2, theta: q2}, {a: l3, theta: q3}]",
        "dh: [[0, 0, l1, q1], [0, 90 deg, 0, q2], [l2, 0, 0, q3]]\n"
        "    convention: modified\n    tool: Tx(l3)",
        "screws: [[0, 0, 1, 0, 0, 0], [0, -1, 0, l1, 0, 0], [0, -1, 0, l1, 0, -l2]]\n"
        "    home: Tz(l1) Tx(l2 + l3)",
        "screws: [[0, l2 + l3, 0, 0, 0, 1], [0, 0, l2 + l3, 0, -1, 0], [0, 0, l3, 0, -1, 0]]\n"
        "    screw_frame: body\n    screw_order: linear-first\n    home: Tx(l2 + l3)\n"
        "    base: Tz(l1)",
    ],
)
def test_every_notation_describes_the_same_arm(notation):
    text = SPEC.replace("chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)", notation)
    functions = {name: elbow.SOLUTION[name] for name in ("tip", "jacobian", "is_singular")}
    assert {e.status for e in elbow.judged(elbow.key_of(text), **functions).values()} == {"passed"}


def test_args_spread_joints_and_may_drop_what_does_not_matter():
    spec = with_exercises("function: det, task: determinant, args: [l3, q2, q3, l2, l1]")

    def det(l3, q2, q3, l2, l1):
        assert l1 == 0.4
        return elbow.determinant([0, q2, q3], l2, l3)

    assert elbow.judged_one(det, "det", spec).status == "passed"


def test_finds_a_file_a_folder_or_a_shipped_id(tmp_path):
    (tmp_path / "assignment.yaml").write_text(SPEC + "provided: [kit]\n")
    (tmp_path / "kit").mkdir()
    (tmp_path / "kit" / "se2.py").write_text("ONE = 1\n")
    assignment = load_assignment(tmp_path)
    assert dict(assignment.workspace.provided) == {"kit/se2.py": b"ONE = 1\n"}
    copy = assignment_from_files(assignment.files, assignment.spec_name)
    assert copy.digest == load_assignment(tmp_path / "assignment.yaml").digest
    assert load_assignment("planar-rr").id == "planar-rr"
    with pytest.raises(InputError, match='Did you mean "elbow-rrr"'):
        load_assignment("elbow-rr")


def test_a_guessed_code_page_is_said(tmp_path):
    (tmp_path / "a.yaml").write_bytes(SPEC.replace("Elbow arm", "Příliš").encode("cp1250"))
    with pytest.warns(InputWarning, match="Save it as UTF-8"):
        assert load_assignment(tmp_path / "a.yaml").title == "Příliš"


@pytest.mark.parametrize("name", ["solution.py", "assignment.yaml", "tasks.py"])
def test_private_files_cannot_be_provided(name):
    tasks = "from grader import task\n@task(returns='one')\ndef one(case): return 1"
    text = f"{SPEC}tasks: tasks.py\nprovided: [{name}]\n"
    assert "gives the answers away" in problems(text, tasks_dot_py=tasks, solution_dot_py="")[0]
