"""How many connections a run has open and how often it opens one. Both go down when a server throttles."""

import asyncio
import contextlib
import re
import time
from collections.abc import AsyncIterator, Callable
from email.utils import parsedate_to_datetime

from speechref.core.wire import Response
from speechspec.runner.call_record import CallRecord
from speechspec.scenarios.plan import Plan

_REMOTE_RATE, _REMOTE_CONCURRENCY, _LOOPBACK_CONCURRENCY = 4.0, 4, 8
_LONGEST_RETRY_AFTER = 60
_THROTTLED_CLOSE = 4429
_LATE_SHARE = 1 / 3


class Pacer:
    def __init__(self, plan: Plan, *, is_local: bool) -> None:
        self.concurrency = plan.concurrency or (_LOOPBACK_CONCURRENCY if is_local else _REMOTE_CONCURRENCY)
        self.halted: str | None = None
        """Why nothing more may be sent."""
        rate = plan.rate or (None if is_local else _REMOTE_RATE)
        self._interval = 1 / rate if rate else 0
        self._clock = plan.clock
        self._next_start = 0.0
        self._open = 0
        self._freed = asyncio.Event()
        self.late_replies = 0
        """How many calls the server has answered only after much of the timeout."""
        self.has_seen_a_queue = False
        self._late_seconds = plan.timeout * _LATE_SHARE

    @contextlib.asynccontextmanager
    async def slots(self, count: int = 1) -> AsyncIterator[int]:
        """Room for that many connections at once. Gives the concurrency that was in force."""
        while self._open + min(count, self.concurrency) > self.concurrency:
            await self._freed.wait()
        self._open += count
        try:
            yield self.concurrency
        finally:
            self._open -= count
            freed, self._freed = self._freed, asyncio.Event()
            freed.set()

    async def wait_for_turn(self) -> None:
        while (wait := self._next_start - self._clock.now()) > 0:
            await self._clock.pass_time(wait)
        self._next_start = self._clock.now() + self._interval

    def note_lateness(self, record: CallRecord, working_seconds: Callable[[], float]) -> None:
        excess = record.longest_wait_for_a_reply - self._late_seconds
        self.late_replies += excess > 0 and excess > working_seconds()

    def _was_queued(self, record: CallRecord, concurrency: int, late_replies: int) -> bool:
        """Whether it ran out of time behind the suite's other calls. Beside a real hang, those are prompt."""
        is_busy = self.has_seen_a_queue or self.late_replies > late_replies
        if concurrency == 1 or not is_busy or not record.timed_out:
            return False
        self.concurrency, self.has_seen_a_queue = min(self.concurrency, concurrency // 2), True
        return True

    def backs_off(self, record: CallRecord, concurrency: int, late_replies: int) -> bool:
        """Whether the call was throttled and should be tried again. The numbers are those at its start."""
        if self._was_queued(record, concurrency, late_replies):
            return True
        response, close = record.response, record.server_close
        is_throttled = (close and close.code == _THROTTLED_CLOSE) or (response and response.status == 429)
        if not response or not (
            is_throttled or (response.status == 503 and "Retry-After" in response.headers)
        ):
            return False
        wait = _retry_after(response)
        if wait > _LONGEST_RETRY_AFTER:
            self.halted = f"the server asks for a pause of {wait:.0f} s, so the rest was not sent"
            return False
        self._next_start = max(self._next_start, self._clock.now() + wait)
        if is_throttled and concurrency > 1:
            self.concurrency = min(self.concurrency, concurrency // 2)
        elif self._interval < 1:
            self._interval = max(self._interval * 1.25, 0.05)
        return True


def _retry_after(response: Response) -> float:
    given = (response.headers.get("Retry-After") or "").strip()
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", given):
        return float(given)
    try:
        return max(parsedate_to_datetime(given).timestamp() - time.time(), 0)
    except (ValueError, OverflowError):
        return 1
