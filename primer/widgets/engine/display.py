"""How a widget displays: live, or as a still for stored notebooks and the handout."""

import os
from base64 import b64encode
from typing import Any

from primer.charts.plot import Spec, png

_VIEW = "application/vnd.jupyter.widget-view+json"
_SCALE = 1.5


class Displayed:
    """Mix in before the widget class. ``repr`` must state the result, since nbval compares it."""

    model_id: str

    def _still_spec(self) -> Spec | None:
        """The picture that stands in for the live view, if there is one."""
        return None

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data: dict[str, Any] = {"text/plain": repr(self)}
        if not os.environ.get("PRIMER_STILL"):
            data[_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        elif spec := self._still_spec():
            picture = png(spec, scale=_SCALE)
            data["image/png"] = b64encode(picture).decode()
            width = int.from_bytes(picture[16:20]) / _SCALE
            return data, {"image/png": {"width": round(width)}}
        return data, {}
