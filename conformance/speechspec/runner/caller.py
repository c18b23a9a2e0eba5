"""Makes one call to the endpoint, at the pace that it allows, and returns what happened as events."""

import asyncio
import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from speechref.core.hosts import is_loopback
from speechref.net.connector import Connector, KeptConnection, NoAnswer, Unreachable
from speechspec.judge.conversation import bind_requirement
from speechspec.model.events import Exchange, Gap, Observation
from speechspec.runner.call_record import CallRecord
from speechspec.runner.endpoint import Endpoint
from speechspec.runner.event_tap import EventTap
from speechspec.runner.live_steps import LiveSteps
from speechspec.runner.pacing import Pacer
from speechspec.runner.placeholders import filled
from speechspec.runner.preflight import needs_preflight, preflight
from speechspec.runner.refusal_hints import RefusalHints
from speechspec.runner.websocket_call import SHORT_WAIT_SECONDS, WebSocketCall
from speechspec.scenarios.hooks import call_cost, scenarios_of
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Call

HONOURS_CLOSE = bind_requirement("common.http.honours-close")
KEEP_ALIVE = bind_requirement("common.http.keep-alive")

_ATTEMPTS = 4


@dataclass
class CallContext:
    """What the calls of one scenario share."""

    source: str
    credential_of: str | None = None
    """The protocol whose credential is used, if not the call's own."""
    values: dict[str, str] = field(default_factory=dict)
    kept: KeptConnection | None = None
    barrier: asyncio.Barrier | None = None
    live_steps: LiveSteps | None = None


class Caller:
    def __init__(self, plan: Plan, endpoints: Mapping[str, Endpoint]) -> None:
        self.plan = plan
        self.endpoints = dict(endpoints)
        self.trusted: set[str] = set()
        """Protocols that have accepted our credential."""
        self.proven: set[str] = set()
        """Protocols for which a probe of discovery was a success."""
        self.has_upgraded = False
        """Whether one of those probes was a WebSocket upgrade."""
        self.hints = RefusalHints()
        self.connector = Connector(
            plan.timeout, plan.ca_file, not plan.insecure, plan.keylog, plan.proxy, clock=plan.clock
        ).checked()
        self.pacer = Pacer(
            plan, is_local=all(is_loopback(each.url.hostname or "") for each in endpoints.values())
        )

    async def call(self, call: Call, context: CallContext) -> CallRecord:
        attempts = 0
        while True:
            async with self.pacer.slots() as concurrency:
                late_replies = self.pacer.late_replies
                record = await self._attempt(call, context)
            is_retried = self.pacer.backs_off(record, concurrency, late_replies)
            if not is_retried or (context.live_steps and context.live_steps.record):
                return record
            # Being throttled counts as an attempt only once the concurrency can go no lower.
            attempts += self.pacer.concurrency == concurrency
            if attempts >= _ATTEMPTS:
                return record

    async def call_together(self, calls: Sequence[Call], context: CallContext) -> list[CallRecord]:
        """At the same time if the endpoint allows that many connections, and else one after another."""
        async with self.pacer.slots(len(calls)) as concurrency:
            if concurrency >= len(calls):
                barrier, late_replies = asyncio.Barrier(len(calls)), self.pacer.late_replies

                async def attempt(call: Call) -> CallRecord:
                    record = await self._attempt(call, replace(context, barrier=barrier))
                    await barrier.abort()
                    return record

                records = await asyncio.gather(*map(attempt, calls))
                if not any(self.pacer.backs_off(record, concurrency, late_replies) for record in records):
                    return records
        return [await self.call(call, context) for call in calls]

    async def _attempt(self, call: Call, context: CallContext) -> CallRecord:
        is_reuse = bool(context.kept and context.kept.is_reusable)
        record = await self._send(call, context)
        if not record.timed_out:
            self.pacer.note_lateness(record, lambda: call_cost(call).working_seconds)
        if is_reuse:
            problem = None
            if record.was_dropped:
                # HTTP allows this, and real clients then try a new connection.
                record = await self._send(call, context)
                problem = "The server closed the connection after a response that had no Connection: close."
            record.observe(Observation(KEEP_ALIVE.id, problem))
        return record

    async def _send(self, call: Call, context: CallContext) -> CallRecord:
        await self.pacer.wait_for_turn()
        if self.pacer.halted:
            return CallRecord(problem=Gap("", self.pacer.halted, "Try again later."))
        hooks, record, endpoint = scenarios_of(call.protocol), CallRecord(), self.endpoints[call.protocol]
        call = call if context.live_steps else hooks.with_fresh_ids(call)
        credential = hooks.credential_form(self.plan.credential_for(context.credential_of or call.protocol))
        request = endpoint.address(filled(call.request, credential, context.values))
        if call.abandons_upload:
            # The next call reports a server that has gone.
            with contextlib.suppress(Unreachable):
                await self.connector.abandon(endpoint.url, request)
            return record
        permission = None
        if needs_preflight(request) and "browsers" not in self.plan.lacks:
            permission = await preflight(self.connector, endpoint.url, request)
            # A browser would stop here. The call is still made, to give the finding a conversation.
            request = request.with_header("Origin", None) if permission.problem else request
            await self.pacer.wait_for_turn()
        exchange = Exchange(
            context.source,
            protocol=call.protocol,
            suite_plays="client",
            unvouched=call.unvouched,
            peculiarity=call.peculiarity,
            differences=call.differences,
            feature=call.feature,
            is_speculative=call.is_speculative,
        )
        tap = EventTap(exchange, "client", record.events.append, self.plan.clock)
        asks_to_close = (request.headers.get("Connection") or "").lower() == "close"
        kept = KeptConnection() if asks_to_close else context.kept
        working_seconds = 0 if request.is_upgrade else call_cost(call).working_seconds
        try:
            record.response, socket = await self.connector.exchange(
                endpoint.url, request, tap, kept=kept, extra_seconds=working_seconds
            )
            if socket:
                await WebSocketCall(socket, self.plan, record, call, context.barrier).play(context.live_steps)
            elif kept and asks_to_close:
                is_closed = await kept.is_closed_within(min(self.plan.timeout, SHORT_WAIT_SECONDS))
                problem = "The request had Connection: close, and the server kept the connection open."
                record.observe(Observation(HONOURS_CLOSE.id, None if is_closed else problem))
        except Unreachable as error:
            record.unreachable = str(error)
        except NoAnswer as error:
            record.no_answer = str(error)
        finally:
            if kept and (asks_to_close or not record.response):
                kept.close()
        if permission:
            record.observe(permission, at_start=True)
        if call.known_fault:
            record.observe(call.known_fault, at_start=True)
        elif call.protocol in self.trusted:
            record.observe(Observation("common.credential.valid", None), at_start=True)
        return record
