"""Messages cross the pipe as plain data, which the grader does not trust."""

import json

import pytest

from grader.sandbox.process import Lost
from grader.sandbox.replies import parse_loaded
from grader.sandbox.runtime.packing import pack_text
from grader.wording.messages import Message, counted, message


def note(sent):
    loaded = {"notes": [sent], "given_up": {}, "seconds": 0, "functions": {}}
    return parse_loaded(json.dumps(loaded).encode()).notes[0]


def test_a_message_arrives_whole():
    inner = message("{names:or} at {x:.2f}", names=["θ", message("it")], x=0.5)
    sent = counted("{count} {a}", "{count}s {a}", 2, a=inner)
    assert note(pack_text(sent)) == sent


def nested(template, depth):
    return Message(template, {"a": nested(template, depth - 1) if depth else "x"})


@pytest.mark.parametrize(
    "sent",
    [
        pack_text(nested("{a}" * 100, 5)),
        pack_text(nested("{a}", 50)),
        {"id": "{a:g}", "values": {"a": 10**400}, "plural": ""},
        {"id": "{a}", "values": {"a": None}, "plural": ""},
        {"id": 1, "values": {}, "plural": ""},
    ],
    ids=["swelling", "deep", "huge number", "null", "no template"],
)
def test_an_unfit_message_is_garbage(sent):
    with pytest.raises(Lost):
        note(sent)
