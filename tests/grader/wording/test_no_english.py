"""Published, checked and graded in a pseudo-language, the shipped course shows no English."""

import ast
import html
import json
import re

import pytest

from grader.errors import InputError
from grader.files.resources import ASSIGNMENTS, DEMO_CLASS
from grader.grading import Grader
from grader.keys.build import build_key
from grader.publish import publish_files
from grader.publish.bundle import visible_files
from grader.reports.html import render_report
from grader.reports.platforms import classroom50, github, gradescope, prairielearn
from grader.reports.terminal import render_terminal
from grader.spec import load_assignment, shipped_ids
from grader.wording.characters import harmless
from tests.bundles import invoke, write
from tests.grader.wording import pseudo

QUICK = "planar-rr"
COURSE = [
    name if name == QUICK else pytest.param(name, marks=pytest.mark.slow) for name in shipped_ids()
]
# The same in every language.
NAMES = {"kinegrade", "dev", "solution", "ipynb", "html", "rad", "array", "True", "False", "return"}
PYTHONS_ERROR = r"\w+Error\b[^\n]*"
NAMES |= {"answers", "txt", "alpha", "theta", "sin", "cos", "inf", "nan"}
NOT_WORDS = re.compile(
    r"<(style|code|pre|math)\b.*?</\1>|<[^<>]+>|```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$"
    rf"|{PYTHONS_ERROR}",
    re.DOTALL,
)


def words_of(text):
    return set(re.findall("[A-Za-z]{3,}", text))


def english(text, known):
    shown = html.unescape(NOT_WORDS.sub(" ", harmless(text)))
    shown = re.sub(r'" ?\w+ ?"', " ", shown)  # a name, or a string in code
    return {
        word: re.search(rf".{{0,50}}{word}.{{0,50}}", shown)[0]
        for word in words_of(shown) - known - NAMES
    }


def listed(found):
    return "\n".join(f"{word}: {context}" for word, context in found.items())


def names_in(assignment, key):
    """What the instructor named, and the names and labels that the code must use."""
    names = [name for name in assignment.files if name != "own.po"]
    for exercise, keyed in zip(assignment.exercises, key.exercises, strict=True):
        returns = keyed.question.returns
        names += [exercise.name, *returns.fields, *returns.labels]
        names += [argument.name for argument in keyed.question.arguments]
        names += [
            *exercise.symbols.names,
            *exercise.rubric,
            *exercise.setup.options.get("choices", ()),
        ]
    for name, robot in assignment.robots.items():
        names += [name, *robot.fixed, *robot.ranges]
        names += robot.model.joint_names if robot.model else []
    for name, mechanism in assignment.mechanisms.items():
        names += [name, *(link for joint in mechanism.model.joints for link in joint.links)]
    for name, content in load_assignment(ASSIGNMENTS / assignment.id).solution_files().items():
        if name.endswith(".urdf"):
            names += ["robot", *re.findall(r'name="(\w+)"', content.decode())]
    # A custom task gives plain strings.
    names += [sentences_in(code) for name, code in assignment.files.items() if name.endswith(".py")]
    return words_of(" ".join(names))


def sentences_in(source):
    """Its strings of three words or more, without the commands in them."""
    nodes = ast.walk(ast.parse(source))
    strings = [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    text = "\n".join(text for text in strings if len(text.split()) > 2)
    return re.sub(r"(python|sudo) (-m|kinegrade\.py|apt)[ -~]*", "", text)


@pytest.mark.parametrize("name", COURSE)
def test_the_bundle(name):
    assignment = pseudo.assignment(name)
    key = build_key(assignment, None)
    files = {name: text.decode() for name, text in visible_files(assignment, key, None).items()}
    cells = json.loads(files["solution.ipynb"])["cells"]
    texts = [files["handout.html"], files["README.md"]]
    texts += ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"]
    texts += [sentences_in(text) for name, text in files.items() if name.endswith(".py")]
    found = english("\n".join(texts), names_in(assignment, key))
    assert not found, listed(found)
    del files["handout.html"]
    assert [name for name, text in files.items() if re.search("[\u2066-\u2069]", text)] == []


def submissions(name):
    """Right, empty, and wrong in several ways."""
    files = load_assignment(ASSIGNMENTS / name).solution_files()
    yield files
    yield {"solution.py": b"x = 1"}
    for edits in (
        {b"sin(": b"cos(", b'xyz="0 ': b'xyz="1 '},
        {b" + ": b" - ", b"revolute": b"prismatic"},
        {b"    return ": b"    return 2 * ", b"</robot>": b""},
        {b"    return ": b"    return 1 / 0, "},
        {b"    return ": b"    _ = "},
    ):
        edited = dict(files)
        for right, wrong in edits.items():
            edited = {name: content.replace(right, wrong) for name, content in edited.items()}
        yield edited
    if name == QUICK:
        yield from (path for path in sorted(DEMO_CLASS.iterdir()) if "endless" not in path.name)


def reports(result, language):
    yield render_terminal(result, language=language)
    yield render_report(result, language=language)
    yield (
        classroom50.render_release(result, language=language)
        .replace("```text", "")
        .replace("`", "")
    )
    yield from (
        line.split("::")[2].replace("%0A", "\n")
        for line in github.annotations(result, language=language)
    )
    for platform in (gradescope, prairielearn):
        document = json.loads(platform.render(result, language=language))
        for part in (document, *document.get("tests", ())):
            yield from (part.get(field, "") for field in ("output", "message"))


@pytest.mark.parametrize("name", COURSE)
def test_the_feedback(name, monkeypatch):
    if name == "seven-axis":
        pytest.skip("a wrong iterative solver takes minutes; closed-form-ik has the same sentences")
    if name != QUICK:  # a long search for lines has no sentences that a short one lacks
        monkeypatch.setattr("grader.diagnosis.lines.finder._WORK_FOR_A_PROGRAM", 500_000)
    assignment = pseudo.assignment(name)
    key = build_key(assignment, "seed")
    found, scores = {}, set()
    with Grader(key) as grader:
        for submission in submissions(name):
            result = grader.grade(submission, "s1")
            scores.add(result.score)
            known = names_in(assignment, key) | words_of(result.graded_file)
            known |= {result.isolation.level, "matplotlib", "inline"}  # the demo's code
            known |= words_of(getattr(submission, "name", ""))
            for exercise in result.exercises:
                known |= words_of(
                    exercise.example.call + exercise.example.printed if exercise.example else ""
                )
                known |= words_of(" ".join(re.findall(PYTHONS_ERROR, exercise.feedback)))
            for text in reports(result, key.language):
                found |= english(text, known)
    assert not found, listed(found)
    automatic = sum(e.points for e in assignment.exercises if not e.task.by_hand)
    assert {0, automatic} <= scores


def test_the_check(tmp_path, monkeypatch):
    assignment = pseudo.assignment(QUICK)
    monkeypatch.chdir(write(tmp_path, publish_files(assignment)))
    write(tmp_path, {"solution.py": "def tip(q, l1, l2):\n    print(1)\n    return [l1, l2]\n"})
    said = [invoke("check", "--prints", "--report", "r.html").output]
    said.append(re.sub(r"(?m)^  -.*?  |check \[.*", "", invoke("check", "--help").output))
    for arguments in (["tipp"], ["--json", "--watch"], ["--report", "r.txt"]):
        with pytest.raises(InputError) as caught:
            invoke("check", *arguments)
        said.append(str(caught.value))
    known = names_in(assignment, build_key(assignment, None))
    found = english("\n".join(said), known)
    assert not found, listed(found)
    assert "Practice score" in invoke("check", "--language", "en").output
