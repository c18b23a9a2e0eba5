from dataclasses import replace

from speechref.core.wire import Message
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.planting import awaiting_refusal
from speechspec.scenarios.scenario import WaitFor
from support.live import scenarios


def test_a_call_waits_for_the_refusal_only_if_its_last_message_is_the_bad_one():
    (plain,) = scenarios("usp-recognition")["plain"].calls
    bad = Message(False, b"Content-Type: application/json\r\n\r\n{}")
    early, last = replace(plain, steps=(bad, *plain.messages)), replace(plain, steps=(*plain.messages, bad))
    assert awaiting_refusal(early, Plan()) == early
    assert awaiting_refusal(last, Plan()).steps == (*last.steps, WaitFor(None, optional=True))
