"""Finds out which protocols and paths an endpoint offers, before anything is judged."""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from speechref.core.wire import media_type
from speechref.protocols import TOKEN_ISSUER, manifest_of
from speechspec.model.events import Gap
from speechspec.runner import diagnosis
from speechspec.runner.call_record import CallRecord
from speechspec.runner.caller import CallContext, Caller
from speechspec.scenarios import fixed
from speechspec.scenarios.hooks import scenarios_of
from speechspec.scenarios.scenario import Call

_ABSENT = (404, 405, 426, 501)
_OTHER_VERSION = "it refuses that api-version"


@dataclass
class Discovery:
    lacks: dict[str, set[str]] = field(default_factory=dict)
    """For each protocol that is offered, the paths that it is not offered on."""
    gaps: list[Gap] = field(default_factory=list)


@dataclass(frozen=True)
class _Unavailable:
    reason: str
    advice: str = ""
    is_obstacle: bool = False
    """The protocol may well be there, but cannot be tested."""


async def discover(caller: Caller, wanted: list[str]) -> Discovery:
    plan, discovery = caller.plan, Discovery()
    # Scenarios of other protocols fetch their tokens from the token service.
    helpers = (
        [TOKEN_ISSUER]
        if plan.credential_for(TOKEN_ISSUER).key
        and TOKEN_ISSUER in caller.endpoints.keys() - {*wanted, *plan.lacks}
        else []
    )
    probing = {each: _probe_protocol(caller, each, is_alone=len(wanted) == 1) for each in (*wanted, *helpers)}
    found = dict(zip(probing, await asyncio.gather(*probing.values()), strict=True))
    await _leave_out_older_versions(caller, found)
    absent: dict[str, _Unavailable] = {}
    for protocol, absences in found.items():
        if _is_unproven(caller, protocol):
            absences = {path: _not_shown(absence) for path, absence in absences.items()}
        found_absences = list(absences.values())
        if all(found_absences):
            absent[protocol] = max(
                filter(None, found_absences),
                key=lambda absence: absence.is_obstacle,
                default=_Unavailable("no path is left"),
            )
            continue
        discovery.lacks[protocol] = {path for path, absence in absences.items() if absence}
        caller.trusted.add(protocol)
        discovery.gaps += [
            Gap(
                "",
                f"left out the {path} of {protocol}: {absence.reason}",
                absence.advice * absence.is_obstacle,
                absence.is_obstacle,
            )
            for path, absence in absences.items()
            if absence and protocol in wanted
        ]
    absent = {protocol: absence for protocol, absence in absent.items() if protocol in wanted}
    obstacle = next((absence for absence in absent.values() if absence.is_obstacle), None)
    if len(absent) == len(wanted) and absent:
        first = obstacle or next(iter(absent.values()))
        what = wanted[0] if len(wanted) == 1 else "any of the protocols"
        reason = first.reason if obstacle else f"the endpoint does not offer {what}: {first.reason}"
        return Discovery(gaps=[Gap("", reason, first.advice or ("" if obstacle else "Check the URL."))])
    for protocol, absence in absent.items():
        is_named = protocol in plan.protocols or protocol in plan.urls
        is_refuted = absence.advice == diagnosis.UPGRADE_ADVICE and caller.has_upgraded and not is_named
        advice = "" if is_refuted else absence.advice
        discovery.gaps.append(
            Gap("", f"left out {protocol}: {absence.reason}", advice, absence.is_obstacle or is_named)
        )
    return discovery


def _is_named(caller: Caller, protocol: str) -> bool:
    plan = caller.plan
    return protocol in plan.protocols or protocol in plan.urls or bool(caller.endpoints[protocol].only_path)


def _is_unproven(caller: Caller, protocol: str) -> bool:
    """A gateway in front of other protocols may answer this one's paths with any error, or not at all."""
    is_suspected = scenarios_of(protocol).needs_proof and not _is_named(caller, protocol)
    return is_suspected and bool(caller.proven) and caller.proven.isdisjoint(manifest_of(protocol).protocols)


def _not_shown(absence: _Unavailable | None) -> _Unavailable:
    if absence and not absence.is_obstacle:
        return absence
    reason = absence.reason if absence else "it does not serve the simplest call"
    return _Unavailable(reason, "If the endpoint should offer it, name it with --protocol.")


async def missing_features(caller: Caller, calls: Mapping[str, Call]) -> dict[str, Gap]:
    """Of the features that these calls need, those that the endpoint does not have."""
    records = await asyncio.gather(*(caller.call(call, CallContext("discovery")) for call in calls.values()))
    missing = {}
    for (name, call), record in zip(calls.items(), records, strict=True):
        status = record.response.status if record.response else 0
        is_refused = record.events and not (200 <= status < 300 or record.has_crashed)
        if status in _ABSENT or (call.unvouched and is_refused):
            reason = f"it answers {status}" if status else "it does not answer"
            missing[name] = Gap("", f"left out the feature {name} of {call.protocol}: {reason}", "", False)
    return missing


