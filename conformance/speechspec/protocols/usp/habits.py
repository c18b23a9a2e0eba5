"""USP conversations that copy the habits of real clients."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from speechref.core import wav
from speechref.engines import audio
from speechref.protocols.usp import envelopes
from speechref.protocols.usp.manifest import USP_RECOGNITION
from speechspec.protocols.usp.call_builder import Begin
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Scenario, pieces, scenario

_OTHER_FORMATS = {
    "8-khz": wav.Format(8000),
    "48-khz": wav.Format(48000),
    "stereo": wav.Format(channels=2),
}


def _sdk_style(envelope: envelopes.Envelope, *, is_native: bool) -> envelopes.Envelope:
    """Both SDKs name the type of a turn's first audio only, and the native one has further habits."""
    headers = dict(envelope.headers)
    if envelope.binary and not envelope.body.startswith(b"RIFF"):
        del headers["Content-Type"]
    if is_native:
        headers = {"X-Timestamp": "", **headers} | ({"X-StreamId": "1"} if envelope.binary else {})
        if envelope.path in ("speech.context", "event"):
            del headers["Content-Type"]
    if envelope.path == "speech.config":
        body = (
            b'{"context":{"system":{"name":"speechspec","version":"1.0.0"},'
            b'"os":{"platform":"Linux","name":"Linux","version":"1"}}}'
        )
        return replace(envelope, headers=headers, body=body)
    return replace(envelope, headers=headers)


def client_habits(plan: Plan, begin: Begin, protocol: str) -> Iterator[Scenario]:
    targets = () if protocol == USP_RECOGNITION else plan.languages.targets
    native = partial(begin, style=partial(_sdk_style, is_native=True), targets=targets)
    javascript = partial(
        begin,
        style=partial(_sdk_style, is_native=False),
        targets=targets,
        comma_list=True,
        upper_case_ids=True,
        colon=": ",
    )
    chunks = pieces(plan.two_utterances(), 3200)
    for suffix, universal in (("", False), ("-universal", True)):
        call = (
            native(universal=universal)
            .open_turn(with_context=True)
            .header()
            .audio(chunks)
            .finish()
            .acknowledge()
            .call()
        )
        yield scenario(
            f"like-native-sdk{suffix}",
            call.with_request(call.request.with_header("Sec-WebSocket-Protocol", "USP")),
        )
        call = (
            javascript(universal=universal)
            .open_turn(with_context=True)
            .header()
            .audio([*chunks, b""])
            .finish()
            .call()
        )
        connection_id = call.request.headers.get("X-ConnectionId")
        request = call.request.with_header("X-ConnectionId", None).with_parameter(
            "X-ConnectionId", connection_id
        )
        yield scenario(f"like-javascript-sdk{suffix}", call.with_request(request))
    if targets:
        builder = javascript(
            universal=True, speaks=True, targets=targets[:1], query=[("features", "requireVoice")]
        )
        yield scenario("voice-universal", builder.turn(plan.speech()).call(), needs="voice")
    lowered = begin(
        style=lambda each: replace(
            each, headers={name.lower(): value for name, value in each.headers.items()}
        )
    )
    yield scenario("like-older-javascript-sdk", lowered.turn(plan.speech()).call())
    yield scenario("large-pieces", javascript().turn(plan.two_utterances(), 32000).call())
    yield from _contexts(plan, native)
    # A client that reads a file may put the header and many samples into its first message.
    file = wav.build_header() + audio.silence(1.5) + plan.speech()
    small, large = (begin().open_turn().audio(pieces(file, size)).finish().call() for size in (3200, 60000))
    yield scenario(
        "header-and-samples-together",
        small,
        replace(large, unvouched="sent audio messages of 60,000 bytes"),
        relation="usp.relation.chunking",
    )
    for name, audio_format in _OTHER_FORMATS.items():
        samples = audio.resample(audio.to_samples(plan.late_speech()), audio.RATE, audio_format.rate)
        data = audio.to_pcm(samples.repeat(audio_format.channels))
        call = native().turn(data, audio_format.byte_rate // 10, audio_format).call()
        yield scenario(
            name,
            replace(call, original_audio=plan.late_speech(), unvouched=f"sent {audio_format} audio"),
            needs="other-sample-rates",
        )


def _contexts(plan: Plan, begin: Begin) -> Iterator[Scenario]:
    """An application may change its options between turns, and each turn has its own speech.context."""
    for suffix, universal in (("", False), ("-universal", True)):
        phrases = [{"Text": f"phrase number {number} of the list"} for number in range(500)]
        builder = begin(universal=universal).open_turn(
            more={"dgi": {"Groups": [{"Type": "Generic", "Items": phrases}]}}
        )
        yield scenario(
            f"long-phrase-list{suffix}", builder.header().audio(pieces(plan.speech(), 3200)).finish().call()
        )
    builder = begin(universal=True, mode="interactive")
    if builder.targets:
        all_targets, builder.targets = builder.targets, builder.targets[:1]
        builder.turn(plan.speech()).targets = all_targets[::-1]
    else:
        builder.turn(plan.speech()).detailed = True
    builder.mode = "conversation"
    changed = "In this call, the second turn's speech.context changes the mode and other options."
    call = builder.turn(plan.two_utterances()).call()
    yield scenario("other-options-in-second-turn", replace(call, peculiarity=changed))
