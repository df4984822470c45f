"""Memory in a container, the rate of messages, and the ceiling on sockets."""

import asyncio
import socket

import pytest
from tornado import web

from primer.course import connection, limits

MB = 2**20


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/hub/learner",
            {
                "hub/learner/memory.max": "max",
                "hub/memory.max": 500 * MB,
                "hub/memory.current": 480 * MB,
                "hub/memory.stat": f"anon 1\ninactive_file {30 * MB}",
            },
        ),
        (
            "4:cpu,cpuacct:/docker/a\n3:memory:/docker/a",
            {
                "memory/memory.limit_in_bytes": 500 * MB,
                "memory/memory.usage_in_bytes": 480 * MB,
                "memory/memory.stat": f"total_inactive_file {30 * MB}",
            },
        ),
    ],
    ids=["version 2", "version 1"],
)
def test_a_containers_limit_counts_and_its_file_cache_does_not(
    monkeypatch, tmp_path, membership, files
):
    for name, text in {**files, "own": membership, "cpu.max": "50000 100000"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n", encoding="utf-8")
    monkeypatch.setattr(limits, "_GROUPS", tmp_path)
    monkeypatch.setattr(limits, "_MEMBERSHIP", tmp_path / "own")
    assert limits.free_memory() == 50 * MB
    assert limits.cores() == 1 or "memory:" in membership


def test_a_hubs_stated_limit_counts(monkeypatch):
    monkeypatch.setenv("MEM_LIMIT", str(MB))
    assert limits.free_memory() < 0


def test_an_allowance_takes_a_burst_and_then_only_its_rate():
    allowance = limits.Allowance(a_second=10, at_once=5)
    assert sum(allowance.spend(0) for _ in range(20)) == 5
    assert sum(allowance.spend(tick / 64) for tick in range(1, 65)) == 10
    assert sum(allowance.spend(1000) for _ in range(20)) == 5


def test_past_the_ceiling_connections_wait_for_a_place_and_then_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "SOCKETS", 4)
    inside, most = set(), []

    class Slow(web.RequestHandler):
        async def get(self, seconds):
            inside.add(self)
            most.append(len(inside))
            await asyncio.sleep(float(seconds))
            inside.remove(self)

    async def status(port, seconds):
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(f"GET /{seconds} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n".encode())
        answer = await reader.read()
        writer.close()
        return answer.split()[1], answer

    async def scenario():
        server = connection.BoundedServer(web.Application([("/(.*)", Slow)]))
        listener = socket.create_server(("127.0.0.1", 0))
        listener.setblocking(False)
        server.add_socket(listener)
        port = listener.getsockname()[1]
        burst = await asyncio.gather(*(status(port, 0.01) for _ in range(30)))
        assert {code for code, _ in burst} == {b"200"}
        monkeypatch.setattr(connection, "_SECONDS_TO_WAIT", 0.1)
        held = sorted(await asyncio.gather(*(status(port, 1) for _ in range(5))))
        assert [code for code, _ in held] == [b"200"] * 4 + [b"503"]
        assert b"too many connections" in held[-1][1]
        server.stop()

    asyncio.run(scenario())
    assert max(most) == 4
