"""An endpoint that is partly there, throttled, or behind a gateway gets its cause named."""

import datetime
import re
import ssl
from dataclasses import replace

import pytest
import trustme

from speechref.core.credentials import KEY_HEADER
from speechref.core.wire import Close, Ended, Message, Request, Response
from speechref.net.tap import Tap
from speechref.server import serve
from speechref.server.settings import ServerSettings
from speechspec.judge.judge import Judge
from speechspec.reporting import terminal
from speechspec.runner.refusal_hints import RefusalHints
from speechspec.runner.server_suite import ServerSuite
from speechspec.scenarios.rewrites import RewritingTap, on_request
from support.live import KEY, broken, plan_for, run_scenario, scenarios, suite_result
from support.serving import in_a_loop


def gateway(inbound=lambda request: request, answer=lambda request, response: response, name="nginx"):
    def outbound(item, state):
        if isinstance(item, Response):
            item = answer(state.request, item)
        return (item.with_header("Server", name) if isinstance(item, Response) else item,)

    return [lambda: RewritingTap(outbound, on_request(inbound))]


def without_upgrade(request):
    return request.with_header("Upgrade", None)


def without_query(request):
    return replace(request, target=request.path)


def refusing_bodies(over, status):
    return lambda request, usual: Response(status) if len(request.body or b"") > over else usual


def without_words(request, usual):
    return Response(400) if usual.status in (400, 405) else usual