async def _leave_out_older_versions(caller: Caller, found: dict[str, dict[str, _Unavailable | None]]) -> None:
    """To refuse a version is no fault in an endpoint that serves the newer one."""
    offered = {protocol for protocol, absences in found.items() if not all(absences.values())}
    for older in {manifest_of(protocol).newer_version_of or "" for protocol in offered} & offered:
        hooks, path = scenarios_of(older), next(path for path, absent in found[older].items() if not absent)
        if call := hooks.probes(caller.plan, older).get(path):
            response = (await caller.call(call, CallContext("discovery"))).response
            if response and hooks.refuses_version(response):
                found[older] = {path: _Unavailable(_OTHER_VERSION)}


async def _probe_protocol(caller: Caller, protocol: str, *, is_alone: bool) -> dict[str, _Unavailable | None]:
    plan, endpoint = caller.plan, caller.endpoints[protocol]
    probes = {
        path: call
        for path, call in scenarios_of(protocol).probes(plan, protocol).items()
        if path not in plan.lacks
    }
    if endpoint.only_path:
        probes = {"path": fixed.probe_at(plan, protocol, endpoint.only_path)}
    is_expected = is_alone or endpoint.only_path or protocol in (*plan.protocols, *plan.urls)
    probe = _probe_newer_version if manifest_of(protocol).newer_version_of and not is_expected else _probe
    results = await asyncio.gather(*(probe(caller, call) for call in probes.values()))
    is_named = plan.protocols == (protocol,) or protocol in plan.urls
    if all(results) and endpoint.prefix and not endpoint.only_path and is_named and probes:
        # The URL may be a full one whose path is the server's own.
        call = next(iter(probes.values()))
        caller.endpoints[protocol] = replace(endpoint, only_path=call.request.path, is_exact=True)
        if not await _probe(caller, call):
            return {"path": None}
    elif results and not all(results) and endpoint.prefix and is_named and not endpoint.only_path:
        call = next(iter(probes.values()))
        if (stray := (await _call_unknown_path(caller, call)).response) and stray.status == 101:
            # A server that takes any path tells nothing by taking ours, so the URL is used as it stands.
            caller.endpoints[protocol] = replace(endpoint, only_path=call.request.path, is_exact=True)
    return dict(zip(probes, results, strict=True))


async def _call_unknown_path(caller: Caller, call: Call) -> CallRecord:
    return await caller.call(diagnosis.at_unknown_path(call), CallContext("discovery"))


async def _probe_newer_version(caller: Caller, call: Call) -> _Unavailable | None:
    """A server of the older version may answer in any way, so only a result shows that it is there."""
    hooks, response = (
        scenarios_of(call.protocol),
        (await caller.call(call, CallContext("discovery"))).response,
    )
    if response and response.status == 200 and not hooks.is_doubtful(response):
        caller.proven.add(call.protocol)
        return None
    if response and hooks.refuses_version(response):
        return _Unavailable(_OTHER_VERSION)
    if response and response.status in _ABSENT:
        return _Unavailable(f"it answers {response.status}")
    return _Unavailable(
        f"it answers {response.status} without a result" if response else "it does not answer",
        f"If the endpoint is meant to offer it, give --protocol {call.protocol}.",
    )


async def _probe(caller: Caller, call: Call) -> _Unavailable | None:
    record = await caller.call(call, CallContext("discovery"))
    response = record.response
    if record.unreachable or record.problem:
        return _Unavailable(
            record.unreachable or (record.problem.reason if record.problem else ""), is_obstacle=True
        )
    if response is None:
        return _Unavailable(*await diagnosis.of_no_answer(caller, call, record), is_obstacle=True)
    status = response.status
    if status in (401, 403):
        return _Unavailable(*await diagnosis.of_refused_credential(caller, call, status), is_obstacle=True)
    if found := await diagnosis.of_gateway(caller, call, response):
        return _Unavailable(*found, is_obstacle=True)
    if status in (429, 503):
        return _Unavailable(
            f"the endpoint is throttled or unavailable ({status})", "Try later, or lower --rate.", True
        )
    if 300 <= status < 400:
        return _Unavailable(
            f"it redirects with {status}", "Give the final URL: credentials never follow a redirect."
        )
    is_page = media_type(response.headers.get("Content-Type")) == "text/html" and status == 200
    if status in _ABSENT or is_page:
        advice = diagnosis.upgrade_advice(call, response, is_named=_is_named(caller, call.protocol))
        return _Unavailable(f"it answers {status}{' with a web page' * is_page}", advice)
    if manifest_of(call.protocol).newer_version_of and scenarios_of(call.protocol).refuses_version(response):
        return _Unavailable(_OTHER_VERSION)
    hooks = scenarios_of(call.protocol)
    # A server of one protocol may upgrade at any path, or say 400 to all others.
    is_doubtful = (
        status >= 400
        or (status == 101) != call.request.is_upgrade
        or (hooks.is_doubtful(response) and not (hooks.needs_proof and _is_named(caller, call.protocol)))
    )
    if (
        is_doubtful
        and call.protocol not in caller.plan.protocols
        and not caller.endpoints[call.protocol].only_path
    ):
        stray = (await _call_unknown_path(caller, call)).response
        if stray and stray.status == status:
            advice = diagnosis.upgrade_advice(call, response, is_named=False) if status != 101 else ""
            return _Unavailable(f"it answers {status} there, as at any other path", advice)
    if status == 400 and (hint := await diagnosis.hint_for_bad_request(caller, call, response)):
        caller.hints.add(call.protocol, status, hint)
    caller.has_upgraded |= status == 101
    if status < 300:
        caller.proven.add(call.protocol)
    return None
