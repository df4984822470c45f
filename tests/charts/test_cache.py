from concurrent.futures import ThreadPoolExecutor

import pytest

from primer.charts import cache

WRITES = """import sys, time, pathlib
with open(sys.argv[1] + ".runs", "a") as runs: runs.write("run ")
time.sleep(0.3)
pathlib.Path(sys.argv[1]).write_text("whole")
"""


@pytest.fixture
def module(tmp_path, monkeypatch):
    def written(code):
        (tmp_path / "modules").mkdir()
        (tmp_path / "modules" / "maker.py").write_text(code, encoding="utf-8")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path / "modules"))
        return "maker"

    return written


def test_a_process_that_stalls_is_given_up(module, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "SECONDS_TO_MAKE", 0.3)
    with pytest.raises(cache.CacheError, match="took over"):
        cache.make(tmp_path / "file", module("import time; time.sleep(600)"))


def test_a_failure_gives_its_cause(module, tmp_path):
    with pytest.raises(cache.CacheError, match="No space left"):
        cache.make(tmp_path / "file", module("raise OSError(28, 'No space left on device')"))


def test_a_file_that_was_not_written_is_never_said_to_exist(module, tmp_path):
    with pytest.raises(cache.CacheError, match="could not be made"):
        cache.make(tmp_path / "file", module("pass"))


def test_of_several_that_start_together_one_builds(module, tmp_path):
    name = module(WRITES)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: cache.make(tmp_path / "file", name), range(4)))
    assert (tmp_path / "file.runs").read_text(encoding="utf-8") == "run "


def test_a_users_module_does_not_hide_pythons_own(module, tmp_path, monkeypatch):
    (tmp_path / "random.py").write_text("raise SystemExit('mine')", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    cache.make(tmp_path / "file", module(f"import random\n{WRITES}"))
    assert (tmp_path / "file").read_text(encoding="utf-8") == "whole"


def test_a_folder_that_cannot_be_written_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PRIMER_CACHE", str(tmp_path / "file" / "cache"))
    found = cache.folder.__wrapped__()
    assert found.is_dir() and tmp_path not in found.parents
