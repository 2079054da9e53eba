"""The diagnoser against example solutions that were written without sight of it."""

from collections import Counter
from pathlib import Path

import pytest

from grader.keys.file import key_to_bytes, read_key
from grader.mistakes.catalogue import MISTAKES
from tests.assignments.usual_mistakes import USUAL
from tests.corpus.examples import HELD_OUT, ROBOTS, read_examples
from tests.corpus.harness import (
    HITS,
    LEAST_RIGHT,
    MOST_WRONG,
    Figures,
    Outcome,
    corpus_key,
    grade_examples,
    grade_robot,
)

GRADER_TESTS = Path(__file__).parent / "grader"
# Storing a Key builds all its tables, which is slow, and changes nothing in how it judges.
THROUGH_A_FILE = ("elbow", "random_dh", "transforms")


def listing(graded, outcomes):
    return "\n".join(str(each) for each in graded if each.outcome in outcomes)


def differences_from_practice(robot, graded, folder):
    """Where `check`, with the practice Key, and `grade` disagree on a wrong example."""
    key = corpus_key(robot, None)
    if robot in THROUGH_A_FILE:
        (folder / robot).write_bytes(key_to_bytes(key))
        key = read_key(folder / robot)
    secret = {exercise.question.name for exercise in key.exercises if exercise.question.secret}
    wrong = [
        each
        for each in graded
        if not each.example.is_right and secret.isdisjoint(each.example.exercises)
    ]
    if robot not in THROUGH_A_FILE:
        wrong = wrong[::4]  # each is diagnosed a second time
    assert wrong
    checked = grade_examples(key, [each.example for each in wrong])
    for full, practice in zip(wrong, checked, strict=True):
        (one,), (other,) = full.exercises, practice.exercises
        if (one.status, one.mistakes) != (other.status, other.mistakes):
            yield f"{full}, but in practice {other.status} {other.mistakes}"


def test_labels_are_known_mistakes_and_cover_the_catalogue():
    examples = [example for robot in ROBOTS for example in read_examples(robot)]
    labels = Counter(label for example in examples for label in example.labels)
    equivalents = {name for example in examples for name in example.equivalents}
    assert set(labels) | equivalents <= set(MISTAKES)
    # The mistakes of tasks that no corpus robot sets are tried on the shipped course.
    in_the_course = {named for mistakes in USUAL.values() for *_, named in mistakes}
    # The corpus was labelled before robots were recovered, and before a spec could set units.
    newer = "".join(path.read_text("utf-8") for path in GRADER_TESTS.rglob("test_*.py"))
    untried = set(MISTAKES) - set(labels) - in_the_course
    assert [name for name in untried if f'"{name}"' not in newer] == []


@pytest.mark.slow
def test_the_corpus_is_graded_and_named_rightly_by_both_keys(tmp_path):
    """One test, so that parallel workers do not each grade the corpus. It reports every fault."""
    graded, differences = [], []
    for robot in ROBOTS:
        results = grade_robot(robot)
        graded += results
        differences += differences_from_practice(robot, results, tmp_path)
    figures = Figures(graded)
    faults = []
    if wrong_grades := listing(graded, {Outcome.LOST_POINTS, Outcome.ACCEPTED}):
        faults.append(f"Wrong grades:\n{wrong_grades}")
    if figures.right_share < LEAST_RIGHT:
        misses = listing(graded, set(Outcome) - HITS)
        faults.append(f"Only {figures.right_share:.1%} get the right name:\n{misses}")
    if figures.wrong_share > MOST_WRONG:
        misnamed = listing(graded, {Outcome.WRONG_NAME})
        faults.append(f"{figures.wrong_share:.1%} get a wrong name:\n{misnamed}")
    if differences:
        faults.append("The practice Key disagrees:\n" + "\n".join(differences))
    if faults:
        pytest.fail("\n\n".join(faults), pytrace=False)


@pytest.mark.slow
@pytest.mark.parametrize("robot", HELD_OUT)
def test_the_held_out_corpus_is_graded_rightly(robot):
    """Grades alone: a test of its names would invite tuning on it."""
    graded = grade_robot(robot)
    assert graded
    assert listing(graded, {Outcome.LOST_POINTS, Outcome.ACCEPTED}) == ""
