"""Two formats: Jupyter's messages on a page's socket, and frames between server and worker.

Jupyter Server has functions for the first, but importing it would cost each worker a second.
The layouts are those of its page "WebSocket kernel wire protocols".
"""

import json
import pickle
import struct
import uuid
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import accumulate, pairwise
from typing import Any

from jupyter_client.jsonutil import json_default

BINARY_PROTOCOL = "v1.kernel.websocket.jupyter.org"
MESSAGING_VERSION = "5.3"
FRAME_LENGTH = struct.Struct("!I")
SECRET_VARIABLE = "PRIMER_WORKER_SECRET"

Message = dict[str, Any]
_PARTS = ("header", "parent_header", "metadata", "content")


def frame(*parts: Any) -> bytes:
    """Pickle is safe here: both ends are ours, and a learner's message stays bytes inside it."""
    body = pickle.dumps(parts, pickle.HIGHEST_PROTOCOL)
    return FRAME_LENGTH.pack(len(body)) + body


def new_header(kind: str, session: str) -> dict[str, str]:
    return {
        "msg_id": uuid.uuid4().hex,
        "msg_type": kind,
        "session": session,
        "username": "",
        "date": datetime.now(UTC).isoformat(),
        "version": MESSAGING_VERSION,
    }


def to_json(value: Any) -> str:
    try:
        return json.dumps(value, default=json_default, allow_nan=False, separators=(",", ":"))
    except ValueError:
        # JSON has no NaN or infinity. Jupyter's kernel sends them as text.
        return json.dumps(json.loads(json.dumps(value, default=json_default), parse_constant=str))


def encode(message: Message, buffers: Sequence[Any] = (), *, binary: bool) -> bytes | str:
    """A message as the socket carries it, in the binary protocol or the older one."""
    attached = [bytes(each) for each in buffers]
    if binary:
        parts = [message["channel"].encode(), *(to_json(message[key]).encode() for key in _PARTS)]
        parts += attached
        offsets = [*accumulate(map(len, parts), initial=8 * (len(parts) + 2))]
        return b"".join([struct.pack(f"<{len(offsets) + 1}Q", len(offsets), *offsets), *parts])
    if not attached:
        return to_json({**message, "buffers": []})
    parts = [to_json(message).encode(), *attached]
    offsets = [*accumulate(map(len, parts[:-1]), initial=4 * (len(parts) + 1))]
    return b"".join([struct.pack(f"!{len(offsets) + 1}I", len(offsets), *offsets), *parts])


def decode(raw: bytes | str, *, binary: bool) -> Message:
    """The reverse of ``encode``. Raises ValueError for anything that is not a message."""
    try:
        if isinstance(raw, str):
            message = {**json.loads(raw), "buffers": []}
        elif binary:
            offsets = struct.unpack_from(f"<{struct.unpack_from('<Q', raw)[0]}Q", raw, 8)
            channel, *parts = _cut(raw, offsets)
            message = {key: json.loads(bytes(parts[at])) for at, key in enumerate(_PARTS)}
            message |= {"channel": bytes(channel).decode(), "buffers": parts[len(_PARTS) :]}
        else:
            offsets = struct.unpack_from(f"!{struct.unpack_from('!I', raw)[0]}I", raw, 4)
            first, *buffers = _cut(raw, [*offsets, len(raw)])
            message = {**json.loads(bytes(first)), "buffers": buffers}
        if isinstance(message["header"]["msg_type"], str) and isinstance(message["content"], dict):
            return message
    except (struct.error, LookupError, TypeError, RecursionError) as error:
        raise ValueError("not a Jupyter message") from error
    raise ValueError("not a Jupyter message")


def _cut(raw: bytes, offsets: Sequence[int]) -> list[memoryview]:
    if any(start > end for start, end in pairwise(offsets)):
        raise ValueError("the parts of the message overlap")
    return [memoryview(raw)[start:end] for start, end in pairwise(offsets)]