@pytest.mark.parametrize(
    ("taps", "scenario", "cause"),
    [
        (gateway(without_upgrade, name=None), "/plain", "dropped the Upgrade header"),
        (gateway(without_upgrade, without_words), "usp-translation/plain", "may drop the Upgrade header"),
        (gateway(without_query, name=None), "/plain", "may drop the query"),
        (
            gateway(answer=lambda request, usual: Response(502) if request.is_upgrade else usual),
            "/plain",
            "may refuse an upgrade over HTTP/1.0",
        ),
        (gateway(answer=lambda *_: Response(505)), "/plain", "proxy_http_version"),
        (gateway(answer=refusing_bodies(0, 400)), "/plain", "Connection: upgrade with every request"),
        (gateway(answer=lambda *_: Response(503), name="Apache"), "/plain", "no working upstream"),
        (
            gateway(answer=lambda *_: Response(503, body=b"no healthy upstream"), name=None),
            "/plain",
            "has no working upstream",
        ),
        (gateway(answer=refusing_bodies(10**6, 502)), "longest-audio", "may limit the size"),
        (gateway(without_upgrade), "/plain", "dropped the Upgrade header"),
        (gateway(without_query), "/plain", "may drop the query"),
        (gateway(lambda request: request.with_header(KEY_HEADER, None)), "/plain", "may drop that header"),
        (gateway(answer=lambda *_: Response(502)), "/plain", "no working upstream"),
        (gateway(answer=lambda *_: Response(504)), "/plain", "proxy_read_timeout"),
        (
            gateway(answer=lambda request, usual: Response(413) if len(request.body) > 10**6 else usual),
            "longest-audio",
            "client_max_body_size",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_gateway_s_mistake_is_named(taps, scenario, cause):
    result = suite_result(taps, only=(scenario,))
    assert result.verdict != "pass"
    assert cause in terminal.render(result)


@pytest.mark.parametrize("status", [400, 413, 500])
def test_what_the_plain_scenario_also_suffers_is_one_finding(status):
    taps = gateway(answer=lambda request, usual: Response(status) if len(request.body) > 40_000 else usual)
    result = suite_result(taps, protocols=("speech-rest",))
    serious = {each.requirement for each in result.findings if each.severity != "note"}
    assert serious == {"common.service.serves-legal-requests"}
    assert not any("Unlike the plain" in each.message for each in result.findings)


def test_a_dropped_query_does_not_make_an_error_of_another_refusal():
    def answer(request, usual):
        return Response(415) if "Transfer-Encoding" in request.headers else usual

    hints = RefusalHints()
    hints.add("synthesis-rest", 400, "The query is lost.")
    events = run_scenario(scenarios("synthesis-rest")["chunked"], gateway(answer=answer))
    hints.attach(events)
    assert broken(Judge().feed_all(events)) == {"common.service.tolerates-habits"}


def test_a_gateway_that_passed_one_upgrade_on_is_not_blamed_for_an_absent_path():
    taps = gateway(
        answer=lambda request, usual: Response(404) if "/speech/translate" in request.path else usual
    )
    (gap,) = [
        each for each in suite_result(taps, only=("/plain",)).gaps if "translator-speech" in each.reason
    ]
    assert gap.advice == ""


def test_nothing_follows_text_that_is_not_utf_8_until_the_server_has_reacted():
    events = run_scenario(scenarios("usp-recognition")["refuses/config-not-utf-8"])
    assert sum(each.sender == "client" and isinstance(each.item, Message) for each in events) == 1


def test_a_read_timeout_is_named():
    events = run_scenario(scenarios("usp-recognition")["idle-pause"])
    pause = next(index for index in range(1, len(events)) if events[index].time - events[index - 1].time > 3)
    dropped = replace(events[pause], sender="server", item=Ended("dropped"))
    (finding,) = [
        each for each in Judge().feed_all([*events[:pause], dropped]).findings if each.severity == "error"
    ]
    assert "proxy_read_timeout" in finding.message


def test_a_protocol_that_drops_its_connections_is_not_left_out():
    taps = gateway(answer=lambda request, usual: Ended("dropped") if "issueToken" in request.path else usual)
    result = suite_result(taps, only=("/plain",))
    assert result.verdict == "incomplete"
    assert "lacks: [token]" in terminal.render(result)


def test_missing_operations_are_one_finding_with_the_line_to_write():
    taps = gateway(
        answer=lambda request, usual: Response(404) if re.search("dictionary|detect", request.path) else usual
    )
    (finding,) = suite_result(taps, protocols=("translator-text",)).findings
    assert "`lacks: [detect, dictionary]`" in finding.message
    assert (
        suite_result(taps, protocols=("translator-text",), lacks=frozenset({"detect", "dictionary"})).findings
        == []
    )


def test_an_endpoint_may_serve_only_the_resource_prefix():
    taps = gateway(
        answer=lambda request, usual: usual if request.path.startswith("/translator/") else Response(404)
    )
    result = suite_result(taps, protocols=("translator-text",), examples=10)
    assert (result.verdict, result.findings) == ("pass", [])
    assert len(result.conversations) > 100


def test_refusing_what_nothing_vouches_for_is_only_a_warning():
    def like_a_strict_container(request):
        is_refused = "from" not in request.query or b'""' in request.body
        return (
            request.with_parameter("to", "qqq")
            if is_refused and request.path.endswith("/translate")
            else request
        )

    result = suite_result(
        gateway(like_a_strict_container), only=("translator-text/empty-texts", "detected-source")
    )
    assert (result.verdict, broken(result)) == ("pass", {"common.service.tolerates-habits"})


@pytest.mark.parametrize("refusal", [Response(429), Close(4429, "The request is throttled")])
def test_a_free_tier_with_one_connection_at_a_time_can_finish(refusal):
    open_now = set()

    class OneAtATime(Tap):
        is_surplus = False

        def inbound(self, item):
            if isinstance(item, Request):
                self.is_surplus = bool(open_now)
                open_now.update(() if self.is_surplus else [self])
            elif isinstance(item, Close | Ended):
                open_now.discard(self)
            return (item,)

        def outbound(self, item):
            if isinstance(item, Ended):
                open_now.discard(self)
            is_replaced = self.is_surplus and isinstance(
                item, Response if isinstance(refusal, Response) else Message
            )
            return (refusal if is_replaced else item,)

    result = suite_result(
        [OneAtATime], protocols=("usp-recognition",), only=("/profanity", "-turns", "simultaneous")
    )
    assert (result.verdict, result.findings, result.gaps) == ("pass", [], [])


def test_a_generator_that_makes_nothing_is_no_pass(monkeypatch):
    from hypothesis import strategies

    monkeypatch.setattr("speechspec.protocols.token.strategies.legal", lambda _: strategies.nothing())
    monkeypatch.setattr("speechspec.protocols.token.strategies.related", lambda _: strategies.nothing())
    result = suite_result(protocols=("token",), examples=5)
    assert (result.verdict, result.gaps[-1].reason) == (
        "incomplete",
        "no example could be generated for token",
    )


@pytest.mark.parametrize(
    ("certificate", "scheme", "cause"),
    [
        (
            lambda ca: ca.issue_cert("127.0.0.1", not_after=datetime.datetime(2020, 1, 1)),
            "wss",
            "has expired",
        ),
        (lambda ca: ca.issue_cert("speech.example"), "wss", "for another name"),
        (lambda _: trustme.CA().issue_cert("127.0.0.1"), "wss", "--ca-file"),
        (lambda ca: ca.issue_cert("127.0.0.1"), "ws", "Use wss://"),
    ],
)
@in_a_loop
async def test_connection_advice(certificate, scheme, cause, tmp_path):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    certificate(authority).configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    async with serve(ServerSettings(KEY), tls=context) as server:
        suite = ServerSuite(
            plan_for(server.url.replace("https", scheme), ca_file=tmp_path / "ca.pem", only=("/plain",))
        )
        await suite.run()
    assert cause in terminal.render(suite.result())
