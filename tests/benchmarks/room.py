"""A room beside the first release: ``python -m tests.benchmarks.room [--small]``.

docs/performance.md has the method. The release is taken from git, and runs in this environment.
"""

import argparse
import asyncio
import contextlib
import io
import random
import statistics
import subprocess
import tempfile
import threading
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tests.benchmarks import usage
from tests.benchmarks.clients import Client
from tests.benchmarks.sliders import time_moves
from tests.browser.driving import Course, chromium, settle
from tests.course.servers import SECOND_LOOPBACK, Server

RELEASE = "ed97920"
BEFORE, PAGE = "06_combining_years_and_places", "07_is_the_difference_real"
SLIDER = ".primer-explorer .primer-slider:not(.primer-hidden)"
NOTE_THE_FIRST_CHART = """new MutationObserver((_, observer) => {
    if (!document.querySelector(".primer-chart svg")) return;
    window.firstChart = performance.now();
    observer.disconnect();
}).observe(document, {childList: true, subtree: true})"""


class Size(NamedTuple):
    learners: int = 100
    at_release: int = 30
    browsers: int = 3
    opened_and_closed: int = 1_000
    moves: int = 200
    turns: int = 5


SMALL = Size(10, 3, 1, 40, 20, 1)


class Arrival(NamedTuple):
    seconds: list
    browsers: list
    errors: list
    processor: float
    megabytes: float
    peak: float


@contextlib.contextmanager
def released():
    archive = ["git", "archive", "--format=zip", RELEASE, "primer", "notebooks"]
    files = subprocess.check_output(archive, cwd=Path(__file__).parents[2])
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(files)).extractall(folder)
        with Server("--host", SECOND_LOOPBACK, env={"PYTHONPATH": folder}) as server:
            yield server


@contextlib.contextmanager
def background():
    """Yields a function that starts a coroutine. Playwright needs the main thread for itself."""
    loop = asyncio.SelectorEventLoop()
    threading.Thread(target=loop.run_forever, daemon=True).start()
    yield lambda work: asyncio.run_coroutine_threadsafe(work, loop)
    loop.call_soon_threadsafe(loop.stop)


async def together(works):
    return await asyncio.gather(*works, return_exceptions=True)


def first_chart(tab):
    return (
        tab.wait_for_function("window.firstChart", polling=250, timeout=240_000).json_value() / 1e3
    )


def new_tab(course):
    tab = course.new_page(keep_cache=True)
    tab.add_init_script(NOTE_THE_FIRST_CHART)
    return tab


def turning(course, turns):
    """The median seconds from following the link to the next chapter to its first chart."""
    tab, seconds = new_tab(course), []
    # Chromium keeps a script's compiled code from its third run.
    for turn in range(-2, turns):
        tab.goto(course.address(BEFORE, reveal=True))
        first_chart(tab)
        if turn >= 0:
            usage.wait_until_at_rest(course.server)
        with tab.expect_navigation(url=f"**/{PAGE}*", wait_until="commit"):
            tab.evaluate("document.querySelector('a[rel=next]').click()")
        seconds.append(first_chart(tab))
    course.close()
    return statistics.median(seconds[2:])


def arrive(start, course, learners, browsers):
    """Everybody opens the page at one moment, and the browsers have nothing cached."""
    server, printed = course.server, course.server.log()
    clients, tabs = (
        [Client(server) for _ in range(learners)],
        [new_tab(course) for _ in range(browsers)],
    )
    usage.wait_until_at_rest(server)
    processor, memory = usage.processor_seconds(server), usage.own_megabytes(server)
    with usage.peak_megabytes(server) as samples:
        opening = start(together(each.open(PAGE) for each in clients))
        for tab in tabs:
            go = "address => { setTimeout(() => location.assign(address)); }"
            tab.evaluate(go, course.address(PAGE, reveal=True))
        results, drawn = opening.result(), [first_chart(tab) for tab in tabs]
        usage.wait_until_at_rest(server)
    errors = [repr(each) for each in results if isinstance(each, BaseException)]
    errors += course.problems + server.log().removeprefix(printed).splitlines()
    pages = learners + browsers
    arrival = Arrival(
        [each for each in results if isinstance(each, float)],
        drawn,
        errors,
        (usage.processor_seconds(server) - processor) / pages,
        (usage.own_megabytes(server) - memory) / pages,
        max(samples),
    )
    return arrival, clients, tabs


