"""A call that runs out of time behind the suite's own others is no fault of the server."""

import asyncio

import pytest

from speechref.core.wire import Ended, Request, Response
from speechspec.model.events import Event, Exchange
from speechspec.runner.call_record import CallRecord
from speechspec.runner.caller import CallContext, Caller
from speechspec.runner.endpoint import endpoints_of
from support.live import plan_for, scenarios


def record_of(answer, seconds):
    exchange = Exchange("")
    events = [
        Event(exchange, "client", Request("POST", "/"), time=0),
        Event(exchange, "server", answer, time=seconds),
    ]
    return CallRecord(events, answer if isinstance(answer, Response) else None)


def after_a_timeout_beside(reply_seconds, timeouts=1):
    """One call runs out of time once another has been answered. After `timeouts` tries it is served."""
    plan = plan_for("http://127.0.0.1:9", timeout=12, concurrency=8)
    caller, (call,) = Caller(plan, endpoints_of(plan)), scenarios("speech-rest")["plain"].calls
    other_has_ended, tries = asyncio.Event(), []

    async def send(_, context):
        if context.source == "other":
            return record_of(Response(200), reply_seconds)
        tries.append(context)
        await other_has_ended.wait()
        return record_of(Response(200), 1) if len(tries) > timeouts else record_of(Ended("timeout"), 14)

    async def other():
        await caller.call(call, CallContext("other"))
        other_has_ended.set()

    async def run():
        record, _ = await asyncio.gather(caller.call(call, CallContext("waiting")), other())
        return record

    caller._send = send
    return asyncio.run(run()).timed_out, caller.pacer.concurrency


def test_a_timeout_beside_late_replies_is_tried_again_with_fewer_connections():
    assert after_a_timeout_beside(11) == (False, 4)


@pytest.mark.parametrize(("timeouts", "expected"), [(2, (False, 2)), (9, (True, 1))])
def test_once_a_queue_is_known_only_a_timeout_of_a_single_connection_stands(timeouts, expected):
    assert after_a_timeout_beside(11, timeouts) == expected


@pytest.mark.parametrize("seconds", [0.1, 5], ids=["prompt", "as slow as its audio"])
def test_a_timeout_beside_timely_replies_stands(seconds):
    assert after_a_timeout_beside(seconds) == (True, 8)
