"""Speech is accounted for against a control, and honest engines of every temper pass."""

import itertools
import json
import random
from dataclasses import replace
from functools import partial

import pytest

from speechref.core.wire import Close
from speechref.engines import Engines
from speechref.engines.probes import ProbeRecognizer
from speechref.protocols.usp import envelopes
from speechref.server.settings import ServerSettings
from speechspec.protocols.usp.rewrites import on_envelopes
from speechspec.scenarios import fault_catalogue
from speechspec.scenarios.rewrites import RewritingTap, edited_json, on_messages, unchanged
from support.live import KEY, broken, suite_result

SPEECH_PROTOCOLS = ("usp-recognition", "usp-translation", "translator-speech", "speech-rest")


def with_fault(name, *only):
    tap = fault_catalogue.server_fault(name).tap
    return suite_result([tap], protocols=("usp-recognition",), only=only)


@pytest.mark.parametrize(
    ("fault", "scenario", "cause"),
    [
        ("trusts-wav-size", "/plain", "size is 0"),
        ("drops-last-utterance", "/abrupt-end", "ends right after the speech"),
        ("times-in-milliseconds", "/plain", "milliseconds"),
        ("times-in-microseconds", "/abrupt-end", "microseconds"),
        ("times-in-32-bits", "/long-conversation", "32 bits"),
        ("repeated-phrase", "/plain", "twice"),
        ("stale-request-id", "/two-turns", "stale"),
    ],
)
def test_the_finding_names_the_cause(fault, scenario, cause):
    errors = [each for each in with_fault(fault, scenario).findings if each.severity == "error"]
    assert errors
    assert all(cause in each.message for each in errors)


class Moody:
    """Hears an utterance, or with some chance nothing of it."""

    blocking = False

    def __init__(self, misses):
        self._misses = misses

    def begin(self, language):
        return Unheard() if self._misses() else ProbeRecognizer().begin(language)


class Unheard:
    def hear(self, pcm):
        return ""

    def finish(self):
        return ""


def with_engine(misses, **options):
    return suite_result(settings=ServerSettings(KEY, engines=Engines(Moody(misses))), **options)


@pytest.mark.parametrize("protocol", SPEECH_PROTOCOLS)
@pytest.mark.slow
def test_a_server_that_never_hears_anything_makes_the_run_incomplete(protocol):
    result = with_engine(lambda: True, protocols=(protocol,), only=("/plain",))
    assert (result.verdict, broken(result, "error")) == ("incomplete", set())
    assert "--audio" in result.gaps[-1].advice


@pytest.mark.parametrize("protocol", ["usp-recognition", "speech-rest"])
def test_an_engine_that_misses_speech_by_chance_passes(protocol):
    chance = random.Random(1)
    result = with_engine(
        lambda: chance.random() < 0.15, protocols=(protocol,), concurrency=1, lacks=frozenset({"credentials"})
    )
    assert (result.verdict, broken(result, "error")) == ("pass", set())


def test_a_loss_that_does_not_repeat_is_not_reported():
    utterances = itertools.count()
    result = with_engine(lambda: next(utterances) == 1, only=("usp-recognition/two-utterances",))
    assert (result.verdict, result.findings, len(result.conversations)) == ("pass", [], 2)


def test_a_loss_names_its_scenario_and_its_turn():
    def mute_later_turns(envelope, state):
        state.value = state.value or envelope.request_id
        is_heard = envelope.request_id == state.value or envelope.body.startswith(b"RIFF")
        return (envelope if is_heard else replace(envelope, body=bytes(len(envelope.body))),)

    tap = partial(RewritingTap, unchanged, on_envelopes("audio", mute_later_turns))
    (finding,) = suite_result([tap], only=("usp-recognition/two-turns",)).findings
    assert finding.requirement == "common.speech.accounted-for"
    assert "in turn 2" in finding.message
    assert "loses it in usp-recognition/two-turns" in finding.message


def test_a_server_may_end_the_turn_in_the_long_pause():
    def end_at_silence(envelope, state):
        if state.value:
            return ()
        state.value = b"InitialSilenceTimeout" in envelope.body
        return (
            (envelope, envelopes.json_reply("turn.end", envelope.request_id, {}))
            if state.value
            else (envelope,)
        )

    tap = partial(RewritingTap, on_envelopes("*", end_at_silence))
    result = suite_result([tap], only=("usp-recognition/long-conversation",))
    assert (result.verdict, result.findings) == ("pass", [])


def test_a_long_stream_is_sent_again_more_slowly_to_a_server_that_objects_to_the_speed():
    connections = itertools.count()

    def object_once(envelope, _):
        return (Close(1007, "Too many binary messages"),) if next(connections) == 0 else (envelope,)

    tap = partial(RewritingTap, on_envelopes("turn.start", object_once))
    result = suite_result([tap], only=("usp-recognition/long-conversation",))
    assert (result.verdict, result.findings, next(connections)) == ("pass", [], 2)


def test_quick_leaves_the_long_ones_out_and_says_so():
    result = suite_result(only=("usp-recognition/plain", "long-conversation", "idle-pause"), quick=True)
    assert [each.source for each in result.conversations] == ["usp-recognition/plain"]
    assert any("--quick" in gap.reason for gap in result.gaps)


@pytest.mark.parametrize("protocol", ["usp-recognition", "translator-speech"])
def test_text_that_is_never_cleared_is_recognised_twice(protocol):
    def accumulate(message, state):
        head, brace, rest = message.data.partition(b"{")
        body = json.loads(brace + rest or "{}")
        name = "recognition" if body.get("type") == "final" else "DisplayText"
        if body.get(name):
            body[name] = state.value = f"{state.value or ''} {body[name]}".strip()
        return (replace(message, data=head + json.dumps(body).encode()),)

    tap = partial(RewritingTap, on_messages(accumulate, binary=False))
    result = suite_result([tap], only=(f"{protocol}/*three-*",))
    assert broken(result, "error") == {"common.speech.once"}


def test_times_at_half_their_pace_show_with_8_khz_audio():
    def halved(body):
        body.update({name: body[name] // 2 for name in ("Offset", "Duration") if name in body})

    rewrite = on_envelopes(
        "speech.startDetected speech.hypothesis speech.phrase speech.endDetected",
        lambda each, _: (replace(each, body=edited_json(each.body, halved)),),
    )
    result = suite_result([partial(RewritingTap, rewrite)], only=("usp-recognition/8-khz",))
    assert {"0.5 times" in each.message for each in result.findings} == {True}


class Stub:
    blocking = False

    def __init__(self, translate):
        self.translate = translate


@pytest.mark.parametrize(
    "translate",
    [
        lambda text, source, target: text.upper(),
        lambda text, source, target: f"Some text in {target}.",
        partial(lambda turns, text, source, target: f"{next(turns) // 5} in {target}.", itertools.count()),
    ],
    ids=["the text itself", "always the same", "changing now and then"],
)
def test_a_stub_of_a_translator_is_not_taken_for_a_stale_one(translate):
    only = ("usp-translation/two-utterances", "usp-translation/several-targets", "translator-speech/three")
    result = suite_result(
        settings=ServerSettings(KEY, engines=Engines(translator=Stub(translate))), only=only
    )
    assert {each for each in broken(result) if each.startswith("common.speech")} == set()
