"""Learners with no browser, which ask of a server all that Voilà's front end does for a page."""

import asyncio
import json
import re
import time
import uuid

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

from tests.course.learner import message

SECONDS = 240


class Client:
    """One learner's tab. Anything that goes wrong raises."""

    def __init__(self, server):
        self.server = server
        self.headers = {}
        self.sockets = []

    async def open(self, name):
        """Return the seconds until the states of all the page's widgets have come."""
        start = time.perf_counter()
        response = await self._fetch(f"primer/{name}.ipynb?token={self.server.token}")
        cookies = [each.partition(";")[0] for each in response.headers.get_list("Set-Cookie")]
        self.headers = {"Cookie": "; ".join(cookies)}
        self.xsrf = re.search(r"_xsrf=([^;]+)", self.headers["Cookie"])[1]
        html = response.body.decode()
        assert "primerPage.fail" not in html and "could not be shown" not in html, html[-300:]
        self.kernel = re.search(r'"kernelId": "(.+?)"', html)[1]
        if "room.js" in html:
            await self._connect(f"primer/room/{name}", on_message_callback=lambda _: None)
        await self._fetch(f"api/kernels/{self.kernel}")
        await self._connect(f"api/kernels/{self.kernel}/channels?session_id={uuid.uuid4()}")
        await self._ask("kernel_info_request", {})
        control = {"comm_id": uuid.uuid4().hex, "target_name": "jupyter.widget.control", "data": {}}
        await self._ask("comm_open", control, metadata={"version": "1.0.0"})
        replies = await self._ask("comm_msg", {**control, "data": {"method": "request_states"}})
        seconds = time.perf_counter() - start
        [text] = [each for each in replies if "update_states" in each]
        self.bytes = len(text)
        states = json.loads(text)["content"]["data"]["states"]
        self.slider, state = next(
            (key, each["state"])
            for key, each in states.items()
            if each["model_name"] == "IntSliderModel"
            and "primer-hidden" not in each["state"]["_dom_classes"]
        )
        self._positions = [min(max(state["value"], 2), state["max"] - 2) + by for by in (-1, 1)]
        return seconds

    async def move(self):
        """Move the page's first slider, and return the seconds until the kernel is idle again."""
        self._positions.reverse()
        data = {"method": "update", "state": {"value": self._positions[0]}, "buffer_paths": []}
        start = time.perf_counter()
        replies = await self._ask("comm_msg", {"comm_id": self.slider, "data": data})
        assert any('"sentence"' in each for each in replies), "The move drew nothing."
        return time.perf_counter() - start

    async def close(self):
        headers = {**self.headers, "X-XSRFToken": self.xsrf}
        await self._fetch(f"primer/kernels/{self.kernel}", method="POST", body="", headers=headers)
        for socket in self.sockets:
            socket.close()

    async def _fetch(self, path, **options):
        options = {"headers": self.headers, "request_timeout": SECONDS, **options}
        http = AsyncHTTPClient(max_clients=1_000)
        return await http.fetch(self.server.url + path, connect_timeout=SECONDS, **options)

    async def _connect(self, path, **options):
        address = f"ws{self.server.url[4:]}{path}"
        patience = {"connect_timeout": SECONDS, "request_timeout": SECONDS}
        request = HTTPRequest(address, headers=self.headers, **patience)
        self.sockets.append(await websocket_connect(request, **options))

    async def _ask(self, kind, content, **more):
        """All that comes until the kernel is idle. Little is parsed, to spare the processor."""
        request, replies = {**message(kind, content), **more}, []
        await self.sockets[-1].write_message(json.dumps(request))
        async with asyncio.timeout(SECONDS):
            while True:
                reply = await self.sockets[-1].read_message()
                assert reply is not None, "The socket was closed."
                if (
                    len(reply) < 2_000
                    and '"idle"' in reply
                    and request["header"]["msg_id"] in reply
                ):
                    return replies
                replies.append(reply)
