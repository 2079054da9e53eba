import numpy as np
import pytest

from grader.errors import GraderFault, InputError
from grader.keys.file import key_to_bytes, read_key
from tests import elbow
from tests.elbow import judged, key_of, with_exercises

TASKS = '''\
import numpy as np
from grader import Input, task


@task(
    returns="the tool's height above the table, in metres",
    inputs=[Input("table", "the table's height, in metres", between=(0.1, 0.3))],
    mistakes={"table-forgotten": "What is the height measured from?"},
)
def clearance(case):
    """The tool's height above a table."""
    height = case.pose()[2, 3]
    if case.makes(mistake="table-forgotten", symptom="the table were not there"):
        return height
    return height - case["table"]


@task(
    returns="any vector of length 1 that is perpendicular to the tool's position",
    accepts=lambda case, v: abs(v @ case.pose()[:3, 3]) + abs(v @ v - 1) < 1e-6,
    robot_mistakes=False,
)
def sideways(case):
    return [-np.sin(case.q[0]), np.cos(case.q[0]), 0]


@task(returns="whether the tool is above the shoulder")
def raised(case):
    return case.pose()[2, 3] > 0.41
'''
SPEC = with_exercises(
    *(f"function: {name}, task: {name}" for name in ("clearance", "sideways", "raised")),
    extra="tasks: tasks.py\ncredit: {table-forgotten: 0.5}",
)


def key(seed="seed", source=TASKS):
    return key_of(SPEC, seed, tasks_dot_py=source)


def other_side(q, l2, l3):
    return np.array([np.sin(q[0]), -np.cos(q[0]), 0])


def test_right_answers_pass():
    results = judged(
        key(),
        clearance=lambda q, table, *ls: elbow.tip(q, *ls)[2] - table,
        sideways=other_side,
        raised=lambda *a: elbow.tip(*a)[2] > 0.41,
    )
    assert [result.status for result in results.values()] == ["passed"] * 3
    assert judged(key(), sideways=lambda *a: 2 * other_side(*a))["sideways"].score == 0


def test_its_own_mistakes_and_those_of_the_robot_are_named():
    own = judged(key(), clearance=lambda q, table, *ls: elbow.tip(q, *ls)[2])["clearance"]
    assert (own.mistakes, own.score) == (["table-forgotten"], 0.5)
    assert "What is the height measured from?" in own.feedback
    degrees = judged(
        key(), clearance=lambda q, table, *ls: elbow.tip(np.radians(q), *ls)[2] - table
    )
    assert degrees["clearance"].mistakes == ["degrees-input"]


def test_the_stored_key_names_them_too_without_the_source(tmp_path):
    (tmp_path / "key").write_bytes(key_to_bytes(key(None)))
    results = judged(
        read_key(tmp_path / "key"),
        clearance=lambda q, table, *ls: elbow.tip(q, *ls)[2],
        sideways=other_side,
    )
    assert results["clearance"].mistakes == ["table-forgotten"]
    assert (results["sideways"].status, results["sideways"].form_only) == ("passed", True)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("def raised(case):", "def raised(case)", "tasks.py:28:"),
        ("[2, 3] > 0.41", "[9, 9] > 0.41", "tasks.py:29: IndexError"),
        ("case.pose()[2, 3] > 0.41", "float('nan')", "not finite"),
    ],
)
def test_a_fault_in_the_file_names_its_line(old, new, said):
    with pytest.raises(InputError, match=said):
        key(source=TASKS.replace(old, new))


def test_a_comparison_that_fails_is_no_zero():
    with pytest.raises(GraderFault, match=r"tasks\.py:20"):
        judged(key(source=TASKS.replace("v @ v", "v @ case")), sideways=other_side)
