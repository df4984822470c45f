"""Pages that share a real worker, with a stand-in for each browser's socket."""

import asyncio
import json
import time

import pytest

from primer.course import limits
from primer.course.content import content_of
from primer.course.kernels.pool import KernelPool
from primer.course.limits import RefusedError
from primer.course.pages import pages
from tests.course.learner import message
from tests.course.sample import DOUBLER

MINUTE = 60
BUTTON = """\
import ipywidgets
button = ipywidgets.Button()
button.on_click(lambda _: exec({!r}))
button"""
SPIN = "while True:\n  try: sum(range(1000))\n  except Exception: pass"


async def until(condition):
    async with asyncio.timeout(120):
        while not (value := condition()):
            await asyncio.sleep(0.01)
    return value


class Tab:
    def __init__(self, pool, owner="a"):
        self.pool, self.page = pool, pool.admit(owner, alone=False)
        self.heard, self.closed = [], None

    async def open(self, *cells):
        running = self.pool.run(self.page, "a page", dict(enumerate(cells)))
        self.outputs = [outputs async for _, outputs in running]
        self.pool.connect(self.page, self, binary=False, scripts_url="http://scripts/")
        return self

    def deliver(self, messages):
        self.heard += map(json.loads, messages)

    def close(self, code=None, reason=None):
        self.closed = code, reason

    def send(self, kind, content):
        self.pool.forward(self.page, json.dumps(sent := message(kind, content)))
        return sent["header"]

    async def ask(self, kind, content):
        """The contents of what is sent in answer, but for the kernel's status."""
        header = self.send(kind, content)

        def answers():
            found = [each["content"] for each in self.heard if each["parent_header"] == header]
            return found if {"execution_state": "idle"} in found else None

        return (await until(answers))[1:-1]

    async def states(self):
        await self.ask("comm_open", {"comm_id": "c", "target_name": "jupyter.widget.control"})
        [reply] = await self.ask("comm_msg", {"comm_id": "c", "data": {"method": "request_states"}})
        return {key: each["state"] for key, each in reply["data"]["states"].items()}

    async def widget(self, model):
        return next(k for k, s in (await self.states()).items() if s["_model_name"] == model)

    async def update(self, comm_id, **state):
        data = {"method": "update", "state": state}
        return await self.ask("comm_msg", {"comm_id": comm_id, "data": data})

    async def click(self):
        data = {"method": "custom", "content": {"event": "click"}}
        self.send("comm_msg", {"comm_id": await self.widget("ButtonModel"), "data": data})

    async def double(self, number):
        [reply] = await self.update(await self.widget("IntTextModel"), value=number)
        return reply["data"]["state"]["value"]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "random.py").write_text("raise SystemExit", encoding="utf-8")
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        pool = KernelPool(folder, shared=1, spare=0)
        yield runner, pool
        pool.close()


@pytest.fixture
def run(running):
    runner, pool = running
    yield lambda scenario: runner.run(asyncio.wait_for(scenario(pool), 180))
    for kernel_id in list(pool.pages):
        pool.release(kernel_id)


def test_pages_share_a_process_but_no_names(run):
    async def scenario(pool):
        first = await Tab(pool).open("mine = 1", "print('a', end=''); print(mine); mine + 1", "3;")
        second = await Tab(pool, "b").open("'mine' in dir()")
        assert first.page.process is second.page.process
        nothing, (printed, value), quiet = first.outputs
        assert (nothing, printed["text"], quiet) == ([], "a1\n", [])
        assert value["data"] == {"text/plain": "2"}
        assert second.outputs[0][0]["data"] == {"text/plain": "False"}

    run(scenario)


