"""No output holds a credential, wherever it was put, and masking changes no verdict."""

import json
from dataclasses import replace
from urllib.parse import quote

import pytest

import speechspec
from speechref.core.websocket_frames import accept_key
from speechref.core.wire import Ended, Message, Response
from speechspec.captures import CaptureReader
from speechspec.captures.recording_writer import Recorder
from speechspec.judge.judge import Judge
from speechspec.model.events import Event, Exchange
from speechspec.model.masking import Masker
from speechspec.reporting import json_report
from speechspec.reporting.combining import without_content
from support import formats
from support.captures import conversation, essence, judged

KEY = "5ec7e7a1b2c3d4e5f60718293a4b5c6d"
LONG_KEY = "Ab3" * 17 + "cJQQJ99" + "Zy8x" * 6 + "Qq"
TOKEN = "0paque-t0ken.value"
JWT = "eyJhbGciOiJIUzI1NiJ9.eyJleHAiOjQxMDI0NDQ4MDB9.c2lnbmF0dXJl"


def header(name, form="{}"):
    return lambda request, secret: request.with_header(name, form.format(secret))


def parameter(name, form="{}"):
    return lambda request, secret: request.with_parameter(name, form.format(secret))


def body(form):
    return lambda request, secret: replace(request, body=form.replace("SECRET", secret).encode())


PLACES = [
    *((header("Ocp-Apim-Subscription-Region"), secret) for secret in (KEY, LONG_KEY, "my-0wn-key-123")),
    (parameter("Subscription-Region"), KEY),
    *((header(name, "Bearer {}"), TOKEN) for name in ("Authorisation", "X-Anything")),
    *((header(name), TOKEN) for name in ("Autorization", "Ocp-Apim-Subscription-Kye", "X-Auth")),
    *((parameter("t", form), secret) for form, secret in (("Bearer {}", TOKEN), ("{}", JWT), ("{}", KEY))),
    (header("Referer", "https://a.example/?k={}&x=1"), KEY),
    (header("Referer", "https://a.example/?next=%2F%3Fkey%3D{}"), TOKEN),
    (header("Ocp-Apim-Subscription-Key", '"{}"'), KEY),
    (header("Authorization", "Bearer b'{}'"), JWT),
    (lambda request, secret: request.with_header(secret, "1"), KEY),
    (lambda request, secret: replace(request, target=f"/{secret}{request.target}&{secret}"), KEY),
    (body("Ocp-Apim-Subscription-Key=SECRET"), TOKEN),
    (body("SECRET"), KEY),
    (body('[{"Text":"it is SECRET."}]'), LONG_KEY),
]


def events_of(items):
    exchange = Exchange("a")
    return [Event(exchange, sender, item, 1.0) for sender, item in (*items, ("server", Ended()))]


def recorded(tmp_path, events, key=None):
    mask = Masker()
    mask.add(key)
    recorder = Recorder(tmp_path / "a.jsonl", mask)
    for event in events:
        recorder.add(event)
    recorder.close()
    return tmp_path / "a.jsonl"


@pytest.mark.parametrize(("place", "secret"), PLACES)
def test_a_secret_is_masked_wherever_it_stands(tmp_path, place, secret):
    (_, request), answer = conversation("translator-text", "plain")
    events = events_of([("client", place(request, secret)), answer])
    result, recording = Judge(keep="steps").feed_all(events).result(), recorded(tmp_path, events)
    for text in (json_report.render(result), recording.read_text()):
        assert secret[-12:] not in text
    assert essence(speechspec.validate(recording)) == essence(result)


@pytest.mark.parametrize("key", ["000000", "2600000", "Success", "translation", "detailed", "speech"])
@pytest.mark.parametrize("which", [("usp-translation", "voice"), ("usp-recognition", "detailed")])
def test_a_weak_key_changes_nothing_in_a_recording_but_itself(tmp_path, key, which):
    (_, request), *rest = conversation(*which)
    events = events_of([("client", request.with_header("Ocp-Apim-Subscription-Key", key)), *rest])
    recording = recorded(tmp_path, events, key)
    stored = [event.item for event in CaptureReader().read([recording])]
    assert stored[0].headers.get("Ocp-Apim-Subscription-Key") != key
    assert stored[0].target == request.target
    assert [item for item in stored if isinstance(item, Message)] == [
        item for _, item in rest if isinstance(item, Message)
    ]


def with_handshake(nonce, accept):
    (_, request), (_, response), *rest = conversation()
    request = request.with_header("Sec-WebSocket-Key", nonce)
    response = response.with_header("Sec-WebSocket-Accept", accept)
    return events_of([("client", request), ("server", response), *rest])


