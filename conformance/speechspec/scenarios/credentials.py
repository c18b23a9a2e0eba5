"""Each way to give a credential, tried on a protocol's plainest conversation."""

from collections.abc import Iterator
from dataclasses import replace

from speechref.core.credentials import TOKEN_SECONDS
from speechref.protocols import TOKEN_ISSUER
from speechspec.model.events import Observation
from speechspec.scenarios.hooks import scenarios_of
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import CREDENTIAL, Call, Scenario, scenario


def with_credential(
    call: Call, headers: dict[str, str] | None = None, query: dict[str, str] | None = None
) -> Call:
    request = replace(call.request, headers=call.request.headers.without(*CREDENTIAL))
    for name, value in (headers or {}).items():
        request = request.with_header(name, value)
    for name, value in (query or {}).items():
        request = request.with_parameter(name, value)
    return call.with_request(request)


def key_in_query(call: Call, plan: Plan) -> Call | None:
    query = scenarios_of(call.protocol).key_query(plan.profile)
    return with_credential(call, query=dict(query)) if query else None


def credential_scenarios(plan: Plan, base: Scenario) -> Iterator[Scenario]:
    call = base.calls[0]
    if in_query := key_in_query(call, plan):
        yield scenario("key-in-query", in_query)
    if call.protocol == TOKEN_ISSUER:
        return
    (token_call,) = scenarios_of(TOKEN_ISSUER).probes(plan, TOKEN_ISSUER).values()
    bearer = with_credential(call, {"Authorization": "Bearer {token}"})
    just_issued = (
        "It has a token that was just issued, in the Authorization header, which a gateway must pass on. "
        "Other calls fetch newer tokens meanwhile, which must not revoke it."
    )
    yield scenario("issued-token", token_call, replace(bearer, peculiarity=just_issued), needs="key")
    # Each instance of an application fetches its own token, and uses it for many calls.
    older = replace(
        with_credential(call, {"Authorization": "Bearer {first-token}"}),
        steps=(),
        peculiarity="Its token has not expired, but a newer one was issued for the same key.",
    )
    again = replace(older, peculiarity="Its token has not expired, but an earlier call has used it.")
    yield scenario("older-token-twice", token_call, replace(token_call, delay=1.1), older, again, needs="key")
    if query := scenarios_of(call.protocol).token_query(plan.profile):
        yield scenario("token-in-query", token_call, with_credential(call, query=dict(query)), needs="key")
    forged = with_credential(call, {"Authorization": "Bearer {forged-token}"})
    forged = replace(
        forged,
        known_fault=Observation("common.credential.valid", "The client altered its token's signature."),
    )
    yield replace(
        scenario("refuses/altered-token", token_call, forged, needs="key credentials"), is_legal=False
    )
    late = replace(bearer, delay=TOKEN_SECONDS + 90)
    yield replace(
        scenario("refuses/expired-token", token_call, late, needs="key credentials"), is_legal=False
    )
