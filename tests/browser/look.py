"""Take a screenshot of a live page.

    python -m tests.browser.look PAGE OUT.png [--dark] [--size 768x1024] [--screen] [--lab]
        [--reveal]

PAGE is a page's name, such as 04_intervals_for_rates, or the path of any notebook. To move a
control first:

    from tests.browser.look import look

    with look("04_intervals_for_rates", dark=True) as page:
        page.get_by_role("slider").first.press("ArrowRight")
        page.screenshot(path="moved.png", full_page=True)
"""

import argparse
import contextlib
import sys
from pathlib import Path

from tests.browser.driving import Course, Lab, chromium
from tests.course.servers import Server


@contextlib.contextmanager
def look(name, *, dark=False, size=(1280, 720), lab=False, reveal=False):
    """Serve and open a page, and yield it. Afterwards, print any problems and stop everything."""
    path = Path(name).resolve()
    arguments = ["lab"] if lab else ["--notebooks", path.parent] if path.is_file() else []
    with Server(*arguments) as server, chromium() as browser:
        if lab and path.is_file():
            (server.home / "primer-notebooks" / path.name).write_bytes(path.read_bytes())
        visit = (Lab if lab else Course)(browser, server)
        welcome = len(server.log())
        try:
            yield visit.open(
                path.name,
                color_scheme="dark" if dark else "light",
                viewport={"width": size[0], "height": size[1]},
                **({"reveal": True} if reveal else {}),
            )
        finally:
            print(*visit.problems, server.log()[welcome:], sep="\n", end="", file=sys.stderr)


def main():
    parser = argparse.ArgumentParser(description="Take a screenshot of a live page.")
    parser.add_argument("page", help="a page's name, or a notebook's path")
    parser.add_argument("out", help="the PNG file to write")
    parser.add_argument("--dark", action="store_true", help="with a dark system theme")
    parser.add_argument("--size", default="1280x720", help="the window's width and height")
    parser.add_argument("--screen", action="store_true", help="the first screen, not the whole")
    parser.add_argument("--lab", action="store_true", help="in JupyterLab, after Run All")
    parser.add_argument("--reveal", action="store_true", help="with nothing to predict first")
    args = parser.parse_args()
    size = [int(side) for side in args.size.split("x")]
    with look(args.page, dark=args.dark, size=size, lab=args.lab, reveal=args.reveal) as page:
        page.screenshot(path=args.out, full_page=not args.screen)


if __name__ == "__main__":
    main()
