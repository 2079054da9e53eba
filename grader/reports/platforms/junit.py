"""JUnit XML. Whatever a student got wrong is a failure; an error is always the grader's fault."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.model.result import Result, format_points
from grader.reports import labels
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import Language
from grader.wording.messages import message

_FEEDBACK_BYTES = 4_000_000  # GitLab reads 30 MB, and escaping can make a text five times longer


def render(
    results: Sequence[Result],
    faults: Mapping[str, str] | None = None,
    *,
    language: Language | None = None,
) -> bytes:
    """One suite for each student. `faults` gives the cause for each who could not be graded."""
    root = Element("testsuites", name="kinegrade")
    for result in results:
        limit = plain.share_of(_FEEDBACK_BYTES // len(results), result)
        _add_result(root, *for_report(result, language), limit)
    for student, cause in (faults or {}).items():
        name = plain.clean(student)
        suite = SubElement(root, "testsuite", name=name)
        case = SubElement(suite, "testcase", classname=name, name="grader fault")
        SubElement(case, "error", message=str(plain.FAULT)).text = plain.clean(cause)
    for element in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(count, str(len(element.findall(f".//{tag}"))))
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _add_result(root: Element, result: Result, language: Language, limit: int) -> None:
    name = plain.clean(f"{result.assignment}.{result.student}")
    suite = SubElement(root, "testsuite", name=name)
    properties = SubElement(suite, "properties")
    keys = ("score", "max_score") if result.has_total else ("automatic_score", "automatic_max")
    for key, value in zip(keys, labels.earned(result), strict=True):
        SubElement(properties, "property", name=key, value=format_points(value))
    for exercise in result.exercises:
        case = SubElement(suite, "testcase", classname=name, name=plain.clean(exercise.name))
        if not labels.has_score(exercise):
            SubElement(case, "skipped", message=plain.outcome(exercise, language))
            continue
        # GitLab shows no points and no attribute, and of a failed case only the failure's text.
        points = labels.points(exercise)
        said = message("{points} points. {total}", points=points, total=labels.total(result))
        earned = plain.directed(language.say(said), language)
        if exercise.status != "passed":
            outcome = plain.clean(f"{points}: {plain.outcome(exercise, language)}")
            failure = SubElement(case, "failure", type=exercise.status, message=outcome)
            failure.text = f"{earned}\n{plain.feedback(exercise, language, limit)}"
        SubElement(case, "system-out").text = earned
    if remarks := plain.remarks(result, language, limit):
        SubElement(suite, "system-out").text = remarks
