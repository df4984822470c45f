import logging
import os
import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=60,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


SHARED = Path(__file__).parents[2] / "shared"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Under CI, with the reference material at hand, a test that needs it must run."""
    report = yield
    is_needless = os.environ.get("CI") and SHARED.is_dir() and report.skipped
    is_needless = is_needless and not hasattr(report, "wasxfail")
    if is_needless and re.search("shared|real file|reference material", str(report.longrepr[2])):
        report.outcome = "failed"
        report.longrepr = f"{SHARED} is here, so this must not be skipped. {report.longrepr[2]}"
    return report


class Recorder(logging.Handler):
    def __init__(self):
        super().__init__(logging.WARNING)
        self.messages = []

    def emit(self, record):
        self.messages.append(self.format(record))


@pytest.fixture(autouse=True)
def logged_errors():
    """Widget callbacks only log their errors, so any that is logged fails the test."""
    recorder = Recorder()
    loggers = [logging.getLogger(name) for name in ("primer", "traitlets")]
    for logger in loggers:
        logger.addHandler(recorder)
    yield recorder.messages
    for logger in loggers:
        logger.removeHandler(recorder)
    assert not recorder.messages, "\n".join(recorder.messages)
