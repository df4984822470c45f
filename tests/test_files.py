import os
from pathlib import Path

import pytest

from primer.files import write_whole


@pytest.mark.skipif(os.name == "nt", reason="Windows has no file modes")
def test_a_private_file_stays_private_and_a_link_stays_a_link(tmp_path):
    report, link = tmp_path / "report.csv", tmp_path / "link.csv"
    report.write_bytes(b"old")
    report.chmod(0o600)
    link.symlink_to(report)
    write_whole({link: [b"n", b"ew"]})
    assert (report.read_bytes(), report.stat().st_mode & 0o777) == (b"new", 0o600)
    assert link.is_symlink()


def test_when_the_last_file_is_locked_none_changes(tmp_path, monkeypatch):
    old, fresh, locked = (tmp_path / name for name in ("old.csv", "fresh.html", "locked.xlsx"))
    old.write_bytes(b"old")
    locked.write_bytes(b"open in Excel")
    replace = Path.replace

    def as_on_windows(source, target):
        if target.name == locked.name:
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(PermissionError) as failure:
        write_whole({old: [b"new"], fresh: [b"new"], locked: [b"new"]})
    assert failure.value.filename == locked
    left = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert left == {"old.csv": b"old", "locked.xlsx": b"open in Excel"}
