"""Every check can fail: each fault is reported under its own requirement, and under no other."""

from copy import deepcopy
from dataclasses import replace
from functools import lru_cache

import pytest

from speechref.core.wire import Close
from speechref.net.tap import Item
from speechref.protocols import PROTOCOLS
from speechspec.judge.judge import Judge
from speechspec.model import catalogue
from speechspec.model.events import Event
from speechspec.scenarios import fault_catalogue
from speechspec.scenarios.planting import plant
from support.captures import conversation
from support.faulty_clients import FAULTY_CLIENTS
from support.live import run_scenario, scenarios

# These show only when a wait runs out, so the wait is kept short.
STALLS = {
    "never-replies",
    "ignores-pings",
    "holds-results",
    "no-turn-end",
    "synthesis-without-turn-end",
    "bare-lf",
    "never-finalises",
    "legacy-never-speaks",
    "legacy-no-idle-limit",
    "no-silence-limit",
    "no-idle-limit",
    "no-duration-limit",
    "no-session-limit",
}
# A probe holds a server to more than an onlooker can, so these are seen in observed traffic.
OBSERVED = {"common.service.no-internal-error", "usp.close.not-mid-turn"}

# An onlooker has no evidence that the client is to blame for these.
KNOWN_TO_OUR_SERVER = {"common.credential.valid", "common.refusal.explained", "common.address.known-path"}


def found(events, fault):
    is_probe = fault.requirement.party == "server" and fault.requirement_id not in OBSERVED
    for event in events:
        if isinstance(event, Event) and not is_probe:
            event.exchange.suite_plays = "server" if fault.requirement_id in KNOWN_TO_OUR_SERVER else None
    result = Judge(fault.profile).feed_all(events).result()
    assert not [gap for gap in result.gaps if "bug" in gap.reason]
    return {(finding.requirement, finding.party) for finding in result.findings}


@lru_cache(maxsize=32)
def sound_run(protocol, name, profile):
    return run_scenario(scenarios(protocol, profile)[name], profile=profile)


@pytest.mark.parametrize("fault", fault_catalogue.catalogue().values(), ids=lambda fault: fault.name)
def test_a_fault_is_reported_under_its_own_requirement_only(fault):
    protocol = fault.protocol or fault.requirement.protocols[0]
    scenario = scenarios(protocol, fault.profile)[fault.scenario]
    before = found(deepcopy(sound_run(protocol, fault.scenario, fault.profile)), fault)
    timeout = 3 if fault.name in STALLS else 20
    if fault.requirement.party == "server":
        events = run_scenario(scenario, [fault.tap], fault.profile, fault.limits, timeout)
    else:
        last = scenario.calls[-1]
        last = (
            replace(last, steps=(*last.steps, Close(1000)))
            if fault.name == "hangs-up-without-closing"
            else last
        )
        call = replace(plant(fault, last), known_fault=None)
        events = run_scenario(
            replace(scenario, calls=(*scenario.calls[:-1], call), relation=None), profile=fault.profile
        )
    assert found(events, fault) - before == {(fault.requirement_id, fault.requirement.party)}


def test_every_requirement_has_a_fault_that_trips_it():
    tripped = {fault.requirement_id for fault in fault_catalogue.catalogue().values()} | set(FAULTY_CLIENTS)
    # No rewrite can take a server down. test_broken_peers.py has one that dies of bad input.
    tripped.add("common.service.survives-bad-input")
    # Nor can one keep a connection open or close it unannounced. test_http_habits.py has such servers.
    tripped |= {"common.http.honours-close", "common.http.keep-alive"}
    # On the wire a body is as long as its Content-Length. test_visible_causes.py has a recorded one.
    tripped.add("common.http.request-length")
    # Only a server without a key refuses an origin. test_origins.py has one.
    tripped.add("common.browser.allowed-origin")
    # Our client cannot be made to write malformed HTTP. test_malformed_http.py writes it by hand.
    tripped.add("common.transport.client-http")
    # A rewrite knows only its own exchange. test_leak_search.py has engines that mix calls up.
    tripped.add("common.speech.kept-apart")
    assert {requirement.id for requirement in catalogue.everything()} == tripped


def test_faults_have_names_of_their_own():
    assert len(fault_catalogue.all_faults()) == len(fault_catalogue.catalogue())


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_no_server_fault_breaks_on_traffic_that_it_was_not_written_for(protocol):
    items = conversation(protocol, "voice" if "voice" in scenarios(protocol) else "plain")
    sent = []
    for fault in fault_catalogue.catalogue().values():
        if fault.requirement.party == "server":
            tap = fault.tap()
            for sender, item in items:
                sent += tap.outbound(item) if sender == "server" else tap.inbound(item)
    assert all(isinstance(each, Item) for each in sent)
