"""Repositories as students keep them. In each, f returns 7 on the student's own machine."""

import pytest

from tests.grader.intake.handins import notebook
from tests.grader.sandbox.calling import call, notes, value

F, X = "\ndef f(): return x", "x = 7"


def package(name, entry, start=""):
    files = {"__init__.py": start, "polar.py": X, "solution.py": entry + F}
    return {f"{name}/{file}": text for file, text in files.items() if text is not None}


LAYOUTS = {
    "src": package("src/armlib", "from armlib.polar import x"),
    "src by name": package("repo/src/armlib", "from src.armlib.polar import x"),
    "banned name": package("src/robotics_toolbox", "from robotics_toolbox.polar import x"),
    "installed banned name": package(
        "modern_robotics", "from modern_robotics.polar import x", None
    ),
    "our name": package("src/reference", "from reference.polar import x"),
    "relative": package("my repo-1.0/armlib", "from .polar import x"),
    "relative, no __init__": package("armlib", "from . import polar\nx = polar.x", None),
    "relative, at the top": {"solution.py": "from .polar import x" + F, "polar.py": X},
    "from above": {"lib/core/a.py": X, "lib/arms/solution.py": "from ..core.a import x" + F},
    "__init__ imports it": package(
        "armlib", "from armlib import x", "from .polar import x\nfrom .solution import f"
    ),
    "both styles": package("armlib", "import polar\nfrom armlib.polar import x"),
    "a member named as a library": package(
        "armlib", "from .polar import x\nfrom fractions import Fraction"
    )
    | {"armlib/fractions.py": ""},
    "named as its package": package("solution", "from solution.polar import x"),
    "a script named as its folder": {"arm/solution.py": "from arm import x" + F, "arm/arm.py": X},
    "a folder named as a library": {"numpy/solution.py": "import numpy\nx = numpy.abs(-7)" + F},
    "a repository named as its package": {
        "armlib/hw1/solution.py": "from armlib.polar import x" + F,
        "armlib/src/armlib/__init__.py": "",
        "armlib/src/armlib/polar.py": X,
    },
    "the nearer namesake": {
        "hw2/code/solution.py": "from utils import x" + F,
        "hw2/lib/utils.py": X,
        "hw1/lib/utils.py": "x = 1",
    },
    "a path of the student's machine": {
        "solution.py": "import sys\nsys.path.append('C:\\\\hw\\\\lib')\nfrom ikpy import x" + F,
        "lib/ikpy.py": X,
    },
    "the folder was lost": {"solution.py": "from armlib.polar import x" + F, "polar.py": X},
    "a helper that Windows cannot write": {"solution.py": "from aux import x" + F, "aux.py": X},
    "a notebook": {
        "notebooks/solution.ipynb": notebook("from armlib.polar import x", F),
        "src/armlib/polar.py": X,
    },
    "one copy of each class": {
        "src/arm/solution.py": "from .a import A\nfrom .b import b\nx = 7 * isinstance(b, A)" + F,
        "src/arm/a.py": "class A: pass",
        "src/arm/b.py": "from arm.a import A\nb = A()",
    },
}


@pytest.mark.parametrize("files", LAYOUTS.values(), ids=LAYOUTS)
def test_code_imports_its_own_package(load, files):
    with load(files) as session:
        assert (value(session), notes(session)) == (7, [])


def test_the_graded_file_may_be_the_packages_start(load):
    files = {"arm/__init__.py": "from .polar import x" + F, "arm/polar.py": X}
    with load(files) as session:
        assert value(session) == 7


def test_two_equal_claims_are_not_guessed_between(load):
    files = {"solution.py": "from utils import x" + F, "a/utils.py": X, "b/utils.py": "x = 1"}
    with load(files) as session:
        assert "No module named 'utils'" in str(call(session).failure.message)


def test_a_namesake_does_not_lift_the_ban_on_a_library_that_is_loaded(load):
    files = {"solution.py": "from numpy.linalg import pinv as x" + F, "notes/numpy.py": ""}
    with load(files, forbid_imports=("numpy.linalg",)) as session:
        assert call(session).failure.kind == "forbidden"


@pytest.mark.parametrize("entry", ["src/armlib/solution.py", "exercises/solution.py"])
def test_a_provided_file_replaces_its_copy_in_the_students_package(load, entry):
    files = {
        "src/armlib/__init__.py": "from .polar import x",
        "src/armlib/polar.py": X,
        entry: "from armlib import x" + F,
    }
    with load(files, provided={"armlib/polar.py": b"x = 8"}) as session:
        assert value(session) == 8


@pytest.mark.parametrize(
    "reading",
    [
        r"open('data\\scale.txt').read()",
        r"open(os.path.dirname(__file__) + '\\DATA\\scale.txt').read()",
        r"np.loadtxt('.\\Data\\Scale.txt')",
        r"(Path(__file__).parent / 'Data' / 'SCALE.txt').read_text()",
        r"7 * os.path.exists('data\\scale.txt') * len(os.listdir('DATA'))",
        r"open('code/data/Scale.txt').read()",
        r"open('C:\\Users\\me\\hw\\data\\scale.txt').read()",
        r"np.genfromtxt('/content/drive/MyDrive/data/Scale.txt')",
    ],
)
def test_a_path_that_worked_for_the_student(load, reading):
    source = f"import os, numpy as np\nfrom pathlib import Path\nx = float({reading}){F}"
    with load({"code/solution.py": source, "code/data/Scale.txt": "7"}) as session:
        assert value(session) == 7


def test_a_file_that_is_not_there_is_still_an_error(load):
    with load({"solution.py": "def f(): return open('b.txt')", "a.txt": "7"}) as session:
        assert "No such file or directory: 'b.txt'" in str(call(session).failure.message)
