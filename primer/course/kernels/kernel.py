"""One page's kernel: its own names, its own widgets, and the few requests that widgets need.

ipywidgets assumes one page to a process. ``keep_pages_apart`` gives it, in place of each of its
process-wide tables, the table of whichever page is being served. A message can then name nothing
outside its own page, and what a widget sends goes to the page that made it.
"""

import contextlib
from collections.abc import Callable, Iterator, MutableMapping, Sequence
from contextvars import ContextVar
from functools import lru_cache
from hashlib import sha256
from typing import Any, ClassVar

import comm
from comm.base_comm import BaseComm, CommManager

from primer.course import internals
from primer.course.kernels import wire

_CONTROL = "jupyter.widget.control"
_KERNEL_INFO = {
    "status": "ok",
    "protocol_version": wire.MESSAGING_VERSION,
    "implementation": "primer",
    "implementation_version": "1",
    "language_info": {"name": "python"},
    "banner": "",
    "help_links": [],
}

_serving: ContextVar["Kernel"] = ContextVar("kernel")


class Kernel:
    """``send`` takes a frame's parts to the server. One thread at a time may use a kernel."""

    # A page that has the process to itself also owns whatever its own threads do.
    sole: ClassVar["Kernel | None"] = None
    _scripts_sent: ClassVar[set[str]] = set()

    def __init__(self, kernel_id: str, name: str, send: Callable[..., None]) -> None:
        self.id, self.name, self.send = kernel_id, name, send
        self.namespace: dict[str, Any] = {"__name__": "__main__"}
        self.comms = CommManager()
        self.widgets: dict[str, Any] = {}
        self.request: wire.Message = {"header": {}}
        # What the running cell has displayed, and the Output widgets that are catching it.
        self.outputs: list[dict[str, Any]] | None = None
        self.catchers: list[str] = []
        self.clear_next = False
        self.faults = 0
        self._binary: bool | None = None
        self._opening_states: dict[str, dict[str, Any]] | None = {}
        self._scripts_url = ""
        self._styles_sent: set[str] = set()
        self._control: str | None = None
        self._outbox: list[bytes | str] = []

    @classmethod
    def current(cls) -> "Kernel":
        if (kernel := _serving.get(cls.sole)) is None:
            raise RuntimeError("In a shared process, widgets are made only by a page's own thread.")
        return kernel

    @contextlib.contextmanager
    def serving(self) -> Iterator[None]:
        token = _serving.set(self)
        try:
            yield
        finally:
            _serving.reset(token)
            self._flush()

    def connect(self, binary: bool, scripts_url: str) -> None:
        """Until a browser connects nothing is sent, for it begins by asking for every state."""
        self._binary, self._scripts_url = binary, scripts_url

    def receive(self, raw: bytes | str) -> None:
        """Answer a message from the browser. No kind of message that runs code is known here."""
        try:
            self.request = wire.decode(raw, binary=bool(self._binary))
        except ValueError:
            return
        self.publish("status", {"execution_state": "busy"})
        try:
            self._answer(self.request["header"]["msg_type"], self.request["content"])
        finally:
            # A slider holds back its next value until it sees this.
            self.publish("status", {"execution_state": "idle"})

    def publish(
        self,
        kind: str,
        content: dict[str, Any],
        metadata: dict[str, Any] | None = None,
        buffers: Sequence[Any] | None = None,
    ) -> None:
        if self._binary is None:
            return
        message = {
            "channel": "shell" if kind.endswith("_reply") else "iopub",
            "header": wire.new_header(kind, self.id),
            "parent_header": self.request["header"],
            "metadata": metadata or {},
            "content": content,
        }
        self._outbox.append(wire.encode(message, buffers or (), binary=self._binary))
        # Long work, which only a page that is alone does, may want to show its progress.
        if self is self.sole:
            self._flush()

    def note_state(self, comm_id: str, data: dict[str, Any]) -> None:
        """Add up what the widgets say as a page opens. Asking them all again would be slow."""
        if self._opening_states is None or "state" not in data:
            return
        if data.get("buffer_paths") or self is self.sole:
            self._opening_states = None
        else:
            self._opening_states.setdefault(comm_id, {}).update(data["state"])

    def without_repeats(self, state: dict[str, Any]) -> dict[str, Any]:
        """Each anywidget carries its whole script and style, which would be most of a page.

        The course's scripts go by an address, so that a browser keeps them, and each style once.
        """
        if self is self.sole or self._binary is None or "_esm" not in state:
            return state
        name = _script_name(state["_esm"])
        if name not in self._scripts_sent:
            self.send("script", name, state["_esm"])
            self._scripts_sent.add(name)
        style = state.get("_css", "")
        is_sent = style in self._styles_sent
        self._styles_sent.add(style)
        return {**state, "_esm": self._scripts_url + name, "_css": "" if is_sent else style}

    def close(self) -> None:
        self._binary = None
        for widget in list(self.widgets.values()):
            widget.close()
        self.namespace.clear()

    def _answer(self, kind: str, content: dict[str, Any]) -> None:
        comm_id = str(content.get("comm_id"))
        if kind == "kernel_info_request":
            self.publish("kernel_info_reply", _KERNEL_INFO)
        elif kind == "comm_info_request":
            comms = {
                key: {"target_name": each.target_name}
                for key, each in self.comms.comms.items()
                if content.get("target_name") in (None, each.target_name)
            }
            self.publish("comm_info_reply", {"status": "ok", "comms": comms})
        elif kind == "comm_open" and content.get("target_name") == _CONTROL:
            self._control = comm_id
        elif kind == "comm_open":
            # A browser may not make widgets, since nothing would bound their number.
            self.publish("comm_close", {"comm_id": comm_id, "data": {}})
        elif kind == "comm_msg" and comm_id == self._control:
            self._send_states(comm_id)
        elif kind == "comm_msg" and comm_id in self.comms.comms and _is_whole(self.request):
            self._opening_states = None
            self.comms.comms[comm_id].handle_msg(self.request)

    def _send_states(self, comm_id: str) -> None:
        """Answer ``request_states``. ipywidgets' own handler keeps one channel for a process."""
        known, self._opening_states = self._opening_states, None
        self._styles_sent.clear()
        states = {}
        for key, widget in list(self.widgets.items()):
            state = self.without_repeats(known[key] if known else widget.get_state())
            names = ("model_name", "model_module", "model_module_version")
            states[key] = {**{name: state[f"_{name}"] for name in names}, "state": state}
        states, paths, buffers = (states, [], []) if known else internals.without_buffers(states)
        data = {"method": "update_states", "states": states, "buffer_paths": paths}
        self.publish("comm_msg", {"comm_id": comm_id, "data": data}, buffers=buffers)

    def _flush(self) -> None:
        if self._outbox:
            messages, self._outbox = self._outbox, []
            self.send("messages", self.id, messages)


