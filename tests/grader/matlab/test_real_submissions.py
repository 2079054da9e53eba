"""Right MATLAB as students hand it in, and errors that are the student's or only Octave's."""

import numpy as np
import pytest

from grader.model.answers import Call, CallExpression
from tests.matlab import live_script, needs_octave

pytestmark = needs_octave
slow = pytest.mark.slow
TRIPLE = "function y = f(x)\ny = 3 * x;\nend\n"


def run(session, name="f", *inputs):
    return session.run(Call(name, [inputs or (2.0,)], "practice"), 5.0)


def each_as_a_function(load, bodies):
    """One Octave for them all."""
    files = {f"f{n}.m": f"function y = f{n}(x)\n{body}\nend\n" for n, body in enumerate(bodies)}
    names = tuple(name.removesuffix(".m") for name in files)
    with load(files, functions=names) as session:
        return {body: run(session, name) for body, name in zip(bodies, names, strict=True)}


# Each gives 6 for x = 2 in MATLAB, by MATLAB's documentation.
SIX = [
    "y = 3 * x",
    "clc; close all; figure(1); hold on; grid on; axis equal; y = 6;",
    "h = plot3(0, 0, x, 'o'); h.LineWidth = 2; set(h, 'XData', 1); ax = gca; ax.XAxis.Color = 'r';"
    "drawnow; pause(100); delete(h); y = 6;",
    'kinds = \'RP\'; y = 6 * (kinds(2) == "P") * (kinds ~= "RPR");',
    'kinds = ["Rev", "Pris"]; y = 3 * numel(kinds) * (kinds(2) == "Pris");',
    'disp("x is " + x); fprintf("%d\\n", x); fprintf("at " + x + "\\n"); title("a" + x); y = 6;',
    'switch "ab", case "ab", y = 3 * numel(char("\\n")); end',
    "y = height(ones(2, 3)) * width(ones(2, 3));",
    "y = svds(diag([9, 6, 7]), 1, 'smallest');",
    "y = round(6.04, 1) + round(1234, 2, 'significant') - 1200;",
    "y = sum([1, 1; 1, x], 'all') + max(eye(2), [], \"all\");",
    "y = cross([0, 0, 1], [x; 0; 0]) * [0; 3; 0];",
    "y = 3--x++1;",
    "do = 3; until = x; y = do * until;",
    "y = wrapToPi(2 * pi + 3) + wrapTo2Pi(3 - 4 * pi);",
    "y = [0, -2] * null([1, 1 / 3], 'r') * -3;",
    "A = eye(2) + [1, 1]; y = sum(A(:));",
    "P = pagemtimes(cat(3, [1, 2], [3, 0]), [x; 1]); y = P(2);",
    "arguments\n x (1,1) double {mustBeReal}\nend\ny = 3 * x;",
    "y = h([1, x]); end\nfunction y = h(v, k)\n"
    "arguments\nv (2,1)\nk = [2, ...\n2]\nend\ny = k * v;",
    "k = 3; function z = inner(), z = k * x; end\ny = inner();",
    "%{\nif this isn't code (\n%}\ny = [3 ... it's\n 0] * [x x]'; % don't",
    "s = struct(size=3); y = s.size * x;",
    "addpath(genpath('C:\\Users\\me')); format long; warning off; rng(1); tic; y = 6;",
    "fclose all; clear all; y = 6;",
]


def test_what_octave_lacks_or_reads_otherwise(load):
    for body, answers in each_as_a_function(load, SIX).items():
        assert answers.failure is None, body
        assert answers.values[0] == pytest.approx(6), body


