"""USP recognition and translation: each mode and feature, and the habits of both SDKs."""

import contextlib
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from speechref.core import wav
from speechref.core.credentials import KEY_HEADER, Credential
from speechref.core.errors import DecodeError
from speechref.core.json_text import parse_json
from speechref.core.languages import REGIONAL_TARGETS, base_language
from speechref.core.wire import Ended, Pause
from speechref.engines import audio
from speechref.protocols.usp import client_messages, envelopes
from speechref.protocols.usp.manifest import MODES, UNIVERSAL_PATH, USP_RECOGNITION, is_universal, mode_of
from speechref.protocols.usp.options import Options
from speechspec.protocols.usp.call_builder import (
    LATE_AUDIO,
    TURN_END,
    TURN_START,
    Begin,
    UspCallBuilder,
    with_fresh_ids,
)
from speechspec.protocols.usp.edge_cases import edge_cases
from speechspec.protocols.usp.feature_scenarios import IGNORABLE_FEATURES, feature_scenarios
from speechspec.protocols.usp.habits import client_habits
from speechspec.scenarios.cost import audio_cost
from speechspec.scenarios.hooks import ProtocolScenarios, SentTurn
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import VARIANTS, Call, Rendezvous, Scenario, WaitFor, pieces, scenario
from speechspec.scenarios.speech import (
    IDLE_SECONDS,
    ending_abruptly,
    in_faint_noise,
    long_speech,
    one_sentence_three_times,
    three_utterances,
    wait_for_speech,
    without_a_pause,
)

_ALSO_ON_UNIVERSAL = (
    "open-stream",
    "many-turns",
    "interactive",
    "interactive-open-stream",
    "detailed",
    "several-targets",
    "several-updates",
    "voice-in-later-turns",
    "voice-for-one-sentence-three-times",
    "interactive-voice",
    "simultaneous",
)


def _probes(plan: Plan, protocol: str) -> dict[str, Call]:
    found = {"v1-path": UspCallBuilder(plan, protocol).call()}
    if plan.profile == "interop":
        found["universal-path"] = UspCallBuilder(plan, protocol, universal=True, comma_list=True).call()
    return found


def _good(plan: Plan, protocol: str, path: str | None) -> Iterator[Scenario]:
    universal, mode = is_universal(path or ""), mode_of(path or "") or "conversation"

    def begin(**options: object) -> UspCallBuilder:
        return UspCallBuilder(plan, protocol, **{"universal": universal, "mode": mode, **options}).configure()  # type: ignore[arg-type]

    yield scenario("plain", begin().turn(plan.speech()).call())
    yield scenario("two-utterances", begin().turn(plan.two_utterances()).call())
    yield scenario("three-utterances", begin().turn(three_utterances(plan)).call())
    yield scenario("two-turns", begin().turn(plan.speech()).turn(plan.speech("window")).call())
    yield scenario("silence", begin().turn(audio.silence(1)).call())
    yield scenario("upper-case-ids", begin(upper_case_ids=True, colon=": ").turn(plan.speech()).call())
    yield scenario("fragmented-messages", begin(frames=3).turn(plan.speech()).call())
    whole_file = pieces(wav.build_file(plan.speech()), 8192)
    yield scenario("file-with-its-own-header", begin().open_turn().audio(whole_file).finish().call())
    small, large = (begin().turn(plan.speech(), size).call() for size in (640, 8192))
    yield scenario("same-audio-in-other-pieces", small, large, relation="usp.relation.chunking")
    yield from _whole_speech(plan, begin)
    yield from _unusual_turns(plan, begin)
    yield from (_recognition if protocol == USP_RECOGNITION else _translation)(plan, begin)
    if plan.profile == "interop":
        yield from client_habits(plan, begin, protocol)
        yield from feature_scenarios(plan, begin, protocol, universal=universal)
        if not universal:
            # The SDKs' default path is often served by other code, so it gets the same questions.
            on_universal = partial(begin, universal=True)
            for each in (
                *_whole_speech(plan, on_universal),
                *(_recognition if protocol == USP_RECOGNITION else _translation)(plan, on_universal),
            ):
                if each.name.partition("/")[2] in _ALSO_ON_UNIVERSAL:
                    yield replace(each, name=f"{each.name}-universal")
    yield from edge_cases(plan, begin, protocol)
    yield from _long(plan, begin, protocol)
    yield from _time_limits(plan, begin)


