"""The WebSocket part of one call: sends its steps, with a bound on every wait."""

import asyncio
import contextlib
import re
import time
from collections.abc import Callable
from dataclasses import replace

from speechref.core import limits
from speechref.core.wav import TICKS_PER_SECOND
from speechref.core.wire import Ended, Garbled, Message, Pause, Ping
from speechref.net.websocket import WebSocket
from speechspec.judge.conversation import bind_requirement
from speechspec.judge.results import UnreadableResults, final_results
from speechspec.model.events import Gap, Observation
from speechspec.runner.call_record import CallRecord
from speechspec.runner.live_steps import LiveSteps
from speechspec.scenarios.hooks import call_cost
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Call, Rendezvous, ScenarioStep, WaitFor, WaitForResults

ANSWERS_PING = bind_requirement("common.transport.answers-ping")
ANSWERS_CLOSE = bind_requirement("common.transport.answers-close")

SHORT_WAIT_SECONDS = 2.0
_MOST_REPLIES = 20_000
_PATTERN_FLAGS = re.IGNORECASE | re.DOTALL
"""JSON may be indented."""
_LONGEST_PAUSE_SECONDS = 80
"""No scenario's audio is silent for longer, so an engine at work has something to say within that."""
_SLOWEST_PACE = 3
"""Seconds of work for a second of audio."""


