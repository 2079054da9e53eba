"""`kinegrade validate` finds what is wrong with an assignment, and nothing else."""

import pytest

from grader.keys.build import build_key
from grader.spec import assignment_from_files
from grader.validation.coverage import mistake_findings
from grader.validation.spec_warnings import spec_warnings
from tests.bundles import ABSOLUTE_ANGLES, SOLUTION, SPEC, invoke, write

HINGE = "{space: planar, joints: [{type: R, links: [ground, door]}]}"
TASKS = b"""
from grader import Input, task

@task(returns="x", inputs=[Input("x", "x", between=(0, 1))], needs="nothing", practice_cases=3,
      mistakes={"rare": "?", "harmless": "?", "unasked": "?", "plain": "?"})
def echo(case):
    if case.makes("rare", "?") and 0.5 < case["x"] < 0.52:
        return 0.0
    if case.makes("harmless", "?"):
        return abs(case["x"])
    return case["x"] + case.makes("plain", "?")
"""


def validated(folder, files, *options):
    return invoke(
        "validate", write(folder, {"assignment.yaml": SPEC} | files), "--seeds=2", *options
    )


def warnings_of(spec):
    assignment = assignment_from_files({"a.yaml": spec.encode(), "own.py": TASKS}, "a.yaml")
    key = build_key(assignment, "seed")
    findings = [*mistake_findings(assignment, key), *spec_warnings(assignment, key)]
    return [finding.text for finding in findings if finding.level == "warning"]


def test_a_sound_assignment_has_nothing_to_report(tmp_path):
    outcome = validated(tmp_path, {"solution.py": SOLUTION}, "--strict")
    assert outcome.exit_code == 0
    assert [line.split()[0] for line in outcome.output.splitlines()] == [*["ok"] * 3, "two-links"]


def test_a_wrong_solution_is_an_error_with_its_feedback(tmp_path):
    outcome = validated(tmp_path, {"solution.py": ABSOLUTE_ANGLES})
    assert outcome.exit_code == 1
    assert 'assignment.yaml:9: exercise "tip": the solution fails on the practice' in outcome.output
    assert "its own joint angle alone" in outcome.output
    assert "not ready to publish: 2 errors" in outcome.output


def test_a_solution_that_fails_only_hidden_cases_names_the_seed(tmp_path):
    tiring = SOLUTION + "import itertools\nn, real = itertools.count(), jacobian\n"
    tiring += "def jacobian(q):\n    return real(q if next(n) < 30 else -q)\n"
    output = validated(tmp_path, {"solution.py": tiring}).output
    assert 'exercise "jacobian": the solution fails with --seed 1.' in output
    assert "not ready to publish: 1 error." in output


def test_a_starter_that_earns_points_is_an_error(tmp_path):
    outcome = validated(tmp_path, {"student_template/solution.py": SOLUTION.split("def jac")[0]})
    assert outcome.exit_code == 1
    assert 'exercise "tip": the starter earns 1 of its points' in outcome.output
    assert "There is no solution.py beside the spec" in outcome.output


def test_a_warning_fails_only_when_strict(tmp_path):
    files = {"assignment.yaml": SPEC.replace("l2: 0.3", "l2: 0.7")}
    assert validated(tmp_path, files).exit_code == 0
    assert validated(tmp_path, files, "--strict").exit_code == 1


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("l2: 0.3", "l2: 0.7", 'a.yaml:6: robot "arm": "l1" and "l2" are equally long'),
        ("l1: 0.7", "l1: 1", '"l1" is 1'),
        ("l1: 0.7", "l1: 0", '"l1" is 0'),
        ("Tx(l2)", "Tx(l2) Ty(0.2) Tz(0.2)", 'a.yaml:5: robot "arm": 2 lengths are 0.2'),
        ("l2: 0.3", "l2: 0.3, l3: [1, 2]", 'nothing uses the param "l3"'),
        ("space: xy", "space: xy\n    joints: {q1: ~, q2: [0, 20 deg]}", "through only 20°"),
        ("position}", "position, tolerance: 0.7}", 'a.yaml:9: exercise "tip": the tolerance 0.7'),
        ("exercises:", f"mechanisms: {{door: {HINGE}}}\nexercises:", '"door": no exercise uses'),
    ],
)
def test_each_weakness_gets_one_warning(old, new, warning):
    (found,) = warnings_of(SPEC.replace(old, new))
    assert warning in found


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("position}", "position, tolerance: 1e-2}"),
        ("l1: 0.7, l2: 0.3", "l1: [0.3, 0.7], l2: [0.3, 0.7]"),
        ("l1: 0.7", "unit: 0.1, l1: 7 * unit"),
        ("Tx(l2)", "Tx(l2) Ty(l2)"),
    ],
)
def test_a_sound_choice_gets_none(old, new):
    assert warnings_of(SPEC.replace(old, new)) == []


def test_an_answer_that_never_varies_is_mentioned():
    gantry = "{chain: Tx(q1) Ty(q2), joints: {q1: [0, 1], q2: [0, 1]}, space: xy}"
    spec = f"id: a\nrobots: {{gantry: {gantry}}}\nexercises: [{{function: f, task: jacobian}}]\n"
    (found,) = warnings_of(spec)
    assert "the same in every practice case" in found


def test_a_custom_tasks_mistakes_must_show():
    spec = "id: a\ntasks: own.py\nexercises: [{function: f, task: echo, cases: 400}]\n"
    rare, harmless, unasked = warnings_of(spec)
    assert "only the hidden cases catch rare" in rare
    assert '"harmless": it gives the right answer' in harmless
    assert '"unasked": case.makes never asks' in unasked


@pytest.mark.parametrize("shipped", ["mobility", "urdf"])
def test_assignments_of_fixed_answers_and_of_files_pass(shipped):
    assert invoke("validate", shipped, "--seeds=1", "--strict").exit_code == 0