@lru_cache(maxsize=64)
def _script_name(text: str) -> str:
    return f"{sha256(text.encode()).hexdigest()[:16]}.js"


def _is_whole(message: wire.Message) -> bool:
    data = message["content"].get("data")
    return (
        isinstance(data, dict)
        and data.get("method") in ("update", "request_state", "custom")
        and isinstance(state := data.get("state", {}), dict)
        # The server gives a widget's script an address, so it must not be a browser's to write.
        and not {"_esm", "_css"} & state.keys()
        and isinstance(paths := data.get("buffer_paths", []), list)
        and len(paths) <= len(message["buffers"])
        and all(isinstance(path, list) and path[:1] not in (["_esm"], ["_css"]) for path in paths)
    )


class _Comm(BaseComm):
    def __init__(self, *args: Any, **options: Any) -> None:
        self._page = Kernel.current()
        super().__init__(*args, **options)

    def publish_msg(
        self,
        msg_type: str,
        data: Any = None,
        metadata: Any = None,
        buffers: Any = None,
        **keys: Any,
    ) -> None:
        # An Output widget catches what is displayed for as long as it has a msg_id.
        if msg_type == "comm_msg" and "msg_id" in (data or {}).get("state", ()):
            others = [each for each in self._page.catchers if each != self.comm_id]
            self._page.catchers = [*others, self.comm_id] if data["state"]["msg_id"] else others
        self._page.note_state(self.comm_id, data or {})
        if msg_type == "comm_open" and "state" in (data or ()):
            data = {**data, "state": self._page.without_repeats(data["state"])}
        content = {"comm_id": self.comm_id, "data": data or {}, **keys}
        self._page.publish(msg_type, content, metadata, buffers)


class _PagesWidgets(MutableMapping[str, Any]):
    def __getitem__(self, key: str) -> Any:
        return Kernel.current().widgets[key]

    def __setitem__(self, key: str, widget: Any) -> None:
        Kernel.current().widgets[key] = widget

    def __delitem__(self, key: str) -> None:
        del Kernel.current().widgets[key]

    def __iter__(self) -> Iterator[str]:
        return iter(Kernel.current().widgets)

    def __len__(self) -> int:
        return len(Kernel.current().widgets)


def keep_pages_apart() -> None:
    """Call once, before any widget is made. ``comm`` means its two functions to be replaced."""
    internals.replace_widget_registry(_PagesWidgets())
    comm.create_comm = _Comm
    comm.get_comm_manager = lambda: Kernel.current().comms
