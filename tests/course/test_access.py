"""What a learner in a room can and cannot reach."""

import pytest
import websocket

from tests.course.learner import Learner
from tests.course.servers import SECOND_LOOPBACK, Server, wait_until


@pytest.fixture(scope="module")
def room(sample):
    with Server("--host", SECOND_LOOPBACK, "--notebooks", sample) as server:
        yield server


@pytest.fixture(scope="module")
def seated(room):
    """A learner, and the kernel of the page that they have open."""
    learner = Learner(room)
    return learner, learner.open("01_doubling")


def test_the_facilitator_is_told_what_to_tell_the_room(room):
    assert room.url.startswith(f"http://{SECOND_LOOPBACK}:")
    assert f"type the access code {room.token}" in room.log()


@pytest.mark.parametrize(
    "path", ["", "primer/", "primer/01_doubling.ipynb", "?token=wrong", "?token=é"]
)
def test_no_page_opens_without_the_token(room, path):
    response = Learner(room, token=False).request("GET", path)
    assert response.status_code == 403
    assert "Access code" in response.text
    assert "Doubling" not in response.text


def test_the_token_may_be_typed_in_capitals_and_without_dashes(room):
    typed = room.token.replace("-", " ").upper()
    response = Learner(room, token=False).request("GET", f"?token={typed}")
    assert response.url == f"{room.url}primer/00_welcome.ipynb"


@pytest.mark.parametrize(
    "path",
    [
        "api/contents",
        "api/contents/private.csv",
        "api/kernels",
        "api/kernelspecs",
        "api/sessions",
        "api/terminals",
        "files/private.csv",
        "lab",
        "primer/private.csv",
        "primer/..%2F01_doubling.ipynb",
        "primer/assets/x/book/..%2Fserver.py",
        "voila/api/contents",
        "voila/files/private.csv",
        "voila/tree",
    ],
)
def test_there_is_no_way_to_files_or_to_a_list_of_kernels(seated, path):
    learner, _ = seated
    assert learner.request("GET", path).status_code in (403, 404)
    assert learner.request("POST", path).status_code in (403, 404, 405)


def test_a_rooms_scripts_are_sent_packed_to_browsers_that_take_them_so(seated):
    learner, _ = seated
    path = "primer/assets/x/extensions/%40voila-dashboards/widgets-manager8/static/style.js"
    packed = learner.request("GET", path)
    plain = learner.request("GET", path, headers={"Accept-Encoding": "identity"})
    assert packed.headers["Content-Encoding"] == "gzip" and "Content-Encoding" not in plain.headers
    assert packed.ok and packed.content == plain.content


def test_a_learner_cannot_run_code(seated, tmp_path):
    learner, kernel = seated
    mark = tmp_path / "ran"
    code = {"code": f"open({str(mark)!r}, 'w').close()", "silent": False, "cursor_pos": 0}
    connection = learner.connect(kernel)
    for channel in ("control", "shell"):
        for kind in ("execute", "complete", "inspect", "history", "debug", "create_subshell"):
            connection.send(f"{kind}_request", code, channel=channel)
    connection.send("kernel_info_request", {})
    assert set(connection.replies_so_far()) == {"kernel_info_reply"}
    assert not mark.exists()
    connection.socket.close()


@pytest.mark.parametrize("token", [True, False], ids=["another learner", "a stranger"])
def test_nobody_else_reaches_a_learners_kernel(room, seated, token):
    learner, kernel = seated
    other = Learner(room, token=token)
    other.request("GET", "primer/glossary.ipynb")
    assert other.request("GET", f"api/kernels/{kernel}").status_code == 403
    assert other.request("DELETE", f"api/kernels/{kernel}").status_code == 403
    other.request("POST", f"primer/kernels/{kernel}")
    other.request("POST", f"voila/api/shutdown/{kernel}")
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        other.connect(kernel)
    assert "Traceback" not in room.log()
    assert learner.is_alive(kernel)
    assert learner.request("GET", f"api/kernels/{kernel}").status_code == 200


def test_a_dropped_network_keeps_the_kernel_and_a_closed_tab_frees_it(room):
    learner = Learner(room)
    kernel = learner.open("01_doubling")
    learner.connect(kernel).socket.shutdown()
    status = f"api/kernels/{kernel}"
    wait_until(lambda: learner.request("GET", status).json()["connections"] == 0, "the drop")

    again = learner.connect(kernel)
    assert again.replies_so_far() in ([], ["kernel_info_reply"])
    again.socket.close(websocket.STATUS_GOING_AWAY)
    wait_until(lambda: not learner.is_alive(kernel), "the kernel to be freed")
