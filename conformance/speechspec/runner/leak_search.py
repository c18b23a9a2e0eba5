"""Looks for words that leak between calls: simultaneous ones, those on one connection, and lost ones.

An engine may vary, so a suspicion counts only if it repeats, and each call by itself always gets the same.
"""

from collections.abc import Sequence

from speechspec.judge.leaks import KEPT_APART, leak_in
from speechspec.judge.relations import recognised
from speechspec.judge.results import UnreadableResults
from speechspec.judge.words import Words, words_of_results
from speechspec.model.events import Observation
from speechspec.runner.call_record import CallRecord
from speechspec.runner.caller import CallContext
from speechspec.runner.scenario_runner import ScenarioRunner
from speechspec.scenarios.scenario import Call, Scenario

_RUNS_TOGETHER = 3
_RUNS_BEFORE, _RUNS_AFTER = 2, 3
"""Of each call by itself. They are in a row, which exposes a stub that takes its texts in turn."""


class LeakSearch:
    def __init__(self, runner: ScenarioRunner) -> None:
        self._runner = runner
        self._suspects: list[Scenario] = []

    def watch(self, scenario: Scenario, records: Sequence[CallRecord]) -> None:
        """Compares with the words that the sentences usually get, which costs no call."""
        if not (scenario.loses_connections or (scenario.is_legal and scenario.manner != "apart")):
            return
        calls = _whole_calls(scenario)
        usual = [self._runner.speech.usual_words(call) for call in calls]
        given = [_words_in(record) for record in records[-len(calls) :]]
        if len(given) < len(calls) or None in usual or not any(given):
            return
        known = [each for each in usual if each]
        # The other scenarios run side by side too, so a leak may have spoilt the usual words.
        is_in_doubt = scenario.manner == "simultaneous" and self._runner.speech.has_varied(scenario.protocol)
        if len(known) < len(calls) or is_in_doubt or _first_leak(given, known):
            self._suspects.append(scenario)
        else:
            records[-1].observe(Observation(KEPT_APART.id, None))

    async def confirm(self) -> list[CallRecord]:
        """The calls that settle each suspicion. Other calls would spoil the comparison."""
        suspects, self._suspects = self._suspects, []
        return [record for scenario in suspects for record in await self._settle(scenario)]

    async def _settle(self, scenario: Scenario) -> list[CallRecord]:
        if not (own := await self._by_themselves(scenario, _RUNS_BEFORE, times_played=1)):
            return []
        for run in range(1, _RUNS_TOGETHER + 1):
            records = await self._runner.run_once(scenario)
            given = [_words_in(record) for record in records[-len(own) :]]
            if len(records) < len(scenario.calls) or not any(given):
                break
            index, problem = _first_leak(given, own) or (0, None)
            if problem and run < _RUNS_TOGETHER:
                continue
            if problem and await self._by_themselves(scenario, _RUNS_AFTER, times_played=run) != own:
                break
            records[index - len(own)].observe(Observation(KEPT_APART.id, problem))
            return records
        return []

    async def _by_themselves(self, scenario: Scenario, runs: int, *, times_played: int) -> list[Words] | None:
        """None unless each call gets words, and the same ones every time."""
        calls, found = _whole_calls(scenario), []
        # Each lost connection may have left something behind in a pool.
        for _ in range(times_played * (len(scenario.calls) - len(calls))):
            await self._words_for(calls[-1])
        for call in calls:
            words, *again = [await self._words_for(call) for _ in range(runs)]
            if not words or set(again) != {words}:
                return None
            found.append(words)
        return found

    async def _words_for(self, call: Call) -> Words:
        return _words_in(await self._runner.caller.call(call, CallContext("a control")))


def _whole_calls(scenario: Scenario) -> Sequence[Call]:
    return scenario.calls[-1:] if scenario.loses_connections else scenario.calls


def _words_in(record: CallRecord) -> Words:
    try:
        return words_of_results(recognised(record.events))
    except UnreadableResults:
        return ()


def _first_leak(given: Sequence[Words], own: Sequence[Words]) -> tuple[int, str] | None:
    problems = (leak_in(words, expected, own) for words, expected in zip(given, own, strict=True))
    return next(((index, problem) for index, problem in enumerate(problems) if problem), None)
