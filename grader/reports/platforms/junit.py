"""JUnit XML. Whatever a student got wrong is a failure; an error is always the grader's fault."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.model.result import Result, format_points
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import Language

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
        _add_result(
            root,
            for_report(result, language)[0],
            plain.share_of(_FEEDBACK_BYTES // len(results), result),
        )
    for student, cause in (faults or {}).items():
        name = plain.clean(student)
        suite = SubElement(root, "testsuite", name=name)
        case = SubElement(suite, "testcase", classname=name, name="grader fault")
        SubElement(case, "error", message=plain.FAULT).text = plain.clean(cause)
    for element in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(count, str(len(element.findall(f".//{tag}"))))
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _add_result(root: Element, result: Result, limit: int) -> None:
    name = plain.clean(f"{result.assignment}.{result.student}")
    suite = SubElement(root, "testsuite", name=name)
    properties = SubElement(suite, "properties")
    for key, value in (("score", result.score), ("max_score", result.max_score)):
        SubElement(properties, "property", name=key, value=format_points(value))
    for exercise in result.exercises:
        case = SubElement(suite, "testcase", classname=name, name=plain.clean(exercise.name))
        # GitLab shows no points and no attribute, and of a failed case only the failure's text.
        earned = f"{plain.points(exercise)} points. {plain.total(result)}"
        if exercise.status != "passed":
            message = plain.clean(f"{plain.points(exercise)}: {plain.outcome(exercise)}")
            failure = SubElement(case, "failure", type=exercise.status, message=message)
            failure.text = f"{earned}\n{plain.feedback(exercise, limit)}"
        SubElement(case, "system-out").text = earned
    if remarks := plain.remarks(result, limit):
        SubElement(suite, "system-out").text = remarks
