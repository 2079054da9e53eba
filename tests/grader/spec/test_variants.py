"""`variants`, `each` and `one_of`."""

from collections import Counter

import pytest

from grader.errors import InputError
from grader.keys.build import build_key
from grader.spec import assignment_from_files
from grader.spec.variants import variant, variant_for, variant_number
from tests.grader.course.classes import write
from tests.grader.variants_example import DEALT, SPEC, load

L1 = "{each: [0.3, 0.8], step: 0.05}"


def lengths(assignment, name="l1"):
    numbers = range(1, len(assignment.variants) + 1)
    return [variant(assignment, number).robots["arm"].fixed[name] for number in numbers]


def test_the_dealing_is_that_of_every_earlier_release(tmp_path):
    assignment = load(tmp_path)
    for number, (ending, l1, students) in DEALT.items():
        values = assignment.variation.described(number)
        assert (values["chain"][-6:], values["l1"]) == (ending, l1)
        assert {variant_number(assignment, student) for student in students} == {number}
    assert len(DEALT) == 4


def test_other_edits_leave_the_variants_alone(tmp_path):
    edited = SPEC.replace("points: 4", "points: 5").replace("robots:", "title: New\nrobots:")
    assert lengths(load(tmp_path, edited)) == lengths(load(tmp_path))


def test_an_id_counts_as_a_spreadsheet_leaves_it(tmp_path):
    assignment = load(tmp_path, SPEC.replace("variants: 4", "variants: 22"))
    for spellings in (["00123", "123", "123.0", " #123"], ["Novák", "NOVA\u0301K"]):
        assert len({variant_number(assignment, text) for text in spellings}) == 1


def test_students_are_spread_over_all_variants(tmp_path):
    assignment = load(tmp_path)
    counts = Counter(variant_number(assignment, f"s{number}") for number in range(1000))
    assert sorted(counts) == [1, 2, 3, 4] and min(counts.values()) > 200


def test_a_spec_that_allows_fewer_variants_has_each_once(tmp_path):
    assignment = load(tmp_path, SPEC.replace("variants: 4", "variants: 30"))
    assert sorted(lengths(assignment)) == sorted(2 * [k / 100 for k in range(30, 81, 5)])


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ("{each: [0.32, 0.83]}", [k / 100 for k in range(35, 81, 5)]),
        ("{each: [0.25, 0.5], step: 0.1}", [0.25, 0.35, 0.45]),
        ("{each: [30 deg, 90 deg], step: 60 deg}", [0.5235987755982988, 1.5707963267948966]),
        ("{one_of: [0.4, {each: [0.6, 0.7], step: 0.1}]}", [0.4, 0.6, 0.7]),
    ],
)
def test_values_are_round(tmp_path, written, values):
    spec = SPEC.replace(L1, written).replace("variants: 4", "variants: 30")
    assert sorted(set(lengths(load(tmp_path, spec)))) == values


def test_equal_lengths_and_a_length_of_one_are_dealt_last(tmp_path):
    each = "{each: [0.7, 1], step: 0.1}"
    spec = SPEC.replace(L1, each).replace("[0.1, 0.25]", each).replace("s: 4\n", "s: 12\n")
    assignment = load(tmp_path, spec)
    for l1, l2 in zip(lengths(assignment), lengths(assignment, "l2"), strict=True):
        assert l1 != l2 and 1 not in (l1, l2)


def test_the_files_of_every_option_travel_with_the_spec(tmp_path):
    for name in "ab":
        write(tmp_path / f"spec/{name}.svg", "<svg/>")
    loaded = load(
        tmp_path, SPEC.replace("    space", "    image: {one_of: [a.svg, b.svg]}\n    space")
    )
    sent = assignment_from_files(loaded.files, loaded.spec_name)
    assert {variant(sent, k).robots["arm"].image for k in range(1, 5)} == {"a.svg", "b.svg"}


def test_nothing_is_graded_without_a_student(tmp_path):
    with pytest.raises(InputError, match="needs a student's id"):
        build_key(load(tmp_path), "seed")
    with pytest.raises(InputError, match="--student"):
        variant_for(load(tmp_path), None)


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("variants: 4", "title: T", ':5: .*"variants: 30"'),
        ("variants: 4", "variants: 5000", ":2: variants must be at most 1000"),
        ("[0.3, 0.8]", "[0.8, 0.3]", ":9: each must go from low to high"),
        ("[0.3, 0.8]", "[0.3, 0.4, 0.5]", ":9: .* write one_of"),
        ("step: 0.05", "step: 0", ":9: each needs a step"),
        ("step: 0.05", "step: 1e-12", ":9: each needs a step"),
        ("step: 0.05", "step: wide", ":9: each has a step that must be a number"),
        ("step: 0.05", "stp: 0.05", ':9: .*"stp"'),
        (L1, "{one_of: []}", ":9: one_of must be a list"),
        ("Ty(l2)", "Ty(l3)", ':8: robot "arm": the chain uses "l3"'),
        ("points: 4", "points: {one_of: [3, 4]}", ":12: only a robot"),
    ],
)
def test_a_problem_is_named_with_its_line(tmp_path, old, new, error):
    with pytest.raises(InputError, match=error):
        load(tmp_path, SPEC.replace(old, new))
