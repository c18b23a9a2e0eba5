"""Finds out whether a finding needs other calls beside it. Shared state has symptoms of every kind."""

from collections.abc import Sequence
from dataclasses import replace

from speechspec.judge.judge import Judge
from speechspec.judge.leaks import KEPT_APART
from speechspec.model.result import Finding
from speechspec.runner.call_record import events_of
from speechspec.runner.scenario_runner import ScenarioRunner
from speechspec.scenarios.scenario import Scenario

_RUNS_ALONE = 2
_MOST_REPEATED = 2
"""Once that many findings have come again, the server has faults of its own, and the rest is not tried."""
_CAUSE = (
    "This did not happen when the same calls ran again with no other connection open. So the server seems "
    "to share state between connections, or else it fails under load or by chance."
)


async def name_shared_state(runner: ScenarioRunner, judge: Judge, scenarios: Sequence[Scenario]) -> None:
    """Adds the cause to the first finding of each requirement. Nothing else may be running."""
    has_overlapped = len(scenarios) > 1 or any(each.manner == "simultaneous" for each in scenarios)
    if runner.caller.pacer.concurrency == 1 or not has_overlapped:
        return
    short = {each.name: each for each in scenarios if each.is_legal and not (each.is_long or each.is_slow)}
    sources = {summary.id: summary.source for summary in judge.conversations}
    firsts: dict[str, Finding] = {}
    for finding in sorted(judge.findings, key=lambda each: each.severity != "error"):
        if (
            finding.severity != "note"
            and finding.requirement != KEPT_APART.id
            and sources[finding.conversation] in short
        ):
            firsts.setdefault(finding.requirement, finding)
    repeated = 0
    for finding in firsts.values():
        if await _passes_alone(runner, short[sources[finding.conversation]], finding.requirement):
            finding.message += f" {_CAUSE}"
        elif (repeated := repeated + 1) == _MOST_REPEATED:
            return


async def _passes_alone(runner: ScenarioRunner, scenario: Scenario, requirement: str) -> bool:
    if scenario.manner == "simultaneous":
        scenario = replace(scenario, manner="apart")
    for _ in range(_RUNS_ALONE):
        judge = Judge(runner.plan.profile, limits=runner.plan.limits)
        outcomes = judge.feed_all(events_of(await runner.run(scenario))).result().requirements
        # A server that has gone down breaks nothing either, so the requirement must have been exercised.
        if not any(each.id == requirement and each.outcome == "passed" for each in outcomes):
            return False
    return True