ARM = """\
    classdef Arm < handle
      properties (Constant)
        unit = 1.5;
        length = 2 * Arm.unit;
      end
      properties (SetAccess = immutable, GetAccess = {?Arm, ?handle})
        offset (2,1) double {mustBeReal}
      end
      methods
        function [unused, y] = reach(self, x)
          unused = 0;
          y = self.length * x + self.offset(2);
        end
        function show(self)
          syms a
        end
      end
    end
"""
HANDED_IN = {
    "helpers in folders": {
        "hw/src/f.m": "function y = f(x)\ny = scale(x) + maths.zero() + hidden();",
        "hw/lib/deep/scale.m": "function y = scale(x)\ny = 3 * x;",
        "hw/old/scale.m": "function y = scale(x)\ny = 0;",
        "hw/lib/+maths/zero.m": "function y = zero()\ny = 0;",
        "hw/src/private/hidden.m": "function y = hidden()\ny = 0;",
    },
    "a script": {
        "main.m": "clear all\nq = input('q?');\nwhile true, end\n"
        "function y = g(x)\ny = (;\nend\n"
        "function y = f(x)\ny = h(x);\nend\nfunction y = h(x)\ny = 3 * x;\nend\n"
    },
    "a script beside the stub": {
        "f.m": "function y = f(x)\nerror('kinegrade:notWritten', 'no');\nend",
        "main.m": f"f(1)\n{TRIPLE}",
    },
    "subfunctions without end": {"hw.m": "function hw\nf(1)\nfunction y = f(x)\ny = 3 * x;\n"},
    "renamed by a site": {
        "f-1.m": "function y = f(x)\ny = scale(x);",
        "scale (2).m": "function y = scale(x)\ny = 3 * x;",
    },
    "named otherwise inside": {"f.m": "function y = untitled(x)\ny = 3 * x;"},
    "a handle": {"hw.m": "clear all\nk = 3;\nwhile true, end\nf = @(x) k * x;\nplot(f(1))"},
    "a global": {
        "f.m": "function y = f(x)\nglobal k\ny = k * x;",
        "main.m": "clear all; clc\nglobal k\nk = 3;\nf(input('x'))",
    },
    "a data file": {"a/f.m": "function y = f(x)\ny = load('k.txt') * x;", "a/k.txt": "3"},
    "a name of Octave's own": {
        "f.m": "function y = f(x)\nc = cross(eye(3), eye(3)); y = columns(x, 3) + c(1);",
        "columns.m": "function y = columns(x, k)\ny = k * x;",
    },
    "a live script": {"hw.mlx": live_script("x = f(1) < 2", TRIPLE)},
    "a live function": {"f.mlx": live_script(TRIPLE)},
    "UTF-16": {"f.m": f"% θ\r\n{TRIPLE}".encode("utf-16")},
    "a code page": {"f.m": "function y = f(x) % úhel\rdisp('délka'), y = 3 * x;".encode("cp1250")},
}


@slow
@pytest.mark.parametrize("how", HANDED_IN)
def test_work_as_it_is_handed_in(load, how):
    with load(HANDED_IN[how]) as session:
        answers = run(session)
    assert (answers.failure, list(answers.values)) == (None, [6])


@slow
@pytest.mark.parametrize("call", ["[~, y] = Arm().reach(x)", "a = Arm; [b, c] = reach(a, x);"])
def test_a_class_through_a_call(load, call):
    with load({"lib/Arm.m": ARM}, calls={"f": CallExpression(call, ("x",))}) as session:
        assert list(run(session).values) == [6]
        assert session.describe("f").location == "lib/Arm.m:10"
        assert not session.describe("f").doubt


@slow
@pytest.mark.parametrize("call", ["Arm().other(x)", "Leg().reach(x)", "Arm.other(x)"])
def test_what_a_call_does_not_find_is_missing(load, call):
    with load({"Arm.m": ARM}, calls={"f": CallExpression(call, ("x",))}) as session:
        assert run(session).failure.kind == "missing"


@slow
def test_a_provided_file_replaces_the_students(load):
    files = {"f.m": "function y = f(x)\ny = port() * x;", "lib/port.m": "function y = port()\nusb"}
    with load(files, provided={"port.m": b"function y = port()\ny = 3;"}) as session:
        assert list(run(session).values) == [6]


