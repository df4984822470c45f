"""Both views under a URL prefix, as Binder and JupyterHub serve them. No image is built."""

import json
import os
import shutil
import socket
import sys

import pytest
from playwright.sync_api import expect

from primer.course.pages import notebook_folder
from tests.browser.driving import Course, Lab, expect_a_live_chapter, is_alive, kernel_id, settle
from tests.course.installing import find_python, fresh_clone, install, run, slow
from tests.course.servers import Server, wait_until

CHAPTER = "04_intervals_for_rates"
PREFIX = "/binder/jupyter/user/a-learner/"


def jupyter(python, repository, env=None):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    options += [f"--ServerApp.base_url={PREFIX}", "--LabApp.extension_manager=readonly"]
    command = [python, "-m", "jupyterlab"]
    return Server(*options, command=command, cwd=repository, env=env, options=False)


def check_both_views(visit, server):
    assert server.url.endswith(PREFIX)
    course = visit(Course, server)
    page = course.new_page()
    page.goto(f"{server.url}primer/?token={server.token}")
    expect(page).to_have_url(f"{server.url}primer/00_start_here.ipynb")

    page.goto(f"{server.url}voila/render/notebooks/03_confidence_intervals.ipynb")
    left = kernel_id(page)
    page.locator("a[rel=next]").click()
    expect(page).to_have_url(f"{server.url}voila/render/notebooks/{CHAPTER}.ipynb")
    settle(page)
    expect_a_live_chapter(page)
    wait_until(lambda: not is_alive(page, left), "the first page's kernel to be freed")
    course.close()

    lab = visit(Lab, server)
    expect_a_live_chapter(lab.open(CHAPTER, folder="notebooks/"))
    lab.close()
    assert server.stop() == []


def test_both_views_work_under_a_prefix(visit, tmp_path):
    shutil.copytree(notebook_folder(), tmp_path / "repository" / "notebooks")
    # What postBuild does, but to a scratch configuration and not to this environment.
    env = {"JUPYTER_CONFIG_PATH": str(tmp_path / "config")}
    (tmp_path / "config").mkdir()
    enabled = {"ServerApp": {"jpserver_extensions": {"primer.course.extension": True}}}
    (tmp_path / "config" / "jupyter_server_config.json").write_text(json.dumps(enabled), "utf-8")
    with jupyter(sys.executable, tmp_path / "repository", env) as server:
        check_both_views(visit, server)


@slow
@pytest.mark.skipif(sys.platform != "linux", reason="the pins are for Binder's Linux")
def test_exactly_what_binder_lists_is_enough(visit, tmp_path):
    repository = fresh_clone(tmp_path / "repository")
    runtime = (repository / "binder" / "runtime.txt").read_text(encoding="utf-8")
    python = find_python(runtime.strip().removeprefix("python-"))
    pins = ("--no-deps", "--requirement", "binder/requirements.txt")
    commands = install(python, tmp_path / "venv", *pins, cwd=repository)
    env = {"PATH": f"{commands}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": ""}
    run(repository / "binder" / "postBuild", cwd=repository, env={**os.environ, **env})
    with jupyter(commands / "python", repository, env) as server:
        check_both_views(visit, server)
