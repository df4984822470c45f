"""Runs in a kernel after a page's cells, and turns its questions and their votes into JSON."""

import json
from collections.abc import Sequence
from typing import Any

from IPython.display import publish_display_data

from primer.charts import Plot
from primer.course.kernels.kernel import Kernel
from primer.formatting import percent
from primer.widgets.engine.answer import marked_up, unmarked
from primer.widgets.room.poll_kinds import poll_of
from primer.widgets.room.polls import Poll, Slide, summary_rows


def answer(request: str) -> None:
    """``shown`` has the ids of the widgets that the page displays, each with its cell."""
    asked, widgets = json.loads(request), Kernel.current().widgets
    found = ((poll_of(widgets.get(model)), cell) for model, cell in asked["shown"])
    polls = [(poll, cell) for poll, cell in found if poll]
    votes = {(key, seed): rounds for key, seed, rounds in asked.get("votes", [])}
    replies = []
    for poll, cell in polls:
        reply = _described(poll, cell)
        if (poll.key, poll.seed) in votes:
            rounds = [poll.read(each) for each in votes[poll.key, poll.seed]]
            if asked["wanted"] == "summary":
                reply["rows"] = list(summary_rows(poll, rounds))
            else:
                slides = poll.slides(rounds, revealed=asked["wanted"] == "revealed")
                reply["slides"] = [_slide(each, rounds) for each in slides]
        if not votes or (poll.key, poll.seed) in votes:
            replies.append(reply)
    publish_display_data({"application/json": replies})


def _described(poll: Poll, cell: int) -> dict[str, Any]:
    return {
        **{"key": poll.key, "seed": poll.seed, "cell": cell, "label": poll.label},
        "text": " ".join(unmarked(poll.prompt).split()),
        "html": poll.html,
        "options": [marked_up(each) for each in poll.options],
        "plots": _plots(poll.plots),
    }


def _slide(slide: Slide, rounds: Sequence[Sequence[Any]]) -> dict[str, Any]:
    sizes = [max(len(each), 1) for each in rounds[-2:]]
    bars = [
        {
            "html": marked_up(group.text),
            "right": group.right,
            "counts": [[n, percent(n / size, 0)] for n, size in zip(counts, sizes, strict=True)],
        }
        for group, counts in slide.bars
    ]
    html = "".join(f"<p>{marked_up(line)}</p>" for line in slide.sentence.splitlines())
    return {"name": slide.name, "html": html, "plots": _plots(slide.plots), "bars": bars}


def _plots(plots: Sequence[Plot]) -> list[dict[str, Any]]:
    return [{"frame": plot.frame(), "spec": plot.live_spec()} for plot in plots]
