"""Who is in the room, what is on the projector, and the votes. All of it lives only in memory."""

import json
import secrets
import time
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

Stage = Literal["asking", "answers", "revealed"]
Vote = dict[str, Any]

MOST_ROUNDS = 9
_MOST_VOTES = 100_000
_MOST_VOTES_A_LEARNER = 600
# Someone who is turning the page has not left.
_SECONDS_TO_TURN = 8


class Question(NamedTuple):
    """``key`` names a widget of a page, and ``seed`` the numbers that it was asked with."""

    page: str
    key: str
    seed: int = 0


class Listener(Protocol):
    def deliver(self, messages: list[bytes | str]) -> None: ...


@dataclass
class _Learner:
    tabs: set[Listener] = field(default_factory=set)
    left: float = 0
    # Which votes they have taken part in. What they answered is kept apart, with no name.
    voted: set[tuple[Question, int]] = field(default_factory=set)


class Room:
    def __init__(self, addresses: list[str], token: str) -> None:
        self.addresses, self.token = addresses, token
        self.secret = secrets.token_urlsafe(18)
        self.page: str | None = None
        self.question: Question | None = None
        self.stage: Stage = "asking"
        self.votes: dict[Question, list[list[Vote]]] = {}
        self._invitation: dict[str, Any] | None = None
        self._learners: dict[str, _Learner] = {}
        self._count = 0
        self._given_away: set[Question] = set()

    def here(self) -> int:
        """Browsers that have a page of the course open."""
        lately = time.monotonic() - _SECONDS_TO_TURN
        return sum(bool(each.tabs) or each.left > lately for each in self._learners.values())

    def tabs(self, learner: str) -> int:
        return len(self._learners[learner].tabs) if learner in self._learners else 0

    def all_tabs(self) -> int:
        return sum(len(each.tabs) for each in self._learners.values())

    def join(self, learner: str, tab: Listener) -> None:
        self._learners.setdefault(learner, _Learner()).tabs.add(tab)
        self._tell(self._learners[learner])

    def leave(self, learner: str, tab: Listener) -> None:
        if known := self._learners.get(learner):
            known.tabs.discard(tab)
            known.left = time.monotonic()

    def rounds(self, question: Question) -> list[list[Vote]]:
        return self.votes.get(question, [[]])

    def vote(self, learner: str, question: Question, vote: Vote) -> None:
        """Only a first answer counts, and none once the room has been shown the right one."""
        who, turn = self._learners[learner], (question, len(self.rounds(question)))
        if (
            turn in who.voted
            or question in self._given_away
            or len(who.voted) >= _MOST_VOTES_A_LEARNER
            or self._count >= _MOST_VOTES
        ):
            return
        who.voted.add(turn)
        self._count += 1
        votes = self.votes.setdefault(question, [[]])[-1]
        # In no order, so that a vote cannot be matched to who was seen to answer first.
        votes.insert(secrets.randbelow(len(votes) + 1), vote)
        self._tell(who)

    def put(self, page: str | None, question: Question | None = None) -> None:
        """Project a question, with its answer hidden. With none, project how to join."""
        if page != self.page:
            # Whoever comes late must not be sent to a page that the room has left.
            self._invitation = None
        self.page, self.question = page, question
        self.show("asking")

    def show(self, stage: Stage) -> None:
        self.stage = stage
        if self.question and stage == "revealed":
            self._given_away.add(self.question)
        elif self.question:
            self._given_away.discard(self.question)
        self._tell_all()

    def vote_again(self) -> None:
        """A vote that nobody has taken part in is not followed by another."""
        if self.question:
            rounds = self.rounds(self.question)
            if rounds[-1] and len(rounds) < MOST_ROUNDS:
                rounds.append([])
            self.show("asking")

    def invite(self, address: str, title: str) -> None:
        self._invitation = {"id": secrets.token_hex(4), "address": address, "title": title}
        self._tell_all()

    def _tell_all(self) -> None:
        for learner in self._learners.values():
            self._tell(learner)

    def _tell(self, learner: _Learner) -> None:
        """A learner is told what is being asked, and nothing of anybody's answers."""
        asking = None
        if self.question and self.stage != "revealed":
            turn = len(self.rounds(self.question))
            voted = (self.question, turn) in learner.voted
            asking = {**self.question._asdict(), "round": turn, "voted": voted}
        news = json.dumps({"asking": asking, "invitation": self._invitation})
        for tab in list(learner.tabs):
            tab.deliver([news])
