"""Speech-to-text REST."""

from collections.abc import Iterator
from dataclasses import replace

from speechref.core import wav
from speechref.core.credentials import Credential
from speechref.engines import audio
from speechref.engines.probes import SENTENCES
from speechref.protocols.speech_rest.assessment_header import ASSESSMENT_HEADER, encode_parameters
from speechref.protocols.speech_rest.client import build_request
from speechref.protocols.speech_rest.manifest import SPEECH_REST
from speechspec.scenarios.cost import audio_cost
from speechspec.scenarios.hooks import ProtocolScenarios, SentTurn
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import CREDENTIAL, Call, Scenario, scenario


def upload(plan: Plan, file: bytes, chunk_size: int = 0, **query: str) -> Call:
    model = {"cid": plan.languages.custom_model} if plan.languages.custom_model else {}
    return Call(
        SPEECH_REST,
        build_request(file, {"language": plan.languages.spoken, **model, **query}, CREDENTIAL, chunk_size),
    )


def within_limit(plan: Plan, pcm: bytes) -> bytes:
    return pcm[: plan.limit(SPEECH_REST, "audio-seconds") * wav.SPEECH.byte_rate]


def _probes(plan: Plan, protocol: str) -> dict[str, Call]:
    return {"path": upload(plan, wav.build_file(audio.silence(0.5)))}


def _good(plan: Plan, protocol: str, path: str | None) -> Iterator[Scenario]:
    pcm = within_limit(plan, plan.speech())
    file = wav.build_file(pcm)
    yield scenario("plain", upload(plan, file))
    yield scenario(
        "detailed",
        upload(plan, file, format="simple"),
        upload(plan, file, format="detailed"),
        upload(plan, file, format="simple"),
        relation="speech-rest.relation.formats-agree",
    )
    yield scenario(
        "chunked", upload(plan, file), upload(plan, file, 1024), relation="speech-rest.relation.chunking"
    )
    yield scenario("streaming-header", upload(plan, wav.build_header() + pcm, 4096))
    yield scenario(
        "ogg-opus",
        replace(upload(plan, audio.encode_opus(pcm[:-3200] or pcm)), original_audio=pcm),
        needs="ogg-opus",
    )
    other_sentence = plan.spoken_parts.get("window", plan.spoken_parts["train"])
    late = wav.build_file(within_limit(plan, audio.silence(3) + other_sentence))
    yield scenario("late-start-and-abrupt-end", upload(plan, late))
    yield scenario(
        "two-utterances",
        upload(plan, wav.build_file(within_limit(plan, plan.two_utterances())), format="detailed"),
    )
    header = wav.build_header(data_size=0xFFFFFFFF, format_size=18, extra_chunks=((b"LIST", b"INFO"),))
    yield scenario("longer-header", upload(plan, header + pcm, 3001))
    yield replace(
        scenario("simultaneous", upload(plan, file), upload(plan, late, format="detailed")),
        manner="simultaneous",
    )
    yield replace(
        scenario("other-audio-on-one-connection", upload(plan, file), upload(plan, late)),
        manner="one-connection",
    )
    capitals = upload(plan, file, format="Detailed", profanity="Raw")
    yield scenario(
        "options-with-capitals", replace(capitals, unvouched="wrote an option's value with a capital")
    )
    # English results are ASCII, in which a wrong length or encoding of the body does not show.
    other_script = replace(upload(plan, file, language="ja-JP"), unvouched="asked for Japanese")
    yield scenario("other-language", other_script, needs="other-languages")
    yield scenario("silence", upload(plan, wav.build_file(audio.silence(1))))
    for option in ("masked", "removed", "raw"):
        yield scenario(
            f"profanity-{option}",
            upload(plan, wav.build_file(within_limit(plan, plan.speech("printer"))), profanity=option),
        )
    longest = within_limit(plan, pcm + audio.silence(plan.limit(SPEECH_REST, "audio-seconds")))
    yield scenario("longest-audio", upload(plan, wav.build_file(longest)))
    if plan.profile == "interop":
        call = upload(plan, file, 8192, format="detailed")
        request = call.request.with_header("Expect", None).with_header("Accept", None)
        request = request.with_header("Content-Type", 'audio/wav; codec="audio/pcm"; samplerate=16000')
        yield scenario("like-speechrecognition-package", call.with_request(request))
        yield scenario(
            "pronunciation",
            _assessed(plan, file),
            _assessed(
                plan, file, GradingSystem="HundredMark", Dimension="Comprehensive", EnableMiscue="True"
            ),
            needs="pronunciation",
        )
        # Whatever their place, these signs give both of the characters in which base64url differs.
        signs = _assessed(plan, file, ReferenceText=f"{SENTENCES['train'][:-1]}??? >>>")
        excuse = "sent a reference text whose base64 has + and /"
        yield scenario("pronunciation-with-signs", replace(signs, unvouched=excuse), needs="pronunciation")


def _assessed(plan: Plan, file: bytes, **parameters: str) -> Call:
    call = upload(plan, file, format="detailed")
    header = encode_parameters({"ReferenceText": SENTENCES["train"], **parameters})
    return replace(
        call.with_request(call.request.with_header(ASSESSMENT_HEADER, header)),
        unvouched="asked for pronunciation, which a server may lack",
    )


def _doors(plan: Plan, protocol: str, path: str | None) -> dict[str, Call]:
    """Only the first is documented, but a server often shares its paths with USP."""
    (call,) = _probes(plan, protocol).values()
    modes = ("conversation", "interactive", "dictation")
    return {
        mode: call.with_request(
            replace(call.request, target=call.request.target.replace("conversation", mode, 1))
        )
        for mode in modes
    }


SCENARIOS = ProtocolScenarios(
    _probes,
    _good,
    cost=lambda call: audio_cost([call.request.body or b""]),
    ignorable_features={"pronunciation": "speech-rest.assessment.given", "other-languages": None},
    doors=_doors,
    turns_of=lambda call: [SentTurn(call.request.body or b"", "first", has_end_marker=False)],
    control=lambda plan, _protocol, _path, file: upload(plan, file),
    credential_form=Credential.for_speech,
)
