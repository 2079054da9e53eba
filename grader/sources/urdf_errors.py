"""The errors of the URDF parser, as messages for the student who wrote the file."""

from __future__ import annotations

from grader.wording.messages import Message, message
from reference.errors import ModelError

# By `ModelError.kind`. The error brings the values.
_TEMPLATES = {
    "empty": message("The file is empty."),
    "too-large": message("The file is too large to read, or a part of it is."),
    "entities": message("XML entities are not allowed: write the values out."),
    "not-xml": message("The XML is not valid: {detail}."),
    "unclosed": message("The XML is not valid: <{tag}> of line {opened} is not closed."),
    "not-a-robot": message("The outermost element is <{tag}>, not <robot>."),
    "xacro": message(
        "This is unexpanded xacro ({code}): run xacro on the file and use its output."
    ),
    "missing": message("{code} is missing."),
    "number": message("{code} must be a finite number."),
    "vector": message("{code} must be three finite numbers, with spaces between."),
    "repeated": message('"{name}" is defined on line {first} already.'),
    "negative-mass": message('The link "{link}" has a negative mass.'),
    "joint-type": message('The joint "{joint}" has the type "{type}". The types are: {types}.'),
    "zero-axis": message('The axis of the joint "{joint}" is zero.'),
    "limits": message('The lower limit of the joint "{joint}" is above its upper limit.'),
    "mimic": message(
        'The <mimic> of the joint "{joint}" must lead to a revolute or prismatic joint that moves '
        "on its own."
    ),
    "unknown-link": message('The joint "{joint}" names the link "{link}", which is not defined.'),
    "two-parents": message(
        'The link "{link}" is the child of both "{first}" and "{second}". A URDF is a tree.'
    ),
    "cycle": message('The joints form a cycle through the link "{link}".'),
    "two-roots": message(
        'There is more than one root link: no joint has "{first}" or "{second}" as its child.'
    ),
}


def said_of(error: ModelError) -> Message:
    if error.kind not in _TEMPLATES:
        return message("The file describes no robot: {detail}.", detail=str(error))
    return Message(_TEMPLATES[error.kind].id, dict(error.values))
