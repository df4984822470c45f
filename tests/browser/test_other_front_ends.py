"""The widgets outside the course: an exported page, Notebook 7, and a kernel that has gone."""

import json
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Visit, settle
from tests.course.sample import write_notebook
from tests.course.servers import PATIENCE, Server, wait_until

RATE = "widgets.RateExplorer(events=7, population=722, per=1_000)"
PREDICT = f"widgets.Predict('Where?', {RATE}, truth=lambda w: w.result, between=(0, 30), on='x')"
EXPLAIN = (
    '<details class="primer-explain"><summary>Explain</summary>\n\nIt is lopsided.\n\n</details>'
)


def test_an_exported_page_needs_no_network_and_no_kernel(browser, tmp_path):
    write_notebook(
        tmp_path / "mine.ipynb",
        "import ipywidgets\nfrom primer import widgets",
        "mine = [ipywidgets.Label('Our <county>'), widgets.RateExplorer(events=20, population=722, "
        "per=1_000)]\nipywidgets.Tab([ipywidgets.VBox(mine)], titles=['North'])",
        RATE,
        PREDICT,
        "widgets.Exercise('04-exact-limit')",
    )
    export = [sys.executable, "-m", "jupyter", "nbconvert", "--execute", "--to", "html"]
    export += [f"--ExecutePreprocessor.timeout={PATIENCE}"]
    subprocess.run([*export, "--no-input", "mine.ipynb"], cwd=tmp_path, check=True)
    context = browser.new_context(offline=True)
    page = context.new_page()
    page.goto((tmp_path / "mine.html").as_uri())
    outputs = page.locator(".jp-OutputArea-output")
    expect(outputs.first).to_contain_text("NorthOur <county>")
    expect(outputs).to_contain_text(
        [
            "27.7 per 1,000",
            "9.7 per 1,000 (95% CI 3.9 to 20.0)",
            "Where?",
            "Exercise",
        ]
    )
    assert (
        outputs.locator("img").evaluate_all("all => all.map(e => e.naturalWidth > 500)")
        == [True] * 3
    )
    context.close()


@pytest.fixture(scope="module")
def notebook_7(browser, tmp_path_factory):
    """A plain server: none of the primer's own settings or hooks."""
    folder = tmp_path_factory.mktemp("own")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    options += ["--JupyterNotebookApp.expose_app_in_browser=True"]
    command = [sys.executable, "-m", "notebook"]
    with Server(*options, command=command, cwd=folder, options=False) as server:
        yield server, folder


def test_notebook_7(notebook_7, visit):
    server, folder = notebook_7
    path = folder / "mine.ipynb"
    write_notebook(path, f"from primer import widgets\n{PREDICT}")
    notebook = json.loads(path.read_text(encoding="utf-8"))
    notebook["cells"].append(
        {"cell_type": "markdown", "id": "x", "metadata": {}, "source": EXPLAIN}
    )
    path.write_text(json.dumps(notebook), encoding="utf-8")

    own = visit(Visit, server)
    page = own.new_page(viewport={"width": 1280, "height": 1200})
    page.goto(f"{server.url}notebooks/mine.ipynb?token={server.token}")
    panel = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(
        f"{panel}?.sessionContext?.kernelDisplayStatus === 'idle'", timeout=PATIENCE * 1000
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
    page.get_by_role("textbox", name="From").fill("5")
    expect(page.locator(".primer-explain p")).to_be_hidden()
    page.get_by_role("textbox", name="to", exact=True).fill("15")
    page.keyboard.press("Enter")
    expect(page.locator(".primer-chart svg")).to_contain_text("Your guess")
    expect(page.locator(".primer-explain p")).to_be_visible()

    # What is saved is what is on the screen. Poisson tables give 13.00 to 32.10 for 21 events.
    page.get_by_role("textbox", name="Events").fill("21")
    page.keyboard.press("Enter")
    expect(page.locator(".primer-chart svg")).to_contain_text("18.0 to 44.5")

    def is_saved():
        page.evaluate(f"{panel}.context.save()")
        return "29.1 per 1,000 (95% CI 18.0 to 44.5)" in path.read_text(encoding="utf-8")

    wait_until(is_saved, "the result on the screen to be saved", seconds=30)

    settle(page)
    page.evaluate(f"{panel}.sessionContext.shutdown()")
    page.get_by_role("slider").first.press("ArrowRight")
    expect(page.get_by_text("Python is not answering")).to_be_visible()
    expect(page.locator(".primer-chart svg")).to_contain_text("18.0 to 44.5")
    # Notebook 7 throws an error of its own as it reads its settings, before any cell has run.
    own.problems[:] = [each for each in own.problems if "(reading 'schema')" not in each]
