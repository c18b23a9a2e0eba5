"""Text to speech: each kind of input, format and metadata, and each way to stop."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from speechref.core.credentials import KEY_HEADER, Credential
from speechref.core.errors import DecodeError
from speechref.core.json_text import member, parse_json
from speechref.core.wire import Pause, Response, media_type
from speechref.protocols.synthesis import ssml
from speechref.protocols.synthesis.formats import BROWSER_FORMAT, DEFAULT_FORMAT, FORMAT_HEADER
from speechref.protocols.synthesis.manifest import (
    PREFIXED_SOCKET_PATH,
    SOCKET_PATH,
    STREAMING_PATH,
    SYNTHESIS_REST,
    USP_SYNTHESIS,
    VOICES_PATH,
)
from speechref.protocols.synthesis.messages import INPUT_PATHS
from speechref.protocols.synthesis.options import BOOKMARK, FLAGS, SESSION_END, WORD
from speechref.protocols.synthesis.voices import DEFAULT_VOICE, is_standard, is_voice_name
from speechref.protocols.usp import envelopes
from speechspec.protocols.synthesis.calls import (
    FIRST_AUDIO,
    NEARBY_RATES,
    OTHER_FORMATS,
    REST_FORMAT,
    SENTENCES,
    SocketCall,
    Speak,
    document,
    post,
    speaking,
    streamed,
    voice_list,
)
from speechspec.protocols.synthesis.documents import ALL_SENTENCES, WITH_ESCAPES, input_scenarios
from speechspec.protocols.synthesis.habits import client_habits
from speechspec.protocols.synthesis.relations import FORMATS_AGREE, LONGER_TEXT
from speechspec.protocols.usp.call_builder import with_fresh_ids
from speechspec.scenarios.cost import Cost
from speechspec.scenarios.hooks import Inquiry, ProtocolScenarios
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Call, Rendezvous, Scenario, WaitFor, scenario
from speechspec.scenarios.speech import IDLE_SECONDS

_FEATURES = {
    SOCKET_PATH: "synthesis-path",
    PREFIXED_SOCKET_PATH: "synthesis-tts-path",
    STREAMING_PATH: "text-streaming",
    VOICES_PATH: "voice-list",
}
_CHARACTERS_WITHIN_TIMEOUT, _CHARACTERS_A_SECOND, _LONGEST_SPEECH_SECONDS = 200, 12, 240
_WITH_BOOKMARKS = (
    "<bookmark mark='start'/>The morning <bookmark mark='middle'/>train is late.<bookmark mark='end'/>"
)


def _probes(plan: Plan, protocol: str) -> dict[str, Call]:
    if protocol == SYNTHESIS_REST:
        return {"path": post(document(plan, "Hi.")), "voice-list": voice_list()}
    return {
        feature: SocketCall(plan, path).call() for path, feature in _FEATURES.items() if path != VOICES_PATH
    }


def _good(plan: Plan, protocol: str, path: str | None) -> Iterator[Scenario]:
    if protocol == SYNTHESIS_REST:
        yield from _over_rest(plan)
    elif path == STREAMING_PATH:
        # No source says that this path also takes SSML.
        yield scenario("plain", streamed(plan, SENTENCES[0].partition(" ")).call())
        yield from _text_streaming(plan)
        return
    else:
        yield from _over_socket(plan, path)
    usual = REST_FORMAT if protocol == SYNTHESIS_REST else DEFAULT_FORMAT
    yield from input_scenarios(plan, speaking(plan, protocol, path), usual)
    yield from _formats(plan, speaking(plan, protocol, path), usual)


def _formats(plan: Plan, speak: Speak, usual: str) -> Iterator[Scenario]:
    source = document(plan)
    yield scenario("mp3", speak(source, BROWSER_FORMAT))
    for name in (each for each in (DEFAULT_FORMAT, REST_FORMAT, *OTHER_FORMATS) if each != usual):
        yield scenario(f"format/{name}", speak(source, name), needs="other-output-formats")
    for name, other in (
        ("other-rate", "raw-48khz-16bit-mono-pcm"),
        ("other-sample-size", "raw-8khz-8bit-mono-mulaw"),
    ):
        calls = speak(source, DEFAULT_FORMAT), speak(source, other)
        yield scenario(name, *calls, relation=FORMATS_AGREE.requirement.id, needs="other-output-formats")


def _over_rest(plan: Plan) -> Iterator[Scenario]:
    plain, listing = post(document(plan)), voice_list()
    yield scenario("plain", plain)
    yield scenario("voices", listing)
    like_native = listing.request.with_header("Authorization", "Bearer").with_header(
        "X-ConnectionId", "ab" * 16
    )
    yield scenario("voices-like-native-sdk", listing.with_request(like_native), needs="key")
    with_charset = plain.request.with_header("Content-Type", f"{ssml.SSML_TYPE}; charset=utf-8")
    yield scenario(
        "with-charset", replace(plain, request=with_charset, unvouched="added a charset to Content-Type")
    )
    chunked = replace(plain.request.with_header("Transfer-Encoding", "chunked"), chunk_size=50)
    yield scenario("chunked", replace(plain, request=chunked, unvouched="sent its SSML in chunks"))
    other = post(document(plan, SENTENCES[1]), BROWSER_FORMAT)
    yield replace(scenario("simultaneous", plain, other), manner="simultaneous")


def _over_socket(plan: Plan, path: str | None) -> Iterator[Scenario]:
    def begin() -> SocketCall:
        return SocketCall(plan, path or SOCKET_PATH).configure()

    yield scenario("plain", begin().turn().call())
    yield scenario("two-turns", begin().turn().turn(document(plan, SENTENCES[1])).call())
    yield scenario("opened-early", begin().then(Pause(0.3)).turn().call())
    yield scenario(
        "fragmented-messages", SocketCall(plan, path or SOCKET_PATH, frames=3).configure().turn().call()
    )
    two, words = document(plan, " ".join(SENTENCES[:2])), (WORD, SESSION_END)
    yield scenario("word-boundaries", begin().turn(two, kinds=words).call(), needs="word-boundaries")
    later = begin().turn(two, kinds=words).turn(document(plan, WITH_ESCAPES), BROWSER_FORMAT, words).turn()
    yield scenario("options-of-each-turn", later.call(), needs="word-boundaries")
    paused = document(plan, f"{SENTENCES[0]}<break time='5s'/>{SENTENCES[1]}")
    yield scenario("words-after-a-break", begin().turn(paused, kinds=words).call(), needs="word-boundaries")
    # Raw audio does not state its rate. Only the length in SessionEnd shows one that is nearly right.
    for name in NEARBY_RATES:
        yield scenario(f"length/{name}", begin().turn(two, name).call(), needs="other-output-formats")
    marked = document(plan, _WITH_BOOKMARKS)
    yield scenario("bookmarks", begin().turn(marked, kinds=(BOOKMARK, SESSION_END)).call(), needs="bookmarks")
    yield scenario("bookmarks-not-asked-for", begin().turn(marked).call(), needs="bookmarks")
    yield scenario(
        "all-metadata", begin().turn(marked, kinds=FLAGS).call(), needs="word-boundaries bookmarks"
    )
    calls = (
        begin().context(name).then(Rendezvous()).say(document(plan, text)).wait().call()
        for name, text in zip((DEFAULT_FORMAT, BROWSER_FORMAT), SENTENCES, strict=False)
    )
    yield replace(scenario("simultaneous", *calls), manner="simultaneous")
    yield from _stopping(plan, path or SOCKET_PATH)
    yield from _text_streaming(plan)
    yield from client_habits(plan, path)


def _stopping(plan: Plan, path: str) -> Iterator[Scenario]:
    def speaking_at_length() -> SocketCall:
        return SocketCall(plan, path).configure().context().say(document(plan, ALL_SENTENCES))

    def then_another(stopped: SocketCall) -> Call:
        call = stopped.wait().turn().call("sent synthesis.control")
        return replace(call, peculiarity="In this call, the second turn follows one that the client stopped.")

    left, back = speaking_at_length().then(FIRST_AUDIO), SocketCall(plan, path).configure()
    back.request_id = left.request_id
    yield scenario("stop-by-closing", left.call(), back.acknowledge().turn().call())
    stopped = speaking_at_length().then(FIRST_AUDIO).send_json("synthesis.control", {"action": "stop"})
    yield scenario("stop-by-message", then_another(stopped))
    # A fast server has sent all its audio before a later stop reaches it.
    early = speaking_at_length().then(WaitFor(r"path:\s*turn\.start"))
    early.send_json("synthesis.control", {"action": "stop"})
    yield scenario("stop-before-audio", then_another(early))
    overlapping = speaking_at_length().context().say().wait_for_own_end()
    call = overlapping.call("began a turn before the last one had ended")
    mixed_up = "In this call, two turns overlap, and each reply must have the X-RequestId of its own turn."
    yield scenario("overlapping-turns", replace(call, peculiarity=mixed_up))


def _text_streaming(plan: Plan) -> Iterator[Scenario]:
    pieces = ("The mor", "ning train is late. Ple", "ase wait", " & read <this>.")
    yield scenario("streamed-text", streamed(plan, pieces).call())
    twice = streamed(plan, pieces[:2], BROWSER_FORMAT).context(streams=True).stream(SENTENCES[:1]).wait()
    yield scenario("streamed-turns", twice.call())
    short, long = (streamed(plan, tuple(f"{each} " for each in SENTENCES[:count])).call() for count in (1, 4))
    yield scenario("streamed-longer-text", short, long, relation=LONGER_TEXT.requirement.id)
    # A language model that writes the text may stall.
    slow = SocketCall(plan, STREAMING_PATH).configure().context(streams=True).send_text(f"{SENTENCES[0]} ")
    call = slow.then(Pause(IDLE_SECONDS)).stream([" ".join(SENTENCES[1:])]).wait().call()
    paused = replace(call, peculiarity=f"In this call, the text pauses for {IDLE_SECONDS} s before text.end.")
    yield scenario(
        "streamed-text-with-a-pause", short, paused, relation=LONGER_TEXT.requirement.id, needs="long"
    )
    unfinished = streamed(plan, (f"{SENTENCES[0]} ", " ".join(SENTENCES[1:]).replace(".", ""))).call()
    yield scenario("streamed-text-without-full-stop", short, unfinished, relation=LONGER_TEXT.requirement.id)


def _features_of(call: Call) -> Iterator[str]:
    if call.request.path in _FEATURES:
        yield _FEATURES[call.request.path]
    asks_over_socket = any(b'-mono-mp3"' in message.data for message in call.messages)
    if asks_over_socket or (call.request.headers.get(FORMAT_HEADER) or "").endswith("mp3"):
        yield "mp3-output"


def _cost(call: Call) -> Cost:
    texts = [call.request.body or b""]
    for message in call.messages:
        with contextlib.suppress(DecodeError):
            envelope = envelopes.decode(message)
            texts += [envelope.body] * (envelope.path in INPUT_PATHS)
    characters = sum(ssml.billed_characters(text.decode(errors="replace")) for text in texts)
    seconds = max(characters - _CHARACTERS_WITHIN_TIMEOUT, 0) / _CHARACTERS_A_SECOND
    return Cost(1, characters=characters, speaking_seconds=min(seconds, _LONGEST_SPEECH_SECONDS))


def _with_listed_voice(plan: Plan, response: Response | None) -> Plan:
    """The scenarios' text is English, and ordinary neural voices have the most features."""
    listed = None
    with contextlib.suppress(DecodeError):
        listed = parse_json(response.body or b"") if response and response.status == 200 else None
    entries = listed if isinstance(listed, list) else []
    given = ((member(each, "ShortName") or member(each, "Name"), member(each, "Locale")) for each in entries)
    ranked = {
        name: (name == DEFAULT_VOICE, str(locale).startswith("en"), is_standard(name), locale == "en-US")
        for name, locale in given
        if isinstance(name, str) and is_voice_name(name)
    }
    voice = plan.languages.synthesis_voice or max(ranked, key=ranked.__getitem__, default=None)
    return replace(plan, languages=replace(plan.languages, synthesis_voice=voice))


def _inquiry(plan: Plan, protocol: str) -> Inquiry | None:
    is_settled = plan.languages.synthesis_voice or "voice-list" in plan.lacks
    return None if is_settled else Inquiry(voice_list(protocol), _with_listed_voice)


def _only_socket_path(lacks: frozenset[str]) -> str | None:
    left = [path for path, feature in _FEATURES.items() if feature not in lacks and path != VOICES_PATH]
    return left[0] if left and left[0] != SOCKET_PATH else None


_OVER_REST = ProtocolScenarios(
    _probes,
    _good,
    cost=_cost,
    features_of=_features_of,
    inquiry=_inquiry,
    needs_proof=True,
    credential_form=Credential.for_speech,
    is_doubtful=lambda response: not media_type(response.headers.get("Content-Type")).startswith("audio/"),
)
SCENARIOS = {
    SYNTHESIS_REST: _OVER_REST,
    USP_SYNTHESIS: replace(
        _OVER_REST,
        only_path=_only_socket_path,
        with_fresh_ids=with_fresh_ids,
        key_query=lambda _: {KEY_HEADER: "{key}"},
        token_query=lambda _: {"Authorization": "Bearer {token}"},
    ),
}
