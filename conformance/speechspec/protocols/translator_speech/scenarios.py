"""Translator Speech 1.0."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from speechref.core import wav
from speechref.core.credentials import KEY_HEADER
from speechref.core.wire import Fields, Message, Pause, Request, with_query
from speechref.engines import audio
from speechref.net.connector import UPGRADE_HEADERS
from speechref.protocols import TOKEN_ISSUER
from speechref.protocols.translator_speech.manifest import (
    TRANSLATOR_SPEECH,
    TRANSLATOR_SPEECH_PATH,
    is_language_list,
)
from speechref.protocols.translator_speech.messages import FORCING_SILENCE_SECONDS
from speechspec.model.events import Observation
from speechspec.scenarios.cost import audio_cost
from speechspec.scenarios.credentials import with_credential
from speechspec.scenarios.hooks import ProtocolScenarios, SentTurn, scenarios_of
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import (
    CREDENTIAL,
    TRACE_ID,
    Call,
    Rendezvous,
    Scenario,
    ScenarioStep,
    WaitFor,
    WaitForResults,
    pieces,
    scenario,
)
from speechspec.scenarios.speech import (
    IDLE_SECONDS,
    in_faint_noise,
    long_speech,
    one_sentence_three_times,
    three_utterances,
    wait_for_speech,
)

FINAL = WaitFor(r'^text .*?"final"')
TRACE = {
    "X-ClientTraceId": TRACE_ID,
    "X-CorrelationId": "speechspec_1.0-a",
    "X-ClientVersion": "1.0.0.0",
    "X-OsPlatform": "Linux 6",
}


def session(
    plan: Plan,
    steps: Iterable[ScenarioStep],
    query: Mapping[str, str] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Call:
    target = with_query(
        TRANSLATOR_SPEECH_PATH, {"api-version": "1.0", **plan.languages.pair, **(query or {})}
    )
    return Call(
        TRANSLATOR_SPEECH,
        Request("GET", target, Fields({**UPGRADE_HEADERS, **CREDENTIAL, **(headers or {})})),
        tuple(steps),
    )


def ended_by_silence(pcm: bytes) -> bytes:
    return pcm + audio.silence(FORCING_SILENCE_SECONDS + 0.1)


def waits_for(features: str) -> list[ScenarioStep]:
    return [FINAL, WaitFor("^binary ")] if "texttospeech" in features.lower() else [FINAL]


def utterance(
    plan: Plan,
    query: Mapping[str, str] | None = None,
    *,
    sentence: str = "train",
    size: int = 3200,
    header: bytes = b"",
) -> Call:
    chunks = [header or wav.build_header(), *pieces(ended_by_silence(plan.speech(sentence)), size)]
    return session(
        plan,
        [*(Message(True, chunk) for chunk in chunks), *waits_for((query or {}).get("features", ""))],
        query,
    )


def language_list(**query: str) -> Call:
    return Call(TRANSLATOR_SPEECH, Request("GET", with_query("/languages", {"api-version": "1.0", **query})))


def _probes(plan: Plan, protocol: str) -> dict[str, Call]:
    return {"path": session(plan, ())}


def _good(plan: Plan, protocol: str, path: str | None) -> Iterator[Scenario]:
    plain = utterance(plan)
    yield scenario("plain", plain)
    yield scenario("partials", utterance(plan, {"features": "Partial"}))
    timed = (utterance(plan, {"features": "TimingInfo"}, size=size) for size in (3200, 32000))
    yield scenario("timing", *timed, relation="translator-speech.relation.chunking")
    yield scenario("voice", utterance(plan, {"features": "TextToSpeech"}), needs="voice")
    yield scenario(
        "voice-as-mp3",
        utterance(plan, {"features": "TextToSpeech", "format": "audio/mp3"}),
        needs="voice mp3",
    )
    everything = {"features": "partial,texttospeech,timinginfo", "format": "audio/wav"}
    yield scenario("all-features-in-lower-case", utterance(plan, everything), needs="voice")
    yield scenario("46-byte-header", utterance(plan, header=wav.build_header(format_size=18)))
    settings = [
        ("Marked", "Asterisk"),
        ("Marked", "Tag"),
        ("Deleted", "Asterisk"),
        ("NoAction", "Asterisk"),
        ("Deleted", "Tag"),
        ("NoAction", "Tag"),
    ]
    calls = [
        utterance(plan, {"ProfanityAction": a, "ProfanityMarker": m}, sentence="printer") for a, m in settings
    ]
    yield scenario("profanity", *calls[:4], relation="translator-speech.relation.profanity")
    yield scenario("profanity-marker-without-marking", *calls[4:])
    yield scenario("profanity-by-default", utterance(plan, sentence="printer"))
    yield scenario("trace-headers", session(plan, plain.steps, headers=TRACE))
    yield scenario("trace-parameters", session(plan, plain.steps, TRACE))
    yield scenario("trace-header-wins", session(plan, plain.steps, {"X-CorrelationId": "not valid!"}, TRACE))
    yield scenario(
        "key-header-wins", with_credential(plain, {KEY_HEADER: "{key}"}, {"subscription-key": "{wrong-key}"})
    )
    shadowed = with_credential(plain, {KEY_HEADER: "{wrong-key}"}, {"subscription-key": "{key}"})
    known_fault = Observation(
        "common.credential.valid", "The client sent a wrong key in the header, which wins over the query."
    )
    yield replace(
        scenario(
            "refuses/wrong-header-over-right-query",
            replace(shadowed, known_fault=known_fault),
            needs="credentials",
        ),
        is_legal=False,
    )
    yield from _two_tokens(plan, plain)
    known_fault = Observation(
        "translator-speech.handshake.supported", "The client asked for the target zz, which is no language."
    )
    unknown = replace(session(plan, (), {"to": "zz"}), known_fault=known_fault)
    yield replace(scenario("withstands/unknown-target", unknown), is_legal=False)
    yield scenario("languages", language_list())
    yield scenario("languages-all-scopes", language_list(scope="speech,text,tts"))
    yield from _whole_speech(plan, plain)
    yield from _time_limits(plan, plain)


def _two_tokens(plan: Plan, plain: Call) -> Iterator[Scenario]:
    def with_tokens(header: str, query: str) -> Call:
        return with_credential(plain, {"Authorization": f"Bearer {header}"}, {"access_token": query})

    (token_call,) = scenarios_of(TOKEN_ISSUER).probes(plan, TOKEN_ISSUER).values()
    yield scenario("token-header-wins", token_call, with_tokens("{token}", "{forged-token}"), needs="key")
    known_fault = Observation(
        "common.credential.valid", "The client sent a forged token in the header, which wins over the query."
    )
    shadowed = replace(with_tokens("{forged-token}", "{token}"), known_fault=known_fault)
    name = "refuses/wrong-token-header-over-right-query"
    yield replace(scenario(name, token_call, shadowed, needs="key credentials"), is_legal=False)


def _stream(plan: Plan, file: bytes, size: int = 3200, **query: str) -> Call:
    """Waits for the result of every utterance in it. The times say which are still to come."""
    pcm = wav.parse_header(file).samples(file)
    steps: list[ScenarioStep] = [Message(True, chunk) for chunk in pieces(ended_by_silence(file), size)]
    return session(plan, [*steps, wait_for_speech(plan, pcm)], {"features": "TimingInfo", **query})


def _at_8_khz(plan: Plan) -> Call:
    """The document asks for 16 kHz, and only Microsoft's Python sample sends this."""
    samples = audio.resample(audio.to_samples(ended_by_silence(plan.late_speech())), audio.RATE, 8000)
    chunks = [wav.build_header(wav.Format(8000)), *pieces(audio.to_pcm(samples), 1600)]
    steps: list[ScenarioStep] = [*(Message(True, chunk) for chunk in chunks), FINAL]
    return replace(
        session(plan, steps, {"features": "TimingInfo"}),
        original_audio=plan.late_speech(),
        unvouched="sent audio at 8 kHz",
        is_speculative=True,
    )


