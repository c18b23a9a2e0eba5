"""Faults of a USP translation server."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from speechref.core import wav
from speechref.core.json_text import parse_json
from speechref.protocols.usp import envelopes
from speechref.protocols.usp.manifest import USP_TRANSLATION
from speechspec.protocols.usp.rewrites import (
    envelope_body,
    envelope_bytes,
    envelope_header,
    envelope_json,
    on_envelopes,
    without,
)
from speechspec.scenarios.fault import Fault
from speechspec.scenarios.rewrites import (
    RewriteState,
    drop,
    edited_json,
    headerless,
    parameter,
    with_earlier_audio,
)

_RESULTS = "translation.hypothesis translation.phrase"
_VOICE = "translation.synthesis translation.synthesis.end"


def _flat(body: dict[str, Any]) -> None:
    body.update(body.pop("Translation"))


def _flatten(envelope: envelopes.Envelope, _: RewriteState) -> Iterable[envelopes.Envelope]:
    if envelope.path != "translation.response":
        return (replace(envelope, body=edited_json(envelope.body, _flat)),)
    body = parse_json(envelope.body)
    is_final = "SpeechPhrase" in body
    speech = body.pop("SpeechPhrase" if is_final else "SpeechHypothesis")
    speech["Text"] = speech.pop("DisplayText", speech.get("Text", ""))
    body["Translations"] = [
        {"Language": entry["Language"], "Text": entry["DisplayText"]} for entry in body["Translations"]
    ]
    return (
        envelopes.json_reply(
            "translation.phrase" if is_final else "translation.hypothesis", envelope.request_id, speech | body
        ),
    )


def _as_recognition(envelope: envelopes.Envelope) -> envelopes.Envelope:
    body = {name: value for name, value in parse_json(envelope.body).items() if name != "Translation"}
    if envelope.path == "translation.phrase" and "Text" in body:
        body["DisplayText"] = body.pop("Text")
    return envelopes.json_reply(envelope.path.replace("translation.", "speech."), envelope.request_id, body)


def _voice_at_the_end(envelope: envelopes.Envelope, state: RewriteState) -> Iterable[Any]:
    if envelope.path != "turn.end":
        state.held.append(envelopes.encode(envelope))
        return ()
    held, state.held = state.held, []
    return *held, envelope


def _with_earlier_translation(
    envelope: envelopes.Envelope, state: RewriteState
) -> Iterable[envelopes.Envelope]:
    def lag(body: dict[str, Any]) -> None:
        if body.get("Text"):
            body["Translation"], state.value = state.value or body["Translation"], body["Translation"]

    return (replace(envelope, body=edited_json(envelope.body, lag)),)


def _first_translation_for_all(body: dict[str, Any]) -> None:
    entries = body["Translation"]["Translations"]
    for entry in entries:
        entry["Text"] = entries[0]["Text"]


def _note_update(envelope: envelopes.Envelope, state: RewriteState) -> Iterable[envelopes.Envelope]:
    state.value = parse_json(envelope.body).get("to")
    return (envelope,)


def _apply_at_once(envelope: envelopes.Envelope, state: RewriteState) -> Iterable[envelopes.Envelope]:
    def retarget(body: dict[str, Any]) -> None:
        entries = body["Translation"]["Translations"]
        entries[:] = [{"Language": each, "Text": f"[{each}] {body.get('Text', '')}"} for each in state.value]

    return (replace(envelope, body=edited_json(envelope.body, retarget)),)


def _with_voice(envelope: envelopes.Envelope, state: RewriteState) -> Iterable[envelopes.Envelope]:
    headers = {
        "X-RequestId": envelope.request_id,
        "Path": "translation.synthesis",
        "Content-Type": envelopes.WAV_TYPE,
    }
    end = envelopes.json_reply(
        "translation.synthesis.end", envelope.request_id, {"SynthesisStatus": "Success"}
    )
    return (
        (envelope, envelopes.Envelope(True, headers, wav.build_file(bytes(320))), end)
        if state.first()
        else (envelope,)
    )


def _with_bare_phrase(envelope: envelopes.Envelope, _: RewriteState) -> Iterable[envelopes.Envelope]:
    body = {"RecognitionStatus": "Success", "Text": "", "Offset": 0, "Duration": 0}
    return envelope, envelopes.json_reply("translation.phrase", envelope.request_id, body)


FAULTS = [
    Fault(
        "flat-translation-body",
        "usp.translation.body-shape",
        "sends the flat body of the document",
        on_envelopes(f"{_RESULTS} translation.response", _flatten),
    ),
    Fault(
        "phrase-without-status",
        "usp.translation.result-body",
        "leaves out RecognitionStatus, as the document's sample does",
        envelope_json("translation.phrase", lambda body: drop(body, "RecognitionStatus")),
    ),
    Fault(
        "error-without-reason",
        "usp.translation.failure-reason",
        "reports a failed translation without a reason",
        envelope_json(
            "translation.phrase", lambda body: body.update(Translation={"TranslationStatus": "Error"})
        ),
    ),
    Fault(
        "only-recognises",
        "usp.translation.delivered",
        "recognises and does not translate",
        on_envelopes(_RESULTS, lambda e, _: (_as_recognition(e),)),
    ),
    Fault(
        "first-target-only",
        "usp.translation.targets",
        "translates into the first target only",
        envelope_json(_RESULTS, lambda body: drop(body["Translation"]["Translations"], 1)),
        "several-targets",
    ),
    Fault(
        "ignores-update-language",
        "usp.translation.targets",
        "ignores updateLanguage",
        scenario="update-language",
        inbound=without("event"),
    ),
    Fault(
        "updates-language-at-once",
        "usp.translation.update-timing",
        "changes targets in mid-utterance",
        on_envelopes(_RESULTS, _apply_at_once),
        "update-language",
        on_envelopes("event", _note_update),
    ),
    Fault(
        "both-kinds-of-phrase",
        "usp.translation.one-final-result",
        "sends speech.phrase as well",
        on_envelopes("translation.phrase", lambda e, _: (_as_recognition(e), e)),
    ),
    Fault(
        "never-speaks",
        "usp.voice.delivered",
        "sends no spoken translation",
        without(f"{_VOICE} audio.start audio audio.end"),
        "voice",
    ),
    Fault(
        "always-speaks",
        "usp.voice.only-when-asked",
        "speaks unasked",
        inbound=parameter("features", "texttospeech"),
    ),
    Fault(
        "voice-after-next-phrase",
        "usp.voice.follows-phrase",
        "sends all spoken translations at the end of the turn",
        on_envelopes(f"{_VOICE} turn.end", _voice_at_the_end),
        "voice",
    ),
    Fault(
        "voice-without-header",
        "usp.voice.audio-header",
        "sends bare samples as the voice",
        envelope_body("translation.synthesis", headerless),
        "voice",
    ),
    Fault(
        "voice-never-ends", "usp.voice.ends", "never sends audio.end", without("audio.end"), "voice-universal"
    ),
    Fault(
        "synthesis-status-in-audio-end",
        "usp.voice.end-body",
        "uses v1's member name in audio.end",
        envelope_body("audio.end", lambda body: body.replace(b"Status", b"SynthesisStatus")),
        "voice-universal",
    ),
    Fault(
        "speaks-first-target",
        "usp.voice.language",
        "speaks the first target, whichever has the voice",
        scenario="voice-for-later-target",
        inbound=envelope_json("speech.context", lambda body: body["synthesis"].clear()),
    ),
    Fault(
        "voice-without-stream-id",
        "usp.voice.stream-id",
        "leaves out X-StreamId",
        envelope_header("*", "X-StreamId", lambda _: None),
        "voice-universal",
    ),
    Fault(
        "voice-with-wrong-header-length",
        "usp.framing.server-binary",
        "writes the header length low byte first",
        envelope_bytes("translation.synthesis", lambda data: data[1::-1] + data[2:]),
        "voice",
        protocol=USP_TRANSLATION,
    ),
    Fault(
        "empty-voice",
        "usp.voice.has-audio",
        "reports success for a voice with no audio",
        without("translation.synthesis audio"),
        "voice",
    ),
    Fault(
        "voice-cut-short",
        "usp.voice.has-audio",
        "sends less audio than the voice's header says",
        envelope_body("translation.synthesis audio", lambda body: body[:4096]),
        "voice",
    ),
    Fault(
        "speaks-hypotheses",
        "usp.voice.finals-only",
        "also speaks a hypothesis",
        on_envelopes("translation.hypothesis", _with_voice),
        "voice",
    ),
    Fault(
        "bare-empty-phrase",
        "usp.translation.body-shape",
        "leaves Translation out of a success with no text",
        on_envelopes("turn.start", _with_bare_phrase),
    ),
    Fault(
        "other-target-variant",
        "usp.translation.targets",
        "answers both Chinese scripts with one",
        envelope_body(_RESULTS, lambda body: body.replace(b'"zh-Hant"', b'"zh-Hans"')),
        "target-variants",
    ),
    Fault(
        "translation-of-earlier-phrase",
        "common.speech.translation-of-its-phrase",
        "gives each phrase the translation of the one before it",
        on_envelopes("translation.phrase", _with_earlier_translation),
        "two-utterances",
    ),
    Fault(
        "one-translation-for-all-targets",
        "common.speech.translation-for-its-target",
        "gives every target the translation of the first",
        envelope_json("translation.phrase", _first_translation_for_all),
        "several-targets",
    ),
    Fault(
        "voice-repeats-earlier-phrases",
        "common.speech.voice-of-one-phrase",
        "starts each voice with the audio of all earlier ones",
        on_envelopes(
            "translation.synthesis audio",
            lambda each, state: (replace(each, body=with_earlier_audio(each.body, state)),),
        ),
        "voice-for-one-sentence-three-times",
    ),
    Fault(
        "voice-header-only-once",
        "usp.voice.audio-header",
        "gives only the first voice of a turn a WAV header, on the universal path",
        on_envelopes(
            "audio", lambda each, state: (each if state.first() else replace(each, body=each.body[44:]),)
        ),
        "voice-for-one-sentence-three-times-universal",
    ),
]
