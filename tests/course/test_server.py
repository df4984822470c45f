"""Starting, serving and stopping."""

import re
import signal
import socket
import subprocess
import sys

import pytest

from tests.course.learner import Learner
from tests.course.sample import write_notebook
from tests.course.servers import PRIMER, Server, is_running, wait_until

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


@pytest.fixture(scope="module")
def server(sample, tmp_path_factory):
    """The user has a kernel named python3 of their own, which cannot even start."""
    data = tmp_path_factory.mktemp("jupyter")
    (spec := data / "kernels" / "python3").mkdir(parents=True)
    (spec / "kernel.json").write_text('{"argv": ["no-such-python"]}', encoding="utf-8")
    environment = {"JUPYTER_PATH": str(data), "PRIMER_STILL": "1"}
    with Server("--notebooks", sample, env=environment) as server:
        yield server


def test_it_opens_on_loopback_at_the_first_page(server):
    response = Learner(server).request("GET", "")
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/primer/00_welcome\.ipynb", response.url)


def test_without_host_it_answers_only_to_this_computers_names(server):
    headers = {"Host": "elsewhere.invalid"}
    response = Learner(server).request("GET", f"?token={server.token}", headers=headers)
    assert response.status_code == 403


def test_cells_run_in_this_python_and_their_code_is_never_sent(server):
    html = Learner(server).request("GET", "primer/01_doubling.ipynb").text
    assert "widget-view" in html
    assert "hidden_name" not in html
    assert "observe" not in html
    assert all("PRIMER_STILL" not in each.environ() for each in server.workers())


def test_a_page_without_code_takes_no_kernel(server):
    html = Learner(server).request("GET", "primer/glossary.ipynb").text
    assert "One rate ÷ another." in html
    assert "voila" not in html


def test_a_failing_cell_shows_its_traceback_only_to_the_facilitator(server):
    html = Learner(server).request("GET", "primer/03_faulty.ipynb").text
    assert "could not be shown" in html
    assert "ZeroDivisionError" not in html
    assert "ZeroDivisionError" in server.log()


def test_a_notebook_of_ones_own_may_use_magics_await_and_output_widgets(server, sample):
    (sample / "beside.py").write_text("NAME = 'a module beside it'", encoding="utf-8")
    caught = "import ipywidgets\nout = ipywidgets.Output()\nwith out:\n    display(6 * 7)"
    cells = ["import beside; display(beside.NAME)", "%time 1000 + 1", "9000 + 9;", caught]
    cells += ["await __import__('asyncio').sleep(0, 2000 + 2)", "out.outputs[0]['data']"]
    path = write_notebook(sample / "04_own.ipynb", *cells)
    html = Learner(server).request("GET", "primer/04_own.ipynb").text
    path.unlink()
    shown = dict(re.findall(r"showOutputs\((\d), (.*?)\);<", html))
    assert "a module beside it" in shown["0"]
    assert "Wall time" in shown["1"] and "1001" in shown["1"]
    assert shown["2"] == shown["3"] == "[]"
    assert "2002" in shown["4"] and "42" in shown["5"]


def test_a_pages_files_may_be_kept_by_the_browser(server):
    learner = Learner(server)
    html = learner.request("GET", "primer/01_doubling.ipynb").text
    paths = set(re.findall(r'"/(primer/assets/[^"]+\.(?:js|css))"', html))
    assert {"voila.js", "vega.js", "book.css"} <= {path.rpartition("/")[2] for path in paths}
    for path in paths:
        response = learner.request("GET", path)
        assert response.ok, path
        assert "immutable" in response.headers["Cache-Control"]
        assert response.headers["Content-Type"].startswith(("text/javascript", "text/css"))


def test_with_no_facilitator_nothing_of_a_room_shows_or_listens(server):
    learner = Learner(server)
    assert "room" not in learner.request("GET", "primer/glossary.ipynb").text
    assert "facilitator" not in server.log()
    for path in ("facilitator", "facilitator/state", "primer/room/glossary"):
        assert learner.request("GET", path).status_code == 404


def test_a_missing_page_says_so(server):
    response = Learner(server).request("GET", "primer/99_missing.ipynb")
    assert response.status_code == 404
    assert "There is no such page" in response.text


@pytest.mark.parametrize("command", [[], ["lab"]])
def test_a_busy_port_is_one_clear_message(sample, tmp_path, command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        arguments = [*PRIMER, *(command or ["--notebooks", sample]), "--port", str(port)]
        done = subprocess.run(arguments, capture_output=True, text=True, cwd=tmp_path, timeout=60)
    assert done.returncode == 2
    assert done.stderr.startswith(f"primer: Port {port} is already in use")
    assert done.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_ctrl_c_stops_everything_even_in_the_middle_of_a_cell(tmp_path):
    write_notebook(
        tmp_path / "slow.ipynb", "open('began', 'w').close(); __import__('time').sleep(99)"
    )
    with Server("--notebooks", tmp_path) as server:
        loading = Learner(server).request("GET", "primer/slow.ipynb", stream=True)
        wait_until((tmp_path / "began").exists, "the cell to begin")
        assert server.stop(signal.SIGINT) == []
        assert server.process.returncode == 0
        assert server.log().endswith("to stop.\nThe course has stopped.\n")
        loading.close()


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_stops_workers_that_are_still_starting(sample, name):
    with Server("--notebooks", sample) as server:
        wait_until(server.workers, "a worker")
        if name == "SIGHUP" and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
            name = "SIGTERM"  # under nohup, the server ignores it too
        assert server.stop(getattr(signal, name)) == []
        assert server.process.returncode == 0
        assert server.log().endswith("to stop.\nThe course has stopped.\n")


def test_workers_do_not_outlive_a_server_that_is_killed(sample):
    with Server("--notebooks", sample) as server:
        Learner(server).open("01_doubling")
        workers = server.workers()
        assert workers
        server.process.kill()
        wait_until(lambda: not any(map(is_running, workers)), "the workers to end")
