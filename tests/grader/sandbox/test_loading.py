"""What a fault at top level costs: f is at fault or untouched, and g always works."""

import pytest

from tests.grader.intake.handins import notebook
from tests.grader.sandbox.calling import call, notes, value

G = 'def g():\n    """Two."""\n    return [\n2,\n][0]\n'
CONFLICT = "<<<<<<< HEAD\n{}\n=======\n{}\n>>>>>>> main\n"


@pytest.mark.parametrize(
    ("broken", "line", "text"),
    [
        ("def f()\n    return 1\n", 1, "expected ':'"),
        ("def f():\n    return (1 +\n", 2, "never closed"),
        ('def f():\n    """One.\n    return 1\n', 2, "unterminated"),
        ("def f():\n    x = 1\n      return x\n", 3, "IndentationError"),
        ("def f():\n    x = 1\nreturn x\n", 3, "'return' outside function"),
        ("def f():\n    x = 1\ny = 2\n    return x\n", 4, "unexpected indent"),
        ("def f(a, a):\n    return 1\n", 1, "duplicate argument"),
        ("@print\ndef f():\n    print 1\n", 3, "parentheses"),
        ("def f():\n    return " + "(" * 500 + ")" * 500 + "\n", 2, "SyntaxError"),
        ("def f():\n    x = 0\n" + CONFLICT.format("    return 1", "    return 2"), 3, "conflict"),
        (CONFLICT.format("def f(): return 1", "def f(): return 2"), 1, "conflict"),
        ("def f(): raise NotImplementedError\ndef f(): return 1 +\n", 2, "invalid syntax"),
        ("def f(x=absent): return 1\n", 1, "name 'absent' is not defined"),
    ],
    ids=range(13),
)
@pytest.mark.parametrize("above", ["", G], ids=["first", "last"])
def test_an_unreadable_function_costs_only_itself(load, above, broken, line, text):
    with load(above + broken + ("" if above else G)) as session:
        failure = call(session).failure
        assert value(session, "g") == 2
    assert failure.kind == "syntax"
    assert failure.location == f"solution.py:{line + above.count(chr(10))}"
    assert text in str(failure.message)


@pytest.mark.parametrize(
    ("top", "text"),
    [
        ("x = float(input())", "solution.py:1 did not run: input() has nobody"),
        ("from absent import x", "solution.py:1 did not run: ModuleNotFoundError"),
        ("y = 1 / 0\nx = y", "solution.py:1 did not run: ZeroDivisionError"),
        ("if __name__ == '__main__':\n    x = 1", 'does not run the "__main__" block'),
    ],
)
def test_a_missing_name_points_at_the_statement_that_failed(load, top, text):
    with load(f"{top}\ndef f(): return x") as session:
        assert text in str(call(session).failure.message)


@pytest.mark.parametrize(
    ("demo", "cause"),
    [
        ("while True:\n    try: input()\n    except Exception: pass", "input() has nobody"),
        ("while True:\n    try:\n        while True: pass\n    except: pass", "in time"),
        ("while True: __import__('time').sleep(1)", "in time"),
        ("__import__('os')._exit(0)", "crashed"),
        ("bytearray(10**15)", "out of memory"),
        ("while True: print('x' * 9999)", "wrote far too much"),
    ],
)
def test_stubborn_demo_code(load, demo, cause):
    with load(f"{demo}\n{G}", timeout=0.1) as session:
        assert value(session, "g") == 2
        (note,) = notes(session)
    assert note.startswith("solution.py:1 was skipped")
    assert cause in note


def test_demo_code_that_takes_a_functions_name(load):
    with load(f"{G}def f(): return g() + 1\ng = g()") as session:
        assert value(session) == 3
        assert notes(session) == ["solution.py:7 replaces g by a value. The function was graded."]


def test_terminal_codes_are_dropped(load):
    with load(r"def f(): print('\x1b[31mred'); raise ValueError('a\x07')") as session:
        answers = call(session)
    assert (answers.printed, str(answers.failure.message)) == (
        ["red\n"],
        "f failed: ValueError: a?.",
    )


def test_notes_are_capped(load):
    with load("assert False\n" * 30 + G) as session:
        assert notes(session)[11:] == ["19 more statements were skipped."]


def test_code_that_keeps_crashing_is_given_up(load):
    with load("import os\n" + "os._exit(1)\n" * 9 + G) as session:
        assert "could not be loaded" in str(call(session, "g").failure.message)


def test_notebook_commands_and_checks(load):
    cells = [
        "from grader import check\n%load_ext autoreload",
        "%%writefile arm.py\nx = 5",
        "%%bash\nls -l",
        "from arm import x\n%time y = x % 3",
        "  def f():\n      return (y\n              %x)",
        "check(f)\nf?",
        "def g():\n    return 1 / 0",
    ]
    with load({"solution.ipynb": notebook(*cells)}) as session:
        assert value(session) == 2
        assert call(session, "g").failure.location == "solution.ipynb, cell 8, line 2"
        (note,) = notes(session)
    assert note.startswith("IPython commands were skipped: %load_ext autoreload (solution.ipynb")


def test_ordinary_python_still_works_statement_by_statement(load):
    source = """
        from __future__ import annotations
        import dataclasses, io, sys
        sys.stdout = io.TextIOWrapper(sys.stdout.buffer, encoding="utf-8")
        sys.path.append("lib")
        from extra import SCALE
        @dataclasses.dataclass
        class Link:
            length: float = 2
        def f():
            global math
            import math
            print("θ")
            return Link().length * SCALE
    """
    with load({"solution.py": source, "lib/extra.py": "SCALE = 3".encode("utf-16")}) as session:
        answers = call(session)
        assert (list(answers.values), answers.printed, notes(session)) == ([6], ["θ\n"], [])