def _left_open(plan: Plan, builder: UspCallBuilder) -> Call:
    """As from a microphone: the result must come without an end of the audio."""
    pcm = plan.speech() + audio.silence(6)
    return (
        builder.open_turn().header().audio(pieces(pcm, 3200)).then(wait_for_speech(plan, pcm)).finish().call()
    )


def _whole_speech(plan: Plan, begin: Begin) -> Iterator[Scenario]:
    yield scenario("open-stream", _left_open(plan, begin()))
    yield scenario("abrupt-end", begin().turn(ending_abruptly(plan)).call())
    many = begin()
    for index, name in enumerate(("train", "window", "printer", "train")):
        many.turn(audio.silence(index / 2) + plan.speech(name))
    yield scenario("many-turns", many.call())
    yield scenario("odd-sized-pieces", begin().turn(plan.two_utterances(), 3001).call())
    header = wav.build_header(data_size=0xFFFFFFFF, format_size=18, extra_chunks=((b"LIST", b"INFO"),))
    yield scenario(
        "longer-header", begin().open_turn().audio(pieces(header + plan.speech(), 3200)).finish().call()
    )
    unknown = begin()
    unknown.send(
        client_messages.json_message(
            "speechspec.future", client_messages.new_id(), {"future": 1}, time.time()
        )
    )
    yield scenario(
        "unknown-text-path",
        replace(unknown.turn(plan.speech()).call(), unvouched="sent a text message with an unknown Path"),
    )


def _unusual_turns(plan: Plan, begin: Begin) -> Iterator[Scenario]:
    empty = begin().turn(b"").turn(audio.silence(0.02)).turn(plan.speech())
    yield scenario(
        "turns-without-sound", replace(empty.call(), unvouched="ended a turn with no samples in it")
    )
    busy = begin()
    for _ in range(11):
        busy.turn(audio.silence(0.2))
    yield scenario("twelve-turns", busy.turn(plan.speech()).call())
    noisy = (begin().turn(in_faint_noise(plan), size).call() for size in (3200, 3001))
    yield scenario("faint-noise-around-speech", *noisy, relation="usp.relation.chunking")
    # Both SDKs send the same id again after a lost connection. The documents call it unique.
    first, again = (begin().open_turn().header().audio(pieces(plan.speech(), 3200)) for _ in range(2))
    calls = (first.then(Ended("dropped")).call(), again.audio([b""]).wait().call())
    first_call, second_call = (
        each.with_request(each.request.with_header("X-ConnectionId", "{id}")) for each in calls
    )
    yield scenario(
        "reconnect", first_call, replace(second_call, unvouched="reconnected with the same X-ConnectionId")
    )


def _simultaneous(plan: Plan, *builders: UspCallBuilder) -> Scenario:
    """All are set up before any sends audio, and they meet in mid-speech. So what they share goes wrong."""
    calls = []
    for index, builder in enumerate(builders):
        chunks = pieces(audio.silence(3 * index) + plan.speech(("train", "window")[index % 2]), 3200)
        # In chunks of 0.1 s: the silence, and one second more.
        mid_speech = 30 * index + 10
        builder.open_turn().then(Rendezvous()).header().audio(chunks[:mid_speech])
        builder.then(Rendezvous()).audio(chunks[mid_speech:])
        calls.append(builder.finish().call())
    return replace(scenario("simultaneous", *calls), manner="simultaneous")


