"""Runs a scenario against a server. What only several calls can show must repeat before it is reported."""

import contextlib
import itertools
import re
import uuid
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from speechref.core.wire import Message, Pause
from speechref.net.connector import KeptConnection
from speechref.protocols import TOKEN_ISSUER
from speechspec.judge import relations
from speechspec.runner.call_record import CallRecord, Observed
from speechspec.runner.caller import CallContext, Caller
from speechspec.runner.endpoint import Endpoint
from speechspec.runner.speech_ledger import SpeechLedger
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Call, Scenario, ScenarioStep

_RUNS, _RUNS_IF_ERRATIC = 3, 8
"""An engine may miss speech by chance. Once it has been seen to, a problem must repeat more often."""
_CONFIRMED_ENOUGH = 2
_PACED_BYTES, _PACED_SECONDS = 160_000, 2.5
"""Twice real time, as the SDKs send a file."""


class ScenarioRunner:
    def __init__(self, plan: Plan, endpoints: Mapping[str, Endpoint]) -> None:
        self.plan = plan
        self.caller = Caller(plan, endpoints)
        self.speech = SpeechLedger(self.caller)
        self._is_erratic = False
        self._confirmed: Counter[tuple[str, str]] = Counter()

    async def run(self, scenario: Scenario, first: list[CallRecord] | None = None) -> list[CallRecord]:
        """Returns the calls of every run of it, with what was observed in the last.

        `first` is a run that has been made already.
        """
        earlier: list[CallRecord] = []
        suspected: set[object] | None = None
        for run in itertools.count(1):
            records = first if first and run == 1 else await self.run_once(scenario)
            observed = await self._observations(scenario, records)
            problems = {key: each for each in observed if each.observation.problem for key in each.keys}
            if suspected and not suspected & set(problems):
                self._is_erratic, observed = True, [each for each in observed if not each.observation.problem]
                break
            suspected = (suspected or set(problems)) & set(problems)
            kinds = {(scenario.protocol, problems[key].observation.requirement) for key in suspected}
            # What has been confirmed in other scenarios need not be confirmed in each of the rest.
            is_known = all(self._confirmed[kind] >= _CONFIRMED_ENOUGH for kind in kinds)
            if is_known or not scenario.is_legal or run >= (_RUNS_IF_ERRATIC if self._is_erratic else _RUNS):
                self._confirmed.update(kinds)
                observed = [
                    each for each in observed if not each.observation.problem or suspected & set(each.keys)
                ]
                break
            earlier += records
        for each in observed:
            each.record.observe(each.observation)
        return earlier + records

    async def _observations(self, scenario: Scenario, records: list[CallRecord]) -> list[Observed]:
        related = _related(scenario, records)
        # A scenario about a time limit expects the server to stop listening.
        if (
            any(each.observation.problem for each in related)
            or not scenario.is_legal
            or "slow" in scenario.features
        ):
            return related
        accounts = [
            await self.speech.account(index, call, record, is_by_itself=scenario.manner == "apart")
            for index, (call, record) in enumerate(zip(scenario.calls, records, strict=False))
            if not call.abandons_audio
        ]
        return [*related, *itertools.chain.from_iterable(accounts)]

    async def run_once(self, scenario: Scenario) -> list[CallRecord]:
        context, records = CallContext(scenario.name, scenario.protocol, {"id": uuid.uuid4().hex}), []
        if scenario.manner == "simultaneous":
            return await self.caller.call_together(scenario.calls, context)
        with contextlib.closing(KeptConnection()) as kept:
            context.kept = kept if scenario.manner == "one-connection" else None
            for call in scenario.calls:
                if call.delay:
                    await self.plan.clock.pass_time(call.delay)
                record = await self.caller.call(call, context)
                if scenario.is_long and _may_have_been_rushed(call, record):
                    record = await self.caller.call(_paced(call), context)
                records.append(record)
                if not _carry_over(call, record, context.values):
                    break
        return records


def _may_have_been_rushed(call: Call, record: CallRecord) -> bool:
    """No source says how much faster than real time a server must take a long stream."""
    close = record.server_close
    was_cut_off = record.was_dropped or bool(close and close.code != 1000)
    return was_cut_off and sum(len(message.data) for message in call.messages) > 10 * _PACED_BYTES


def _paced(call: Call) -> Call:
    steps: list[ScenarioStep] = []
    unpaused = 0
    for step in call.steps:
        steps.append(step)
        unpaused += len(step.data) if isinstance(step, Message) else 0
        if unpaused >= _PACED_BYTES:
            steps.append(Pause(_PACED_SECONDS))
            unpaused = 0
    return replace(call, steps=tuple(steps))


def _carry_over(call: Call, record: CallRecord, values: dict[str, str]) -> bool:
    """Keeps what a later call needs, and says whether there is a point in going on."""
    response = record.response
    if record.unreachable or record.problem:
        return False
    if response and (etag := response.headers.get("ETag")):
        values["etag"] = etag
    if call.protocol == TOKEN_ISSUER and response and response.status == 200:
        values["token"] = (response.body or b"").decode("latin-1")
        values.setdefault("first-token", values["token"])
        return bool(re.fullmatch(r"[\w.=+/-]{1,8000}", values["token"], re.ASCII))
    return True


def _related(scenario: Scenario, records: list[CallRecord]) -> list[Observed]:
    if not scenario.relation or len(records) < len(scenario.calls) or records[-1].problem:
        return []
    witness = next((record for record in reversed(records) if record.events), None)
    observation = relations.check(scenario.relation, [record.events for record in records])
    return [Observed(witness, observation, (scenario.relation,))] if witness and observation else []
