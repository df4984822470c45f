"""Measure the primer beside its peers, in one run: ``python -m tests.benchmarks [PART ...]``."""

import argparse
import os
import platform
from importlib import import_module

PARTS = ("arithmetic", "sliders", "pages", "table_scaling", "trends", "room")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in parts:
        print(f"\n## {part}\n", flush=True)
        import_module(f"tests.benchmarks.{part}").report()


if __name__ == "__main__":
    main()