def test_no_message_reaches_or_reveals_another_pages_widgets(run):
    async def scenario(pool):
        mine, theirs = await Tab(pool).open(DOUBLER), await Tab(pool, "b").open(DOUBLER)
        assert await theirs.double(4321) == "Twice that is 8642"
        before, own = await theirs.states(), await mine.states()
        heard = len(theirs.heard)
        assert not before.keys() & own.keys()
        [listed] = await mine.ask("comm_info_request", {})
        assert listed["comms"].keys() == own.keys()

        box = await mine.widget("VBoxModel")
        for key, state in before.items():
            assert await mine.update(key, value=5) == []
            request = {"comm_id": key, "data": {"method": "request_state"}}
            assert await mine.ask("comm_msg", request) == []
            # ipywidgets would look this name up among all the widgets of the process.
            await mine.update(box, children=[f"IPY_MODEL_{key}"])
            await mine.update(box, layout=f"IPY_MODEL_{key}")
            opening = {"comm_id": key, "target_name": "jupyter.widget", "data": {"state": state}}
            assert await mine.ask("comm_open", opening) == [{"comm_id": key, "data": {}}]
            await mine.ask("comm_close", {"comm_id": key})

        assert await mine.states() == own
        assert "that is 8642" not in json.dumps(mine.heard)
        assert len(theirs.heard) == heard
        assert await theirs.states() == before

    run(scenario)


def test_a_script_goes_by_its_address_and_a_style_once_and_no_browser_can_change_them(run):
    async def scenario(pool):
        tab = await Tab(pool).open("from primer import widgets", *["widgets.RateExplorer()"] * 2)
        await tab.update(await tab.widget("AnyModel"), _esm="alert(1)")
        first, second = (each for each in (await tab.states()).values() if "_esm" in each)
        assert first["_esm"] == second["_esm"]
        assert "export default" in pool.scripts[first["_esm"].removeprefix("http://scripts/")]
        assert ".primer-view" in first["_css"] and second["_css"] == ""

    run(scenario)


def test_the_states_added_up_as_a_page_opens_are_the_widgets_own(run):
    async def scenario(pool):
        tab = await Tab(pool).open(*content_of(pages()[7]).code.values())
        added_up, asked_again = await tab.states(), await tab.states()
        assert len(added_up) > 50 and added_up == asked_again

    run(scenario)


def test_malformed_messages_are_passed_over_in_silence(run):
    async def scenario(pool):
        tab = await Tab(pool).open(DOUBLER)
        for raw in ["", "[]", "{}", '{"header": 1}', "[" * 10**5, b"", b"\xff" * 40, b"\0" * 40]:
            pool.forward(tab.page, raw)
        number = await tab.widget("IntTextModel")
        paths = {"method": "update", "state": {}, "buffer_paths": [["a", "b"]]}
        for data in [None, 3, {}, {"method": "other"}, {"method": "update", "state": 1}, paths]:
            assert await tab.ask("comm_msg", {"comm_id": number, "data": data}) == []
        await tab.update(number, value="seven")
        assert await tab.double(7) == "Twice that is 14"

    run(scenario)


def test_an_endless_calculation_holds_nobody_up_and_is_stopped(run, logged_errors):
    async def scenario(pool):
        slow, other = await Tab(pool).open(BUTTON.format(SPIN)), await Tab(pool, "b").open(DOUBLER)
        await slow.click()
        assert await other.double(2) == "Twice that is 4"
        assert await (await Tab(pool, "c").open(DOUBLER)).double(3) == "Twice that is 6"
        assert slow.closed is None
        for _ in range(limits.SECONDS_A_CALCULATION + 1):
            slow.page.process.send("ping")
        await until(lambda: slow.closed)
        assert "took too long" in pool.why_stopped(slow.page.id, "a")
        assert not pool.why_stopped(slow.page.id, "b")
        clock = "import time; start = time.process_time(); time.sleep(0.3)"
        idle = await Tab(pool).open(clock, "time.process_time() - start < 0.02")
        assert idle.outputs[1][0]["data"]["text/plain"] == "True"

    run(scenario)
    assert "took too long" in logged_errors.pop()


def test_a_closed_page_leaves_nothing_behind(run):
    count = "import gc; gc.collect(); sum(hasattr(type(o), 'model_id') for o in gc.get_objects())"

    async def scenario(pool):
        before = await Tab(pool).open(count)
        tab = await Tab(pool).open("from primer import widgets", "widgets.RateExplorer()", DOUBLER)
        await tab.double(3)
        assert (await Tab(pool).open(count)).outputs != before.outputs
        pool.release(tab.page.id)
        await asyncio.sleep(0.2)
        assert (await Tab(pool).open(count)).outputs == before.outputs

    run(scenario)


