"""The socket's two formats, against Jupyter Server's own reader and writer."""

import json

from jupyter_server.services.kernels.connection import base

from primer.course.kernels import wire
from tests.course.learner import message

SENT = message("comm_msg", {"comm_id": "a", "data": "é"})
BUFFERS = [b"\0\1", b"", b"three"]


def test_the_binary_protocol():
    parts = [json.dumps(SENT[key]).encode() for key in wire._PARTS]
    theirs = base.serialize_msg_to_ws_v1([*parts, *BUFFERS], "shell")
    assert wire.decode(theirs, binary=True) == {**SENT, "buffers": BUFFERS}
    channel, ours = base.deserialize_msg_from_ws_v1(wire.encode(SENT, BUFFERS, binary=True))
    assert (channel, json.loads(ours[3]), ours[4:]) == ("shell", SENT["content"], BUFFERS)


def test_the_older_protocol():
    whole = {**SENT, "buffers": BUFFERS}
    assert wire.decode(base.serialize_binary_message(whole), binary=False) == whole
    assert base.deserialize_binary_message(wire.encode(SENT, BUFFERS, binary=False)) == whole


def test_a_number_that_json_lacks_does_not_spoil_the_message():
    assert json.loads(wire.to_json([float("nan"), 1.5])) == ["NaN", 1.5]
