"""How often the grader names the mistake, on the example solutions in tests/corpus.

Run: python benchmarks/diagnosis.py [-v] [--seed S] [--held-out] [ROBOT ...]
tests/corpus/harness.py defines each figure.
"""

from __future__ import annotations

import argparse
import sys
import textwrap
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.corpus.examples import HELD_OUT, ROBOTS
from tests.corpus.harness import HITS, LEAST_RIGHT, MOST_WRONG, SEED, Figures, Outcome, grade_robot


def print_figures(figures: Figures) -> None:
    faults = [Outcome.WRONG_NAME, Outcome.ACCEPTED]
    named = [Outcome.RIGHT_NAME, Outcome.EQUIVALENT, Outcome.NO_NAME]
    for title, counts, outcomes in [
        ("wrong solutions with labels", figures.labelled, named + faults),
        ("wrong answers that deserve no name", figures.nameless, [Outcome.UNNAMED, *faults]),
        ("right solutions", figures.right, [Outcome.FULL_MARKS, Outcome.LOST_POINTS]),
    ]:
        print(f"{counts.total()} {title}")
        for outcome in outcomes:
            print(
                f"  {outcome.value:<22}{counts[outcome]:>4}{counts[outcome] / counts.total():>8.1%}"
            )
    print(
        f"Right name: {figures.right_share:.1%} of those with labels (at least {LEAST_RIGHT:.0%})"
    )
    print(f"Wrong name: {figures.wrong_share:.1%} of all wrong ones (at most {MOST_WRONG:.0%})")


def main() -> None:
    parser = argparse.ArgumentParser(description="Score the diagnoses on the corpus.")
    parser.add_argument("robots", nargs="*", metavar="ROBOT", help=", ".join(ROBOTS))
    parser.add_argument("-v", "--verbose", action="store_true", help="show each miss")
    parser.add_argument("--seed", default=SEED, help="for the hidden cases")
    parser.add_argument("--held-out", action="store_true", help="the examples not tuned on")
    options = parser.parse_args()
    if unknown := sorted(set(options.robots) - {*ROBOTS, *HELD_OUT}):
        parser.error(f"no such robot: {', '.join(unknown)}")
    robots = options.robots or (HELD_OUT if options.held_out else ROBOTS)
    graded = [each for robot in robots for each in grade_robot(robot, options.seed)]
    for each in graded:
        if options.verbose and each.outcome not in HITS:
            print(each)
            for exercise in each.exercises:
                if exercise.feedback:
                    print(textwrap.indent(exercise.feedback, "    "), end="\n\n")
    print_figures(Figures(graded))


if __name__ == "__main__":
    main()
