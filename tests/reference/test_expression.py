import math
import pickle

import numpy as np
import pytest

from reference import ModelError
from reference.expression import Expression


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-3", 0.001),
        ("-90 deg", -math.pi / 2),
        ("a + 90deg", 2 + math.pi / 2),
        ("−45°", -math.pi / 4),
        ("90*deg", math.pi / 2),
        ("2π/3", 2 * math.pi / 3),
        ("-a^2", -4),
        ("(-a)**2", 4),
        ("2^3^2", 512),
        ("a^-1", 0.5),
        ("a - (b - 1)", 0),
        ("12/(a*b)", 2),
        ("12/a*b", 18),
        ("-(a + b)", -5),
        ("sqrt(a) * sin(b) + cos(.5)", math.sqrt(2) * math.sin(3) + math.cos(0.5)),
        (np.float32(0.5), 0.5),
        (np.int64(3), 3),
    ],
)
def test_value_survives_printing_and_pickling(text, value):
    expression = Expression.parse(text)
    copy = pickle.loads(pickle.dumps(expression))
    assert {copy} == {expression}
    for form in (expression, Expression.parse(expression.text)):
        assert form.evaluate({"a": 2, "b": 3}) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "missing"),
        ("(1", "missing"),
        ("2 a", r"write \* to multiply"),
        ("1/2 pi", "unexpected"),
        ("0,5", "unexpected"),
        ("a.b", "unexpected"),
        ("open(a)", "no function"),
        ("sin 1", "parentheses"),
        ("1/0", "no finite value"),
        ("sqrt(-1)", "no finite value"),
        ("9**9**9**9", "no finite value"),
        ("1e999", "too large"),
        ("(" * 50 + "1" + ")" * 50, "nested"),
        ("1+" * 150 + "1", "at most 200"),
        ("1" * 5000, "at most 1000"),
        (True, "expected a number"),
        (None, "expected a number"),
        (math.nan, "finite"),
        (10**400, "finite"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_names_its_cause(text, cause):
    with pytest.raises(ModelError, match=cause):
        Expression.parse(text)


@pytest.mark.parametrize(
    ("text", "offset", "coefficients"),
    [
        ("L + q4", "L", {"q4": 1}),
        ("-L", "-L", {}),
        ("q1 - L", "-L", {"q1": 1}),
        ("q4 - q1 + 90 deg", "90 deg", {"q4": 1, "q1": -1}),
        ("-(q1 + pi)/2", "-pi/2", {"q1": -0.5}),
        ("q1 - q1", "0", {}),
    ],
)
def test_split(text, offset, coefficients):
    rest, found = Expression.parse(text).split(["q1", "q4"])
    assert (rest.text, found) == (offset, coefficients)


@pytest.mark.parametrize("text", ["q*q", "L*q", "sin(q)", "1/q", "q^2", "q/0"])
def test_joints_must_enter_affinely(text):
    with pytest.raises(ModelError, match=r"plain number|no finite value"):
        Expression.parse(text).split(["q"])


def test_substitution_swaps_at_once():
    assert Expression.parse("a - 2*b").substitute({"a": "b", "b": "a"}).text == "b - 2*a"