def sliding(start, clients, tab, moves):
    """The 95th percentile in ms, alone and in the crowd, in a browser and on the bare socket."""

    async def fidget(client, stop, delay):
        due = time.monotonic() + delay
        while True:
            await asyncio.sleep(due - time.monotonic())
            if stop.is_set():
                return
            await client.move()
            due += 2

    async def bare(count):
        return [1000 * await asyncio.sleep(0.02, await clients[0].move()) for _ in range(count)]

    settle(tab)
    tab.evaluate(f"document.querySelector({SLIDER!r}).closest('.primer-explorer').id = 'timed'")
    times, chance = {False: ([], []), True: ([], [])}, random.Random(1)
    # A first round warms up. After it they take turns, so that a busy spell hurts both.
    for crowded in (None, False, True, False, True):
        stop = threading.Event()
        others = clients[1:] if crowded else []
        crowd = start(together(fidget(each, stop, 2 * chance.random()) for each in others))
        count = 20 if crowded is None else moves // 2
        drawn = time_moves(
            tab,
            f"#timed{SLIDER.replace('.primer-explorer', '')}",
            "#timed .primer-view",
            count,
            quiet=30,
        )
        answered = start(bare(count)).result()
        stop.set()
        assert not any(failures := crowd.result()), failures
        if crowded is not None:
            times[crowded][0].extend(drawn)
            times[crowded][1].extend(answered)
    return [[np.percentile(times[each][at], 95) for each in (False, True)] for at in (0, 1)]


def churning(start, server, pages):
    """Megabytes after each quarter of the pages has been opened, used and closed."""

    async def visit(count):
        for _ in range(count):
            client = Client(server)
            await client.open(PAGE)
            await client.move()
            await client.close()

    sizes = []
    for _ in range(4):
        assert not any(
            failures := start(together(visit(pages // 20) for _ in range(5))).result()
        ), failures
        sizes.append(usage.own_megabytes(server))
    return sizes


def report(size=None):
    size, began = size or Size(), time.monotonic()
    with chromium() as browser, background() as start:
        with released() as server:
            usage.wait_until_at_rest(server)
            old_turn = turning(Course(browser, server), size.turns)
            old, _, _ = arrive(start, Course(browser, server), size.at_release, 0)
        with Server("--host", SECOND_LOOPBACK) as server:
            usage.wait_until_at_rest(server)
            course = Course(browser, server)
            turn = turning(course, size.turns)
            new, clients, tabs = arrive(start, course, size.learners, size.browsers)
            assert not new.errors, new.errors
            drawn, bare = sliding(start, clients, tabs[0], size.moves)
            start(together(each.close() for each in clients)).result()
            course.close()
            sizes = churning(start, server, size.opened_and_closed)
            left_behind = server.stop()

    median, last = statistics.median(old.seconds), max(new.seconds + new.browsers)
    growth = (sizes[-1] - sizes[0]) / (0.75 * size.opened_and_closed)
    rows = [
        (
            "Server's processor time for one more page",
            f"{old.processor:.2f} s",
            f"{new.processor:.3f} s, {old.processor / new.processor:.1f} times less",
            "8 times less",
            8 * new.processor <= old.processor,
        ),
        (
            "Server's memory for one more page",
            f"{old.megabytes:.0f} MB",
            f"{new.megabytes:.1f} MB; after each quarter of {size.opened_and_closed:,} pages "
            f"opened and closed, {', '.join(f'{each:.0f}' for each in sizes)} MB in all",
            "5 MB or less, and flat",
            new.megabytes <= 5 and growth < 0.02,
        ),
        (
            f"{size.learners} learners and {size.browsers} browsers open a chapter at once",
            f"{size.at_release} learners: median {median:.1f} s, last {max(old.seconds):.1f} s; "
            f"{old.peak:,.0f} MB; {len(old.errors)} errors",
            f"Median {statistics.median(new.seconds):.1f} s, last {max(new.seconds):.1f} s, last "
            f"browser {max(new.browsers):.1f} s; {new.peak:,.0f} MB; {len(new.errors)} errors",
            "No errors, under 1 GB, and the last sooner than the release's median",
            new.peak < 1_000 and last < median,
        ),
        (
            f"One slider while {size.learners - 1} others move one every 2 s, 95th percentile",
            "",
            f"In a browser {drawn[1]:.1f} ms against {drawn[0]:.1f} alone; "
            f"on the socket {bare[1]:.1f} against {bare[0]:.1f}",
            "Within 3 times",
            drawn[1] <= 3 * drawn[0] and bare[1] <= 3 * bare[0],
        ),
        (
            "Turning the page, to the first live chart, with a warm cache",
            f"{old_turn:.2f} s",
            f"{turn:.2f} s, {turn / old_turn:.2f} of the time",
            "Half the time",
            turn <= old_turn / 2,
        ),
    ]
    print(f"| Work | At {RELEASE} | Measured | Aim | Met |\n|---|---|---|---|---|")
    for *cells, met in rows:
        print(f"| {' | '.join(cells)} | {'Yes' if met else 'No'} |")
    print(
        f"\nThe states of the page's widgets are {clients[0].bytes / 1e3:.0f} kB. "
        f"{len(left_behind)} processes were left. The run took {time.monotonic() - began:.0f} s."
    )


def main():
    parser = argparse.ArgumentParser(description="Measure a room beside the first release.")
    parser.add_argument("--small", action="store_true", help="a tenth of the size, to try it")
    report(SMALL if parser.parse_args().small else None)


if __name__ == "__main__":
    main()
