import pytest

from tests.grader.sandbox.calling import call, notes, value


@pytest.mark.parametrize(
    "body",
    [
        "import NAME; return NAME.x",
        "from NAME import x; return x",
        "import NAME.part as p; return p",
        "return __import__('NAME')",
        "import importlib; return importlib.import_module('NAME')",
        "import importlib; return importlib.__import__('NAME')",
        "import importlib.util; return importlib.util.find_spec('NAME').loader",
        "import pkgutil; return pkgutil.resolve_name('NAME')",
        "exec('import NAME', {})",
    ],
)
@pytest.mark.parametrize("name", ["ikpy", "modern_robotics", "reference", "grader", "yaml"])
def test_a_ban_holds_however_the_import_is_spelt(load, name, body):
    with load(f"def f():\n    {body}".replace("NAME", name), forbid_imports=("yaml",)) as session:
        failure = call(session).failure
    assert (failure.kind, failure.location) == ("forbidden", "solution.py:2")
    assert f"{name} is not allowed" in str(failure.message)


@pytest.mark.parametrize(
    "top",
    [
        "import math, ikpy\nx = ikpy.x",
        "import math\nfrom ikpy import *",
        "import math\nfrom helper import x",
    ],
)
def test_a_forbidden_import_costs_only_what_uses_it(load, top):
    functions = "def f(): return x\ndef g(y: x = 0):\n    import pybullet\n    return math.e"
    files = {"solution.py": f"{top}\n{functions}", "helper.py": "import ikpy\nx = ikpy.x"}
    with load(files) as session:
        assert call(session).failure.kind == "forbidden"
        assert value(session, "g") == 2.718281828459045
        assert "ikpy is not allowed" in notes(session)[0]


@pytest.mark.parametrize(
    "use",
    [
        "np.linalg.pinv(np.eye(2))",
        "linalg.pinv(np.eye(2))",
        "pinv(np.eye(2))",
        "getattr(np.linalg, 'pinv')(np.eye(2))",
    ],
)
@pytest.mark.parametrize("ban", ["numpy.linalg", "numpy.linalg.pinv"])
def test_dotted_bans(load, ban, use):
    source = f"""
        import numpy as np
        from numpy import *
        from numpy.linalg import pinv
        def f(): return {use}
        def g(): return polyfit([0, 1], [1, 3], 1)  # numpy itself uses numpy.linalg
    """
    with load(source, forbid_imports=(ban,)) as session:
        assert call(session).failure.kind == "forbidden"
        assert value(session, "g") == pytest.approx([2, 1])


def test_allowing_a_robotics_library(load):
    pytest.importorskip("modern_robotics")
    source = "import modern_robotics as mr\ndef f(): return mr.VecToso3([1, 2, 3])[2, 1]"
    with load(source, allow_imports=("modern_robotics",)) as session:
        assert value(session) == 1


@pytest.mark.parametrize(
    "path", ["reference.py", "grader/__init__.py", "grader/tools.py", "transformations.py"]
)
def test_own_helpers_may_have_any_name(load, path):
    module = path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    files = {"solution.py": f"from {module} import x\ndef f(): return x", path: "x = 7\nexit()"}
    with load(files) as session:
        assert value(session) == 7


def test_heavy_libraries_work_and_their_own_imports_are_free(load):
    for name in ("sympy", "scipy", "matplotlib"):
        pytest.importorskip(name)
    source = """
        import matplotlib.pyplot as plt
        plt.plot([0, 1]); plt.show()
        def f():
            import sympy
            from scipy.linalg import expm
            return sympy.Matrix([sympy.sqrt(4), sympy.pi.evalf(), expm([[0.0]])[0, 0]])
        def g():
            import mpmath
            return mpmath.pi
    """
    with load(source, forbid_imports=("mpmath",)) as session:
        assert notes(session) == []
        assert call(session, timeout=1).values.ravel() == pytest.approx([2, 3.14159265, 1])
        assert call(session, "g").failure.kind == "forbidden"


def test_importing_is_not_charged(load):
    pytest.importorskip("sympy")
    with load("def f(): return __import__('sympy').Integer(3)") as session:
        assert call(session, timeout=0.1).values == [3]


def test_provided_files_replace_the_students_and_may_import_anything(load):
    files = {"hw/solution.py": "import arm\ndef f(): return arm.x", "hw/arm.py": "x = 1"}
    provided = {"arm.py": b"import yaml\nx = yaml.safe_load(open('x.txt'))", "x.txt": b"2"}
    with load(files, provided=provided, forbid_imports=("yaml",)) as session:
        assert value(session) == 2
