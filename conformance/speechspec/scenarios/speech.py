"""The audio of the scenarios that account for speech."""

import itertools
import math
import random
from array import array

from speechref.core import wav
from speechref.engines import audio
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import WaitForResults

IDLE_SECONDS = 4
"""Far below any idle limit, and enough for a proxy whose read timeout is meant for plain HTTP."""
_BEYOND_31_BITS_SECONDS = 225
_LONG_PAUSE_SECONDS = 70
_UNBROKEN_SECONDS = 73


def three_utterances(plan: Plan) -> bytes:
    """With pauses long enough for any engine to tell them apart."""
    return audio.silence(2.6).join(plan.speech(name) for name in ("train", "window", "printer"))


def one_sentence_three_times(plan: Plan) -> bytes:
    """Their results should be alike, so whatever a server carries from one to the next shows."""
    return audio.silence(2.6).join([plan.speech()] * 3)


def ending_abruptly(plan: Plan) -> bytes:
    return plan.speech("window") + audio.silence(2.6) + plan.spoken_parts["train"]


def in_faint_noise(plan: Plan) -> bytes:
    """As from a microphone. Read one byte off, or with its bytes swapped, this noise is as loud as speech."""
    noise = array("h", random.Random(0).choices(range(-100, 101), k=audio.RATE // 4)).tobytes() * 16
    return noise + plan.spoken_parts["train"] + noise


def long_speech(plan: Plan) -> bytes:
    """Past 2^31 ticks, and then a pause that outlasts the native SDK's buffer.

    The pause comes last, since a server may end the turn in it.
    """
    pcm = bytearray()
    for name in itertools.cycle(("train", "window", "printer")):
        pcm += plan.speech(name) + audio.silence(2.6)
        if len(pcm) > _BEYOND_31_BITS_SECONDS * wav.SPEECH.byte_rate:
            break
    return bytes(pcm) + audio.silence(_LONG_PAUSE_SECONDS) + plan.two_utterances()


def without_a_pause(plan: Plan) -> bytes:
    """For longer than the native SDK's buffer holds, as with music or a crowd behind the speaker."""
    sentences = b"".join(plan.spoken_parts.values())
    return sentences * math.ceil(_UNBROKEN_SECONDS * wav.SPEECH.byte_rate / len(sentences))


def wait_for_speech(plan: Plan, pcm: bytes) -> WaitForResults:
    """Until each utterance in the audio has its result, or the last one has."""
    parts = plan.spoken_parts.values()
    # The user's own file may hold any number of sentences.
    count = sum(pcm.count(part) for part in parts) if plan.own_speech is None else 10**6
    return WaitForResults(
        count, wav.SPEECH.ticks(max(pcm.rfind(part) for part in parts)) + wav.TICKS_PER_SECOND // 10
    )
