"""The benchmark's figures, and the text that reports them."""

from __future__ import annotations

import textwrap
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from benchmarks.mutants.recovery import changes_of
from benchmarks.mutants.trials import Trial

LEAST_RECOVERED = 0.95
LEAST_LINES = 0.85
MOST_FALSE = 0.01

TITLES = {
    "constants": f"Wrong constants, recovered (at least {LEAST_RECOVERED:.0%})",
    "edit": f"One small edit, true line among at most three (at least {LEAST_LINES:.0%})",
    "unsearched": "One edit of a kind that the line search does not try, true line",
    "several": "Two or three edits, at least one true line",
    "controls": "Noise, stubs and right answers with no name and no line (all)",
}

Grouping = Callable[[Trial], str | None]


def _by_kind(trial: Trial) -> str | None:
    mutations = trial.mutant.mutations
    return mutations[0].kind if len(mutations) == 1 else None


def _by_count(trial: Trial) -> str:
    return f"{len(trial.mutant.mutations)} at once"


def _by_task(trial: Trial) -> str:
    return trial.mutant.task


def _by_direction(trial: Trial) -> str:
    return "inverse kinematics" if trial.mutant.task in ("ik", "ik_all") else "other tasks"


def _by_subject(trial: Trial) -> str:
    return trial.mutant.subject.name


GROUPINGS: dict[str, list[Grouping]] = {
    "constants": [_by_count, _by_kind, _by_task, _by_subject],
    "edit": [_by_direction, _by_kind, _by_subject],
    "unsearched": [_by_kind],
    "several": [_by_count],
    "controls": [],
}


def hit_share(trials: Sequence[Trial], section: str) -> float:
    hits = [trial.hit for trial in trials if trial.section == section]
    return sum(hits) / len(hits)


def false_share(trials: Sequence[Trial]) -> float:
    """Of the mutants; the controls have their own figure."""
    claims = [bool(trial.false) for trial in trials if trial.section != "controls"]
    return sum(claims) / len(claims)


def _share(flags: Sequence[bool]) -> str:
    return f"{sum(flags)} of {len(flags)}, {sum(flags) / len(flags):.1%}"


def summary(trials: Sequence[Trial], dropped: Counter[str]) -> Iterator[str]:
    for section, title in TITLES.items():
        own = [trial for trial in trials if trial.section == section]
        if not own:
            continue
        yield f"{title}: {_share([trial.hit for trial in own])}"
        outcomes = Counter(trial.outcome for trial in own).most_common()
        yield "  " + ", ".join(f"{outcome} {count}" for outcome, count in outcomes)
        for grouping in GROUPINGS[section]:
            groups = defaultdict(list)
            for trial in own:
                if name := grouping(trial):
                    groups[name].append(trial.hit)
            cells = [f"{name} {sum(hits)}/{len(hits)}" for name, hits in sorted(groups.items())]
            if cells:
                yield textwrap.fill(
                    ", ".join(cells), 100, initial_indent="  - ", subsequent_indent="    "
                )
    if mutants := [trial for trial in trials if trial.section != "controls"]:
        false = _share([bool(trial.false) for trial in mutants])
        yield f"False claims (under {MOST_FALSE:.0%}): {false}"
        yield f"Doubtful claims, to be read: {_share([bool(trial.doubts) for trial in mutants])}"
    if checked := [not trial.practice_differs for trial in trials if trial.practice]:
        yield f"The same names and lines in a local check (all): {_share(checked)}"
    yield f"Dropped: {dropped['raise']} that raise, {dropped['still pass']} that still pass"


def is_notable(trial: Trial) -> bool:
    return not trial.hit or bool(trial.false or trial.doubts) or trial.practice_differs


def account(trial: Trial) -> str:
    """One trial, with its diff and feedback."""
    mutant, result = trial.mutant, trial.result
    kinds = ", ".join(mutation.kind for mutation in mutant.mutations)
    lines = [mutant.diff(), f"names {result.mistakes}, lines {result.suspect_lines}"]
    lines += [str(change) for change in changes_of(result)]
    lines += [f"FALSE: {claim}" for claim in trial.false]
    lines += [f"DOUBTFUL: {claim}" for claim in trial.doubts]
    if trial.practice and trial.practice_differs:
        lines.append(f"LOCAL CHECK: {trial.practice.mistakes}, {trial.practice.suspect_lines}")
    lines += [f"> {finding}" for finding in result.findings]
    head = f"{trial.section}: {trial.outcome}: {mutant.subject.name} {mutant.exercise} ({kinds})"
    return head + "\n" + textwrap.indent("\n".join(lines), "    ") + "\n"
