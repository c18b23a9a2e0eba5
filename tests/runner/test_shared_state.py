"""A finding that needs other connections says so, and no other finding does."""

import itertools
from dataclasses import replace

import pytest

from speechref.core.wire import Response
from speechspec.protocols.usp.rewrites import on_envelopes
from speechspec.scenarios.rewrites import RewritingTap
from support.live import broken, suite_result

BODY = "usp.result.phrase-body"
CAUSE = "share state between connections"


def spoilt(phrase):
    return (replace(phrase, body=phrase.body.replace(b'"Duration":', b'"Duration":-')),)


def spoiling_all_but_the_newest_connection():
    requests = []
    phrases = on_envelopes(
        "speech.phrase", lambda each, state: (each,) if state.request is requests[-1] else spoilt(each)
    )

    def outbound(item, state):
        if isinstance(item, Response):
            requests.append(state.request)
        return phrases(item, state)

    return outbound


def result_of(outbound, **options):
    return suite_result([lambda: RewritingTap(outbound)], only=("usp-recognition/simultaneous",), **options)


def first_message(result):
    return next(each.message for each in result.findings if each.requirement == BODY)


def test_a_fault_that_needs_another_connection_is_put_down_to_shared_state():
    result = result_of(spoiling_all_but_the_newest_connection())
    assert result.verdict == "fail"
    assert CAUSE in first_message(result)


def test_one_connection_at_a_time_hides_such_a_fault():
    assert broken(result_of(spoiling_all_but_the_newest_connection(), concurrency=1)) == set()


@pytest.mark.parametrize("later", [spoilt, lambda _: ()], ids=["it repeats", "no phrase comes any more"])
def test_shared_state_is_named_only_if_the_requirement_holds_alone(later):
    numbers = itertools.count()
    outbound = on_envelopes("speech.phrase", lambda each, _: later(each) if next(numbers) else spoilt(each))
    assert CAUSE not in first_message(result_of(outbound))
