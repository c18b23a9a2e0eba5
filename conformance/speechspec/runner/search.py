"""Runs Hypothesis, which is synchronous, over trials that need the event loop."""

import asyncio
import concurrent.futures
import contextlib
import itertools
import threading
import time
from collections import deque
from collections.abc import AsyncGenerator, Callable, Coroutine, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import hypothesis
from hypothesis.errors import HypothesisException
from hypothesis.strategies import SearchStrategy

from speechspec.scenarios.sweep import QUIET

Case = TypeVar("Case")
Trial = TypeVar("Trial")
_CONFIRMATIONS = 3


class StopSearch(BaseException):
    """Not an Exception, so that Hypothesis lets it through instead of shrinking it."""


class _Failed(Exception):
    pass


@dataclass
class Failure(Generic[Case, Trial]):
    requirement: str
    case: Case
    trial_result: Trial
    flaky: bool = False


def side_by_side(
    cases: Iterable[Case], trial: Callable[[Case], Coroutine[Any, Any, Trial]], concurrency: int
) -> contextlib.aclosing[AsyncGenerator[tuple[Case, Trial], None]]:
    """The trials run together and come out in order. Leaving the context stops those that are left."""

    async def trials() -> AsyncGenerator[tuple[Case, Trial], None]:
        waiting, running = deque(cases), deque[tuple[Case, asyncio.Task[Trial]]]()
        try:
            while waiting or running:
                # One that has finished gives up its place, though a slow one is still ahead of it.
                busy = [task for _, task in running if not task.done()]
                if running and running[0][1].done():
                    case, task = running.popleft()
                    yield case, task.result()
                elif waiting and len(busy) < concurrency:
                    running.append((waiting[0], asyncio.create_task(trial(waiting.popleft()))))
                else:
                    await asyncio.wait(busy, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for _, task in running:
                task.cancel()
            await asyncio.gather(*(task for _, task in running), return_exceptions=True)

    return contextlib.aclosing(trials())


async def repeats(trial: Callable[[], Coroutine[Any, Any, Trial]], fails: Callable[[Trial], bool]) -> bool:
    """Whether a failure that has been seen once comes again each time."""
    for _ in range(_CONFIRMATIONS - 1):
        if not fails(await trial()):
            return False
    return True


@dataclass
class Search(Generic[Case, Trial]):
    strategy: SearchStrategy[Case]
    trial: Callable[[Case], Coroutine[Any, Any, Trial]]
    broken: Callable[[Trial], list[str]]
    """The requirements that an outcome breaks, of those that are still of interest."""
    size: Callable[[Case], tuple[int, ...]]
    on_pass: Callable[[Trial], None]
    """For each example before the first failure. It may raise StopSearch."""
    shrink_seconds: float
    concurrency: int = 1
    tried: int = 0
    failure: Failure[Case, Trial] | None = None
    """The smallest so far, which an interrupted run can still report."""

    async def run(self, examples: int, seed: int) -> Failure[Case, Trial] | None:
        """The examples are drawn first and tried side by side. Only a failure needs Hypothesis again."""
        cases = await self.draw(examples, seed)
        with contextlib.suppress(StopSearch):
            await self._try_all(cases)
        if self.failure:
            await self._shrink(examples, seed)
            self.failure.flaky = not await self._repeats(self.failure)
        return self.failure

    async def draw(self, examples: int, seed: int) -> list[Case]:
        cases: list[Case] = []

        async def keep(case: Case) -> bool:
            cases.append(case)
            return False

        await self._converse(keep, examples, seed)
        return cases

    async def _try_all(self, cases: list[Case]) -> None:
        async with side_by_side(cases, self.trial, self.concurrency) as trials:
            async for case, trial_result in trials:
                self.tried += 1
                if broken := self.broken(trial_result):
                    self.failure = Failure(broken[0], case, trial_result)
                    return
                self.on_pass(trial_result)

    async def _shrink(self, examples: int, seed: int) -> None:
        """The same seed leads Hypothesis to the same failure, past the examples that are known to pass."""
        deadline, numbers = time.monotonic() + self.shrink_seconds, itertools.count(1)

        async def fails(case: Case) -> bool:
            if (number := next(numbers)) <= self.tried:
                return number == self.tried
            if time.monotonic() > deadline:
                raise StopSearch
            return await self._fails(case)

        await self._converse(fails, examples, seed)

    async def _converse(
        self, fails: Callable[[Case], Coroutine[Any, Any, bool]], examples: int, seed: int
    ) -> None:
        loop, requests = (
            asyncio.get_running_loop(),
            asyncio.Queue[tuple[Case, concurrent.futures.Future[bool]] | None](),
        )
        crash: list[BaseException] = []

        def ask(case: Case) -> bool:
            answer: concurrent.futures.Future[bool] = concurrent.futures.Future()
            loop.call_soon_threadsafe(requests.put_nowait, (case, answer))
            return answer.result()

        def work() -> None:
            try:
                _drive(self.strategy, ask, examples, seed)
            except Exception as error:
                crash.append(error)
            with contextlib.suppress(RuntimeError):
                loop.call_soon_threadsafe(requests.put_nowait, None)

        threading.Thread(target=work, daemon=True).start()
        while request := await requests.get():
            case, answer = request
            try:
                answer.set_result(await fails(case))
            except BaseException as error:
                answer.set_exception(StopSearch())
                if not isinstance(error, StopSearch):
                    raise
        if crash:
            raise crash[0]

    async def _fails(self, case: Case) -> bool:
        assert self.failure
        trial_result = await self.trial(case)
        if self.failure.requirement not in self.broken(trial_result):
            return False
        if self.size(case) < self.size(self.failure.case):
            self.failure = Failure(self.failure.requirement, case, trial_result)
        return True

    async def _repeats(self, failure: Failure[Case, Trial]) -> bool:
        return await repeats(
            lambda: self.trial(failure.case), lambda t: failure.requirement in self.broken(t)
        )


def _drive(strategy: SearchStrategy[Case], ask: Callable[[Case], bool], examples: int, seed: int) -> None:
    @hypothesis.seed(seed)
    @hypothesis.settings(QUIET, max_examples=examples)
    @hypothesis.given(hypothesis.strategies.data())
    def holds(data: hypothesis.strategies.DataObject) -> None:
        if ask(data.draw(strategy)):
            raise _Failed

    # We keep the smallest failure ourselves, so Hypothesis's complaints about flakiness can go.
    with contextlib.suppress(_Failed, StopSearch, HypothesisException):
        holds()


async def draw_examples(strategy: SearchStrategy[Case], examples: int, seed: int) -> list[Case]:
    """For a caller that shrinks by itself."""
    cases: list[Case] = []

    def keep(case: Case) -> bool:
        cases.append(case)
        return False

    await asyncio.to_thread(_drive, strategy, keep, examples, seed)
    return cases
