"""Measurements wait for the machine, since the server warms a spare process after each page."""

import time

import psutil


def wait_until_idle(seconds=30):
    time.sleep(2.2)
    deadline = time.monotonic() + seconds
    while psutil.cpu_percent(0.4) > 20 and time.monotonic() < deadline:
        pass