def _whole_speech(plan: Plan, plain: Call) -> Iterator[Scenario]:
    header = wav.build_header()
    yield scenario("three-utterances", _stream(plan, header + three_utterances(plan)))
    yield scenario("odd-sized-pieces", _stream(plan, header + plan.two_utterances(), 3001))
    noisy = (_stream(plan, header + in_faint_noise(plan), size) for size in (3200, 3001))
    yield scenario("faint-noise-around-speech", *noisy, relation="translator-speech.relation.chunking")
    # The document sets no size for a chunk. Its samples send up to a second in one.
    whole = _stream(plan, header + plan.two_utterances(), 128_000)
    yield scenario("large-pieces", replace(whole, unvouched="sent four seconds of audio in one message"))
    timed = _stream(plan, header + plan.speech())
    first_piece, *rest = timed.messages
    halves = (Message(True, first_piece.data[:20]), Message(True, first_piece.data[20:]))
    split = replace(
        timed, steps=(*halves, *rest, timed.steps[-1]), unvouched="sent the WAV header in two messages"
    )
    yield scenario("header-in-two-messages", split)
    yield scenario("file-with-its-own-header", _stream(plan, wav.build_file(ended_by_silence(plan.speech()))))
    again = [*utterance(plan, sentence="window").steps[1:-1], replace(FINAL, count=2), WaitFor("^binary ", 2)]
    spoken = utterance(plan, {"features": "TextToSpeech"})
    if not plan.own_speech:
        yield scenario("voice-for-each-result", replace(spoken, steps=(*spoken.steps, *again)), needs="voice")
        thrice = _stream(plan, header + one_sentence_three_times(plan), features="TimingInfo,TextToSpeech")
        steps = (*thrice.steps, WaitFor("^binary ", 3, optional=True))
        yield scenario("voice-for-one-sentence-three-times", replace(thrice, steps=steps), needs="voice")
    if plan.profile == "interop":
        yield scenario("8-khz", _at_8_khz(plan), needs="other-sample-rates")
    first = _stream(plan, header + plan.speech())
    second = _stream(plan, header + audio.silence(3) + plan.speech("window"), features="TimingInfo,Partial")
    # They meet one second into their speech. A step is 0.1 s of audio.
    calls = (
        replace(call, steps=(Rendezvous(), *call.steps[:mid_speech], Rendezvous(), *call.steps[mid_speech:]))
        for call, mid_speech in ((first, 10), (second, 40))
    )
    yield replace(scenario("simultaneous", *calls), manner="simultaneous")
    yield scenario("long-conversation", _stream(plan, header + long_speech(plan), 32000), needs="long")
    yield scenario(
        "idle-pause",
        replace(plain, steps=(plain.steps[0], Pause(IDLE_SECONDS), *plain.steps[1:])),
        needs="long",
    )


