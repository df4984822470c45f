"""Clean environments for the slow tests of installation. They use uv if it is present."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
UV = shutil.which("uv", path=str(Path(sys.executable).parent)) or shutil.which("uv")
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
NOT_UTF8 = {"LC_ALL": "C", "LANG": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}

slow = pytest.mark.install


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, timeout=1800, **options)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
    return done.stdout.decode(errors="replace")


def find_python(version):
    """Such as "3.13": the one in PRIMER_PYTHON_3_13, this one, one on PATH, or one of pyenv's."""
    setting = f"PRIMER_PYTHON_{version.replace('.', '_')}"
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"), "versions")
    candidates = [os.environ.get(setting), sys.executable, shutil.which(f"python{version}")]
    candidates += [*pyenv.glob(f"{version}.*/bin/python"), *pyenv.glob(f"{version}.*/python.exe")]
    for python in filter(None, candidates):
        # pyenv leaves a stand-in on PATH that fails unless its version is selected.
        said = subprocess.run([python, "--version"], capture_output=True).stdout
        if said.startswith(f"Python {version}.".encode()):
            return python
    pytest.skip(f"Python {version} was not found. Set {setting} to it.")


def fresh_clone(folder):
    """A repository of the checkout as it is now, committed or not."""
    listing = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listing.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ("git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost")
    run(*git, "init")
    run(*git, "add", "--all")
    run(*git, "commit", "--no-gpg-sign", "--message", "A copy to install from")
    return folder


def build_wheel(source, folder):
    if UV:
        run(UV, "build", "--wheel", "--python", sys.executable, "--out-dir", folder, source)
    else:
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, source)
    [wheel] = folder.glob("*.whl")
    return wheel


def install(python, venv, *requirements, cwd=None):
    """Make an environment with the requirements in it, and return its folder of commands."""
    if UV:
        run(UV, "venv", "--python", python, venv)
        run(UV, "pip", "install", "--python", venv, *requirements, cwd=cwd)
    else:
        run(python, "-m", "venv", venv)
        run(venv / SCRIPTS / "python", "-m", "pip", "install", *requirements, cwd=cwd)
    return venv / SCRIPTS
