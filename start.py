"""Set the primer up in .venv beside this file, and run it. Needs only Python 3.11 or later.

python start.py [primer's arguments]         opens the course
python start.py test [pytest's arguments]    runs the tests
"""

# This file keeps to syntax that old Pythons can read, so that they reach the message below.
import hashlib
import os
import platform
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
# Windows allows 260 characters, and the deepest installed file takes the rest.
LONGEST_ROOT = 95


def obstacle() -> str:
    """Why the installation would fail on this computer, or an empty text."""
    if sysconfig.get_platform() == "win-arm64":
        return (
            "The primer's charts need a package that is not built for this ARM Python. Install "
            'Python\'s "Windows installer (64-bit)", which also runs on ARM, and start with that.'
        )
    if sys.platform == "win32" and len(str(ROOT)) > LONGEST_ROOT and not has_long_paths():
        return (
            "This folder's path is too long for Windows to install into. Move the folder to one "
            f"of {LONGEST_ROOT} characters or fewer, such as C:\\primer."
        )
    return ""


def has_long_paths() -> bool:
    import winreg

    name = r"SYSTEM\CurrentControlSet\Control\FileSystem"
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, name) as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False


def install(requirement: str) -> None:
    """Install into .venv, unless that was done for this folder and these dependencies."""
    stamp = VENV / "primer-installed.txt"
    project = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    done = stamp.read_text(encoding="utf-8").split() if stamp.exists() and PYTHON.exists() else []
    if project + requirement in done:
        return

    if obstacle():
        sys.exit(obstacle())
    # An x64 Python on an ARM computer reports ARM64, so pip would leave the charts' package out.
    charts = ["vl-convert-python>=1.9,<2"] if platform.machine() == "ARM64" else []
    print("Installing into .venv. This takes a few minutes, the first time only.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    has_pip = PYTHON.exists() and succeeds([*pip, "--version"], quietly=True)
    if not (has_pip or succeeds([sys.executable, "-m", "venv", str(VENV)])):
        sys.exit("Could not make .venv. Mend what the lines above say, or delete .venv, and retry.")
    if not succeeds([*pip, "install", "--quiet", *charts, "--editable", requirement]):
        sys.exit("The installation failed, and the lines above say why. Is the internet in reach?")
    stamp.write_text(f"{project}.\n{project}{requirement}\n", encoding="utf-8")


def succeeds(command: "list[str]", quietly: bool = False) -> bool:
    # Standard output is kept for the command itself, which may be writing a table to a pipe.
    output = subprocess.DEVNULL if quietly else sys.stderr
    return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0


def hand_over(arguments: "list[str]") -> None:
    # -P: a file or folder named primer in the current folder must not hide the package.
    command = [str(PYTHON), "-P", "-m", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C reaches the child too, which stops in its own time.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def main(arguments: "list[str]") -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"The primer needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install(".[test]")
        os.chdir(ROOT)
        hand_over(["pytest", "-n", "2", "--dist", "loadscope", *arguments[1:]])
    else:
        install(".")
        hand_over(["primer", *arguments])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