class WebSocketCall:
    def __init__(
        self, socket: WebSocket, plan: Plan, record: CallRecord, call: Call, barrier: asyncio.Barrier | None
    ) -> None:
        self._socket, self._plan, self._record, self._call, self._barrier = (
            socket,
            plan,
            record,
            call,
            barrier,
        )
        self._audio_seconds = call_cost(call).working_seconds
        self._starts: list[str] = []
        self._news = asyncio.Event()
        self._began = self._last_reply = time.monotonic()
        self._is_over = False
        self._observations: list[Observation] = []

    async def play(self, live_steps: LiveSteps | None = None) -> None:
        socket, reading = self._socket, asyncio.create_task(self._read())
        try:
            for step in self._call.steps:
                if reading.done() or self._is_over:
                    break
                await self._take(step, reading)
            if live_steps:
                await self._follow(live_steps, reading)
            await self._close(reading)
        except TimeoutError:
            waited = time.monotonic() - self._last_reply
            socket.end(Ended("timeout", f"nothing more came within {waited:.3g} s"), by_peer=True)
        finally:
            reading.cancel()
            socket.end(Ended("cut"))
        for observation in self._observations:
            self._record.observe(observation)

    async def _follow(self, live_steps: LiveSteps, reading: asyncio.Task[None]) -> None:
        async for step in live_steps.of(self._record):
            if reading.done() or self._socket.ended:
                return
            self._call = replace(self._call, steps=(*self._call.steps, step))
            if isinstance(step, WaitFor):
                self._audio_seconds = call_cost(self._call).working_seconds
            await self._take(step, reading)

    async def _take(self, step: ScenarioStep, reading: asyncio.Task[None]) -> None:
        if isinstance(step, WaitFor):
            with contextlib.suppress(*[TimeoutError] * step.optional):
                async with asyncio.timeout(
                    min(self._plan.timeout, SHORT_WAIT_SECONDS) if step.optional else None
                ):
                    await self._wait_until(
                        self._matcher(step), reading, is_about_audio=step.pattern is not None
                    )
        elif isinstance(step, WaitForResults):
            with contextlib.suppress(TimeoutError):
                await self._wait_until(lambda: self._has_results(step), reading)
        elif isinstance(step, Rendezvous):
            await self._meet()
        elif isinstance(step, Pause):
            await self._pause(step.seconds, reading)
        elif isinstance(step, Ping) and not step.is_pong:
            await self._ping(step.data)
        else:
            # A server that reads no faster than it listens holds a long stream back.
            async with asyncio.timeout(
                self._plan.timeout + min(self._audio_seconds, 2 * _LONGEST_PAUSE_SECONDS)
            ):
                await self._socket.send(step)
            # Reading at once keeps a refusal from being lost to the reset that may follow it.
            await asyncio.sleep(0)
            if _breaks_rfc_6455(step):
                # The server hangs up. More data would draw a reset, in which a gateway loses the close.
                await asyncio.wait([reading], timeout=min(self._plan.timeout, SHORT_WAIT_SECONDS))

    async def _close(self, reading: asyncio.Task[None]) -> None:
        socket = self._socket
        is_first = not (reading.done() or socket.ended or socket.sent_close)
        is_judged = is_first and any(isinstance(step, Ping) for step in self._call.steps)
        await socket.dismiss(
            1000,
            "",
            patience=self._plan.timeout if is_judged else min(self._plan.timeout, SHORT_WAIT_SECONDS),
        )
        if is_judged:
            problem = (
                None
                if socket.received_close
                else "The server did not answer the client's close frame with its own."
            )
            self._observations.append(Observation(ANSWERS_CLOSE.id, problem))

    async def _read(self) -> None:
        size, ends_at = 0, self._call.ends_at
        try:
            while message := await self._socket.receive():
                self._starts.append(start := _start_of(message))
                self._is_over |= bool(ends_at and re.search(ends_at, start, _PATTERN_FLAGS))
                self._last_reply = time.monotonic()
                self._news.set()
                size += len(message.data)
                if len(self._starts) > _MOST_REPLIES or size > limits.HTTP_BODY:
                    reason = (
                        f"the server floods a conversation with more than {_MOST_REPLIES:,} "
                        f"messages or {limits.in_words(limits.HTTP_BODY)}"
                    )
                    self._record.problem = Gap("", reason, "The conversation was broken off.")
                    self._socket.end(Ended("cut"))
        finally:
            self._news.set()

    def _matcher(self, step: WaitFor) -> Callable[[], bool]:
        seen = matches = 0

        def has_matched() -> bool:
            nonlocal seen, matches
            fresh, seen = self._starts[seen:], len(self._starts)
            matches += sum(
                bool(step.pattern and re.search(step.pattern, start, _PATTERN_FLAGS)) for start in fresh
            )
            return matches >= step.count

        return has_matched

    def _has_results(self, step: WaitForResults) -> bool:
        try:
            results = [result for result in final_results(self._record.events) if result.text]
        except UnreadableResults:
            return True
        return len(results) >= step.count or any(
            result.span and result.span[1] >= step.reaching for result in results
        )

    async def _wait_until(
        self, is_done: Callable[[], bool], reading: asyncio.Task[None], *, is_about_audio: bool = True
    ) -> None:
        """Raises TimeoutError. A server that keeps talking cannot make the wait last for ever."""
        timeout = self._plan.timeout
        async with asyncio.timeout(2 * timeout + _SLOWEST_PACE * self._audio_seconds * is_about_audio):
            while not (self._socket.ended or reading.done() or is_done()):
                self._news.clear()
                try:
                    await asyncio.wait_for(self._news.wait(), timeout)
                except TimeoutError:
                    await asyncio.wait_for(self._news.wait(), self._listening_seconds() * is_about_audio)

    def _listening_seconds(self) -> float:
        """How long the engine may need to reach its next result, by the pace that it has shown so far."""
        reached: dict[int, int] = {}
        with contextlib.suppress(UnreadableResults):
            reached = {
                result.turn: result.span[1] for result in final_results(self._record.events) if result.span
            }
        done = sum(reached.values()) / TICKS_PER_SECOND
        pace = min(2 * (self._last_reply - self._began) / done, _SLOWEST_PACE) if done else 1
        return pace * min(max(self._audio_seconds - done, 0), _LONGEST_PAUSE_SECONDS)

    async def _meet(self) -> None:
        if self._barrier:
            with contextlib.suppress(TimeoutError, asyncio.BrokenBarrierError):
                async with asyncio.timeout(self._plan.timeout):
                    await self._barrier.wait()

    async def _ping(self, data: bytes) -> None:
        try:
            async with asyncio.timeout(self._plan.timeout):
                if (echoed := await self._socket.ping(data)) is None:
                    return
            problem = (
                None if echoed == data else "The server's pong does not have the data of the client's ping."
            )
        except TimeoutError:
            problem = f"The server did not answer a ping within {self._plan.timeout:g} s."
        self._observations.append(Observation(ANSWERS_PING.id, problem))

    async def _pause(self, seconds: float, reading: asyncio.Task[None]) -> None:
        # The pause should start once the server has read what came before it.
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(min(self._plan.timeout, SHORT_WAIT_SECONDS)):
                await self._socket.ping()
        pausing = asyncio.create_task(self._plan.clock.pass_time(seconds))
        try:
            await asyncio.wait((pausing, reading), return_when=asyncio.FIRST_COMPLETED)
        finally:
            pausing.cancel()


def _breaks_rfc_6455(step: ScenarioStep) -> bool:
    if isinstance(step, Message) and not step.binary:
        return step.data.decode(errors="replace").encode() != step.data
    return isinstance(step, Garbled)


def _start_of(message: Message) -> str:
    """What a WaitFor's pattern is tried on. Both ends are kept, as JSON members come in any order."""
    data = message.data if len(message.data) <= 1200 else message.data[:600] + message.data[-600:]
    return ("binary " if message.binary else "text ") + data.decode("latin-1")
