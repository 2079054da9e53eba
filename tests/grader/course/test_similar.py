"""Similar work: what is flagged, what is not, and who sees it."""

import ast
import builtins
import random
import zipfile
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from grader.course import grade_class
from grader.course.similar.alike import CodeIndex
from grader.course.similar.passages import fingerprint
from tests.corpus.examples import ROBOTS, read_examples
from tests.grader.course import planar_styles
from tests.grader.course.classes import DEGREES, RIGHT, read_csv, totals, write_folder, write_spec

ROOT = Path(__file__).parents[3]


def flagged(sources, starter="", name="solution.py"):
    prints = [fingerprint([(name, source)]) for source in sources]
    index = CodeIndex(prints, fingerprint([(name, starter)]))
    return {(first, second) for first, second, _ in index.alike()}


def disguised(source):
    """Other names for all variables, the functions in reverse, and no comments."""
    tree = ast.parse(source)
    imported = {a.asname or a.name for n in ast.walk(tree) for a in getattr(n, "names", ())}
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    kept = imported | {node.name for node in functions} | set(dir(builtins))
    names = {}
    for node in ast.walk(tree):
        field = {ast.Name: "id", ast.arg: "arg"}.get(type(node))
        if field and getattr(node, field) not in kept:
            setattr(node, field, names.setdefault(getattr(node, field), f"my_{len(names)}"))
    tree.body = [node for node in tree.body if node not in functions] + functions[::-1]
    return ast.unparse(tree)


@pytest.fixture(scope="module")
def independent():
    """Right solutions that were written apart from each other. Several are for the same robot."""
    sources = []
    for robot in ROBOTS:
        sources.append(read_examples(robot)[0].source)
        cells = (ROOT / "tests/corpus" / robot / "examples.py").read_text("utf-8").split("\n# %% ")
        other_ways = [cell.partition("\n") for cell in cells[1:]]
        right = [code for head, _, code in other_ways if head.endswith(": right")]
        sources.append("\n".join(["import numpy as np\nfrom numpy import cos, sin", *right]))
    for pattern in ("assignments/*/solution.py", "benchmarks/mutants/development/*/solution.py"):
        sources += [path.read_text("utf-8") for path in sorted(ROOT.glob(pattern))]
    return sources


def test_under_one_percent_of_independent_pairs_are_flagged(independent):
    pairs = list(combinations(range(len(independent)), 2))
    assert len(flagged(independent)) < 0.01 * len(pairs)


def test_nor_in_classes_of_two_where_nothing_is_common(independent):
    pairs = list(combinations([fingerprint([("a.py", source)]) for source in independent], 2))
    assert sum(any(CodeIndex(pair, pair[0][:0]).alike()) for pair in pairs) < 0.01 * len(pairs)


