"""Turns a good scenario into one with exactly one rule broken."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import cast

from speechref.core.spec_files import Profile
from speechref.core.wire import Ended, Garbled, Message, Request, Response
from speechspec.judge.judge import Judge
from speechspec.model.events import Event, Exchange, Observation
from speechspec.scenarios.fault import Fault
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Call, Rendezvous, Scenario, ScenarioStep, WaitFor, WaitForResults


def refusable_faults(faults: Iterable[Fault], profile: Profile) -> Iterator[Fault]:
    """The client faults that a server is bound to refuse."""
    for fault in faults:
        requirement = fault.requirement
        if (
            requirement.refusal
            and requirement.refusal.by
            and requirement.severity[profile] != "note"
            and fault.is_sent_to_servers
        ):
            yield fault


def tolerable_faults(faults: Iterable[Fault], profile: Profile) -> Iterator[Fault]:
    """The client faults that a server may refuse or let pass, as long as it does not fail."""
    for fault in faults:
        requirement = fault.requirement
        is_refusable = requirement.refusal and not requirement.refusal.by
        if is_refusable and requirement.severity[profile] != "note" and fault.is_sent_to_servers:
            yield fault


def planted_in_request(fault: Fault, good: Scenario, plan: Plan) -> Scenario | None:
    """With nothing after an upgrade, since no source says how a server goes on that lets the fault pass."""
    request_only = replace(good, calls=(*good.calls[:-1], replace(good.calls[-1], steps=())))
    bad = planted(fault, request_only, plan)
    return bad and replace(bad, name=f"{good.protocol}/withstands/{fault.name}")


def plant(fault: Fault, call: Call) -> Call:
    tap = fault.tap()
    (request,) = tap.outbound(call.request)
    steps = [
        out
        for step in call.steps
        for out in (
            (step,) if isinstance(step, WaitFor | WaitForResults | Rendezvous) else tap.outbound(step)
        )
    ]
    known_fault = (
        Observation(fault.requirement_id, f"The client {fault.about}.")
        if fault.is_invisible_on_wire
        else None
    )
    return replace(
        call,
        request=cast(Request, request),
        steps=tuple(cast(list[ScenarioStep], steps)),
        known_fault=known_fault,
    )


def planted(fault: Fault, good: Scenario, plan: Plan) -> Scenario | None:
    """None if the fault does not bite there, or breaks more than its own rule."""
    call = good.calls[-1]
    bad = plant(fault, call)
    if (bad.request, bad.steps) == (call.request, call.steps):
        return None
    added = broken_by(bad, plan) - broken_by(call, plan)
    if not fault.needs_reply and added != (set() if fault.is_invisible_on_wire else {fault.requirement_id}):
        return None
    name = f"{good.protocol}/refuses/{fault.name}"
    features = good.features | set(fault.features.split())
    return Scenario(name, (*good.calls[:-1], awaiting_refusal(bad, plan)), None, features, is_legal=False)


def awaiting_refusal(bad: Call, plan: Plan) -> Call:
    """If the last message is the bad one, the client's own close must not overtake the server's."""
    ends_with_a_message = bad.steps and isinstance(bad.steps[-1], Message)
    if ends_with_a_message and broken_by(bad, plan) - broken_by(replace(bad, steps=bad.steps[:-1]), plan):
        return replace(bad, steps=(*bad.steps, WaitFor(None, optional=True)))
    return bad


def broken_by(call: Call, plan: Plan) -> set[str]:
    """The rules, notes aside, that the judge finds broken in what the call sends."""
    exchange = Exchange("", protocol=call.protocol)
    sent = [step for step in call.steps if isinstance(step, Message | Garbled)]
    events = [Event(exchange, "client", call.request)]
    events += [Event(exchange, "server", Response(101))] if call.request.is_upgrade else []
    events += [Event(exchange, "client", item) for item in (*sent, Ended("cut"))]
    findings = Judge(plan.profile, limits=plan.limits, keep="first-findings").feed_all(events).findings
    return {
        finding.requirement
        for finding in findings
        if finding.party == "client" and finding.severity != "note"
    }