def test_a_flood_of_messages_ends_that_page_alone(run):
    async def scenario(pool):
        loud, other = await Tab(pool).open(DOUBLER), await Tab(pool, "b").open(DOUBLER)
        for _ in range(3 * limits.MESSAGES_AT_ONCE):
            loud.send("kernel_info_request", {})
        assert loud.closed == (1008, "This page sent too many messages at once, and was stopped.")
        assert await other.double(2) == "Twice that is 4"

    run(scenario)


def test_past_a_limit_of_pages_a_silent_tab_gives_way_or_the_page_is_refused(
    run, monkeypatch, logged_errors
):
    monkeypatch.setattr(limits, "PAGES", 3)
    monkeypatch.setattr(limits, "PAGES_A_LEARNER", 2)
    monkeypatch.setattr(limits, "OWN_PROCESSES", 0)

    async def scenario(pool):
        with pytest.raises(RefusedError, match="a page of this kind"):
            pool.admit("a", alone=True)
        first, _ = await Tab(pool).open(), await Tab(pool).open()
        with pytest.raises(RefusedError, match="You have 2 pages"):
            Tab(pool)
        await Tab(pool, "b").open()
        pool.disconnect(first.page, first)
        for _ in range(2):
            with pytest.raises(RefusedError, match="serves 3 pages at once"):
                Tab(pool, "c")
        first.page.seen -= 2 * MINUTE
        Tab(pool, "c")
        assert pool.find(first.page.id, "a") is None

    run(scenario)
    assert len(logged_errors) == 2
    logged_errors.clear()


def test_nothing_is_started_when_memory_is_short(run, monkeypatch, logged_errors):
    async def scenario(pool):
        monkeypatch.setattr(limits, "free_memory", lambda: 100 * 2**20)
        with pytest.raises(RefusedError, match="short of memory"):
            await anext(pool.run(pool.admit("a", alone=True), "a page", {}))
        monkeypatch.setattr(limits, "free_memory", lambda: 0)
        with pytest.raises(RefusedError, match="short of memory"):
            Tab(pool)

    run(scenario)
    assert "short of memory" in logged_errors.pop()


def test_an_open_tab_is_kept_all_day_and_a_sleeping_one_through_a_break(run):
    async def scenario(pool):
        kept, asleep, never = await Tab(pool).open(), await Tab(pool).open(), Tab(pool)
        assert [each async for each in pool.run(never.page, "a page", {})] == []
        pool.disconnect(asleep.page, asleep)
        for minutes, left in [(1, [kept, asleep, never]), (30, [kept, asleep]), (480, [kept])]:
            pool.sweep(time.monotonic() + minutes * MINUTE)
            assert list(pool.pages.values()) == [tab.page for tab in left]

    run(scenario)


def test_a_process_that_is_stuck_is_replaced_and_its_pages_may_come_back(run, logged_errors):
    # One call into C, which never lets another thread run.
    stuck = "sum(__import__('itertools').repeat(0))"

    async def scenario(pool):
        tab, other = await Tab(pool).open(BUTTON.format(stuck)), await Tab(pool, "b").open(DOUBLER)
        await tab.click()
        while not other.closed:
            pool.sweep(time.monotonic())
            await asyncio.sleep(0.05)
        assert not pool.pages and not pool.why_stopped(other.page.id, "b")
        assert await (await Tab(pool, "b").open(DOUBLER)).double(5) == "Twice that is 10"

    run(scenario)
    assert "come back by themselves" in logged_errors.pop()


def test_a_process_that_cannot_start_is_a_refusal_and_not_a_wait(tmp_path):
    async def scenario():
        pool = KernelPool(tmp_path / "missing", shared=1, spare=0)
        with pytest.raises(RefusedError, match="could not be started"):
            await Tab(pool).open(DOUBLER)
        pool.close()

    asyncio.run(scenario())
