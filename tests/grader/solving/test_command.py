"""`kinegrade solve` as an instructor uses it."""

import io
import zipfile

import pytest

from grader.errors import InputError
from grader.publish.wheel import own_wheel
from grader.solving.solution import solve
from grader.spec.variants import variant_for
from tests.bundles import invoke, write
from tests.grader.solving import specs
from tests.grader.wording import pseudo
from tests.grader.wording.test_no_english import english, listed

ARM = {"chain": "Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)", "space": "xy"}
CUSTOM = '''
from grader import task

@task(returns="twice x", solution={solution!r})
def doubled(case):
    """Twice the tool's x."""
    return 2 * case.pose()[0, 3]
'''


@pytest.fixture
def folder(tmp_path):
    specs.assignment(tmp_path, specs.functions("position"), ARM)
    return tmp_path


def test_it_keeps_the_instructors_own_solution(folder):
    write(folder, {"solution.py": "# mine\n"})
    with pytest.raises(InputError, match=r"solution\.py: edited, or not written by kinegrade"):
        invoke("solve", str(folder), "-o", str(folder))
    assert (folder / "solution.py").read_text() == "# mine\n"
    assert not (folder / "solutions.html").exists()
    assert "full marks" in invoke("solve", str(folder), "-o", str(folder), "--force").output
    specs.assignment(folder, specs.functions("jacobian"), ARM)
    invoke("solve", str(folder), "-o", str(folder))  # its own files it may replace
    assert "def my_jacobian(q):" in (folder / "solution.py").read_text()


@pytest.mark.parametrize("out", ["bundle/answers", "student_template"])
def test_it_writes_nowhere_that_students_receive(folder, out):
    write(folder, {"bundle/.kinegrade/manifest.json": "{}"})
    with pytest.raises(InputError, match="students receive"):
        invoke("solve", str(folder), "-o", str(folder / out))


def test_each_student_gets_the_solution_of_their_variant(tmp_path):
    robot = ARM | {"chain": "Rz(q1) Tx(l)", "params": {"l": {"each": [0.3, 0.8], "step": 0.05}}}
    loaded = specs.assignment(tmp_path, specs.functions("position"), robot, variants=8)
    for student in ("s1", "s2"):
        invoke("solve", str(tmp_path), "-o", str(tmp_path / student), "--student", student)
        length = variant_for(loaded, student).robots["arm"].fixed["l"]
        assert f"l = {length:g}\n" in (tmp_path / student / "solution.py").read_text()
    with pytest.raises(InputError, match="--student"):
        invoke("solve", str(tmp_path), "-o", str(tmp_path / "all"))


@pytest.mark.slow
def test_a_matlab_assignment_is_solved_in_python(tmp_path):
    files = specs.solved(tmp_path, specs.functions("jacobian"), ARM, code="matlab")
    assert "def my_jacobian(q):" in files["solution.py"]


def test_the_students_wheel_has_none_of_it():
    wheel = zipfile.ZipFile(io.BytesIO(own_wheel()[1]))
    assert not [name for name in wheel.namelist() if "/solving/" in name]
    metadata = next(name for name in wheel.namelist() if name.endswith("METADATA"))
    assert b"sympy" not in wheel.read(metadata)


def test_without_sympy_it_says_how_to_get_it(folder, monkeypatch):
    monkeypatch.setattr("grader.cli.solve.find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install sympy"):
        invoke("solve", str(folder), "-o", str(folder / "out"))


@pytest.mark.parametrize(
    ("code", "warning"),
    [("return 2 * $pose[0, 3]", ""), ("", "a `solution`"), ("return $pose[0, 3]", "not solved")],
)
def test_a_custom_task(tmp_path, code, warning):
    write(tmp_path, {"tasks.py": CUSTOM.format(solution=code)})
    solution = solve(specs.assignment(tmp_path, specs.functions("doubled"), ARM, tasks="tasks.py"))
    assert b"There is no working for this task." in solution.files["solutions.html"]
    assert [warning in text for text in solution.shortfalls] == ([True] if warning else [])


@pytest.mark.parametrize(
    "name",
    ["elbow-rrr", *(pytest.param(n, marks=pytest.mark.slow) for n in ("planar-rrr", "urdf"))],
)
def test_the_page_is_all_messages(name):
    page = solve(pseudo.assignment(name)).files["solutions.html"].decode()
    assert 'dir="rtl"' in page
    found = english(page, {"det"})
    assert not found, listed(found)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["trr", "six-axis"])
def test_no_formula_is_wider_than_the_paper(name, browser):
    page = browser.new_page(viewport={"width": 665, "height": 900})  # A4 within its margins
    page.set_content(solve(specs.load_assignment(name)).files["solutions.html"].decode())
    page.emulate_media(media="print")
    share = "all => all.map(m => m.scrollWidth / m.parentElement.clientWidth)"
    assert 0.3 < max(page.eval_on_selector_all(".maths math", share)) <= 1
