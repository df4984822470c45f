"""What a learner can reach on the course's own server: pages, and their own pages' widgets.

The server has no route to files, terminals or a list of kernels, and a page's kernel knows no
request that runs code.
"""

import secrets
from typing import Any

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.auth.identity import IdentityProvider
from tornado import web

from primer.course.book import Book, FirstPageHandler
from primer.course.handlers import BookHandler
from primer.course.room.routes import routes as room_routes

# Learners copy the token from a screen, so it has no 0, 1, i, l or o. Twelve of these are 59 bits.
_TOKEN_CHARACTERS = "23456789abcdefghjkmnpqrstuvwxyz"


def new_token() -> str:
    groups = ("".join(secrets.choice(_TOKEN_CHARACTERS) for _ in range(4)) for _ in range(3))
    return "-".join(groups)


class TypedToken(IdentityProvider):
    """Accepts the token in any letter case, with or without its dashes."""

    def get_token(self, handler: web.RequestHandler) -> str | None:
        typed = "".join(filter(str.isalnum, super().get_token(handler) or "")).lower()
        matches = secrets.compare_digest(typed.encode(), self.token.replace("-", "").encode())
        return self.token if matches else None


class _EntranceHandler(FirstPageHandler):
    """Opens the first page, or asks for the token."""

    @allow_unauthenticated
    def get(self) -> None:
        if self.current_user:
            super().get()
        else:
            self.set_status(403)
            self.write(
                self.book.render("entrance.html", wrong=bool(self.get_argument("token", "")))
            )


class _NotFoundHandler(BookHandler):
    async def prepare(self, **_: Any) -> None:
        raise web.HTTPError(404)


def routes(book: Book) -> list[tuple[Any, ...]]:
    """Every route of the course's own server, relative to its root."""
    return [
        ("", _EntranceHandler, {"book": book}),
        *book.routes(),
        *(room_routes(book, book.room) if book.room else ()),
        (".*", _NotFoundHandler, {"book": book}),
    ]
