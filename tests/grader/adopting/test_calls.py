"""`call`, `pass_as`, split arguments and custom inputs."""

import numpy as np
import pytest

from grader.errors import InputError
from grader.intake import read_submission
from grader.keys.build import build_key
from grader.keys.file import key_to_bytes
from grader.practice.bundle import KEY_FILE
from tests.grader.adopting.course import IN_METRES, grade, load, spec

ARM = f"""import rospy
{IN_METRES}
class Arm:
    def forward(self, q):
        return None, pose(q)
"""
JACOBIAN = """from lib.fk import Arm, jacobian
def calc(q):
    Arm().forward(q)
    return jacobian(q)
"""
PACKAGE = spec(
    'function: fk, task: pose, call: "lib.fk.Arm().forward(q)[1]"',
    'function: jac, task: jacobian, call: "np.array(lib.jac.calc(list(q)))"',
)
slow = pytest.mark.slow


def statuses(results):
    return [each.status for each in results.values()]


@pytest.mark.parametrize("folder", ["lib/", "me/src/lib/", ""])
def test_a_method_in_a_package_wherever_that_lies(sandbox, folder):
    files = {f"{folder}fk.py": ARM, f"{folder}jac.py": JACOBIAN}
    assert statuses(grade(sandbox, PACKAGE, files)) == ["passed", "passed"]


def test_an_exercise_may_have_the_name_of_what_it_calls(sandbox):
    text = spec('function: pose, task: position, call: "pose(q)[:3, 3]"')
    assert statuses(grade(sandbox, text, IN_METRES + "pose = pose([0, 0, 0])")) == ["passed"]


@slow
def test_feedback_quotes_the_call_and_finds_the_students_line(sandbox):
    wrong = ARM.replace("L[0] + L[1] * np.sin", "L[0] - L[1] * np.sin")
    line = next(n for n, text in enumerate(wrong.splitlines(), 1) if "L[0] - L[1]" in text)
    results = grade(sandbox, PACKAGE, {"lib/fk.py": wrong, "lib/jac.py": JACOBIAN})
    assert results["fk"].example.call.startswith("lib.fk.Arm().forward(np.array([")
    assert results["fk"].location.startswith("lib/fk.py:")
    assert results["fk"].suspect_lines == [f"lib/fk.py:{line}"]


@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ("class Arm", "class Arms", "missing", 'no Arm. Did you mean "Arms"?'),
        ("def forward", "def fwd", "missing", "Your code has no forward"),
        ("return None, pose(q)", "pose(q)", "error", "forward returned None"),
        ("(self, q)", "(self)", "error", "The call `lib.fk.Arm().forward(q)[1]` failed"),
    ],
)
def test_a_call_that_does_not_fit_says_why(sandbox, old, new, status, said):
    result = grade(sandbox, PACKAGE, {"lib/fk.py": ARM.replace(old, new)})["fk"]
    assert (result.status, said in result.feedback) == (status, True), result.feedback


def test_a_missing_module_costs_only_its_own_exercise(sandbox):
    results = grade(sandbox, PACKAGE, {"lib/fk.py": ARM})
    assert "lib/jac.py was not handed in" in results["jac"].feedback
    assert statuses(results) == ["passed", "missing"]


def test_a_notebook_check_makes_the_call(tmp_path, monkeypatch, capsys):
    assignment = load(spec('function: fk, task: pose, call: "Arm().forward(q)[1]"'))
    (tmp_path / KEY_FILE).parent.mkdir(exist_ok=True)
    (tmp_path / KEY_FILE).write_bytes(key_to_bytes(build_key(assignment, None)))
    monkeypatch.chdir(tmp_path)
    exec(ARM.replace("import rospy", "from grader import check") + "check(Arm)", {})
    assert "1 / 1" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("form", "check"), [("list", "type(q) is type(w) is list"), ("column", "w.shape == (6, 1)")]
)
def test_vectors_arrive_as_asked(sandbox, form, check):
    code = f"{IN_METRES}\ndef f(q, w):\n    assert {check}\n    return jacobian(np.ravel(q)).T @ w"
    text = spec(f"function: f, task: joint_torques, pass_as: {form}")
    assert statuses(grade(sandbox, text, code)) == ["passed"]