@pytest.mark.parametrize("size", [30, 100])  # in classes of ten it is more: docs/variants.md
def test_nor_among_solutions_to_one_short_problem_that_differ_only_by_habit(size):
    dice = random.Random(size)
    classes = [[planar_styles.solution(dice) for _ in range(size)] for _ in range(600 // size)]
    pairs = len(classes) * size * (size - 1) / 2
    assert sum(len(flagged(sources)) for sources in classes) < 0.01 * pairs


def test_a_copy_with_renamed_variables_and_reordered_functions_is_flagged(independent):
    long_enough = [s for s in independent if len(fingerprint([("a.py", s)])) >= 100]
    count = len(long_enough)
    found = flagged([*long_enough, *map(disguised, long_enough)])
    assert count > 40 and {(index, count + index) for index in range(count)} <= found


def test_what_the_starter_gave_or_most_of_the_class_has_is_no_evidence(independent):
    given, *own = [source for source in independent if len(source) > 1000][:7]
    some = [given + own[0], given + own[1][:400], *own[2:]]
    assert flagged(some) == {(0, 1)}
    assert not flagged(some, starter=given)
    assert not flagged([given + source[:400] for source in own])


def test_another_name_for_numpy_hides_nothing():
    assert flagged([OWN_WAY, OWN_WAY.replace("np", "numerics")]) == {(0, 1)}


def test_matlab_is_compared_too():
    code = """function J = jacobian(q, a, b)  % by hand
        J = [-a*sin(q(1)) - b*sin(q(1) + q(2)), -b*sin(q(1) + q(2));
              a*cos(q(1)) + b*cos(q(1) + q(2)),  b*cos(q(1) + q(2))]';
        J = J';
    end"""
    copy = code.replace("% by hand", "% it's mine").replace("q", "th").replace("b*", "L2 * ")
    assert flagged([code, "function f(q)\nend", copy], name="jacobian.m") == {(0, 2)}


@pytest.mark.slow
def test_a_class_of_5000_is_not_compared_pair_by_pair():
    rng = np.random.default_rng(0)
    idioms = rng.integers(2**63, size=(400, 20), dtype=np.uint64)  # each a tenth of a solution
    prints = [np.unique(idioms[rng.choice(400, 10)]) for _ in range(5000)]
    copies = {(k, 4999 - k) for k in random.Random(0).sample(range(2000), 20)}
    for original, copy in copies:
        prints[copy] = prints[original]
    index = CodeIndex(prints, np.zeros(0, np.uint64))
    assert len(index.candidates()) <= 8 * 5000  # of 12.5 million pairs
    assert copies <= {(first, second) for first, second, _ in index.alike()}


ODD = "def tip(q):\n    return [q[0] * q[1] + 0.37, q[0] ** 2]\n"
ODD_TOO = "def tip(x):\n    u, v = x\n    y = u * u\n    return (0.37 + v * u, y)\n"
STUB = "def tip(q):\n    return [0.0, 0.0]\n"
OWN_WAY = """\
import numpy as np

def tip(q):  # </li><script>alert(1)</script>
    z = (np.array([0.5, 0.3]) * np.exp(1j * np.cumsum(q))).sum()
    return [z.real, z.imag]

def jacobian(q):
    links = np.array([0.5, 0.3]) * np.exp(1j * np.cumsum(q))
    columns = [1j * links[k:].sum() for k in range(len(q))]
    return np.array([[c.real for c in columns], [c.imag for c in columns]])
"""


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    home = tmp_path_factory.mktemp("similar")
    files = {"ann.py": OWN_WAY, "bo.py": disguised(OWN_WAY), "cy.py": ODD, "di.py": ODD_TOO}
    files |= {"stub1.py": STUB, "stub2.py": STUB, "deg1.py": DEGREES, "deg2.py": DEGREES}
    files |= {f"right{number}.py": RIGHT for number in range(7)}
    grade_class(write_spec(home), write_folder(home / "class", files), home / "out", jobs=1)
    return home / "out"


def test_copies_and_rare_wrong_answers_are_listed_and_common_ones_are_not(graded):
    rows = read_csv(graded / "similar.csv")
    assert [(row["student"], row["other"], row["evidence"]) for row in rows] == [
        ("ann", "bo", "code alike"),
        ("cy", "di", "same wrong answer"),
    ]


def test_it_changes_no_grade_and_reaches_no_student(graded):
    assert totals(graded)["ann"] == totals(graded)["bo"] == "10"
    with zipfile.ZipFile(graded / "feedback.zip") as archive:
        theirs = [archive.read("di.html"), (graded / "students/di/result.json").read_bytes()]
    assert not any(word in text.lower() for text in theirs for word in (b"similar", b'"cy', b">cy"))


@pytest.mark.slow
def test_the_class_page_shows_the_code_side_by_side(graded, page):
    page.goto((graded / "index.html").as_uri())
    page.click("#similar summary >> nth=0")
    left, right = page.locator("#similar details[open] .sides > div").all()
    assert left.bounding_box()["y"] == right.bounding_box()["y"]
    assert "<script>alert(1)</script>" in left.inner_text()
    assert "my_" in right.locator("li.shared").first.inner_text()
