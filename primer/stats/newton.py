"""Newton's method for thousands of equations at once, which takes a handful of steps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

_MOST_STEPS = 200


def newton(step_from: Callable[[Any], Any], start: Any, tolerance: float) -> Any:
    """Elementwise, the root of a monotonic function. ``step_from(x)`` is −f(x) ÷ f′(x).

    A step that would overshoot what is already known halves that range instead. NaN stays NaN.
    """
    root = np.asarray(start)
    least, most = np.full(root.shape, -np.inf), np.full(root.shape, np.inf)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            step = step_from(root)
            moving = np.minimum(np.abs(step), most - least) > tolerance * (1 + np.abs(root))
            if not moving.any():
                break
            least, most = np.where(step > 0, root, least), np.where(step < 0, root, most)
            longest = 2 + np.abs(root)
            tried = root + np.clip(step, -longest, longest)
            tried = np.where((least < tried) & (tried < most), tried, (least + most) / 2)
            root = np.where(moving, tried, root)
    return root
