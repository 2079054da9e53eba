"""Strict readers of each platform's format, written from its documents and not from our code."""

import re
from typing import Annotated, Literal, NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree

import msgspec
import pytest
from msgspec import Meta, Struct

Text = Annotated[str, Meta(min_length=1)]
Count = Annotated[int, Meta(ge=0)]
Visibility = Literal["visible", "hidden", "after_due_date", "after_published"]

CLASSROOM50_VARIABLES = {
    "CLASSROOM": "robots",
    "ASSIGNMENT": "hw1",
    "SUBMISSION_TAG": "submit/2026-06-01T14-32-05Z-a1b2c3d",
    "OWNER": "ann",
    "ASSIGNMENT_TYPE": "individual",
    "COMMIT_URL": "https://example.org/commit",
    "RELEASE_URL": "https://example.org/release",
    "REVIEW_URL": "https://example.org/compare",
}


class GradescopeTest(Struct, forbid_unknown_fields=True):
    name: Text
    score: float
    max_score: float
    status: Literal["passed", "failed"]
    output: str
    name_format: Literal["text"]
    output_format: Literal["text"]  # any other is read as markup
    tags: list[str] = []


class Gradescope(Struct, forbid_unknown_fields=True):
    score: float
    output: str
    output_format: Literal["text"]
    visibility: Visibility
    stdout_visibility: Literal["hidden"]
    tests: list[GradescopeTest]


def gradescope(data):
    found = msgspec.json.decode(data, type=Gradescope)
    assert sum(test.score for test in found.tests) == pytest.approx(found.score)
    return found


class PrairieLearnTest(Struct, forbid_unknown_fields=True):
    name: Text
    points: float
    max_points: float
    message: str
    output: str


class PrairieLearn(Struct, forbid_unknown_fields=True):
    gradable: bool
    score: Annotated[float, Meta(ge=0, le=1)] | None = None
    format_errors: list[Text] = []
    message: str = ""
    tests: list[PrairieLearnTest] = []


def prairielearn(data):
    assert len(data) <= 1024 * 1024
    found = msgspec.json.decode(data, type=PrairieLearn)
    assert found.gradable == (found.score is not None) == (not found.format_errors)
    if most := sum(test.max_points for test in found.tests):
        assert sum(test.points for test in found.tests) / most == pytest.approx(found.score)
    return found


class Classroom50Test(Struct, rename="kebab"):
    test_name: Text
    passed: bool
    score: Count
    max_score: Count


class Classroom50(Struct, forbid_unknown_fields=True, rename={"max_score": "max-score"}):
    schema: Literal["classroom50/result/v1"]
    classroom: Literal["robots"]
    assignment: Literal["hw1"]
    assignment_type: Literal["individual", "group", "team"]
    owner: Literal["ann"]
    submission: Annotated[str, Meta(pattern="^submit/")]
    commit: Text
    release: Text
    review: Text
    datetime: Annotated[str, Meta(pattern=r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$")]
    score: Count
    max_score: Count
    tests: list[Classroom50Test]


def classroom50(data):
    found = msgspec.json.decode(data, type=Classroom50)
    assert all(test.score <= test.max_score for test in found.tests)
    assert found.score == sum(test.score for test in found.tests)
    assert found.max_score == sum(test.max_score for test in found.tests)
    return found


def junit(data):
    """Each suite's score; None for a suite with an error."""
    root = ElementTree.fromstring(data)
    names = [(case.attrib["classname"], case.attrib["name"]) for case in root.iter("testcase")]
    assert root.tag == "testsuites"
    assert len(set(names)) == len(names) == int(root.get("tests"))
    scores = {}
    for suite in root:
        score = suite.find("properties/property[@name='score']")
        assert (score is None) == (suite.find("testcase/error") is not None)
        scores[suite.get("name")] = None if score is None else float(score.get("value"))
    return scores


class Command(NamedTuple):
    name: str
    properties: dict
    message: str


def workflow_commands(log):
    """The commands that GitHub's runner would obey."""
    commands, resume = [], None
    for line in re.split(r"\r\n|\r|\n", log):
        match = re.match(r"\s*::([\w-]+) ?(.*?)::(.*)", line)
        if resume:
            resume = None if match and match[1] == resume else resume
        elif match and match[1] == "stop-commands":
            resume = match[3]
        elif match:
            pairs = (pair.split("=", 1) for pair in match[2].split(",") if pair)
            commands.append(Command(match[1], {k: unquote(v) for k, v in pairs}, unquote(match[3])))
        else:
            assert "##[" not in line  # the older form, which counts anywhere in a line
    assert resume is None
    return commands
