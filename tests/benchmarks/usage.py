"""What a server and all its processes use."""

import contextlib
import threading
import time

import psutil


def _each(server, measure):
    main, found = psutil.Process(server.process.pid), []
    for process in [main, *main.children(recursive=True)]:
        with contextlib.suppress(psutil.Error):
            found.append(measure(process))
    return found


def processor_seconds(server):
    """With those of its children that have ended."""
    return sum(_each(server, lambda process: sum(process.cpu_times()[:4])))


def own_megabytes(server):
    """Memory apart from shared libraries, which is what one more page or process adds."""
    return sum(_each(server, lambda process: process.memory_full_info().uss)) / 1e6


def wait_until_at_rest(server, seconds=120):
    """A server replaces its spare processes two seconds after a page has opened."""
    time.sleep(2.2)
    deadline, before = time.monotonic() + seconds, -1
    while (now := processor_seconds(server)) - before > 0.05 and time.monotonic() < deadline:
        before = now
        time.sleep(0.5)


@contextlib.contextmanager
def peak_megabytes(server):
    """Yields samples of resident memory, which counts a shared library in each process."""
    samples, done = [], threading.Event()

    def watch():
        while True:
            samples.append(sum(_each(server, lambda process: process.memory_info().rss)) / 1e6)
            if done.wait(0.5):
                return

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield samples
    finally:
        done.set()
        watcher.join()
