"""A final result against the format that was asked for, and against the final results before it."""

from typing import Any

from speechref.core.schema import near_miss
from speechref.core.wav import TICKS_PER_SECOND
from speechref.protocols.usp.messages import SpeechResult
from speechspec.judge.audio import seconds
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.speech import AT_ITS_TIME, ONCE, unit_problem
from speechspec.protocols.usp.checks.state import ConnectionState, TurnState

FORMAT = bind_requirement("usp.result.format")
IN_ORDER = bind_requirement("usp.timing.phrases-in-order")
HYPOTHESIS_FIRST = bind_requirement("usp.timing.hypothesis-before-phrase")
COVERS_SILENCE = bind_requirement("usp.result.covers-silence")

_SDK_BUFFER = 66 * TICKS_PER_SECOND
_LONGEST_PHRASE = 71 * TICKS_PER_SECOND
"""A client may ask for phrases of up to 70 s."""
_MILLISECOND = TICKS_PER_SECOND // 1000
_MOST_CHANNELS = 64


def check_format(c: Conversation, turn: TurnState, body: dict[str, Any]) -> None:
    """For a speech.phrase whose status is Success."""
    alternatives = body.get("NBest")
    if turn.detailed:
        problem = (
            f"no NBest{near_miss(body, 'NBest')}"
            if alternatives is None
            else "an empty NBest"
            if not alternatives
            else None
        )
        if alternatives and not {"Display", "DisplayText"} & set(alternatives[0]):
            problem = "no Display in its first NBest entry, which is where the SDKs read the text"
        c.report(FORMAT, problem and f"The format is detailed, but speech.phrase has {problem}.")
    # Silence is a Success with no text at all.
    elif "DisplayText" in body or alternatives or "Text" in body:
        c.expect(
            FORMAT, "DisplayText" in body, "speech.phrase has no DisplayText, though the format is simple."
        )


def is_sent_again(c: Conversation, turn: TurnState, path: str, result: SpeechResult) -> bool:
    is_again = result.is_recognised and (path, result.channel, result.offset, result.end) == turn.last_sent
    turn.last_sent = (path, result.channel, result.offset, result.end) if result.is_recognised else None
    if is_again:
        c.fail(
            ONCE,
            f"The same final result, from {seconds(result.offset)} to {seconds(result.end)}, is sent twice.",
        )
    return is_again


def take_hypothesis(c: Conversation, turn: TurnState, result: SpeechResult) -> None:
    phrase = turn.latest_phrases.get(result.channel % _MOST_CHANNELS)
    # A hypothesis need not name its channel.
    if (
        not (phrase and result.text and result.duration)
        or turn.has_unread_result
        or len(turn.latest_phrases) > 1
    ):
        return
    if phrase.offset <= result.offset and result.end <= phrase.end:
        c.fail(
            HYPOTHESIS_FIRST,
            f"A hypothesis for {seconds(result.offset)} to {seconds(result.end)} comes after the phrase "
            "that covers that speech.",
        )
    else:
        c.passed.add(HYPOTHESIS_FIRST)


def take_final(connection: ConnectionState, turn: TurnState, result: SpeechResult) -> None:
    c = connection.c
    if result.is_recognised:
        turn.recognised += 1
        if problem := unit_problem(result.duration):
            c.fail(AT_ITS_TIME, problem)
            turn.has_unread_result = True
        if before := turn.latest_phrases.get(result.channel % _MOST_CHANNELS):
            message = (
                f"A phrase starts at {seconds(result.offset)}, not after the one before at "
                f"{seconds(before.offset)}."
            )
            if result.offset < before.offset and any(
                0 < (1 << bits) - before.offset + result.offset < _SDK_BUFFER for bits in (31, 32)
            ):
                c.fail(
                    AT_ITS_TIME,
                    f"{message} The times seem to overflow, so the server may keep them in 32 bits.",
                )
                turn.has_unread_result = True
            else:
                c.expect(IN_ORDER, result.offset > before.offset, message)
        turn.latest_phrases[result.channel % _MOST_CHANNELS] = result
    if not (
        turn.has_unread_result
        or connection.counts_from_session_start
        or (c.documented and turn.earlier_ticks)
    ):
        _check_silence_was_covered(c, turn, result)
    turn.last_final = result
    turn.covered = max(turn.covered, result.end)


def _check_silence_was_covered(c: Conversation, turn: TurnState, result: SpeechResult) -> None:
    uncovered = result.end - turn.covered
    is_mostly_speech = (
        result.is_recognised and result.duration > uncovered // 2 and uncovered <= _LONGEST_PHRASE
    )
    asked_wait = (
        (turn.features.initial_silence_ms or 0) + (turn.features.end_silence_ms or 0)
    ) * _MILLISECOND
    if uncovered > _SDK_BUFFER and not is_mostly_speech and asked_wait < _SDK_BUFFER // 2:
        c.fail_unless_excused(
            COVERS_SILENCE,
            f"The server sent no final result for the {seconds(uncovered)} of audio after "
            f"{seconds(turn.covered)}. The native SDK gives up after 66 s.",
        )
    elif result.is_recognised:
        if result.offset - turn.speech_end > _SDK_BUFFER:
            c.passed.add(COVERS_SILENCE)
        turn.speech_end = result.end
