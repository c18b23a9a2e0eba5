"""The fixed scenarios. Each protocol's scenarios module has its good conversations.

The bad ones are not written out: each client fault that a server must refuse is planted in a good one.
"""

from collections.abc import Iterator
from dataclasses import replace

from speechref.core.wire import Ended
from speechspec.judge.relations import SURVIVAL
from speechspec.scenarios import fault_catalogue
from speechspec.scenarios.credentials import credential_scenarios
from speechspec.scenarios.differences import with_differences
from speechspec.scenarios.doors import door_scenarios
from speechspec.scenarios.hooks import scenarios_of
from speechspec.scenarios.http_habits import habit_scenarios
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.planting import planted, planted_in_request, refusable_faults, tolerable_faults
from speechspec.scenarios.scenario import Call, Scenario, scenario

_LOST_CONNECTIONS = 10
_MESSAGES_BEFORE_LOSS = 8


def probe_at(plan: Plan, protocol: str, path: str) -> Call:
    calls = (
        *scenarios_of(protocol).probes(plan, protocol).values(),
        *(call for each in scenarios_of(protocol).good(plan, protocol, path) for call in each.calls),
    )
    return replace(next((call for call in calls if call.request.path == path), calls[0]), steps=())


def scenarios(plan: Plan, protocol: str, path: str | None = None) -> Iterator[Scenario]:
    legal = list(scenarios_of(protocol).good(plan, protocol, path))
    by_name = {each.name.partition("/")[2]: each for each in legal}
    plain = by_name["plain"].calls[0]
    for each in (*legal, *credential_scenarios(plan, by_name["plain"]), *habit_scenarios(plain)):
        yield with_differences(each, plain) if each.is_legal else each
    yield from door_scenarios(plan, protocol, path)
    for fault in tolerable_faults(fault_catalogue.for_protocol(protocol), plan.profile):
        if (host := by_name.get(fault.scenario)) and (bad := planted_in_request(fault, host, plan)):
            yield bad
    last = None
    for fault in refusable_faults(fault_catalogue.for_protocol(protocol), plan.profile):
        if (host := by_name.get(fault.scenario)) and (bad := planted(fault, host, plan)):
            yield (last := bad)
    if last:
        yield then_served(replace(last, name=f"{protocol}/survives-bad-input"), plain)
    if plain.request.is_upgrade or plain.request.body:
        yield _after_lost_connections(plain)


def _after_lost_connections(plain: Call) -> Scenario:
    """A server that frees an engine only on a clean close soon has none left."""
    if plain.request.is_upgrade:
        lost, when = (
            replace(plain, steps=(*plain.messages[:_MESSAGES_BEFORE_LOSS], Ended("dropped"))),
            "speech",
        )
    else:
        lost, when = replace(plain, abandons_upload=True), "upload"
    last = replace(
        plain,
        peculiarity=f"Just before, {_LOST_CONNECTIONS} clients had lost their connections in mid-{when}.",
    )
    return replace(scenario("survives-lost-connections", *[lost] * _LOST_CONNECTIONS, last), is_legal=False)


def then_served(bad: Scenario, good_call: Call) -> Scenario:
    """Follows bad input with the next client, who must still be let in."""
    return replace(bad, calls=(bad.calls[-1], replace(good_call, steps=())), relation=SURVIVAL.requirement.id)
