import subprocess
import sys

import numpy as np
import pytest

from grader.errors import GraderFault, InputError
from grader.model.answers import Call, FunctionInfo, Opaque
from grader.sandbox import Sandbox, limits, wire
from tests.grader.sandbox.calling import call, notes, value


def test_starting_a_sandbox_does_not_import_numpy():
    code = (
        "import sys; from grader.sandbox import Sandbox; Sandbox(); print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("None", None),
        ("np.bool_(1)", True),
        ("np.array(False)", False),
        ("3", 3.0),
        ("10 ** 400", float("inf")),
        ("Fraction(1, 4)", 0.25),
        ("1 + 2j", 1 + 2j),
        ("'elbow'", "elbow"),
        ("np.matrix([[1, 2]])", np.array([[1.0, 2.0]])),
        ("np.array([1, 2], dtype='>f4')", np.array([1.0, 2.0])),
        ("np.array([[1.0, 2], [3, 4]]).T", np.array([[1.0, 3.0], [2.0, 4.0]])),
        ("np.array([1, Fraction(1, 2)])", np.array([1.0, 0.5])),
        ("namedtuple('P', 'x y')(1, 2)", np.array([1.0, 2.0])),
        ("{10, 9}", np.array([9.0, 10.0])),
        ("[]", np.zeros(0)),
        ("([0, 1], 2)", [np.array([0.0, 1.0]), 2.0]),
        ("{'links': 4, 1: None}", {"links": 4.0, "1": None}),
        ("(x for x in [1])", Opaque("generator")),
    ],
)
def test_values_come_back_as_plain_data(load, expression, expected):
    header = (
        "import numpy as np\nfrom fractions import Fraction\nfrom collections import namedtuple"
    )
    with load(f"{header}\ndef f(): return {expression}") as session:
        returned = value(session)
    assert isinstance(returned, type(expected))
    np.testing.assert_equal(returned, expected)


def test_each_case_has_its_own_arguments_and_its_own_answer(load):
    source = """
        import numpy as np
        out = np.zeros(1)
        def f(q, rows):
            q += 1; rows[0].append(0); out[:] = q[0] + len(rows[0]); return out
    """
    shared, rows = np.zeros(2), [[]]
    cases = Call("f", [(shared, rows), (shared, rows), (shared + 1, rows)], "practice")
    with load(source) as session:
        for _ in range(2):
            assert session.run(cases, 5).values.tolist() == [[2], [2], [3]]


def test_a_call_stops_at_the_case_that_fails(load):
    with load("def f(x):\n    print(x)\n    return 1 / x") as session:
        answers = session.run(Call("f", [(2,), (0,), (4,)], "practice"), 5)
    assert list(answers.values) == [0.5]
    assert answers.printed == ["2\n", "0\n", ""]
    assert (answers.failure.case, answers.failure.location) == (1, "solution.py:3")


def test_describe(load):
    source = (
        "import math\nl1, pi, unused = 1, 3, 0\ndef f(q, k=2): return [l1 * math.pi for _ in q]"
    )
    with load(source) as session:
        assert session.describe("f") == FunctionInfo("solution.py:3", ("q", "k"), ("l1",))


def test_randomness_is_reproducible(load):
    source = """
        def f():
            import random, numpy
            draws = numpy.random.rand(), numpy.random.default_rng().random(), random.random()
            return [*draws, hash("a") % 1000]
    """
    with load(source) as session:
        first = value(session).tolist()
    with Sandbox(portable=True) as box, load(source, box) as session:
        assert value(session).tolist() == first


@pytest.fixture(scope="module", params=[False, True], ids=["default", "portable"])
def either(request, sandbox):
    if request.param:
        with Sandbox(portable=True) as box:
            yield box
    else:
        yield sandbox


@pytest.mark.parametrize(
    ("body", "kind", "line"),
    [
        ("while True: pass", "timeout", 3),
        ("sum(range(10**15))", "timeout", 2),
        ("time.sleep(99)", "timeout", 2),
        ("os._exit(3)", "crash", 2),
    ],
)
def test_the_next_call_works_after_a_lost_process(load, either, body, kind, line):
    with load(f"import os, time\ndef f():\n    {body}\ndef g(): return 1", either) as session:
        failure = call(session, timeout=0.1).failure
        assert (failure.kind, failure.case) == (kind, 0)
        assert failure.location == f"solution.py:{line}"
        assert value(session, "g") == 1


