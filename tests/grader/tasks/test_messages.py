"""What the built-in tasks tell students can be translated."""

import pytest

from grader.errors import InputError
from grader.keys.build import build_key
from grader.sources.urdf_errors import said_of
from grader.spec import assignment_from_files, load_assignment, shipped_ids
from grader.tasks.arguments import possible_arguments
from grader.tasks.builtin.catalogue import TASKS
from grader.validation.spec_warnings import spec_warnings
from grader.wording.messages import Message
from reference.errors import ModelError
from reference.urdf import parse_urdf

SPEC = "id: a\nlanguage: fi\nexercises: [{function: f, task: invert_pose}]\n"
PO = 'msgid "the pose of frame {frame} in frame {reference}"\nmsgstr "%s"\n'
JOINT = '<joint name="j" type="revolute"><parent link="a"/><child link="b"/>%s</joint>'
ROBOT = '<robot><link name="a"/><link name="b"/>%s</robot>'


@pytest.mark.parametrize("name", shipped_ids())
def test_every_text_of_the_shipped_course_is_a_message(name):
    for exercise in load_assignment(name).exercises:
        if exercise.task.name not in TASKS:
            continue
        returns = exercise.task.returns_for(exercise.setup)
        arguments = possible_arguments(exercise.task, exercise.setup).values()
        for text in (returns.text, *returns.conventions, *(a.text for a in arguments)):
            assert isinstance(text, Message)
            assert "{" not in str(text)


def with_translations(translated):
    spec = f"{SPEC}translations: fi.po\n"
    return assignment_from_files(
        {"a.yaml": spec.encode(), "fi.po": (PO % translated).encode()}, "a.yaml"
    )


def test_an_instructors_translations_reach_the_key():
    assignment = with_translations("{frame} kehyksessä {reference}")
    key = build_key(assignment, None)
    assert key.language.say(key["f"].question.returns.text).startswith("a kehyksessä b")
    assert not list(spec_warnings(assignment, key))


def test_a_bad_translation_is_named_by_file_and_line():
    with pytest.raises(InputError, match=r"a\.yaml:4: fi\.po:[12]: "):
        with_translations("{kehys}")


def test_a_language_that_we_lack_gets_a_warning():
    assignment = assignment_from_files({"a.yaml": SPEC.encode()}, "a.yaml")
    (warning,) = spec_warnings(assignment, build_key(assignment, None))
    assert warning.text.startswith("a.yaml:2: ")
    assert 'not "fi"' in warning.text


@pytest.mark.parametrize(
    ("urdf", "said"),
    [
        ("", "The file is empty."),
        ("<arm/>", "is <arm>, not <robot>"),
        ("<robot><link>", "<link> of line 1 is not closed"),
        ("<robot/>", "<link> is missing"),
        (ROBOT % "", 'no joint has "a" or "b" as its child'),
        (ROBOT % '<link name="a"/>', '"a" is defined on line 1 already'),
        (ROBOT % JOINT.replace("revolute", "hinge") % "", 'has the type "hinge"'),
        (ROBOT % JOINT.replace('"b"', '"c"') % "", 'names the link "c"'),
        (ROBOT % JOINT % '<axis xyz="0 0 0"/>', 'axis of the joint "j" is zero'),
        (ROBOT % JOINT % '<axis xyz="0,0,1"/>', '<axis xyz="0,0,1"> must be three'),
        (ROBOT % JOINT % '<axis xyz="${z}"/>', 'xacro (xyz="${z}")'),
        (ROBOT % JOINT % '<limit lower="1" upper="0"/>', 'lower limit of the joint "j"'),
        (ROBOT % JOINT % '<mimic joint="j"/>', '<mimic> of the joint "j"'),
    ],
)
def test_the_errors_of_a_urdf_are_messages_with_their_values(urdf, said):
    with pytest.raises(ModelError) as error:
        parse_urdf(urdf)
    assert said in str(said_of(error.value))