def _long(plan: Plan, begin: Begin, protocol: str) -> Iterator[Scenario]:
    # The SDKs start a new turn if the server ends this one in the pause, so we send no more of it.
    yield scenario(
        "long-conversation",
        replace(begin().turn(long_speech(plan), 8000).call(), ends_at=TURN_END),
        needs="long",
    )
    # The results that cover a silence must have the shape that was asked for, like any other.
    quiet = plan.speech() + audio.silence(32)
    yield scenario(
        "long-silence-detailed",
        replace(begin(detailed=True).turn(quiet, 8000).call(), ends_at=TURN_END),
        needs="long",
    )
    if protocol != USP_RECOGNITION:
        spoken = begin(speaks=True).turn(quiet, 8000).call()
        yield scenario("long-silence-with-voice", replace(spoken, ends_at=TURN_END), needs="long voice")
    elif plan.profile == "interop":
        unanswered = begin(mode="interactive").turn(audio.silence(35), 8000).call()
        yield scenario("interactive-long-silence", replace(unanswered, ends_at=TURN_END), needs="long")
    unbroken = replace(
        begin().turn(without_a_pause(plan), 8000).call(),
        unvouched="sent more than a minute of speech without a pause",
        abandons_audio=True,
    )
    yield scenario("speech-without-a-pause", unbroken, needs="long")
    waiting = begin().turn(plan.speech()).then(Pause(IDLE_SECONDS)).turn(plan.speech("window"))
    yield scenario("idle-pause", waiting.call(), needs="long")


def _recognition(plan: Plan, begin: Begin) -> Iterator[Scenario]:
    yield scenario("interactive", begin(mode="interactive").turn(plan.two_utterances()).call())
    yield scenario("interactive-open-stream", _left_open(plan, begin(mode="interactive")))
    yield _simultaneous(plan, begin(), begin(detailed=True))
    yield scenario("interactive-silence", begin(mode="interactive").turn(audio.silence(1)).call())
    yield scenario("dictation", begin(mode="dictation").turn(plan.two_utterances()).call(), needs="dictation")
    simple, detailed = (begin(detailed=flag).turn(plan.speech()).call() for flag in (False, True))
    yield scenario("detailed", simple, detailed, simple, relation="usp.relation.formats-agree")
    for option in ("masked", "removed", "raw"):
        yield scenario(
            f"profanity-{option}", begin(query=[("profanity", option)]).turn(plan.speech("printer")).call()
        )
    late = (
        begin(mode="interactive").open_turn().header().audio(pieces(plan.speech() + audio.silence(1.5), 3200))
    )
    late.wait(optional=True).audio(pieces(audio.silence(0.3), 3200)).audio([b""]).finish()
    yield scenario("late-audio", replace(late.turn(plan.speech("window")).call(), unvouched=LATE_AUDIO))
    opus = begin().open_turn().audio(pieces(audio.encode_opus(plan.speech()), 4096), "audio/ogg").finish()
    if plan.profile == "documented":
        yield scenario("ogg-opus", replace(opus.call(), original_audio=plan.speech()), needs="ogg-opus")


def _translation(plan: Plan, begin: Begin) -> Iterator[Scenario]:
    targets = plan.languages.targets
    yield scenario("several-targets", begin(targets=targets).turn(plan.speech()).call())
    yield scenario("voice", begin(speaks=True).turn(plan.two_utterances()).call(), needs="voice")
    yield scenario(
        "stable-translation", begin(query=[("stableTranslation", "true")]).turn(plan.speech()).call()
    )
    later = begin(speaks=True).turn(plan.speech()).turn(plan.two_utterances())
    yield scenario("voice-in-later-turns", later.call(), needs="voice")
    repeated = begin(speaks=True).turn(one_sentence_three_times(plan))
    yield scenario("voice-for-one-sentence-three-times", repeated.call(), needs="voice")
    if plan.profile == "interop":
        for name, speaks in (("interactive", False), ("interactive-voice", True)):
            once = begin(mode="interactive", speaks=speaks, query=[("scenario", "interactive")])
            yield scenario(name, once.turn(plan.speech()).call(), needs="voice" * speaks)
    if variants := plan.languages.variants:
        call = begin(targets=variants).turn(plan.speech()).call()
        yield scenario("target-variants", replace(call, unvouched=VARIANTS))
    if regional := next((tag for tag in REGIONAL_TARGETS if base_language(tag) in targets), None):
        call = begin(targets=(base_language(regional), regional)).turn(plan.speech()).call()
        excuse = f"asked for {regional} beside {base_language(regional)}, which this server may not have"
        yield scenario("target-with-region", replace(call, unvouched=excuse))
    if len(targets) > 1:
        yield _simultaneous(plan, begin(targets=targets[:1]), begin(targets=targets[1:]))
        yield scenario(
            "several-updates", _with_updates(plan, begin(), (targets[1:], targets[:1], targets[::-1]))
        )
        chunks = pieces(plan.two_utterances(), 3200)
        builder = (
            begin().open_turn().header().audio(chunks[:5]).update(targets[1:]).audio(chunks[5:]).finish()
        )
        yield scenario("update-language", builder.call())


