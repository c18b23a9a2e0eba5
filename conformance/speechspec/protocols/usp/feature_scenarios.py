"""The optional features of recognition, asked for as each SDK asks.

On a v1 path that is the JavaScript SDK's way, with a query. On the universal path it is the native SDK's
way, with speech.context alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from speechref.core import wav
from speechref.core.json_text import dump_json, parse_json
from speechref.core.languages import base_language
from speechref.engines import audio
from speechref.engines.probes import SENTENCES
from speechref.protocols.usp.envelopes import Envelope
from speechref.protocols.usp.features import OPEN_RANGE
from speechref.protocols.usp.manifest import USP_RECOGNITION
from speechspec.protocols.usp.call_builder import TURN_END, Begin
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Call, Scenario, pieces, scenario
from speechspec.scenarios.speech import wait_for_speech

IGNORABLE_FEATURES = {
    "word-times": "usp.words.given",
    "language-id": "usp.language.given",
    "continuous-language-id": "usp.language.given",
    "open-range-language-id": "usp.language.given",
    "speakers": "usp.speaker.given",
    "pronunciation": "usp.assessment.given",
    "segmentation-timeout": "usp.timeout.segmentation",
    "initial-silence-timeout": "usp.timeout.initial-silence",
    "end-silence-timeout": "usp.timeout.end-silence",
    "g711": None,
    "g722": None,
}


def _merged(base: Any, more: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(more, dict)):
        return more
    return base | {name: _merged(base.get(name), value) for name, value in more.items()}


@dataclass(frozen=True)
class _Asking:
    plan: Plan
    begin: Begin
    universal: bool

    def call(
        self, context: dict[str, Any], *turns: bytes, mode: str = "conversation", **query: object
    ) -> Call:
        def style(envelope: Envelope) -> Envelope:
            if envelope.path != "speech.context":
                return envelope
            body = _merged(parse_json(envelope.body), context)
            if "languageId" in body:
                del body["phraseDetection"]["language"]
            return replace(envelope, body=dump_json(body))

        pairs = [] if self.universal else [(name, str(value)) for name, value in query.items()]
        builder = self.begin(universal=self.universal, mode=mode, query=pairs, style=style)
        for pcm in turns:
            builder.open_turn(with_context=True).header().audio(pieces(pcm, 3200)).finish()
        return builder.call()

    def scenario(self, feature: str, *calls: Call) -> Scenario:
        excuse = f"asked for {feature}, which a server may lack"
        return scenario(feature, *(replace(call, unvouched=excuse) for call in calls), needs=feature)

    def with_pause(self, seconds: float) -> bytes:
        return self.plan.speech() + audio.silence(seconds) + self.plan.speech("window")

    def identifying(self, mode: str, *, is_open: bool = False) -> dict[str, Any]:
        spoken = self.plan.languages.spoken
        candidates = [spoken, "en-US" if base_language(spoken) == "ja" else "ja-JP"]
        return {
            "languageId": {
                "languages": [OPEN_RANGE] if is_open else candidates,
                "mode": mode,
                "onSuccess": {"action": "Recognize"},
                "onUnknown": {"action": "None"},
                "Priority" if self.universal else "priority": "PrioritizeLatency",
            }
        }


def feature_scenarios(plan: Plan, begin: Begin, protocol: str, *, universal: bool) -> Iterator[Scenario]:
    """`universal` says that only that path is left."""
    build = _recognition if protocol == USP_RECOGNITION else _translation
    yield from build(_Asking(plan, begin, universal))
    if not universal:
        for each in build(_Asking(plan, begin, universal=True)):
            yield replace(each, name=f"{each.name}-universal")


def _word_times(ask: _Asking) -> Scenario:
    output = {"phraseOutput": {"format": "Detailed", "detailed": {"options": ["WordTimings"]}}}
    # Only a late phrase in a later turn shows which clock the words are on.
    turns = ask.plan.speech(), audio.silence(2) + ask.plan.speech("window")
    return ask.scenario("word-times", ask.call(output, *turns, format="detailed", wordLevelTimestamps="true"))


def _segmentation(ask: _Asking) -> Scenario:
    def call(milliseconds: int) -> Call:
        asked = {"segmentation": {"mode": "Custom", "segmentationSilenceTimeoutMs": milliseconds}}
        context = {"phraseDetection": {"CONVERSATION" if ask.universal else "conversation": asked}}
        return ask.call(context, ask.with_pause(2), segmentationSilenceTimeoutMs=milliseconds)

    return ask.scenario("segmentation-timeout", call(500), call(4500))


def _translation(ask: _Asking) -> Iterator[Scenario]:
    yield _segmentation(ask)
    # Neither word times nor a language have a known place in a v1 translation result.
    if ask.universal:
        pcm = ask.plan.two_utterances()
        yield _word_times(ask)
        yield ask.scenario("language-id", ask.call(ask.identifying("DetectAtAudioStart"), pcm))
        yield ask.scenario("continuous-language-id", ask.call(ask.identifying("DetectContinuous"), pcm))
        open_range = ask.identifying("DetectAtAudioStart", is_open=True)
        yield ask.scenario("open-range-language-id", ask.call(open_range, pcm))


def _recognition(ask: _Asking) -> Iterator[Scenario]:
    yield _word_times(ask)
    yield from _language_id(ask)
    session = {"mode": "Anonymous", "audioSessionId": "0" * 32}
    own = {"audioOffsetMS": 0, "identityProvider": None} if ask.universal else {"audioOffsetMs": 0}
    speakers = {"phraseDetection": {"speakerDiarization": session | own}}
    yield ask.scenario("speakers", ask.call(speakers, ask.plan.two_utterances()))
    yield _pronunciation(ask)
    yield _segmentation(ask)
    yield from _silence_timeouts(ask)
    yield ask.scenario("g711", *(_from_telephone(ask, tag) for tag in (wav.MU_LAW, wav.A_LAW)))
    pcm = ask.plan.speech()
    # This is the native SDK's header, whose byte rate is four times the true one.
    g722 = ask.begin(universal=ask.universal).turn(audio.encode_g722(pcm), 3200, wav.Format(tag=wav.G722))
    yield ask.scenario("g722", replace(g722.call(), original_audio=pcm))


def _from_telephone(ask: _Asking, tag: int) -> Call:
    """The stream stays open. Read as PCM, its silence is a loud sound, and the phrase never ends."""
    pcm, line = ask.plan.speech() + audio.silence(6), wav.Format(8000, bits=8, tag=tag)
    coded = audio.encode_g711(audio.to_pcm(audio.resample(audio.to_samples(pcm), audio.RATE, line.rate)), tag)
    builder = ask.begin(universal=ask.universal).open_turn().header(line).audio(pieces(coded, 800))
    return replace(builder.then(wait_for_speech(ask.plan, pcm)).finish().call(), original_audio=pcm)


def _language_id(ask: _Asking) -> Iterator[Scenario]:
    plan = ask.plan
    results = {"interimResults": {"resultType": "Auto"}, "phraseResults": {"resultType": "Always"}}
    at_start = ask.identifying("DetectAtAudioStart") | {"phraseOutput": results}
    yield ask.scenario(
        "language-id",
        ask.call(at_start, plan.speech(), audio.silence(1), mode="interactive", lidEnabled="true"),
        ask.call(at_start, plan.two_utterances(), lidEnabled="true"),
    )
    if ask.universal:
        continuous = ask.identifying("DetectContinuous") | {"phraseOutput": results}
        yield ask.scenario("continuous-language-id", ask.call(continuous, plan.two_utterances()))


def _pronunciation(ask: _Asking) -> Scenario:
    def call(grading: str, reference: str, **more: bool) -> Call:
        parameters = {"referenceText": reference, "gradingSystem": grading, "granularity": "Phoneme"}
        options = ["WordTimings", "PronunciationAssessment", "SNR"]
        context = {
            "phraseDetection": {
                "enrichment": {"pronunciationAssessment": parameters | {"dimension": "Comprehensive"} | more}
            },
            "phraseOutput": {"format": "Detailed", "detailed": {"options": options}},
        }
        return ask.call(context, ask.plan.speech(), mode="interactive", format="simple")

    said = SENTENCES["train"]
    return ask.scenario(
        "pronunciation", call("HundredMark", said), call("FivePoint", f"{said} Again.", enableMiscue=True)
    )


def _silence_timeouts(ask: _Asking) -> Iterator[Scenario]:
    def waiting(milliseconds: int, pcm: bytes) -> Call:
        context = {"phraseDetection": {"initialSilenceTimeout": milliseconds}}
        return ask.call(context, pcm, mode="interactive", initialSilenceTimeoutMs=milliseconds)

    yield ask.scenario(
        "initial-silence-timeout",
        waiting(1000, audio.silence(4)),
        waiting(12000, audio.silence(7) + ask.plan.speech()),
    )
    if not ask.universal:
        # Clients that are no SDK have only the query.
        by_query = ask.call({}, audio.silence(4), mode="interactive", initialSilenceTimeoutMs=1000)
        each = ask.scenario("initial-silence-timeout", by_query)
        yield replace(each, name=f"{each.name}-in-query")
    both = {"phraseDetection": {"initialSilenceTimeout": 1000, "trailingSilenceTimeout": 1000}}
    call = ask.call(both, ask.with_pause(6), initialSilenceTimeoutMs=1000, endSilenceTimeoutMs=1000)
    # The service seems to end the turn in such a pause.
    yield ask.scenario("end-silence-timeout", replace(call, ends_at=TURN_END))
