"""The JavaScript and CSS that widgets send to the browser."""

from pathlib import Path
from typing import Any

import traitlets

BROWSER = Path(__file__).with_name("browser")


def sent(*files: Path) -> Any:
    """The files as one ``_esm`` or ``_css`` trait. A module sent as text cannot import another."""
    lines = (line.strip() for file in files for line in file.read_text("utf-8").splitlines())
    text = "\n".join(line for line in lines if line and not line.startswith("//"))
    return traitlets.Unicode(text).tag(sync=True)
