"""Who can reach the facilitator's view, and what becomes of a vote."""

import json
from unittest.mock import Mock

import pytest
import websocket

from primer import exercises
from primer.course.room.state import Question, Room
from tests.course.learner import Facilitator, Learner
from tests.course.sample import as_the_course, write_questions
from tests.course.servers import SECOND_LOOPBACK, Server, wait_until

PAGE = "01_questions"


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    folder = write_questions(tmp_path_factory.mktemp("questions"))
    with Server("--host", SECOND_LOOPBACK, command=as_the_course(folder)) as server:
        yield server
        assert "Traceback" not in server.log()


def poll(room, key, votes):
    """Put a question, and have a new learner send each list of votes."""
    facilitator = Facilitator(room)
    facilitator.act("put", page=PAGE, key=key)
    sockets = [Learner(room).socket(f"primer/room/{PAGE}") for _ in votes]
    for socket, own in zip(sockets, votes, strict=True):
        for vote in own:
            socket.send(vote if isinstance(vote, str) else json.dumps({"key": key, **vote}))
    wait_until(lambda: facilitator.state()["answered"] == len(votes), "the votes", seconds=30)
    return facilitator, sockets


@pytest.mark.parametrize("path", ["facilitator", "facilitator/state", "facilitator/summary.csv"])
def test_the_learners_code_does_not_open_the_view(room, path):
    learner, secret = Learner(room), room.facilitator.partition("=")[2]
    assert secret not in learner.request("GET", f"primer/{PAGE}.ipynb").text
    for query in ("", f"?token={room.token}", f"?secret={room.token}", "?secret=", "?secret=é"):
        assert learner.request("GET", path + query).status_code == 403
    posted = learner.request("POST", "facilitator/state", data={"action": "revealed"})
    assert posted.status_code == 403
    assert Facilitator(room).request("GET", path).ok


def test_a_stranger_cannot_vote_nor_another_site_press_a_button(room):
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        Learner(room, token=False).socket(f"primer/room/{PAGE}")
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        Learner(room).socket(f"primer/room/{PAGE}", origin="http://elsewhere.invalid")
    options = {"data": {"action": "again"}, "headers": {"X-XSRFToken": ""}}
    assert Facilitator(room).request("POST", "facilitator/state", **options).status_code == 403


def test_only_a_first_answer_counts_and_no_text_of_a_vote_is_shown(room):
    first, second, typed = ({"response": r} for r in ("=1+1", "Less often", "<img src=x>"))
    junk = ["", "[]", "7", '{"key": {}}', '{"key": "predict:choice", "seed": "x"}']
    junk.append({"response": json.loads("[" * 400 + "]" * 400)})
    votes = [[first, second], [*junk, second], [typed]]
    facilitator, sockets = poll(room, "predict:choice", votes)
    assert facilitator.state()["slides"] == []
    [hidden] = facilitator.act("answers")["slides"]
    assert [(bar["right"], bar["counts"]) for bar in hidden["bars"]] == [
        (None, [[0, "0%"]]),
        (None, [[1, "50%"]]),
        (None, [[1, "50%"]]),
    ]
    shown = facilitator.act("revealed")
    summary = facilitator.request("GET", "facilitator/summary.csv").text
    assert "img" not in json.dumps(shown) + summary
    assert ",'=1+1,no,1,2,50%" in summary
    heard = [json.loads(sockets[1].recv()) for _ in range(4)]
    assert [each["asking"] and each["asking"]["voted"] for each in heard] == [0, 1, 1, None]
    assert "1+1" not in json.dumps(heard)


def test_an_exercises_commonest_mistake_is_named_even_after_its_process_dies(room):
    question = exercises.draw("04-exact-limit")
    slip = question.slips[0]
    wrong = {"response": slip.value, "right": False, "mistake": slip.why}
    votes = [[{"response": question.answer, "right": True}], [wrong], [wrong]]
    # Other numbers, from Try another, make another question.
    votes += [[{**wrong, "seed": 1}, {"response": 1, "mistake": "made up"}]]
    facilitator, _ = poll(room, "exercise:04-exact-limit", votes)
    for worker in room.workers():
        worker.kill()
    [slide] = wait_until(lambda: facilitator.act("revealed")["slides"], "the slides")
    assert "<strong>1 of 4</strong> got it right" in slide["html"]
    assert "made by 2" in slide["html"] and slip.why in slide["html"]
    assert [bar["counts"][0][0] for bar in slide["bars"]] == [1, 2, 1]
    assert "made up" not in json.dumps(slide)


def test_an_answer_given_after_the_right_one_was_shown_is_not_counted():
    room, question = Room([], ""), Question(PAGE, "predict:number")
    room.join("late", Mock())
    room.put(PAGE, question)
    room.show("revealed")
    room.vote("late", question, {"response": 9.7})
    room.put(PAGE, Question(PAGE, "predict:range"))
    room.vote("late", question, {"response": 9.7})
    assert room.rounds(question) == [[]]
    room.put(PAGE, question)
    room.vote("late", question, {"response": 5})
    assert room.rounds(question) == [[{"response": 5}]]


def test_whoever_comes_late_is_not_invited_to_a_page_that_the_room_has_left():
    room, tab = Room([], ""), Mock()
    room.put(PAGE)
    room.invite("/primer/01_questions.ipynb", "Questions")
    room.join("late", tab)
    room.put("00_welcome")
    first, last = (json.loads(call.args[0][0])["invitation"] for call in tab.deliver.mock_calls)
    assert first["title"] == "Questions" and last is None
