"""How well the grader explains mechanically mutated solutions.

Run: python -m benchmarks.mutants [-v] [--set held_out] [--section NAME] [ASSIGNMENT ...]
recovery.py, trials.py and claims.py define the figures.
"""

from __future__ import annotations

import argparse
from collections import Counter

from benchmarks.mutants.figures import account, is_notable, summary
from benchmarks.mutants.subjects import SETS, subjects_of
from benchmarks.mutants.trials import SECTIONS, run


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.mutants", description="Score the hints on mutated solutions."
    )
    parser.add_argument("assignments", nargs="*", metavar="ASSIGNMENT", help="folders of the set")
    parser.add_argument("--set", choices=SETS, default=SETS[0], help="never tune on held_out")
    parser.add_argument("--section", choices=SECTIONS, action="append", help="may be repeated")
    parser.add_argument("--task", action="append", default=[], help="such as ik; may be repeated")
    parser.add_argument(
        "--count",
        type=int,
        default=10,
        help="mutants of each assignment in `constants` and in `edit`; the rest have fewer",
    )
    parser.add_argument("--seed", default="mutants", help="for the mutants and the hidden cases")
    parser.add_argument("-v", "--verbose", action="store_true", help="show each miss and doubt")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("the count must be at least 1")
    subjects = {subject.name: subject for subject in subjects_of(options.set)}
    if unknown := sorted(set(options.assignments) - set(subjects)):
        parser.error(f"no assignment {', '.join(unknown)}; the set has {', '.join(subjects)}")
    chosen = [subjects[name] for name in options.assignments or subjects]
    sections = options.section or list(SECTIONS)
    trials, dropped = [], Counter[str]()
    for trial in run(chosen, sections, options.count, options.seed, dropped, options.task):
        trials.append(trial)
        if options.verbose and is_notable(trial):
            print(account(trial), flush=True)
    print(f"Set {options.set}, seed {options.seed}")
    print("\n".join(summary(trials, dropped)))


if __name__ == "__main__":
    main()