def test_the_environment_forces_the_portable_back_end(monkeypatch):
    monkeypatch.setenv("KINEGRADE_SANDBOX", "portable")
    with Sandbox() as box:
        assert box.isolation.level == "portable"
        assert "blocking the network" in box.isolation.lacking


@pytest.mark.parametrize("portable", [False, True])
def test_a_python_that_cannot_start_is_the_graders_fault(load, monkeypatch, portable):
    monkeypatch.setattr("grader.sandbox.interpreter._BOOTSTRAP", "import absent")
    with Sandbox(portable=portable) as box, pytest.raises(GraderFault), load("x = 1", box):
        pass


def test_waiting_is_not_cpu_time(load):
    with load("import time\ndef f(): time.sleep(0.4); return 1") as session:
        assert call(session, timeout=0.2).values == [1]


def test_a_statement_that_hung_is_not_run_again(load):
    source = """
        import os
        laps = 0
        while True: laps += 1
        def f(): os._exit(0)
        def g(): return laps
    """
    with load(source, timeout=0.2) as session:
        assert value(session, "g") > 0
        assert call(session).failure.kind == "crash"
        assert value(session, "g") == 0


def test_claiming_ever_more_time_is_bounded(load, monkeypatch):
    monkeypatch.setattr(limits, "IMPORT_SECONDS", 0.3)
    source = """
        import sys
        def f():
            clock = sys._getframe(1).f_locals["self"]._clock
            while True: clock.begin(0.2)
    """
    with load(source) as session:
        assert call(session, timeout=0.1).failure.kind == "timeout"


def numbers(shape):
    return b'{"seconds":0,"values":{"type":"numbers","imaginary":false,"shape":%s}}' % shape


@pytest.mark.skipif(sys.platform != "linux", reason="knows the channel's descriptor")
@pytest.mark.parametrize(
    "garbage",
    [
        b"score: 10",
        wire.HEADER.pack(wire.MAGIC, 2**31, 0),
        wire.frame(b"\x80\x04cos\nsystem\n."),
        wire.frame(b'{"seconds":0,"values":' + b"[" * 10_000),
        wire.frame(b'{"seconds":0,"values":[]}'),
        wire.frame(b'{"seconds":0,"values":[1]}'),
        wire.frame(b'{"seconds":0,"values":[],"failure":{"kind":"passed"}}'),
        wire.frame(numbers(b"[1,9]"), bytes(8)),
        wire.frame(numbers(b"[1,9999999,9999999,0]")),
        wire.frame(numbers(b"[]"), bytes(8)),
    ],
    ids=range(10),
)
def test_garbage_is_a_crash(load, garbage):
    with load(f"import os\ndef f(): os.write(3, {garbage!r})\ndef g(): return 1") as session:
        assert call(session).failure.kind == "crash"
        assert value(session, "g") == 1


@pytest.mark.parametrize("huge", ["np.zeros(10**7)", "[[0] * 999] * 999", "'x' * 10**7"])
def test_a_huge_value_is_refused(load, huge):
    with load(f"import numpy as np\ndef f(): return {huge}") as session:
        assert call(session).failure.kind == "output"


ADAPTER = """
from submission import Arm
def f(q):
    arm = Arm()
    arm.q = q
    return arm.tip()
"""
ARM = """
class Arm:
    def tip(self):
        return 1 / self.q
    def other(self):
        return 0
def g(): return 5
"""


def test_adapter(load):
    with load(ARM, adapter=ADAPTER) as session:
        assert value(session, "f", 4) == 0.25
        assert value(session, "g") == 5
        assert call(session, "f", 0).failure.location == "solution.py:4"
    with load(ARM.replace("return 0", "return 0 +"), adapter=ADAPTER) as session:
        assert value(session, "f", 4) == 0.25
        assert notes(session) == ["solution.py:6 was skipped: SyntaxError: invalid syntax."]


@pytest.mark.parametrize(
    ("old", "new", "kind", "text"),
    [
        ("def tip", "def tips", "missing", 'no tip. Did you mean "tips"?'),
        ("class Arm", "class Robot", "missing", "no Arm"),
        ("1 / self.q", "1 /", "syntax", "invalid syntax"),
    ],
)
def test_what_the_adapter_cannot_find(load, old, new, kind, text):
    with load(ARM.replace(old, new), adapter=ADAPTER) as session:
        failure = call(session, "f", 4).failure
    assert failure.kind == kind
    assert text in str(failure.message)


def test_a_broken_adapter_is_the_instructors_error(load):
    with pytest.raises(InputError, match="adapter, line 1"), load(ARM, adapter="def f(:"):
        pass
