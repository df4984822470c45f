"""A learner without a browser: the same requests and kernel messages, with nothing drawn."""

import json
import re
import uuid

import requests
import websocket

from tests.course.servers import PATIENCE


def message(kind, content, *, channel="shell"):
    header = {"msg_id": str(uuid.uuid4()), "msg_type": kind, "session": "s", "version": "5.3"}
    empty = {"parent_header": {}, "metadata": {}}
    return {"header": header, "content": content, "channel": channel, **empty}


class Learner:
    def __init__(self, server, *, token=True):
        self.server = server
        self.http = requests.Session()
        self.http.trust_env = False
        if token:
            self.request("GET", f"?token={server.token}", allow_redirects=False)

    def request(self, method, path, **options):
        headers = {"X-XSRFToken": self.http.cookies.get("_xsrf", ""), **options.pop("headers", {})}
        url = self.server.url + path
        return self.http.request(method, url, headers=headers, timeout=PATIENCE, **options)

    def open(self, name):
        """Load a page, and return the id of its kernel."""
        return re.search(r'"kernelId": "(.+?)"', self.request("GET", f"primer/{name}.ipynb").text)[
            1
        ]

    def is_alive(self, kernel_id):
        return self.request("GET", f"primer/kernels/{kernel_id}").json()["alive"]

    def connect(self, kernel_id, **options):
        path = f"api/kernels/{kernel_id}/channels?session_id={uuid.uuid4()}"
        return KernelSocket(self.socket(path, **options))

    def socket(self, path, **options):
        cookie = "; ".join(f"{each.name}={each.value}" for each in self.http.cookies)
        url = f"ws{self.server.url[4:]}{path}"
        return websocket.create_connection(
            url, cookie=cookie, timeout=PATIENCE, http_no_proxy=["*"], **options
        )


class KernelSocket:
    def __init__(self, socket):
        self.socket = socket

    def send(self, kind, content, *, channel="shell"):
        self.socket.send(json.dumps(message(kind, content, channel=channel)))

    def replies_so_far(self):
        """The kinds of the replies that come before the kernel answers one more request."""
        self.send("comm_info_request", {})
        kinds = []
        while (kind := json.loads(self.socket.recv())["header"]["msg_type"]) != "comm_info_reply":
            kinds.append(kind)
        return [kind for kind in kinds if kind.endswith("_reply")]


class Facilitator(Learner):
    """Opens the second address that ``primer --host`` printed."""

    def __init__(self, server):
        super().__init__(server, token=False)
        self.view = self.request("GET", server.facilitator.removeprefix(server.url))

    def act(self, action, **more):
        response = self.request("POST", "facilitator/state", data={"action": action, **more})
        assert response.status_code == 204
        return self.state()

    def state(self):
        return self.request("GET", "facilitator/state").json()