def _with_updates(plan: Plan, builder: UspCallBuilder, updates: Sequence[Sequence[str]]) -> Call:
    """Each comes early in an utterance. A last utterance and a later turn must have the last targets."""
    builder.open_turn().header()
    chunks = pieces(plan.speech() + audio.silence(2.6), 3200)
    for targets in updates:
        builder.audio(chunks[:5]).update(targets).audio(chunks[5:])
    return builder.audio(pieces(plan.speech("window"), 3200)).finish().turn(plan.speech()).call()


def _time_limits(plan: Plan, begin: Begin) -> Iterator[Scenario]:
    def opened() -> UspCallBuilder:
        return begin().open_turn().header().then(WaitFor(TURN_START, optional=True))

    closed = WaitFor(None, optional=True)
    idle = opened().then(Pause(plan.limit(USP_RECOGNITION, "idle-seconds") + 30), closed)
    yield scenario("idle-limit", idle.finish().call(), needs="slow")
    long = opened()
    for _ in range(5):
        long.audio([audio.silence(0.1)]).then(
            Pause((plan.limit(USP_RECOGNITION, "connection-seconds") + 30) / 5)
        )
    yield scenario("duration-limit", long.then(closed).finish().call(), needs="slow")


def _features_of(call: Call) -> Iterator[str]:
    yield "universal-path" if is_universal(call.request.path) else "v1-path"
    if mode_of(call.request.path) == "dictation":
        yield "dictation"


def _audio_in(call: Call) -> Iterator[bytes]:
    for message in call.messages:
        with contextlib.suppress(DecodeError):
            yield envelopes.split_binary(message.data)[1] if message.binary else b""


def _doors(plan: Plan, protocol: str, path: str | None) -> dict[str, Call]:
    modes = MODES if protocol == USP_RECOGNITION else ("conversation",)
    doors = {f"v1-{mode}": UspCallBuilder(plan, protocol, mode).call() for mode in modes}
    if plan.profile == "interop":
        # The native SDK sends no query on this path, and the JavaScript one does.
        doors["universal"] = UspCallBuilder(
            plan, protocol, universal=True, comma_list=protocol != USP_RECOGNITION
        ).call()
    return doors


def _turns_of(call: Call) -> list[SentTurn]:
    options, modes = Options.from_request(call.request), {}
    streams: dict[str, list[bytes]] = defaultdict(list)
    for message in call.messages:
        with contextlib.suppress(DecodeError):
            envelope = envelopes.decode(message)
            if envelope.binary:
                streams[envelope.request_id].append(envelope.body)
                modes[envelope.request_id] = options.mode
            elif envelope.path == "speech.context":
                options.take_context(parse_json(envelope.body))
    return [
        SentTurn(b"".join(chunks), "first" if modes[name] == "interactive" else "all")
        for name, chunks in streams.items()
    ]


def _control(plan: Plan, protocol: str, path: str | None, file: bytes) -> Call:
    builder = UspCallBuilder(plan, protocol, mode_of(path or "") or "conversation", is_universal(path or ""))
    return builder.configure().open_turn().audio(pieces(file, 3200)).finish().call()


SCENARIOS = ProtocolScenarios(
    _probes,
    _good,
    cost=lambda call: audio_cost(_audio_in(call)),
    features_of=_features_of,
    ignorable_features=IGNORABLE_FEATURES,
    doors=_doors,
    turns_of=_turns_of,
    control=_control,
    with_fresh_ids=with_fresh_ids,
    credential_form=Credential.for_speech,
    key_query=lambda profile: {KEY_HEADER: "{key}"} if profile == "interop" else {},
    token_query=lambda profile: {"Authorization": "Bearer {token}"} if profile == "interop" else {},
    only_path=lambda lacks: UNIVERSAL_PATH if "v1-path" in lacks else None,
)
