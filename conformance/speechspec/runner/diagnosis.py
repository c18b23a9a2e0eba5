"""Why an endpoint did not serve the simplest call: a gateway's usual mistakes, and a wrong scheme."""

import re
from dataclasses import replace

from speechref.core.credentials import KEY_HEADER
from speechref.core.wire import Response
from speechref.net.connector import UPGRADE_HEADERS, is_secure
from speechspec.judge.answers import Answer, gateway_cause, words_of
from speechspec.runner.call_record import CallRecord
from speechspec.runner.caller import CallContext, Caller
from speechspec.scenarios.credentials import key_in_query
from speechspec.scenarios.scenario import Call

Cause = tuple[str, str]
"""What is wrong, and what to do."""

_GATEWAYS = re.compile(
    r"nginx|openresty|envoy|apache|haproxy|caddy|traefik|kong|cloudflare|gateway|awselb|iis", re.IGNORECASE
)
_FORWARD_UPGRADE = "In nginx, set proxy_http_version 1.1, and pass on the Upgrade and Connection headers."
UPGRADE_ADVICE = f"If the server does offer it, a gateway may drop the Upgrade header. {_FORWARD_UPGRADE}"
_UPGRADE_OVER_HTTP_1_0 = " If it runs, it may refuse an upgrade over HTTP/1.0: set proxy_http_version 1.1."
_ALWAYS_UPGRADE = (
    "A gateway may send Connection: upgrade with every request, which older ASP.NET Core servers refuse. "
    "In nginx, set that header only when $http_upgrade is not empty."
)
_UNKNOWN_PATH = "/speechspec-no-such-path"


def _lacks_advice(call: Call) -> str:
    return (
        f"If the endpoint does not offer it, write `lacks: [{call.protocol}]` in the configuration, or "
        "name the others with --protocol."
    )


def _plain_on_tls_port(caller: Caller, call: Call) -> Cause:
    scheme = caller.endpoints[call.protocol].url.scheme
    return f"the port speaks TLS, but the URL starts with {scheme}://", f"Use {scheme}s:// instead."


async def of_no_answer(caller: Caller, call: Call, record: CallRecord) -> Cause:
    url = caller.endpoints[call.protocol].url
    if not is_secure(url) and await caller.connector.speaks_tls(url):
        return _plain_on_tls_port(caller, call)
    return (
        f"the endpoint hangs or drops the connection: {record.no_answer or 'no answer came'}",
        _lacks_advice(call),
    )


async def of_refused_credential(caller: Caller, call: Call, status: int) -> Cause:
    credential = caller.plan.credential_for(call.protocol)
    if credential.key and (in_query := key_in_query(call, caller.plan)):
        response = (await caller.call(in_query, CallContext("discovery"))).response
        if response and response.status < 300:
            reason = (
                f"the endpoint takes our key in the query, but refuses it with {status} in the "
                f"{KEY_HEADER} header"
            )
            return reason, "A gateway may drop that header. Let it pass the header on."
    what = "refused our credentials" if credential else "wants a credential: it refused us"
    advice = "Give a valid one with --key, SPEECHSPEC_KEY or SPEECHSPEC_TOKEN, and --region if it has one."
    return f"the endpoint {what} with {status}", advice


def _is_from_gateway(response: Response) -> bool:
    return "Via" in response.headers or bool(_GATEWAYS.search(response.headers.get("Server") or ""))


def _is_from_nginx(response: Response) -> bool:
    return bool(re.search("nginx|openresty", response.headers.get("Server") or "", re.IGNORECASE))


async def of_gateway(caller: Caller, call: Call, response: Response) -> Cause | None:
    status, words = response.status, words_of(response.body or b"").lower()
    if status == 400 and "https port" in words:
        return _plain_on_tls_port(caller, call)
    if status > 501 and (cause := gateway_cause(Answer(status, words))):
        may_be_too_old = status == 502 and call.request.is_upgrade and _is_from_nginx(response)
        return f"the endpoint answers {status}", cause + _UPGRADE_OVER_HTTP_1_0 * may_be_too_old
    if status == 503 and _is_from_gateway(response):
        advice = "Try later, or lower --rate. If it lasts, a gateway may have no working upstream server."
        return "the endpoint is throttled or unavailable (503)", advice
    if (
        call.request.is_upgrade
        and 400 <= status < 500
        and await _lost_its_upgrade(caller, call, response, words)
    ):
        reason = (
            f"the endpoint answers the WebSocket upgrade with {status}, as if a gateway had dropped the "
            "Upgrade header"
        )
        return reason, f"{_FORWARD_UPGRADE} {_lacks_advice(call)}"
    if status == 400 and not words and await _refuses_any_body(caller, call, response):
        return "the endpoint answers 400 to any request that has a body, at any path", _ALWAYS_UPGRADE
    return None


async def _lost_its_upgrade(caller: Caller, call: Call, response: Response, words: str) -> bool:
    """The path exists, and an upgrade gets the same answer there as a plain GET does."""
    asks_for_upgrade = response.status == 426 or (
        response.status != 404 and bool(re.search("upgrade|websocket", words))
    )
    # Many gateways do not name themselves, so a server that asks for what we sent is evidence enough.
    is_suspect = asks_for_upgrade or (response.status == 405 and _is_from_gateway(response))
    return is_suspect and await _answers_alike(caller, _without_upgrade(call), response)


async def _refuses_any_body(caller: Caller, call: Call, response: Response) -> bool:
    if not call.request.body:
        return False
    stray = at_unknown_path(call)
    return await _answers_alike(caller, stray, response) and not await _answers_alike(
        caller, stray.with_request(replace(stray.request, body=b"")), response
    )


def upgrade_advice(call: Call, response: Response, *, is_named: bool) -> str:
    """For a WebSocket path that seems to be absent."""
    if call.request.is_upgrade and (is_named or response.status == 405 or _is_from_gateway(response)):
        return UPGRADE_ADVICE
    return ""


async def hint_for_bad_request(caller: Caller, call: Call, response: Response) -> str:
    """Names the parts of the request whose loss would give this same 400."""
    request, hints = call.request, []
    if request.query.pairs and await _answers_alike(
        caller, call.with_request(replace(request, target=request.path)), response
    ):
        hints.append(
            "It answers in the same way when the whole query is left out, so a gateway, if there is one, "
            "may drop the query. In nginx, proxy_pass with $uri also needs $is_args$args."
        )
    if request.is_upgrade and await _answers_alike(caller, _without_upgrade(call), response):
        hints.append(
            "It answers a plain GET in the same way, so a gateway, if there is one, may drop the Upgrade "
            f"header. {_FORWARD_UPGRADE}"
        )
    return " ".join(hints)


def at_unknown_path(call: Call) -> Call:
    target = _UNKNOWN_PATH + call.request.target[len(call.request.path) :]
    return call.with_request(replace(call.request, target=target))


def _without_upgrade(call: Call) -> Call:
    return call.with_request(replace(call.request, headers=call.request.headers.without(*UPGRADE_HEADERS)))


async def _answers_alike(caller: Caller, call: Call, response: Response) -> bool:
    other = (await caller.call(call, CallContext("discovery"))).response
    return other is not None and (other.status, other.body) == (response.status, response.body)
