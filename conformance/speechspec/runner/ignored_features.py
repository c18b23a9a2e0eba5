"""Finds out which optional features an endpoint has, by trying their scenarios before anything is judged."""

import asyncio
import contextlib
from collections.abc import Sequence

from speechspec.judge.judge import Judge
from speechspec.judge.refusals import TOLERATES_HABITS
from speechspec.judge.results import UnreadableResults, final_results
from speechspec.runner.call_record import CallRecord
from speechspec.runner.caller import CallContext, Caller
from speechspec.scenarios.hooks import scenarios_of
from speechspec.scenarios.scenario import Scenario

_STALLED = "no answer"


async def ignored_features(caller: Caller, protocol: str, scenarios: Sequence[Scenario]) -> dict[str, str]:
    """Those that the scenarios need and none of them shows, each with what the server did."""

    async def absence(feature: str, requirement: str | None) -> str | None:
        reason = None
        for scenario in (each for each in scenarios if feature in each.features):
            reason = await _absence_in(caller, scenario, requirement)
            if reason in (None, _STALLED):
                break
        return reason

    features = scenarios_of(protocol).ignorable_features
    reasons = await asyncio.gather(*(absence(*each) for each in features.items()))
    return {feature: reason for feature, reason in zip(features, reasons, strict=True) if reason}


async def _absence_in(caller: Caller, scenario: Scenario, requirement: str | None) -> str | None:
    is_heard = False
    # Together, since nothing else runs yet and each call may take real time.
    records = await asyncio.gather(*(caller.call(call, CallContext("discovery")) for call in scenario.calls))
    for record in records:
        if record.timed_out or record.unreachable:
            return _STALLED
        judge = Judge(caller.plan.profile, limits=caller.plan.limits)
        broken = {finding.requirement for finding in judge.feed_all(record.events).findings}
        if record.has_crashed or _has_error_result(record, judge):
            # The scenario runs, and shows it.
            return None
        if TOLERATES_HABITS.id in broken:
            return "refused"
        if requirement in broken:
            return "ignored"
        is_heard |= _has_answered(record)
    return None if is_heard else "nothing recognised"


def _has_error_result(record: CallRecord, judge: Judge) -> bool:
    is_success = record.response is not None and record.response.status == 200
    return is_success and any(each.ending == "failed" for each in judge.conversations)


def _has_answered(record: CallRecord) -> bool:
    if not record.response or record.response.status >= 300:
        return False
    with contextlib.suppress(UnreadableResults):
        return any(result.text for result in final_results(record.events))
    # A faulty answer is for the scenario to report.
    return True
