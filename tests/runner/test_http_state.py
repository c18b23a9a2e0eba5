"""Mistakes of HTTP servers that show only after another call, or with options and targets combined."""

import asyncio
import json
from dataclasses import replace

import pytest

from speechref.core.wire import Response
from speechref.protocols.speech_rest.assessment_header import ASSESSMENT_HEADER
from speechspec.runner.server_suite import ServerSuite
from speechspec.scenarios.rewrites import RewritingTap, answer, on_response
from support.live import broken, plan_for, suite_result
from support.serving import in_a_loop


def messages_of(outbound, *only):
    result = suite_result([lambda: RewritingTap(outbound)], only=only)
    return " ".join(each.message for each in result.findings)


def refusing(is_refused):
    return lambda item, state: (
        Response(400) if isinstance(item, Response) and is_refused(state.request) else item,
    )


def caching_by_text():
    cache = {}
    return lambda item, state: (
        cache.setdefault(state.request.body, item) if isinstance(item, Response) else item,
    )


def lengths_of_first_target(body):
    for result in body:
        for entry in result["translations"]:
            entry["sentLen"] = result["translations"][0]["sentLen"]


def in_japanese_only(body):
    body[0]["translations"] = [{"to": "ja", "text": "おはよう。"}]


def escaped_again(body):
    entry = body[0]["translations"][0]
    entry["text"] = entry["text"].replace("&", "&amp;")


def first_line_only(body):
    for entry in body[1]["translations"]:
        entry["text"] = entry["text"].partition("\n")[0]


@pytest.mark.parametrize(
    ("scenario", "outbound", "cause"),
    [
        ("translator-text/same-text-other-profanity", caching_by_text(), "a cache must tell apart"),
        ("translator-text/alignment-and-lengths-for-several", answer(lengths_of_first_target), "adds up to"),
        ("translator-text/translate-with-transliteration", answer(in_japanese_only), "no transliteration"),
        ("translator-text/nested-html", answer(escaped_again), "escaped again"),
        ("translator-text/markup-in-plain-text", answer(first_line_only), "at a line break"),
        (
            "speech-rest/pronunciation",
            refusing(lambda request: {"+", "/"} <= set(request.headers.get(ASSESSMENT_HEADER) or "")),
            "base64 has + and /",
        ),
        (
            "token/plain",
            on_response(lambda reply: replace(reply, body=reply.body[:-3] + b"+/A")),
            "base64url",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_mistake_is_named(scenario, outbound, cause):
    assert suite_result(only=(scenario,)).findings == []
    assert cause in messages_of(outbound, scenario)


def test_a_listed_language_must_be_taken():
    two_letters_only = refusing(lambda request: len(request.query.get("to") or "") == 3)
    result = suite_result([lambda: RewritingTap(two_letters_only)], protocols=("translator-text",))
    assert any("which /languages lists" in each.message for each in result.findings)


def test_a_run_of_the_token_service_alone_says_that_no_token_was_used():
    (gap,) = suite_result(protocols=("token",)).gaps
    assert (gap.matters, gap.reason) == (
        False,
        "left out the use of the tokens, since only their issue is tested",
    )


@pytest.mark.parametrize(
    ("leaks", "expected"), [(False, set()), (True, {"common.service.serves-legal-requests"})]
)
@in_a_loop
async def test_workers_that_a_lost_upload_keeps(leaks, expected):
    lost = []

    async def handle(reader, writer):
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        try:
            await reader.readexactly(int(head.partition(b"content-length:")[2].split()[0]))
        except asyncio.IncompleteReadError:
            lost.append(writer)
        else:
            body = json.dumps([{"translations": [{"to": "de", "text": "Der Zug."}]}]).encode()
            status = b"500 Busy" if leaks and len(lost) >= 4 else b"200 OK"
            writer.write(b"HTTP/1.1 %s\r\nContent-Type: application/json\r\n\r\n%s" % (status, body))
        writer.close()

    async with await asyncio.start_server(handle, "127.0.0.1", 0) as server:
        url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        suite = ServerSuite(plan_for(url, only=("translator-text/survives-lost-connections",)))
        await suite.run()
    assert len(lost) == 10
    assert broken(suite.result(), "error") == expected
