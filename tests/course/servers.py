"""Run the ``primer`` command as a user does, on loopback, and watch its processes."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

PRIMER = (sys.executable, "-m", "primer")
# macOS answers on no loopback address but the first.
SECOND_LOOPBACK = "127.0.0.1" if sys.platform == "darwin" else "127.0.0.2"
PATIENCE = 180  # seconds; generous, since a test's machine may be busy with other tests


def wait_until(condition, what, *, seconds=PATIENCE):
    """Return the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.1)
    return value


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Server:
    """A running ``primer ARGUMENTS``, kept apart from the user's own Jupyter settings.

    ``url`` ends with a slash, and ``token`` is the one that the command printed.
    """

    def __init__(self, *arguments, command=PRIMER, env=None, cwd=None, options=True):
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.home = Path(self._scratch.name)
        self._log = self.home / "log.txt"
        (self.home / "config").mkdir()
        # Lets a test wait on JupyterLab's own promises.
        exposed = json.dumps({"LabApp": {"expose_app_in_browser": True}})
        (self.home / "config" / "jupyter_lab_config.json").write_text(exposed, encoding="utf-8")
        environment = {
            **os.environ,
            "IPYTHONDIR": str(self.home / "ipython"),
            "JUPYTER_CONFIG_DIR": str(self.home / "config"),
            "JUPYTER_DATA_DIR": str(self.home / "data"),
            **(env or {}),
        }
        quiet = ["--no-browser", "--port", "0"] if options else []
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*map(str, command), *map(str, arguments), *quiet],
                cwd=cwd or self.home,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        try:
            self.url, self.token = wait_until(self._address, "the server's address").groups()
        except BaseException:
            self.close()
            raise

    def _address(self):
        assert self.process.poll() is None, f"The server ended:\n{self.log()}"
        return re.search(r"(http://127\.[\d.]+:\d+/(?:[\w/-]+/)?)\w*\?token=([\w-]+)\s", self.log())

    @property
    def facilitator(self):
        """The address of the facilitator's view."""
        return re.search(r"http://\S+/facilitator\?secret=\S+", self.log())[0]

    def log(self):
        """All that the server has printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def kernels(self):
        """JupyterLab's kernel processes, by kernel id."""
        found = {}
        for child in self._children():
            with contextlib.suppress(psutil.Error):
                if match := re.search(r"kernel-([0-9a-f-]{36})\.json", " ".join(child.cmdline())):
                    found[match[1]] = child
        return found

    def workers(self):
        """The processes that serve the course's pages, spare ones included."""
        found = []
        for child in self._children():
            with contextlib.suppress(psutil.Error):
                if "primer.course.kernels.worker" in child.cmdline():
                    found.append(child)
        return found

    def _children(self):
        try:
            return psutil.Process(self.process.pid).children(recursive=True)
        except psutil.NoSuchProcess:
            return []

    def stop(self, how=signal.SIGTERM):
        """Signal the server, wait for it, and return the processes that it left behind."""
        children = self._children()
        self.process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", how))
        self.process.wait(PATIENCE)
        return [child for child in children if is_running(child)]

    def close(self):
        children = self._children()
        if self.process.poll() is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.stop()
            self.process.kill()
        for child in children:
            with contextlib.suppress(psutil.Error):
                child.kill()
        self._scratch.cleanup()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
