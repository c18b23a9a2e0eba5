"""USP conversations at the edges of what a client may ask for."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from speechref.core import wav
from speechref.engines import audio
from speechref.protocols.usp import client_messages
from speechref.protocols.usp.manifest import USP_RECOGNITION
from speechref.protocols.usp.options import SEGMENTATION_RANGES
from speechspec.protocols.usp.call_builder import Begin, UspCallBuilder
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Scenario, WaitFor, pieces, scenario
from speechspec.scenarios.speech import wait_for_speech


def edge_cases(plan: Plan, begin: Begin, protocol: str) -> Iterator[Scenario]:
    if protocol == USP_RECOGNITION:
        yield _new_header_under_old_id(plan, begin(mode="interactive"))
    if plan.profile != "interop":
        return
    if protocol == USP_RECOGNITION:
        yield _segmentation_limits(plan, begin(universal=True))
    elif len(plan.languages.targets) > 1 and plan.languages.asked_voice:
        yield _voice_for_later_target(plan, begin(universal=True, speaks=True))


def _turn_with_context(builder: UspCallBuilder, context: dict[str, Any], pcm: bytes) -> None:
    """On the universal path, where a turn opens with a speech.context. This one takes its place."""
    builder.open_turn().steps.pop()
    builder.send(client_messages.json_message("speech.context", builder.request_id, context, time.time()))
    builder.header().audio(pieces(pcm, 3200)).finish()


def _segmentation_limits(plan: Plan, builder: UspCallBuilder) -> Scenario:
    for end in (0, 1):
        context = client_messages.context_body(builder.mode, plan.languages.spoken)
        values = {name: ends[end] for name, ends in SEGMENTATION_RANGES.items()}
        context["phraseDetection"][builder.mode] = {"segmentation": {"mode": "Custom", **values}}
        _turn_with_context(builder, context, plan.speech())
    unvouched = "set the segmentation timeouts to the ends of their ranges, which Microsoft may change"
    return scenario("segmentation-at-its-limits", replace(builder.call(), unvouched=unvouched))


def _voice_for_later_target(plan: Plan, builder: UspCallBuilder) -> Scenario:
    languages = plan.languages
    builder.targets = languages.targets[:2]
    context = client_messages.context_body(
        builder.mode, languages.spoken, builder.targets, languages.asked_voice
    )
    context["translation"]["targetLanguages"].reverse()
    _turn_with_context(builder, context, plan.speech())
    call = replace(builder.call(), peculiarity="In this call, the voice is for the second target.")
    return scenario("voice-for-later-target", call, needs="voice")


def _new_header_under_old_id(plan: Plan, builder: UspCallBuilder) -> Scenario:
    """The server has ended the turn by itself. Late audio is legal then, but a new stream is not."""
    pcm = plan.speech() + audio.silence(6)
    builder.open_turn().header().audio(pieces(pcm, 3200)).then(wait_for_speech(plan, pcm)).wait(optional=True)
    builder.audio([wav.build_header()]).then(WaitFor(None, optional=True)).finish()
    # A slow server has not ended the turn yet, and then the header breaks no requirement.
    call = replace(builder.call(), unvouched="sent a second WAV header under one request id")
    return replace(scenario("refuses/new-stream-under-old-request-id", call), is_legal=False)