def _turns_of(call: Call) -> list[SentTurn]:
    waits_for_all = any(isinstance(step, WaitForResults) for step in call.steps)
    data = b"".join(message.data for message in call.messages)
    return [SentTurn(data, "all" if waits_for_all else "first", has_end_marker=False)]


def _time_limits(plan: Plan, plain: Call) -> Iterator[Scenario]:
    def beyond(name: str) -> float:
        return plan.limit(TRANSLATOR_SPEECH, name) * 1.06

    header, closed = plain.steps[0], WaitFor(None)
    yield scenario("idle-limit", session(plan, [header, Pause(beyond("idle-seconds")), closed]), needs="slow")
    silence = [Message(True, audio.silence(1))] * round(beyond("silence-seconds"))
    yield scenario("silence-limit", session(plan, [header, *silence, closed]), needs="slow")
    ticking: list[ScenarioStep] = [Message(True, audio.silence(0.02)), Pause(beyond("session-seconds") / 190)]
    steps = [header, *ticking * 190, WaitFor(None, optional=True), *plain.steps[1:]]
    yield scenario("duration-limit", session(plan, steps), needs="slow")


SCENARIOS = ProtocolScenarios(
    _probes,
    _good,
    cost=lambda call: audio_cost(message.data for message in call.messages if message.binary),
    features_of=lambda call: ["languages"] * is_language_list(call.request),
    optional_operations=lambda _plan, _path: {"languages": language_list()},
    turns_of=_turns_of,
    control=lambda plan, _protocol, _path, file: _stream(plan, file),
    key_query=lambda _: {"subscription-key": "{key}"},
    token_query=lambda _: {"access_token": "{token}"},
    # A USP server may upgrade at any path.
    is_doubtful=lambda response: "X-RequestId" not in response.headers,
)