@pytest.mark.parametrize(
    "nonce", ["eyJ4BabVeeUFWCU5ajsjNg==", "li8BabVeeUFWCU5/jsjN6g==", "J9OZUyI6o1Ax2PJYKu5RVw=="]
)
def test_a_handshake_that_looks_like_a_token_by_chance_is_recorded_as_it_is(tmp_path, nonce):
    assert "eyJ" in nonce + accept_key(nonce)
    events = with_handshake(nonce, accept_key(nonce))
    recording = recorded(tmp_path, events)
    assert (nonce in recording.read_text(), accept_key(nonce) in recording.read_text()) == (True, True)
    assert essence(speechspec.validate(recording)) == essence(Judge().feed_all(events).result())


@pytest.mark.parametrize(
    ("nonce", "accept", "verdict"),
    [
        ("li8BabVeeUFWCU5/jsjN6g==", "NRA[masked]", "pass"),
        ("li8[masked]", "NRAeyJGwo7dsOYwWGh2ghyQDxXw=", "pass"),
        ("li8BabVeeUFWCU5/jsjN6g==", "NRAeyJGwo7dsOYwWGh2ghyQDxXA=", "fail"),
    ],
)
def test_a_handshake_that_was_stored_masked_is_not_called_wrong(nonce, accept, verdict):
    assert Judge().feed_all(with_handshake(nonce, accept)).result().verdict == verdict


@pytest.mark.parametrize("words", ["{} is wrong", "Bad key {}.", "Bad key {}. Try again."])
def test_a_key_with_the_first_letters_of_a_token_in_it_is_still_a_key(tmp_path, words):
    key = LONG_KEY[:30] + "eyJ" + LONG_KEY[33:]
    (_, request), _ = conversation("translator-text", "plain")
    request = request.with_header("Ocp-Apim-Subscription-Key", key)
    events = events_of([("client", request), ("server", Response(401, body=words.format(key).encode()))])
    result = Judge(keep="steps").feed_all(events).result()
    assert "has a token" not in json_report.render(result)
    for text in (json_report.render(result), recorded(tmp_path, events).read_text()):
        assert (key[:12] in text, key[-12:] in text) == (False, False)


@pytest.mark.parametrize("before", ["", "Bearer", "Bearer%20", "t0"])
def test_a_token_is_masked_whatever_it_is_joined_to(before):
    assert Masker().known(before + JWT) == before + "[masked]"


def test_a_weak_key_is_masked_as_a_word_and_not_in_a_number():
    mask = Masker()
    mask.add("000000")
    assert mask('Bad key 000000. {"Offset":5000000}') == 'Bad key [masked]. {"Offset":5000000}'


@pytest.mark.parametrize(
    "text",
    [
        "The request has no subscription key and no bearer token.",
        "Put the word Bearer before it, as Bearer authentication requires.",
        f'The reply carries X-RequestId "{KEY}".',
        "Connection failed (code=111)",
    ],
)
def test_ordinary_words_and_ids_stay(text):
    assert Masker()(text) == text


def test_ids_in_a_request_stay():
    request = conversation()[0][1].with_header("X-ConnectionId", KEY).with_parameter("cid", KEY[::-1])
    report = json_report.render(Judge(keep="steps").feed_all(events_of([("client", request)])).result())
    assert (KEY in report, KEY[::-1] in report) == (True, True)


@pytest.mark.parametrize(
    "text",
    [
        f"curl 'https://a.example/translate?api-version=3.0&k={KEY}'\ncurl: (7) Failed to connect to {KEY}",
        formats.javascript_lines(
            ("Start", f"privUri: wss://a.example/speech/universal/v2?Ocp-Apim-Subscription-Key={KEY}"),
            ("Error", f"privMessage: Invalid URL: {KEY}"),
        ),
        formats.native_lines(*formats.NATIVE_FAILURES["refused"]).replace("english", f"en&k={KEY}"),
        f"HTTP/1.1 401 No\n\nsubscription-key={KEY} is wrong",
    ],
)
def test_the_text_formats_hold_no_secret_either(tmp_path, text):
    report = json_report.render(judged(tmp_path, text, keep="steps"))
    assert (KEY in report, "[masked]" in report) == (False, True)


def test_no_content_leaves_text_out_of_a_query():
    (_, request), answer = conversation("translator-text", "plain")
    query = f"{quote('private one')}&Text=private%20two&q=private zebra"
    request = replace(request, target=f"{request.target}&{query}")
    request = request.with_header("Referer", "https://a.example/?say=private")
    result = Judge(keep="steps").feed_all(events_of([("client", request), answer])).result()
    report = json_report.render(without_content(result))
    assert ("private" in report, "zebra" in report) == (False, False)
    assert "&to=de&[left-out]&Text=[left-out]" in json.loads(report)["conversations"][0]["request"]
