"""The ways of explaining a wrong answer, plainest first. The first that fits gives the names.

A strategy's own module is imported when its turn comes, so that a plain mistake is named quickly.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from grader.compare.attempt import Attempt, Lookup
from grader.diagnosis import dependence, follows_stored, single_entries, special_cases, whole_answer
from grader.diagnosis.constant_answers import of_constant
from grader.diagnosis.explanation import Diagnosis, Explanation, likeliest
from grader.diagnosis.in_degrees import for_units
from grader.diagnosis.inquiry import Inquiry
from grader.diagnosis.method import BY_DIFFERENCES
from grader.diagnosis.observations import observations
from grader.diagnosis.rereading import TRANSPOSED
from grader.diagnosis.rotations import NO_ROTATION, is_broken_rotation
from grader.model.answers import Source
from grader.model.key import ExerciseKey

Strategy = Callable[[Inquiry], Diagnosis | None]

# Common mistakes have rarities up to 1.2. Beyond that, one in a few entries may be likelier.
_FAR_FETCHED = 1.25
_INVERSE = ("reaches", "angle-set")  # the meanings of an answer that is joint values for a target


def _likeliest_of(explanations: list[Explanation]) -> Diagnosis | None:
    return Diagnosis(explanations[:1], also_fits=explanations[1:]) if explanations else None


def dh_table(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.attempt.question.returns.meaning not in ("standard-dh", "modified-dh"):
        return None
    from grader.diagnosis.dh_rows import diagnose_table

    return diagnose_table(inquiry.attempt)


def follows_from(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    if stored := follows_stored.followed_function(attempt, inquiry.other):
        return Diagnosis(follows=stored)
    if not inquiry.ways_to_follow or (rerun := inquiry.rerun) is None:
        return None
    if attempt.question.returns.meaning in _INVERSE:
        from grader.diagnosis.inverse import solves_own_kinematics

        return solves_own_kinematics(attempt, rerun, inquiry.ways_to_follow)
    from grader.diagnosis.follows import follows

    return follows(attempt, rerun, [own for own in inquiry.ways_to_follow if own.is_consistent])


def constant_answer(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    if not attempt.constant or attempt.question.secret or attempt.comparison.hides_answer:
        return None
    return of_constant(attempt, inquiry.function.numeric_globals)


def one_mistake(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    found = whole_answer.of_size(attempt, 1)
    if found and found[0].rarity > _FAR_FETCHED and not attempt.transposed:
        found = likeliest(found + single_entries.one_mistake(attempt), within=0.2)
    return _likeliest_of(found)


def other_branches(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.attempt.question.returns.meaning not in _INVERSE:
        return None
    from grader.diagnosis.branches import wrong_branches

    return wrong_branches(inquiry.attempt)


def follows_in_part(inquiry: Inquiry) -> Diagnosis | None:
    if not inquiry.ways_to_follow or (rerun := inquiry.rerun) is None:
        return None
    from grader.diagnosis import follows

    attempt, ways = inquiry.attempt, inquiry.ways_to_follow
    found = follows.follows(attempt, rerun, [own for own in ways if not own.is_consistent])
    return found or follows.with_a_mistake(attempt, rerun, [w for w in ways if w.is_consistent])


def ignored_argument(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.dependence is None:
        return None
    globals_read = inquiry.function.numeric_globals
    return _likeliest_of(dependence.ignored(inquiry.attempt, inquiry.dependence, globals_read))


def one_mistake_within_tolerance(inquiry: Inquiry) -> Diagnosis | None:
    """Where the spec is generous, a length that is slightly off must not hide the mistake."""
    found = inquiry.recovery and inquiry.recovery.within_tolerance
    return inquiry.describe(found) if found else None


def one_wrong_constant(inquiry: Inquiry) -> Diagnosis | None:
    found = inquiry.recovery and inquiry.recovery.alone
    return inquiry.describe(found) if found and found.size == 1 else None


def misplaced_points(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.attempt.question.returns.parts != "points" or (rerun := inquiry.rerun) is None:
        return None
    from grader.diagnosis import points

    return points.misplaced_points(inquiry.attempt, rerun)


def a_length_and_misplaced_points(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.attempt.question.returns.parts != "points" or (rerun := inquiry.rerun) is None:
        return None
    from grader.diagnosis import points

    return points.beside_a_wrong_length(inquiry.attempt, rerun)


def coarse_differences(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.jacobian_rerun is None:
        return None
    from grader.diagnosis.coarse_differences import has_coarse_differences

    if not has_coarse_differences(inquiry.attempt, inquiry.jacobian_rerun):
        return None
    return Diagnosis(observations=[BY_DIFFERENCES])


def one_mistake_in_some_entries(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.attempt.transposed:
        return None
    return _likeliest_of(single_entries.one_mistake(inquiry.attempt))


def only_the_last_link(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.motions is None:
        return None
    from grader.diagnosis import chain_order

    return chain_order.only_the_last_link(*inquiry.motions)


def chain_reversed(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.motions is None:
        return None
    from grader.diagnosis import chain_order

    return chain_order.reversed_order(*inquiry.motions)


def odd_screws(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.motions is None:
        return None
    from grader.diagnosis import chain_order

    return chain_order.odd_screws(*inquiry.motions)


def placeholder(inquiry: Inquiry) -> Diagnosis | None:
    """Enough mistakes at once would stop the arm too, but what no joint moves is a stub."""
    found = inquiry.dependence
    if found is None:
        return None
    joints = {variation.name for variation in found.variations if variation.argument == "q"}
    moving = joints.intersection(found.relevant)
    return Diagnosis() if moving and moving <= set(found.ignored) else None


def unsteady(inquiry: Inquiry) -> Diagnosis | None:
    """No robot and no mistake gives two answers to one input, so the dear searches are spared."""
    return Diagnosis() if inquiry.is_unsteady else None


def two_wrong_constants(inquiry: Inquiry) -> Diagnosis | None:
    recovery = inquiry.recovery
    if (
        recovery
        and recovery.alone
        and recovery.alone.size == 2
        and recovery.alone.in_handouts_terms
    ):
        return inquiry.describe(recovery.near or recovery.alone)
    return None


def two_mistakes(inquiry: Inquiry) -> Diagnosis | None:
    return _likeliest_of(whole_answer.of_size(inquiry.attempt, 2))


def a_few_wrong_constants(inquiry: Inquiry) -> Diagnosis | None:
    found = inquiry.recovery and inquiry.recovery.near
    return inquiry.describe(found) if found and found.is_plain else None


def wrong_axes_in_columns(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.jacobian_rerun is None:
        return None
    from grader.diagnosis.columns import wrong_axes

    return wrong_axes(inquiry.attempt, inquiry.jacobian_rerun)


def wrong_axes_in_linear_rows(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.jacobian_rerun is None:
        return None
    from grader.diagnosis.columns import axes_of_linear_rows

    return axes_of_linear_rows(inquiry.attempt, inquiry.jacobian_rerun)


def mistakes_in_separate_entries(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    if attempt.transposed:
        return None
    found = single_entries.separate_mistakes(attempt) or single_entries.mistake_and_sign(attempt)
    return Diagnosis(found) if found else None


def transposed_with_a_wrong_entry(inquiry: Inquiry) -> Diagnosis | None:
    attempt, shape = inquiry.attempt, inquiry.attempt.raw.shape[1:]
    if not attempt.transposed:
        if len(shape) != 2 or shape[0] != shape[1] or not attempt.comparison.entrywise:
            return None
        attempt = replace(attempt, raw=attempt.raw.swapaxes(1, 2), transposed=True)
    found = single_entries.one_mistake(attempt)
    return Diagnosis([Explanation((TRANSPOSED,)), found[0]]) if found else None


def inverse_kinematics(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    if attempt.question.returns.meaning not in _INVERSE:
        return None
    return diagnose_failure(attempt.key, attempt.source)


def three_mistakes(inquiry: Inquiry) -> Diagnosis | None:
    return _likeliest_of(whole_answer.of_size(inquiry.attempt, 3))


def another_robot(inquiry: Inquiry) -> Diagnosis | None:
    found = inquiry.recovery and inquiry.recovery.far
    if found and inquiry.attempt.question.returns.parts == "points":
        shifts_an_axis = any(c.kind == "axis" and not c.turns for c in found.changes)
        if shifts_an_axis and found.needed > 2:
            return None  # with the lengths on either side, that only mimics a misplaced point
    return inquiry.describe(found) if found else None


def nearly_one_mistake(inquiry: Inquiry) -> Diagnosis | None:
    return whole_answer.nearly(inquiry.attempt)


STRATEGIES: tuple[Strategy, ...] = (
    dh_table,
    special_cases.strategy,
    follows_from,
    constant_answer,
    one_mistake,
    other_branches,
    follows_in_part,
    ignored_argument,
    placeholder,
    coarse_differences,
    one_wrong_constant,
    misplaced_points,
    one_mistake_in_some_entries,
    only_the_last_link,
    one_mistake_within_tolerance,
    unsteady,
    two_wrong_constants,
    two_mistakes,
    a_length_and_misplaced_points,
    a_few_wrong_constants,
    wrong_axes_in_columns,
    mistakes_in_separate_entries,
    transposed_with_a_wrong_entry,
    three_mistakes,
    chain_reversed,
    another_robot,
    nearly_one_mistake,
    odd_screws,
    wrong_axes_in_linear_rows,
    inverse_kinematics,
)


def diagnose(attempt: Attempt, other: Lookup) -> Diagnosis:
    """Only practice cases are spoken of, so a local check and a grade say the same."""
    if not attempt.transposed and not attempt.wrong_cases[: attempt.practice].any():
        return Diagnosis()
    if attempt.question.digits is not None or attempt.lacks_working:
        from grader.diagnosis.few_numbers import diagnose_numbers

        return diagnose_numbers(attempt)
    inquiry = Inquiry(attempt, other)
    diagnosis = _first_that_fits(inquiry, STRATEGIES)
    if diagnosis.follows and attempt.question.credit.keys() - {"follows-from"}:
        # Its source's mistake is spoken of there, but may earn this exercise a credit too.
        own = _first_that_fits(inquiry, STRATEGIES[STRATEGIES.index(one_mistake) :])
        if own.explanations and not own.follows:
            diagnosis.also_fits += [own.whole, *own.also_fits]
    if not diagnosis.ids and not diagnosis.observations:
        diagnosis.observations = observations(inquiry)
    in_entries = all(explanation.where for explanation in diagnosis.explanations)
    if in_entries and not diagnosis.follows and is_broken_rotation(attempt):
        diagnosis.explanations.append(NO_ROTATION)
    return for_units(diagnosis, attempt.question.units)


def diagnose_failure(key: ExerciseKey, source: Source) -> Diagnosis:
    """Needs no answer to every case: wrong inverse kinematics often finds a target out of reach."""
    rerun = key.details.rerun() if key.question.returns.meaning in _INVERSE else None
    if rerun is None:
        return Diagnosis()
    from grader.diagnosis.inverse import diagnose_solver

    return for_units(diagnose_solver(key, source, rerun), key.question.units)


def _first_that_fits(inquiry: Inquiry, strategies: tuple[Strategy, ...]) -> Diagnosis:
    for strategy in strategies:
        if (diagnosis := strategy(inquiry)) is not None:
            return diagnosis
    return Diagnosis()
