"""Grades the corpus with the real Grader, and scores the names that it gives.

The examples are model-written and model-labelled. Each label comes from the example's code, and
was set before the grader saw it, by an author who had not read the diagnoser.

A wrong example with labels has one outcome, the first of these that holds:

- accepted: it passed, which is a wrong grade;
- wrong name: `mistakes` holds an id that is neither a label nor one of its equivalents;
- right name: `mistakes`, with the causes in `also_fits` that give the same numbers, holds all its
  labels;
- equivalent name: a label is lacking, and `mistakes` holds an equivalent;
- no name: `mistakes` is empty, or holds only some of the labels.

An equivalent is an id that gives the very same numbers on that robot, or is a true statement about
the answer. Its reason stands beside the example. Unlike a label, it may be added once a verdict has
pointed to it. A wrong example with no labels is accepted, gets a wrong name, or is left unnamed
(its equivalents aside). A right solution keeps or loses points.

The share of right names is of the examples with labels, and an equivalent name does not count
towards it. The share of wrong names is of all wrong examples.

An example is never removed, bent or relabelled because the grader misses it.
"""

from collections import Counter
from dataclasses import dataclass
from enum import Enum

from grader.grading import Grader
from grader.keys.build import build_key
from grader.model.result import Result
from grader.spec import load_assignment
from tests.corpus.examples import FOLDER, Example, read_examples

SEED = "corpus"
LEAST_RIGHT = 0.95
MOST_WRONG = 0.01


class Outcome(Enum):
    RIGHT_NAME = "right name"
    EQUIVALENT = "equivalent name"
    NO_NAME = "no name"
    WRONG_NAME = "wrong name"
    UNNAMED = "rightly left unnamed"
    ACCEPTED = "wrong answer accepted"
    FULL_MARKS = "full marks"
    LOST_POINTS = "lost a point"


HITS = {Outcome.RIGHT_NAME, Outcome.UNNAMED, Outcome.FULL_MARKS}


@dataclass(frozen=True)
class Graded:
    example: Example
    result: Result

    @property
    def exercises(self):
        asked = self.example.exercises
        return [each for each in self.result.exercises if not asked or each.name in asked]

    @property
    def outcome(self):
        example = self.example
        if example.is_right:
            full = all(each.score == each.max_score for each in self.exercises)
            return Outcome.FULL_MARKS if self.exercises and full else Outcome.LOST_POINTS
        (exercise,) = self.exercises
        named = set(exercise.mistakes)
        fitting = named | set(exercise.also_fits)
        if exercise.status == "passed":
            return Outcome.ACCEPTED
        if named - example.labels - set(example.equivalents):
            return Outcome.WRONG_NAME
        if not example.labels:
            return Outcome.UNNAMED
        if fitting >= example.labels:
            return Outcome.RIGHT_NAME
        return Outcome.EQUIVALENT if named - example.labels else Outcome.NO_NAME

    def __str__(self):
        labels = "right" if self.example.is_right else ", ".join(sorted(self.example.labels))
        verdicts = "; ".join(
            f"{each.name} is {each.status} {each.mistakes}" for each in self.exercises
        )
        return f"{self.outcome.value}: {self.example.name} ({labels or 'none'}): {verdicts}"


def corpus_key(robot, seed=SEED):
    """The robot's full Key, or with no seed its practice Key."""
    return build_key(load_assignment(FOLDER / robot / "assignment.yaml"), seed)


def _grade(grader, example):
    files = {"solution.py": example.source.encode()}
    return Graded(example, grader.grade(files, "example", only=example.exercises))


def grade_examples(key, examples):
    with Grader(key) as grader:
        return [_grade(grader, example) for example in examples]


def grade_robot(robot, seed=SEED):
    return grade_examples(corpus_key(robot, seed), read_examples(robot))


class Figures:
    """The counts of outcomes among labelled, nameless and right examples."""

    def __init__(self, graded):
        self.labelled, self.nameless, self.right = Counter(), Counter(), Counter()
        for each in graded:
            wrong = self.labelled if each.example.labels else self.nameless
            (self.right if each.example.is_right else wrong)[each.outcome] += 1

    @property
    def right_share(self):
        return self.labelled[Outcome.RIGHT_NAME] / self.labelled.total()

    @property
    def wrong_share(self):
        wrong = self.labelled + self.nameless
        return wrong[Outcome.WRONG_NAME] / wrong.total()
