"""What a student is told about lateness, overrides and the final grade."""

from datetime import timedelta

from grader.model.result import format_points
from grader.wording.messages import Message, counted, message

EXCUSED = message("Excused: this assignment does not count.")
NOT_FINAL = message("This score is not final yet.")
TEAMS_SCORE = message("This is your team's score. Your own grade is in the gradebook.")


def exercise_set(name: str, score: float, before: float) -> Message:
    return message(
        "The instructor set {name} to {score} (from {before}).",
        name=name,
        score=format_points(score),
        before=format_points(before),
    )


def total_set(score: float, before: float | None) -> Message:
    if before is None:
        return message("The instructor set the total to {score}.", score=format_points(score))
    return message(
        "The instructor set the total to {score} (from {before}).",
        score=format_points(score),
        before=format_points(before),
    )


def handed_in_late(by: timedelta | None, penalty: float, score: float) -> Message:
    cost = {"penalty": format_points(penalty), "score": format_points(score)}
    if by and penalty:
        return message(
            "Handed in {duration} late: {penalty} of {score} points are deducted.",
            duration=_duration(by),
            **cost,
        )
    if by:
        return message("Handed in {duration} late.", duration=_duration(by))
    if penalty:
        return message("Handed in late: {penalty} of {score} points are deducted.", **cost)
    return message("Handed in late.")


def final_grade(score: float, maximum: float) -> Message:
    return message("Final grade: {grade}.", grade=_out_of(format_points(score), maximum))


def final_grade_scaled(
    score: float, maximum: float, scaled: str, out_of: float, platform: str
) -> Message:
    return message(
        "Final grade: {grade}, which is {scaled} in {platform}.",
        grade=_out_of(format_points(score), maximum),
        scaled=_out_of(scaled, out_of),
        platform=platform,
    )


def _out_of(points: str, maximum: float) -> str:
    return f"{points} / {format_points(maximum)}"


def _duration(duration: timedelta) -> Message:
    days, minutes = divmod(-(-duration // timedelta(minutes=1)), 24 * 60)
    hours, minutes = divmod(minutes, 60)
    units = [
        counted("{count} day", "{count} days", days),
        counted("{count} hour", "{count} hours", hours),
        counted("{count} minute", "{count} minutes", minutes),
    ]
    whole, *rest = [unit for unit in units if unit.values["count"]]
    for unit in rest:
        whole = message("{larger_units} {smaller_unit}", larger_units=whole, smaller_unit=unit)
    return whole
