"""The configuration in hub/, on a real JupyterHub on loopback."""

import contextlib
import os
import re
import socket
import sys
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect

from primer.charts import cache
from tests.browser.driving import Course, expect_a_live_chapter, kernel_id, settle
from tests.course.servers import Server, is_running, wait_until

CONFIG = Path(__file__).parents[2] / "hub" / "trial_config.py"
CHAPTER = "primer/04_intervals_for_rates.ipynb?reveal=all"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="JupyterHub needs Unix")


class Hub(Server):
    def __init__(self):
        with contextlib.ExitStack() as held:
            free = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(3)]
            public, hub, proxy = (f"http://127.0.0.1:{each.getsockname()[1]}" for each in free)
        super().__init__(
            f"--JupyterHub.bind_url={public}",
            f"--JupyterHub.hub_bind_url={hub}",
            f"--ConfigurableHTTPProxy.api_url={proxy}",
            # Each user's home is new, and would otherwise get a cache of its own.
            "--Spawner.env_keep=PRIMER_CACHE",
            command=(sys.executable, "-m", "jupyterhub", "-f", CONFIG),
            env={
                "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
                "PRIMER_CACHE": str(cache.folder()),
            },
            options=False,
        )
        self.password = re.search(r"and the password (\S+)", self.log())[1]

    def serves(self, name):
        return f"Route added /user/{name}" in self.log()

    def close(self):
        print(self.log())
        super().close()

    def _address(self):
        assert self.process.poll() is None, f"The hub ended:\n{self.log()}"
        return re.search(r"JupyterHub is now running at (http://\S+?:\d+/?)()", self.log())


def test_two_users_each_get_the_course_and_nothing_of_the_others(visit):
    with Hub() as hub:
        course, pages, root = visit(Course, hub), {}, hub.url.rstrip("/")
        for name in ("one", "two"):
            page = pages[name] = course.new_page()
            page.goto(root)
            page.get_by_label("Username").fill(name)
            page.get_by_label("Password").fill(hub.password)
            page.keyboard.press("Enter")
        for name, page in pages.items():
            wait_until(partial(hub.serves, name), f"the server of {name}")
            page.goto(f"{root}/user/{name}/")
            expect(page).to_have_url(f"{root}/user/{name}/primer/00_start_here.ipynb")
            page.goto(f"{root}/hub/user-redirect/{CHAPTER}")
            settle(page)
            expect(page.locator("#room-told")).to_have_count(0)
        one, two = pages.values()
        expect_a_live_chapter(one)
        expect(two.get_by_text("27.7 per 1,000")).to_have_count(0)
        for owner in ("one", "two"):
            address = f"{root}/user/{owner}/api/kernels/{kernel_id(one)}"
            assert two.request.get(address, max_redirects=0).status == 403

        with one.expect_navigation():
            for worker in hub.workers():
                worker.kill()
        settle(one)
        expect(one.get_by_text("27.7 per 1,000").first).to_be_visible()

        course.close()
        workers = hub.workers()
        hub.stop()
        wait_until(lambda: not any(map(is_running, workers)), "the workers to end")
