"""Slow is not wrong. `timeout` is small here, and every budget shrinks with it."""

import ast

import pytest

from grader.model.answers import Call, Workspace
from grader.sandbox import Sandbox, limits
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.needs import Needs
from grader.sources.python import PythonSource
from tests.grader.sandbox.calling import call, notes, value

# It uses CPU time by the process's own clock, so a busy machine changes nothing.
WORK = """
import time
def work(seconds):
    end = time.process_time() + seconds
    for _ in iter(lambda: time.process_time() < end, False): pass
    return 1
"""


def cases(count, purpose="practice"):
    return Call("f", [()] * count, purpose)


def test_the_default_budgets_hold_what_the_manual_promises():
    timeout = Workspace().timeout
    assert all(limits.calls_seconds(timeout, count) > 0.25 * count for count in (1, 50, 2000))
    assert limits.loading_seconds(timeout) > 30


def test_calls_together_may_take_far_longer_than_one(load):
    with load(WORK + "def f(): return work(0.006)") as session:
        assert len(session.run(cases(50, "hidden"), 0.1).values) == 50


@pytest.mark.parametrize(
    ("body", "purpose", "words"),
    [
        ("work(0.06)", "practice", "too slow: on average, a call takes 0.06 s, and may take 0.02"),
        ("work(0.06)", "hidden", "too slow: on average, a call takes more than 0.02 s"),
        ("work(9)", "practice", "too slow: one call took more than 0.1 s"),
        ("work(9)", "hidden", "too slow: one call took more than 0.1 s"),
        ("while True: work(0.01)", "practice", "a loop that never ends"),
        ("while work(0): pass", "hidden", "a loop that never ends"),
    ],
)
def test_too_slow_and_never_ends_get_different_words(load, body, purpose, words):
    with load(f"{WORK}def f():\n    {body}") as session:
        failure = session.run(cases(4, purpose), 0.1).failure
    assert failure.kind == "timeout"
    assert words in str(failure.message)


@pytest.mark.parametrize(("seconds", "warned"), [(0.04, True), (0, False)])
def test_a_warning_comes_before_the_limit(load, seconds, warned):
    with load(f"{WORK}def f(): return work({seconds})") as session:
        assert session.run(cases(3), 0.3).failure is None
        assert any("may run out of time" in str(each) for each in session.time_warnings) == warned


@pytest.mark.parametrize("portable", [False, True])
def test_a_slow_statement_goes_on_only_if_it_is_needed(load, portable):
    source = WORK + "tidy = work(0.3)\nplot = work(9)\ndef f(): return tidy"
    with Sandbox(portable=portable) as box, load(source, box, timeout=0.1) as session:
        assert value(session) == 1
        assert notes(session) == ["solution.py:8 was skipped: It did not finish in time."]


def test_a_needed_statement_past_the_budget_is_a_timeout_and_not_a_wrong_value(load):
    source = WORK + "T = 0\nfor _ in range(99): T += work(0.1)\ndef f(): return T"
    with load(source, timeout=0.02) as session:
        failure = call(session).failure
    assert failure.kind == "timeout"
    assert "solution.py:8 did not run: It is too slow" in str(failure.message)


@pytest.mark.parametrize(
    ("slow", "needed"),
    [
        ("T = slow()", True),
        ("A = slow()", True),
        ("for i in range(6): T = T * slow()", True),
        ("T[0] = slow()", True),
        ("T.simplify()", True),
        ("prepare()", True),
        ("q = slow()", False),
        ("shown = slow(T)", False),
        ("np.save(slow())", False),
        ("print(f(0))", False),
    ],
)
def test_which_statements_are_needed(slow, needed):
    source = (
        "import numpy as np\nT = A\ndef f(q): return np.array(g(q))\ndef g(q): return T * q\n"
        f"def prepare():\n    global T\n    T = slow()\n{slow}"
    )
    statements = ast.parse(source).body
    assert Needs(statements, ["f"]).include(statements[-1]) == needed


def test_probes_that_hang_are_given_up_and_cost_the_scoring_nothing(load):
    with load("def f(x):\n    while x: pass\n    return 1") as session:
        source = PythonSource(session, Workspace(timeout=0.05))
        for x in (1, 1, 0):
            assert source.run(Call("f", [(x,)], "probe")).failure.kind == "timeout"
        assert list(source.run(Call("f", [(0,)], "hidden")).values) == [1]


def test_a_thread_that_keeps_the_time_reports_progress():
    """Or the portable level, which sees only the wall clock, ends good code on a busy machine."""
    announced, namespace = [], {}
    exec(WORK, namespace)
    clock = Clock(announced.append)
    with clock.ticking():
        stretch = clock.begin(60)
        for _ in range(100):
            if len(announced) == 1:
                namespace["work"](0.05)
        clock.end(stretch)
    assert announced[0] == 60 > announced[1] > 50


# Slow for as long as it is in a module of sympy's, as `simplify` is.
SYMPY = f"""{WORK}import functools
library = {{"__name__": "sympy.simplify", "work": work}}
exec("def simplify(t): return work(t)\\ndef subs(t): return work(t)", library)
simplify, subs = functools.cache(library["simplify"]), library["subs"]
"""


@pytest.mark.parametrize("body", ["return simplify(0.3)", "while True: return simplify(0.3)"])
def test_a_first_call_may_derive_its_formulas_on_the_budget_for_loading(load, body):
    with load(f"{SYMPY}def f():\n    {body}", timeout=0.1) as session:
        for purpose in ("practice", "hidden", "practice"):  # the last needs a new process
            assert session.run(cases(3, purpose), 0.1).failure is None
        assert not session.time_warnings


@pytest.mark.parametrize(("body", "case"), [("while subs(0.01): pass", 0), ("subs(0.3)", 1)])
def test_no_loop_and_no_later_call_gets_that_time(load, body, case):
    with load(f"{SYMPY}def f():\n    {body}", timeout=0.1) as session:
        answers = session.run(cases(3), 0.1)
    assert (answers.failure.kind, answers.failure.case) == ("timeout", case)
    assert answers.slowest < 1


def test_a_derivation_that_never_ends_spends_that_budget_once(load):
    with load(f"{SYMPY}def f(): return simplify(99)", timeout=0.05) as session:
        first, second = (session.run(cases(3), 0.05) for _ in range(2))
    assert first.failure.kind == second.failure.kind == "timeout"
    assert second.slowest < 0.5 < first.slowest
