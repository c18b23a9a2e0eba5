"""An endpoint may lack an optional feature. One that has it is held to it."""

from dataclasses import replace
from functools import partial

import pytest

from speechref.core.wire import Close, Response
from speechref.protocols.responses import json_response
from speechspec.judge.manifest import suite_manifest
from speechspec.protocols.usp.rewrites import on_envelopes
from speechspec.scenarios.fault_catalogue import server_fault
from speechspec.scenarios.hooks import scenarios_of
from speechspec.scenarios.rewrites import RewritingTap
from support.live import broken, scenarios, suite_result

ONLY = ("usp-recognition/plain", "usp-recognition/speakers", "usp-recognition/pronunciation")


def left_out(result):
    return [gap.reason.partition(": ")[2] for gap in result.gaps if "optional features" in gap.reason]


def outcome(result, requirement):
    return next(each.outcome for each in result.requirements if each.id == requirement)


def test_an_ignored_feature_is_named_and_left_out():
    result = suite_result([server_fault("no-speaker").tap], only=ONLY)
    assert (result.verdict, broken(result), left_out(result)) == ("pass", set(), ["speakers (ignored)"])
    assert outcome(result, "usp.speaker.given") == "not-exercised"
    assert outcome(result, "usp.assessment.given") == "passed"


def test_a_refused_feature_is_named_and_left_out():
    refusal = on_envelopes(
        "speech.phrase", lambda each, _: (Close(1007, "No speakers.") if b"SpeakerId" in each.body else each,)
    )
    result = suite_result([partial(RewritingTap, refusal)], only=ONLY)
    assert (result.verdict, broken(result), left_out(result)) == ("pass", set(), ["speakers (refused)"])


def test_a_crash_is_not_taken_for_a_missing_feature():
    crash = on_envelopes(
        "speech.phrase", lambda each, _: (Close(1011, "KeyError") if b"SpeakerId" in each.body else each,)
    )
    result = suite_result([partial(RewritingTap, crash)], only=ONLY)
    assert (result.verdict, left_out(result)) == ("pass", [])
    assert any("speakers" in each.message for each in result.findings if each.severity == "warning")


def test_an_error_result_is_not_taken_for_a_missing_feature():
    def crash(item, state):
        is_hit = isinstance(item, Response) and "Pronunciation-Assessment" in state.request.headers
        return (
            json_response(200, {"RecognitionStatus": "Error", "Offset": 0, "Duration": 0})
            if is_hit
            else item,
        )

    result = suite_result(
        [partial(RewritingTap, crash)], only=("speech-rest/plain", "speech-rest/pronunciation")
    )
    assert (result.verdict, left_out(result), broken(result)) == (
        "pass",
        [],
        {"common.service.tolerates-habits"},
    )


def test_a_feature_in_lacks_is_not_probed():
    result = suite_result([server_fault("no-speaker").tap], only=ONLY, lacks=frozenset({"speakers"}))
    assert (result.verdict, broken(result), left_out(result)) == ("pass", set(), [])


def test_a_feature_that_works_for_one_sdk_only_is_a_warning():
    result = suite_result(
        [server_fault("ignores-native-segmentation").tap], only=("usp-recognition/segmentation",)
    )
    assert (result.verdict, broken(result), left_out(result)) == ("pass", {"usp.timeout.segmentation"}, [])


def test_a_broken_feature_fails():
    result = suite_result([server_fault("flat-scores").tap], only=ONLY)
    assert (result.verdict, broken(result)) == ("fail", {"usp.assessment.body"})


@pytest.mark.parametrize("protocols", [("usp-recognition", "usp-translation"), ("speech-rest",)])
def test_each_optional_feature_has_a_scenario_and_a_name_for_lacks(protocols):
    needed = {
        name for each in protocols for scenario in scenarios(each).values() for name in scenario.features
    }
    optional = set(scenarios_of(protocols[0]).ignorable_features)
    assert optional <= needed & set(suite_manifest(protocols[0]).features)
    assert optional


@pytest.mark.parametrize(
    ("change", "errors", "aside"),
    [
        (lambda _: Response(400), set(), ["other-languages (refused)"]),
        (
            lambda reply: replace(reply, body=reply.body.replace(b"late", "おそい".encode("shift-jis"))),
            {"speech-rest.result.body"},
            [],
        ),
    ],
    ids=["refused", "not UTF-8"],
)
def test_a_server_may_refuse_another_language_but_must_encode_it_well(change, errors, aside):
    def outbound(item, state):
        return (change(item) if isinstance(item, Response) and "ja-JP" in state.request.target else item,)

    only = ("speech-rest/plain", "speech-rest/other-language")
    result = suite_result([partial(RewritingTap, outbound)], only=only)
    assert (broken(result), left_out(result)) == (errors, aside)
