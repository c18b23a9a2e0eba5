"""Checks that every protocol shares: TLS, the upgrade and the frames."""

from speechref.core.hosts import is_loopback
from speechref.core.websocket_frames import accept_key
from speechref.core.wire import Fields, Garbled, Party, Request, Response
from speechspec.judge.addresses import is_web_page
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.quoting import quoted
from speechspec.model.secrets import MASK

TLS = bind_requirement("common.transport.tls")
UPGRADE = bind_requirement("common.transport.upgrade")
CLIENT_HTTP = bind_requirement("common.transport.client-http")
FRAMES = {
    "client": bind_requirement("common.transport.client-frames"),
    "server": bind_requirement("common.transport.server-frames"),
}


def check_tls(c: Conversation, request: Request) -> None:
    # A client of our own server has to take the address that it is given.
    exempts_loopback = not c.documented or c.exchange.suite_plays == "server"
    is_exempt = exempts_loopback and is_loopback(request.host or "localhost")
    if request.secure or (request.secure is False and not is_exempt):
        c.expect(TLS, request.secure, f"The request to {quoted(request.host)} is not encrypted.")


def check_upgrade(c: Conversation, response: Response) -> None:
    if response.status >= 300:
        return
    key, accept = c.request.headers.get("Sec-WebSocket-Key"), response.headers.get("Sec-WebSocket-Accept")
    chosen = response.headers.get("Sec-WebSocket-Protocol")
    problem = None
    if response.status != 101:
        page = " and a web page" * is_web_page(response)
        problem = f"The upgrade is answered with {response.status}{page}, where 101 or a refusal is expected."
    elif key and accept != accept_key(key) and c.kept("frames") and MASK not in f"{key}{accept}":
        problem = "Sec-WebSocket-Accept is missing, or does not match the client's key."
    elif key and c.kept("frames") and (lacking := _lacking_upgrade_header(response)):
        problem = f"The 101 response has no {lacking}, which RFC 6455 requires."
    elif unoffered := _extension_names(response.headers) - _extension_names(c.request.headers):
        if c.kept("frames"):
            problem = (
                f"The server chose the extension {quoted(min(unoffered))}, which the client did not offer."
            )
    elif chosen and chosen not in c.request.headers.listed("Sec-WebSocket-Protocol"):
        problem = f"The server chose the subprotocol {quoted(chosen)}, which the client did not offer."
    c.report(UPGRADE, problem)


def _lacking_upgrade_header(response: Response) -> str | None:
    if (response.headers.get("Upgrade") or "").strip().lower() != "websocket":
        return "Upgrade: websocket"
    return (
        None if "upgrade" in map(str.lower, response.headers.listed("Connection")) else "Connection: Upgrade"
    )


def _extension_names(headers: Fields) -> set[str]:
    return {each.partition(";")[0].strip().lower() for each in headers.listed("Sec-WebSocket-Extensions")}


def check_garbled(c: Conversation, sender: Party, garbled: Garbled) -> None:
    if garbled.over_limit:
        c.over_limit = f"the rest was not judged: {garbled.reason}"
    else:
        requirement = CLIENT_HTTP if sender == "client" and c.response is None else FRAMES[sender]
        c.fail(requirement, f"{garbled.reason[:1].upper()}{garbled.reason[1:]}.")


def credit_frames(c: Conversation) -> None:
    if c.messages["client"]:
        c.passed.add(FRAMES["client"])
    if c.response:
        c.passed.add(FRAMES["server"])
        # Only our own server has read the request as it was on the wire, and to the letter.
        if c.exchange.suite_plays == "server":
            c.passed.add(CLIENT_HTTP)