def test_inputs_can_be_split(sandbox):
    text = spec(
        "function: a, task: joint_torques, order: angular-first, args: [q, force, moment]",
        "function: b, task: joint_velocities, args: [q, linear, angular]",
        "function: c, task: ik, space: xyz, args: [z, y, x]",
    )
    code = f"""{IN_METRES}
def a(q, f, m): return jacobian(q).T @ [*f, *m]
def b(q, v, w): return np.linalg.pinv(jacobian(q)) @ [*v, *w]
def c(z, y, x): return solve([x, y, z])
"""
    assert statuses(grade(sandbox, text, code)) == ["passed"] * 3


@pytest.mark.parametrize("limits", ["ignored", pytest.param("respected", marks=slow)])
def test_a_target_of_position_and_yaw_has_the_tool_pointing_down(sandbox, limits):
    chain = "Rz(q1) Tz(0.4) Ry(-q2) Tx(0.31) Ry(-q3) Tx(0.26) Ry(-q4) Rx(pi) Tz(0.1) Rz(q5)"
    text = spec(
        f"function: f, task: ik, args: [x, y, z, yaw], limits: {limits}",
        top="units: {angle: deg}",
        chain=chain,
    )
    code = f"""{IN_METRES}
def f(x, y, z, yaw):
    q1, q2, q3 = np.degrees(solve([x, y, z + 0.1]))
    return [q1, q2, q3, -q2 - q3, q1 - yaw]
"""
    assert statuses(grade(sandbox, text, code)) == ["passed"]
    assert statuses(grade(sandbox, text, code.replace("q1 - yaw", "q1 + yaw"))) == ["wrong"]


def test_a_target_of_position_and_rotation():
    whole, split = (
        build_key(load(spec(f"function: f, task: ik{args}")), None)["f"].question.cases.inputs[0]
        for args in ("", ", args: [rotation, position]")
    )
    assert np.array_equal(np.column_stack(split), whole[0][:3])


@pytest.mark.parametrize(
    ("exercise", "said"),
    [
        ("task: ik, args: [position]", 'splits "target", and leaves out "yaw"'),
        ("task: ik, space: xyz, args: [x, y]", 'leaves out "z"'),
        ('task: pose, call: "fk(q"', "call must be one Python expression"),
        ('task: pose, call: "fk(theta)"', 'call does not use "q"'),
    ],
)
def test_what_cannot_be_is_refused(exercise, said):
    with pytest.raises(InputError, match=said):
        load(spec(f"function: f, {exercise}"))


PATH_TASK = """
import numpy as np
from grader import Input, task

def in_small_steps(case, path):
    steps = np.diff([np.zeros(3), *path], axis=0)
    return len(path) and np.abs(steps).max() < 0.2 and np.allclose(path[-1], case["goal"])

@task(
    returns="points",
    inputs=[Input("goal", "a point within reach", compute=lambda case: case.pose()[:3, 3])],
    takes_q=False,
    accepts=in_small_steps,
    any_length=True,
    dimensions={"goal": "length", "answer": "length"},
)
def path(case):
    return np.linspace(0, case["goal"], 10)
"""


@pytest.mark.parametrize(
    ("returned", "status"),
    [("np.linspace(0, goal, 300)", "passed"), ("[goal]", "wrong"), ("[]", "wrong")],
)
def test_a_custom_task_computes_its_input_and_accepts_any_length(sandbox, returned, status):
    text = spec("function: f, task: path", top="tasks: tasks.py\nunits: {length: mm}")
    code = f"import numpy as np\ndef f(goal):\n assert goal @ goal > 9\n return {returned}"
    assert statuses(grade(sandbox, text, code, tasks=PATH_TASK)) == [status]


def test_a_flat_answer_of_any_length_reaches_accepts_flat(sandbox):
    tasks = """from grader import Input, task
@task(returns="terms", needs="nothing", inputs=[Input("total", "a sum")], any_length=True,
      accepts=lambda case, terms: terms.ndim == 1 and abs(terms.sum() - case["total"]) < 1e-9)
def terms(case):
    return [case["total"]]
"""
    text = spec("function: f, task: terms", top="tasks: tasks.py")
    code = "def f(total): return [total / 2] * 2 if total > 0 else [total, 1, -1]"
    assert statuses(grade(sandbox, text, code, tasks=tasks)) == ["passed"]


def test_an_exercise_is_known_to_use_another_through_their_calls(sandbox):
    workspace = load(PACKAGE).workspace
    files = {"lib/fk.py": ARM.encode(), "lib/jac.py": JACOBIAN.encode()}
    with sandbox.open(read_submission(files, workspace), workspace) as session:
        assert (session.describe("jac").uses, session.describe("fk").uses) == (("fk",), ())
