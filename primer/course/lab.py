"""``primer lab``: a learner's own copy of the notebooks, in JupyterLab."""

import argparse
import asyncio
import contextlib
import os
import secrets
import threading
import warnings
from pathlib import Path
from typing import Any
from urllib.parse import quote

from primer.course.launching import add_launch_arguments, on_stop_signals
from primer.course.network import LOOPBACK, listen
from primer.course.pages import pages
from primer.errors import InputError
from primer.files import write_whole

DEFAULT_FOLDER = Path("primer-notebooks")
_SECONDS_TO_END = 10
_FIRST_PORT = 8888
# One offers news from the internet. The other opens Voilà's template, which fetches a font there.
_UNWANTED_PLUGINS = [
    "@jupyterlab/apputils-extension:announcements",
    "@voila-dashboards/jupyterlab-preview",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=DEFAULT_FOLDER,
        metavar="FOLDER",
        help=f"where to keep your copy; files already there are kept (default: {DEFAULT_FOLDER})",
    )
    add_launch_arguments(parser, first_port=_FIRST_PORT)


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that the folder lacks, and return their names. Nothing is overwritten."""
    copied = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for page in pages():
            target = folder / page.path.name
            if not (target.exists() or target.is_symlink()):
                # Half a notebook would be taken for the learner's edit, and kept for ever.
                write_whole({target: [page.path.read_bytes()]})
                copied.append(target.name)
    except FileExistsError as error:
        raise InputError(f"{folder} is a file. Name a folder for your notebooks.") from error
    except OSError as error:
        raise InputError(f"Cannot copy the notebooks to {folder}: {error.strerror}.") from error
    return copied


def run(args: argparse.Namespace) -> int:
    with listen(None, args.port, first_port=_FIRST_PORT) as probe:
        port = probe.getsockname()[1]
    folder = args.folder.expanduser().resolve()
    copied, total = len(copy_notebooks(folder)), len(pages())
    print(f"Your notebooks are in {folder} ({copied} copied, {total - copied} kept as they were).")

    import voila  # noqa: F401
    from jupyterlab.labapp import LabApp

    # Importing Voilà turns these on, and Jupyter's own start-up then prints one.
    warnings.filterwarnings("ignore", category=DeprecationWarning, module="traitlets")
    token = secrets.token_hex(16)
    server = LabApp.initialize_server(argv=_options(folder, port, token, args.no_browser))
    on_stop_signals(lambda: server.stop(from_signal=True))
    server.web_app.settings["page_config_hook"] = _without_unwanted_plugins
    welcome = (
        "JupyterLab is running. Open this address in a browser:\n\n"
        f"    http://{LOOPBACK}:{port}/?token={token}\n\n"
        "Keep this window open. To stop, save your work and then press Ctrl-C here."
    )
    server.io_loop.add_callback(print, welcome, flush=True)
    server.start()
    _end_tasks(server.io_loop.asyncio_loop)
    print("JupyterLab has stopped.", flush=True)
    # Should a library's thread outlive that, Python would wait for it for ever.
    last_resort = threading.Timer(_SECONDS_TO_END, os._exit, [0])
    last_resort.daemon = True
    last_resort.start()
    return 0


def _end_tasks(loop: asyncio.AbstractEventLoop) -> None:
    """Jupyter stops its loop with tasks pending, and AnyIO's threads end only when those do."""
    if tasks := asyncio.all_tasks(loop):
        loop.set_exception_handler(lambda *_: None)
        for task in tasks:
            task.cancel()
        with contextlib.suppress(RuntimeError):
            loop.run_until_complete(asyncio.wait(tasks, timeout=2))


def _without_unwanted_plugins(handler: object, config: dict[str, Any]) -> dict[str, Any]:
    return {**config, "disabledExtensions": [*config["disabledExtensions"], *_UNWANTED_PLUGINS]}


def _options(folder: Path, port: int, token: str, no_browser: bool) -> list[str]:
    """Given as a command line, which outranks the user's own Jupyter configuration."""
    first_page = "".join(f"/tree/{quote(page.path.name)}" for page in pages()[:1])
    extensions = {"jupyterlab": True, "primer.course.extension": True}
    extensions |= {"jupyter_lsp": False, "voila.server_extension": False}
    options = {
        "IdentityProvider.token": token,
        "LabApp.default_url": f"/lab{first_page}",
        "LabApp.log_level": "ERROR",
        "LabApp.open_browser": not no_browser,
        "ServerApp.allow_root": True,
        "ServerApp.base_url": "/",
        "ServerApp.ip": LOOPBACK,
        "ServerApp.jpserver_extensions": extensions,
        "ServerApp.kernel_spec_manager_class": "primer.course.interpreter.ThisInterpreter",
        "ServerApp.kernel_websocket_connection_class": "primer.course.connection.NoDelayConnection",
        "ServerApp.log_level": "ERROR",
        "ServerApp.open_browser": not no_browser,
        "ServerApp.port": port,
        "ServerApp.port_retries": 0,
        "ServerApp.root_dir": folder,
        # A browser in a sandbox cannot read the file through which Jupyter would redirect it.
        "ServerApp.use_redirect_file": False,
        # Run All opens many widgets at once, and one dropped message would break them.
        "ZMQChannelsWebsocketConnection.iopub_msg_rate_limit": 100_000,
        # These three would each ask the internet for something.
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        "LabApp.news_url": None,
    }
    return [f"--{name}={value}" for name, value in options.items()]
