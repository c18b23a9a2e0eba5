"""Mistakes that show only in a long silence, in unbroken sound, in telephone audio or with a region."""

import json
from dataclasses import replace

import pytest

from speechref.core import wav
from speechref.engines import transcriber
from speechref.protocols.usp.server import turn
from speechspec.judge.judge import Judge
from speechspec.protocols.usp.rewrites import envelope_body, envelope_json, on_envelopes
from speechspec.scenarios.rewrites import RewritingTap, unchanged
from support.live import run_scenario, scenarios

HABIT = "common.service.tolerates-habits"


def findings_of(name, outbound=unchanged, inbound=unchanged, **options):
    protocol, _, name = name.partition("/")
    events = run_scenario(scenarios(protocol)[name], [lambda: RewritingTap(outbound, inbound)], **options)
    return {each.requirement: each for each in Judge().feed_all(events).findings}


@pytest.mark.parametrize(
    ("name", "timeout", "requirement", "cause"),
    [
        ("speech-without-a-pause", "longest_utterance", HABIT, "gives up after 66 s"),
        ("interactive-long-silence", "initial_silence", "usp.timeout.initial-silence", "would not return"),
    ],
)
def test_a_server_that_waits_without_end(name, timeout, requirement, cause, monkeypatch):
    assert findings_of(f"usp-recognition/{name}") == {}
    endless = replace(transcriber.Timeouts(), **{timeout: 10**7})
    monkeypatch.setattr(turn, "_timeouts", lambda _: endless)
    assert cause in findings_of(f"usp-recognition/{name}")[requirement].message


@pytest.mark.slow
def test_mu_law_that_is_read_as_pcm():
    def as_pcm(body):
        is_mu_law = body.startswith(b"RIFF") and body[20] == wav.MU_LAW
        return body[:20] + bytes([wav.PCM]) + body[21:] if is_mu_law else body

    assert findings_of("usp-recognition/g711") == {}
    found = findings_of("usp-recognition/g711", inbound=envelope_body("audio", as_pcm), timeout=0.3)
    assert "g711" in found[HABIT].message


def test_a_region_that_is_merged_with_its_language():
    def merged(body):
        del body["Translation"]["Translations"][1:]

    assert findings_of("usp-translation/target-with-region") == {}
    found = findings_of("usp-translation/target-with-region", envelope_json("translation.phrase", merged))
    assert "one translation for fr-CA and its language" in found[HABIT].message


def failing_voice(is_failing):
    def edit(envelope, _):
        headers = envelope.headers | {"Path": "translation.synthesis.end"}
        failure = replace(
            envelope, headers=headers, body=b'{"SynthesisStatus":"Error","FailureReason":"No."}'
        )
        return (envelope, failure) if is_failing(json.loads(envelope.body)) else (envelope,)

    return on_envelopes("translation.phrase", edit)


def test_a_voice_that_fails_on_silence_is_an_error():
    name = "usp-translation/long-silence-with-voice"
    assert findings_of(name) == {}
    found = findings_of(
        name, failing_voice(lambda body: body["RecognitionStatus"] == "InitialSilenceTimeout")
    )
    assert "result without text" in found["common.service.serves-legal-requests"].message


def test_a_server_that_lacks_the_voice_is_still_only_warned():
    failing = failing_voice(lambda _: True)

    def outbound(item, state):
        return () if b"translation.synthesis" in getattr(item, "data", b"") else failing(item, state)

    found = findings_of("usp-translation/long-silence-with-voice", outbound)
    assert {each.severity for each in found.values()} == {"warning"}