STUDENTS_OWN = {
    "y = [1, 2] * [3, 4];": "nonconformant",
    "v = [1, 2]; y = v(0);": "subscripts",
    "v = [1, 2]; y = v(3);": "out of bound",
    "y = [1, 2; 3];": "dimensions mismatch",
    "theta = 1; y = thta;": 'Did you mean "theta"',
    "y = l3 * x;": "`l3` is not defined",
    "y = np.cos(x);": "`np` is not defined",
    "z = x;": "never gives its output `y`",
    "y = 2x;": "syntax error",
    "y = (x;": "syntax error",
    "y = input('x?');": "nobody to answer",
    "exit": "exit",
    "error('mine');": "mine",
    "assert(x < 0, 'negative');": "negative",
    "y = cross([1, 2], [3, 4]);": "3 elements",
    "y = inv([1, 2]);": "square",
}
ONLY_OCTAVES = {
    "syms a; y = a;": "`syms`",
    "a = sym('a'); y = a;": "`sym`",
    "y = eul2rotm([0, 0, x]);": "`eul2rotm`",
    "skew = skew(x); y = 1;": "`skew`",
    "mdl_puma560": "`mdl_puma560`",
    "y = SE3;": "`SE3`",
    "y = matlab.lang.nothing(x);": "Octave",
    "y = not_handed_in(x);": "not handed in",
    "y = sort([x, 1], 'ComparisonMethod', 'abs');": "stopped where MATLAB may not",
    "try, y = trotz(x); catch, error('failed'); end": "stopped where MATLAB may not",
    "y = ?double;": "Octave",
}


def test_an_error_that_matlab_raises_too_is_the_students(load):
    for n, (body, answers) in enumerate(each_as_a_function(load, [*STUDENTS_OWN]).items()):
        failure = answers.failure
        assert failure.kind in ("exception", "syntax"), body
        assert STUDENTS_OWN[body] in str(failure.message)
        assert failure.location == f"f{n}.m:{3 if body == 'z = x;' else 2}", body


def test_any_other_error_waits_for_a_person(load):
    for body, answers in each_as_a_function(load, [*ONLY_OCTAVES]).items():
        assert answers.failure.kind == "unmarked", body
        assert ONLY_OCTAVES[body] in answers.failure.reason


@slow
@pytest.mark.parametrize("name", ["hw.m", "hw.mlx"])
def test_an_error_names_the_line_as_handed_in(load, name):
    code = "f(1)\nfunction y = h(x)\ny = x(2);\nend\nfunction y = f(x)\ndisp(7)\ny = h(x);\nend"
    with load({name: live_script(code) if name.endswith("x") else code}) as session:
        answers = run(session)
    assert (answers.failure.location, answers.printed) == (f"{name}:3", ["7\n"])


@slow
@pytest.mark.parametrize(
    ("files", "kind", "said"),
    [
        ({"F.m": "function y = F(x)\ny = 1;"}, "missing", 'Did you mean "F"'),
        ({"f.m": "function y = f()\ny = 1;"}, "signature", "does not fit f()"),
        ({"f.m": "function y = f(a, b)\ny = b;"}, "signature", "does not fit f(a, b)"),
        ({"a/f.m": TRIPLE, "b/f.m": TRIPLE.replace("3", "4")}, "unmarked", "a/f.m or b/f.m"),
        ({"f.m": TRIPLE, "f-1.m": TRIPLE.replace("3", "4")}, "unmarked", "unclear which"),
        ({"hw.mlx": b"PK\x03\x04 cut short"}, "unmarked", "cannot be read"),
        ({"A.m": f"classdef A\nmethods\n{TRIPLE}end\nend"}, "unmarked", "inside a class"),
    ],
)
def test_a_function_that_cannot_be_called(load, files, kind, said):
    with load(files) as session:
        failure = run(session).failure
    assert failure.kind == kind
    assert said in str(failure.message)


def test_values_go_in_and_come_back(load):
    stack = np.arange(32.0).reshape(2, 4, 4)
    with load("y = {size(x), x};") as session:
        for given, size in [(np.ones(3), [3, 1]), ([1.0, 2.0], [1, 2]), (stack, [4, 4, 2])]:
            answers = run(session, "f", given)
            assert answers.values[0][0].tolist() == size
            assert np.array_equal(answers.values[0][1], given)
        for given in (0.1 + 0.2, True, "it's θ", 1 + 2j, {"a": 1.0}):
            assert run(session, "f", given).values[0][1] == given


def test_describe(load):
    files = {
        "f.m": "% mine\nfunction y = f(q, l1)\nglobal k\ny = helper(q);",
        "helper.m": "function y = helper(q)\ny = g(q);",
        "g.m": "function y = g(q)\nf = 2; y = f;",
    }
    with load(files) as session:
        f, g = session.describe("f"), session.describe("g")
    assert (f.location, f.parameters, f.numeric_globals) == ("f.m:2", ("q", "l1"), ("k",))
    assert (f.uses, g.uses) == (("g",), ())
