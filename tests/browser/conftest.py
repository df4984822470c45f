"""Fixtures for tests in a real browser.

    def test_the_rate_is_shown(course):        # or lab, which runs all the cells first
        page = course.open("04_intervals_for_rates", reveal=True)
        expect(page.get_by_text("9.7 per 1,000").first).to_be_visible()

``open`` returns a Playwright page, each time as a new learner. A test fails if its pages ask for
anything beyond loopback or throw an error. The servers last for the session; each test's kernels
are freed when it ends. For a server of a test's own, use ``visit(Course, Server(...))``.
"""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Course, Lab, chromium, find_browser
from tests.course.learner import Facilitator
from tests.course.sample import as_the_course, write_course, write_questions
from tests.course.servers import SECOND_LOOPBACK, Server

expect.set_options(timeout=30_000)


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Under CI, a browser test that is skipped has failed."""
    report = yield
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"A browser test must not be skipped under CI. {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def _browser_is_installed():
    if find_browser() is None:
        pytest.skip("No Chromium, Chrome or Edge was found. Install one, or set PRIMER_BROWSER.")


# Playwright keeps an event loop running, which tests of other folders must not inherit.
@pytest.fixture(scope="module")
def browser(_browser_is_installed):
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def course_server(_browser_is_installed):
    with Server() as server:
        yield server


@pytest.fixture(scope="session")
def lab_server(_browser_is_installed):
    """Its copy of the notebooks is in ``lab_server.home / "primer-notebooks"``."""
    with Server("lab") as server:
        yield server


@pytest.fixture(scope="session")
def room_server(_browser_is_installed, tmp_path_factory):
    """``primer --host``, with the sample pages for its course."""
    folder = write_questions(write_course(tmp_path_factory.mktemp("room")))
    with Server("--host", SECOND_LOOPBACK, command=as_the_course(folder)) as server:
        yield server


@pytest.fixture
def visit(browser):
    visits = []

    def start(kind, server):
        visits.append(kind(browser, server))
        return visits[-1]

    yield start
    problems = [problem for each in visits for problem in each.problems]
    for each in visits:
        each.close()
    assert not problems, "\n".join(problems)


@pytest.fixture
def course(course_server, visit):
    return visit(Course, course_server)


@pytest.fixture
def room(room_server, visit):
    """Whatever an earlier test left on the projector is taken off it."""
    Facilitator(room_server).act("put", page="")
    return visit(Course, room_server)


@pytest.fixture
def lab(lab_server, visit):
    return visit(Lab, lab_server)
