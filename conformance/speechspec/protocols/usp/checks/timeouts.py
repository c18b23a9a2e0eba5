"""A final result against the silence timeouts that its turn asked for. The margins are wide."""

from speechref.core.wav import TICKS_PER_SECOND
from speechref.protocols.usp.messages import SpeechResult
from speechspec.judge.audio import seconds
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.protocols.usp.checks.state import ConnectionState, TurnState

SEGMENTATION = bind_requirement("usp.timeout.segmentation")
INITIAL_SILENCE = bind_requirement("usp.timeout.initial-silence")
END_SILENCE = bind_requirement("usp.timeout.end-silence")

_MILLISECOND = TICKS_PER_SECOND // 1000
_EARLY, _LATE = 500 * _MILLISECOND, 1500 * _MILLISECOND
_USUAL_WAIT = 5 * TICKS_PER_SECOND
_LONGEST_WAIT = 30 * TICKS_PER_SECOND
"""The longest default that has been reported of the service, in any mode."""
_LONG_PHRASE = 10 * TICKS_PER_SECOND
"""A server may cut a longer one anywhere."""


def take_final(connection: ConnectionState, turn: TurnState, result: SpeechResult) -> None:
    """Before the result is entered in the turn's state."""
    c, asked = connection.c, turn.features
    if turn.has_unread_result or connection.counts_from_session_start or turn.audio.ticks is None:
        return
    # Only in the suite's own audio is a quiet stretch known to hold no speech.
    if asked.segmentation_ms and result.is_recognised and c.exchange.suite_plays == "client":
        _check_segmentation(c, turn, result, asked.segmentation_ms * _MILLISECOND)
    if not asked.initial_silence_ms:
        if turn.mode == "interactive" and not turn.last_final and c.exchange.suite_plays == "client":
            _check_default_wait(c, turn, result)
        return
    if turn.mode == "interactive" and not turn.last_final:
        _check_initial_silence(c, turn, result, asked.initial_silence_ms * _MILLISECOND)
    elif asked.end_silence_ms and turn.recognised and result.is_recognised:
        _check_end_silence(c, turn, result, (asked.end_silence_ms + asked.initial_silence_ms) * _MILLISECOND)


def _check_segmentation(c: Conversation, turn: TurnState, result: SpeechResult, timeout: int) -> None:
    before, asked = turn.last_final, f"The segmentation silence timeout is {seconds(timeout)}"
    for start, end in turn.audio.pauses():
        pause = f"a pause of {seconds(end - start)} at {seconds(start)}"
        if end - start < 2 * _EARLY:
            continue
        if result.offset < start - _EARLY and end + _EARLY < result.end:
            c.expect(
                SEGMENTATION, end - start <= timeout + _LATE, f"{asked}, but a phrase goes on over {pause}."
            )
        elif before and before.is_recognised and before.duration < _LONG_PHRASE:
            if start - _EARLY <= before.end and before.offset < start and result.offset <= end + _EARLY:
                c.expect(
                    SEGMENTATION, end - start >= timeout - _EARLY, f"{asked}, but {pause} ends a phrase."
                )


def _check_initial_silence(c: Conversation, turn: TurnState, result: SpeechResult, timeout: int) -> None:
    asked = f"The initial silence timeout is {seconds(timeout)}"
    if result.is_recognised:
        if result.offset > min(timeout + _LATE, _USUAL_WAIT):
            message = f"{asked}, but the server waited for speech at {seconds(result.offset)}."
            c.expect(INITIAL_SILENCE, result.offset <= timeout + _LATE, message)
        return
    is_for_silence = result.status in ("InitialSilenceTimeout", "Success") and result.end > 0
    if not is_for_silence or not turn.audio.is_quiet_until(result.end):
        return
    has_run_out = turn.audio_is_complete and result.end + _EARLY >= (turn.audio.ticks or 0)
    if result.end >= timeout - _EARLY or not has_run_out:
        message = f"{asked}, but the server stopped waiting for speech at {seconds(result.end)}."
        c.expect(INITIAL_SILENCE, timeout - _EARLY <= result.end <= timeout + _LATE, message)


def _check_default_wait(c: Conversation, turn: TurnState, result: SpeechResult) -> None:
    if result.end > _LONGEST_WAIT + _LATE and turn.audio.is_quiet_until(result.end):
        c.fail(
            INITIAL_SILENCE,
            f"The client set no timeout, and the server waited {seconds(result.end)} for speech. On an open "
            "microphone, a single-utterance call would not return.",
        )


def _check_end_silence(c: Conversation, turn: TurnState, result: SpeechResult, timeouts: int) -> None:
    if result.offset - turn.speech_end > timeouts + _LATE:
        c.expect(
            END_SILENCE,
            turn.last_final and not turn.last_final.is_recognised,
            f"The end and initial silence timeouts add up to {seconds(timeouts)}, but the server sent no "
            f"result for the silence from {seconds(turn.speech_end)} to {seconds(result.offset)}.",
        )
