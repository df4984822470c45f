"""How long a chapter takes to open, and the memory of the process that serves it."""

import secrets
import socket
import statistics
import subprocess
import sys
import tempfile
import time

from primer.course.pages import pages
from tests.benchmarks.peers import POSITIONS
from tests.benchmarks.quiet import wait_until_idle
from tests.benchmarks.sliders import TIME_MOVES, write_page
from tests.browser.driving import Course, chromium
from tests.course.servers import Server, wait_until

ROUNDS = 3
CHAPTERS = [page.path.stem for page in pages() if page.path.name[:2].isdigit()]


def seconds_to_open(course, address, selector):
    """For a new visitor, whose browser has nothing cached."""
    wait_until_idle()
    page = course.new_page()
    start = time.perf_counter()
    page.goto(address, wait_until="commit")
    page.wait_for_function(f"document.querySelector({selector!r})", polling=20)
    seconds = time.perf_counter() - start
    course.close()
    return seconds


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def opening(course):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    token = secrets.token_hex()
    with tempfile.TemporaryDirectory() as folder:
        write_page(folder, "plain", "import ipywidgets\nipywidgets.IntSlider()")
        options = ["--no-browser", f"--port={port}", "--Voila.ip=127.0.0.1", f"--token={token}"]
        voila = subprocess.Popen(
            [sys.executable, "-m", "voila", "plain.ipynb", *options],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            wait_until(lambda: answers(port), "Voilà")
            plain, ours = [], {name: [] for name in CHAPTERS}
            for _ in range(ROUNDS):
                for name, times in ours.items():
                    address = course.address(name, reveal=True)
                    times.append(seconds_to_open(course, address, ".primer-chart svg"))
                    if len(plain) < 3 * len(times):
                        address = f"http://127.0.0.1:{port}/?token={token}"
                        plain.append(seconds_to_open(course, address, "[role=slider]"))
        finally:
            voila.terminate()
            voila.wait()
    print(f"A plain Voilà page with one slider opens in {statistics.median(plain):.2f} s.\n")
    return {name: statistics.median(times) for name, times in ours.items()}


def megabytes(server):
    return sum(each.memory_info().rss for each in server.workers()) / 1e6


def report():
    with Server() as server, chromium() as browser:
        course = Course(browser, server)
        course.open(CHAPTERS[0])
        course.close()
        print("| Chapter | To first live chart, s |\n|---|---|")
        for name, seconds in opening(course).items():
            print(f"| {name[:2]} | {seconds:.2f} |", flush=True)

        page = course.open("04_intervals_for_rates", reveal=True)
        slider = ".primer-slider:not(.primer-hidden) [role=slider]"
        moves = {"slider": slider, "target": ".primer-view", "positions": POSITIONS, "quiet": 4}
        sizes = []
        for _ in range(5):
            page.evaluate(TIME_MOVES, {**moves, "moves": 1_000})
            sizes.append(f"{megabytes(server):.1f}")
        course.close()
    print(f"\nThe worker after each 1,000 slider moves: {', '.join(sizes)} MB.")
