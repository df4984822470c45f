"""Drive the course and JupyterLab in Chromium, with the internet out of reach."""

import contextlib
import os
import re
import shutil
from pathlib import Path

import requests
from playwright.sync_api import expect, sync_playwright

from tests.course.servers import PATIENCE, wait_until

PROJECTOR = {"width": 1280, "height": 720}
TABLET = {"width": 768, "height": 1024}
OUTSIDE = re.compile(r"^(?:http|ws)s?://(?!(?:127(?:\.\d+){3}|localhost|\[::1\])(?::\d+)?(?:/|$))")

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge", "msedge")
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.*, EXCLUDE localhost",
    "--no-proxy-server",
]

# Every chart in sight has been drawn, and the number of widgets has stopped growing.
_SETTLED = """() => {
    const charts = [...document.querySelectorAll(".primer-chart")];
    const busy = document.querySelector("[data-waiting], [data-restoring], [data-revealing]")
        || charts.some(chart => chart.checkVisibility() && !chart.querySelector("svg"));
    const state = busy ? null : document.querySelectorAll(".lm-Widget, .primer-chart").length;
    const seen = (window.settled ??= {});
    if (state === null || state !== seen.state) Object.assign(seen, {state, checks: 0});
    return ++seen.checks > 4;
}"""


def find_browser():
    """Chromium, Chrome or Edge: PRIMER_BROWSER if set, else on PATH or in its usual place."""
    if setting := os.environ.get("PRIMER_BROWSER"):
        return shutil.which(setting)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    programs = ("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe")
    usual = [Path(root, program) for root in roots for program in programs]
    for name in ("Chromium", "Google Chrome", "Microsoft Edge"):
        usual.append(Path(f"/Applications/{name}.app/Contents/MacOS/{name}"))
    return next(filter(None, (shutil.which(str(each)) for each in (*_NAMES, *usual))), None)


@contextlib.contextmanager
def chromium():
    path = find_browser()
    if path is None:
        raise RuntimeError("No Chromium, Chrome or Edge was found. Set PRIMER_BROWSER to one.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def settle(page):
    """Wait until the page's widgets and charts are all drawn."""
    page.evaluate("delete window.settled")
    page.wait_for_function(_SETTLED, polling=100, timeout=PATIENCE * 1000)


def kernel_id(page):
    """The kernel behind a page of the course."""
    return page.evaluate("JSON.parse(document.getElementById('jupyter-config-data').text).kernelId")


def is_alive(page, kernel):
    """Whether one of this learner's pages still has its kernel."""
    return page.evaluate(
        "async id => (await (await primerPage.ask(`primer/kernels/${id}`)).json()).alive", kernel
    )


class Visit:
    """Learners' visits to one server. ``problems`` lists outside requests and pages' errors."""

    def __init__(self, browser, server):
        self.browser = browser
        self.server = server
        self.problems = []
        self._contexts = []

    def new_page(self, *, keep_cache=False, **options):
        """A blank tab of a new learner, who shares no cookies with another.

        The options are Playwright's, such as ``viewport=TABLET`` and ``color_scheme="dark"``.
        Intercepting requests turns the browser's cache off; ``keep_cache`` leaves the blocking to
        the browser's resolver alone.
        """
        context = self.browser.new_context(**{"viewport": PROJECTOR, **options})
        self._contexts.append(context)
        context.set_default_timeout(60_000)
        context.set_default_navigation_timeout(PATIENCE * 1000)
        if not keep_cache:
            context.route(OUTSIDE, lambda route: route.abort())
        context.on("request", self._check_address)
        context.on("page", lambda page: page.on("websocket", self._check_address))
        context.on("weberror", self._note_error)
        return context.new_page()

    def _check_address(self, request):
        if OUTSIDE.match(request.url):
            self.problems.append(f"outside request: {request.url}")

    def _note_error(self, event):
        self.problems.append(f"error in the page: {event.error.stack or event.error}")

    def close(self):
        while self._contexts:
            context = self._contexts.pop()
            for page in context.pages:
                # Leaving the page, unlike killing the tab, lets it free its kernel.
                page.goto("about:blank")
            context.close()


class Course(Visit):
    """Visits to ``primer``."""

    def address(self, name, *, reveal=False):
        page = name.removesuffix(".ipynb")
        query = f"token={self.server.token}{'&reveal=all' * reveal}"
        return f"{self.server.url}primer/{page}.ipynb?{query}"

    def open(self, name, *, reveal=False, **options):
        """Open a page, such as "04_intervals_for_rates", and wait until it is live.

        With ``reveal``, nothing is covered by a question to predict.
        """
        page = self.new_page(**options)
        response = page.goto(self.address(name, reveal=reveal))
        assert response.ok, f"{name}: {response.status}\n{self.server.log()}"
        settle(page)
        trouble = page.locator(".book-outputs .book-failed, #book-notice p").all_inner_texts()
        assert not trouble, f"{name}: {trouble}\n{self.server.log()}"
        return page


class Lab(Visit):
    """Visits to ``primer lab``."""

    def open(self, name, *, run=True, folder="", **options):
        """Open a notebook and, unless ``run`` is false, run all its cells and wait for them."""
        path = f"{folder}{name.removesuffix('.ipynb')}.ipynb"
        page = self.new_page(**options)
        page.goto(f"{self.server.url}lab/tree/{path}?reset&token={self.server.token}")
        page.wait_for_function(
            """path => {
                const panel = window.jupyterapp?.shell.currentWidget;
                return panel?.context?.path === path && panel.context.isReady
                    && panel.sessionContext.kernelDisplayStatus === "idle";
            }""",
            arg=path,
            timeout=PATIENCE * 1000,
        )
        if run:
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
            errors = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
            assert not errors.count(), errors.all_text_contents()
            settle(page)
        return page

    def api(self, method, path):
        with requests.Session() as session:
            session.trust_env = False
            url = f"{self.server.url}api/{path}"
            return session.request(method, url, params={"token": self.server.token})

    def close(self):
        super().close()
        if self.server.process.poll() is None:
            for session in self.api("GET", "sessions").json():
                self.api("DELETE", f"sessions/{session['id']}")
            wait_until(lambda: not self.api("GET", "sessions").json(), "the kernels to stop")


def expect_a_live_chapter(page):
    """On chapter 04, type a count. Exact Poisson tables give 12.22 to 30.89 for 20 events."""
    guess = page.locator(".primer-guess").first
    if guess.get_attribute("data-state") == "covered":
        guess.get_by_role("button", name="Skip").click()
    widget = page.locator(".primer-predict .primer-explorer").first
    widget.get_by_role("textbox", name="Events").fill("20")
    page.keyboard.press("Enter")
    expect(widget.locator(".primer-sentence")).to_contain_text("27.7 per 1,000")
    expect(widget.locator(".primer-chart svg")).to_contain_text("16.9 to 42.8")
