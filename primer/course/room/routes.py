"""A socket for each learner's page, and the facilitator's addresses, behind their own secret."""

from __future__ import annotations

import json
import secrets
import time
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import segno
from jupyter_server.auth.decorator import ws_authenticated
from tornado import web

from primer.course import limits
from primer.course.handlers import BookSocket
from primer.course.limits import RefusedError
from primer.course.pages import Page, pages
from primer.course.room.projector import Projector
from primer.course.room.state import Question, Room
from primer.errors import InputError

if TYPE_CHECKING:
    from primer.course.book import Book

_BYTES_A_VOTE = 2_000


def routes(book: Book, room: Room) -> list[tuple[Any, ...]]:
    given = {"book": book, "room": room, "projector": Projector(room, book.kernels)}
    return [
        (r"primer/room/([^/]+)", _LearnerSocket, {"book": book}),
        ("facilitator", _View, given),
        ("facilitator/state", _State, given),
        (r"facilitator/summary\.csv", _Summary, given),
    ]


class _LearnerSocket(BookSocket):
    max_message_size = _BYTES_A_VOTE

    @ws_authenticated
    async def get(self, name: str) -> None:
        assert self.book.room
        self._room, self._page = self.book.room, name
        self._allowance = limits.Allowance(a_second=2, at_once=40)
        if not any(each.name == name for each in pages(self.book.folder)):
            raise web.HTTPError(404)
        tabs, everyones = self._room.tabs(self.learner), self._room.all_tabs()
        if tabs >= limits.PAGES_A_LEARNER or everyones >= limits.PAGES:
            raise web.HTTPError(429)
        await super().get()

    def open(self, *args: str, **kwargs: str) -> None:
        super().open()
        self._room.join(self.learner, self)

    def on_message(self, message: bytes | str) -> None:
        if not self._allowance.spend(time.monotonic()):
            self.close(1008, "This page sent too many answers at once.")
            return
        try:
            vote = json.loads(message)
            key, seed = vote["key"], vote.get("seed") or 0
        except (ValueError, LookupError, TypeError, RecursionError):
            return
        kept = {name: vote.get(name) for name in ("response", "right", "mistake")}
        if isinstance(key, str) and type(seed) is int and all(map(_is_plain, kept.values())):
            self._room.vote(self.learner, Question(self._page, key, seed), kept)

    def on_close(self) -> None:
        if hasattr(self, "_room"):
            self._room.leave(self.learner, self)


def _is_plain(value: object) -> bool:
    """A value or a pair. Something nested deeply enough could not be passed on to be counted."""
    parts = value if isinstance(value, list) and len(value) <= 2 else [value]
    return not any(isinstance(each, list | dict) for each in parts)


class _Facilitators(web.RequestHandler):
    """Not a Jupyter handler, so that the learners' code and cookie count for nothing here."""

    def initialize(self, book: Book, room: Room, projector: Projector) -> None:
        self.book, self.room, self.projector = book, room, projector

    def prepare(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("Content-Security-Policy", "frame-ancestors 'none'")
        # Cookies are shared among the ports of a host, and another room may be on one.
        name = f"primer-facilitator-{self.request.host.rpartition(':')[2].strip(']')}"
        if self._is_secret(self.get_query_argument("secret", "")):
            self.set_cookie(
                name, self.room.secret, httponly=True, samesite="Lax", path="/facilitator"
            )
            # The address bar is on the projector too.
            self.redirect("/facilitator")
        elif not self._is_secret(self.get_cookie(name) or ""):
            raise web.HTTPError(403)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.finish(self.book.render("error.html", status=status_code))

    def _is_secret(self, given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), self.room.secret.encode())


class _View(_Facilitators):
    async def get(self) -> None:
        # The address that reached the server from this browser is the likeliest to work.
        own = f"http://{self.request.host}"
        first, *others = sorted(self.room.addresses, key=lambda each: each != own)
        code = segno.make(f"{first}/?token={self.room.token}", error="m", micro=False)
        page = self.book.render(
            "facilitator.html",
            address=first,
            other_addresses=others,
            token=self.room.token,
            qr=code.svg_inline(
                omitsize=True, light="#fff", title="A QR code that opens the course"
            ),
            contents=pages(self.book.folder),
            xsrf=self.xsrf_token.decode(),
        )
        await self.book.assets.vega()
        self.write(page)


class _State(_Facilitators):
    """The view asks each second. Slides are sent only when they are not those that it has."""

    async def get(self) -> None:
        room = self.room
        page, question, stage = self._page(room.page), room.question, room.stage
        rounds = room.rounds(question) if question else [[]]
        state: dict[str, Any] = {"here": room.here(), "answered": len(rounds[-1])}
        state |= {"page": room.page, "key": question and question.key, "stage": stage}
        state |= {"round": len(rounds), "questions": [], "slides": []}
        counts = [len(each) for each in rounds] if stage != "asking" else len(rounds)
        state["edition"] = edition = json.dumps([room.page, question, stage, counts])
        try:
            if page and edition != self.get_query_argument("have", ""):
                state["questions"] = await self.projector.questions(page)
                if question and stage != "asking":
                    state["slides"] = await self.projector.slides(page, question, stage)
        except (InputError, RefusedError) as error:
            state |= {"problem": str(error), "edition": ""}
        self.write(state)

    async def post(self) -> None:
        room, action = self.room, self.get_body_argument("action")
        page = self._page(self.get_body_argument("page", room.page))
        key = self.get_body_argument("key", "")
        if action == "invite" and room.question:
            key = room.question.key
        try:
            questions = await self.projector.questions(page) if page and key else []
        except (InputError, RefusedError):
            questions = []
        asked = next((each for each in questions if each["key"] == key), None)
        if action == "put":
            question = Question(page.name, key, asked["seed"]) if page and asked else None
            room.put(page.name if page else None, question)
        elif action == "invite" and page:
            place = f"#book-cell-{asked['cell']}" if asked else ""
            title = f"{page.short_title}: {asked['label']}" if asked else page.short_title
            room.invite(f"{self.book.base_url}primer/{quote(page.path.name)}{place}", title)
        elif action == "again":
            room.vote_again()
        elif action in ("answers", "revealed"):
            room.show("answers" if action == "answers" else "revealed")
        else:
            raise web.HTTPError(400)
        self.set_status(204)

    def _page(self, name: str | None) -> Page | None:
        return next((each for each in pages(self.book.folder) if each.name == name), None)


class _Summary(_Facilitators):
    async def get(self) -> None:
        try:
            table = await self.projector.summary(pages(self.book.folder))
        except (InputError, RefusedError) as error:
            self.set_status(503)
            self.set_header("Content-Type", "text/plain; charset=utf-8")
            self.write(f"{error} The answers are still there: try again.")
            return
        self.set_header("Content-Type", "text/csv; charset=utf-8")
        self.set_header("Content-Disposition", 'attachment; filename="room-summary.csv"')
        self.write(table)
