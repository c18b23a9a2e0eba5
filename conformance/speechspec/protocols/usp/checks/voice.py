"""Spoken translations: their form, and their order against the phrases."""

import contextlib
from typing import Any

from speechref.core import wav
from speechref.core.compressed_audio import CONTAINERS, container_of
from speechref.core.errors import DecodeError
from speechref.core.json_text import member, parse_json
from speechref.core.languages import base_language
from speechref.core.wire import media_type
from speechref.protocols.usp.envelopes import Envelope
from speechspec.judge.audio import voice_length_problem
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.quoting import quoted, quoted_content
from speechspec.protocols.usp.checks.state import ConnectionState, OpenVoice, TurnState
from speechspec.protocols.usp.checks.translation import FAILURE_REASON

DELIVERED = bind_requirement("usp.voice.delivered")
ONLY_WHEN_ASKED = bind_requirement("usp.voice.only-when-asked")
FOLLOWS_PHRASE = bind_requirement("usp.voice.follows-phrase")
AUDIO_HEADER = bind_requirement("usp.voice.audio-header")
FINALS_ONLY = bind_requirement("usp.voice.finals-only")
HAS_AUDIO = bind_requirement("usp.voice.has-audio")
ENDS = bind_requirement("usp.voice.ends")
LANGUAGE = bind_requirement("usp.voice.language")
STREAM_ID = bind_requirement("usp.voice.stream-id")

_MOST_OPEN_VOICES = 64
_SPEAKS_SILENCE = (
    "It spoke each translation, and then failed on a result without text. Send no voice for such a result: "
    "the native SDK ends the session when a voice fails."
)
_HYPOTHESES = {"translation.hypothesis", "translation.response"}


def take(connection: ConnectionState, turn: TurnState, envelope: Envelope, body: Any) -> None:
    c, path, options = connection.c, envelope.path, connection.options
    is_v1 = path.startswith("translation.")
    stream = "" if is_v1 else envelope.headers.get("X-StreamId", "")
    if not (options.speaking or options.voices):
        c.fail(ONLY_WHEN_ASKED, f"{path} is sent, though no voice was asked for.")
    if not is_v1:
        c.expect(STREAM_ID, stream, f"{path} has no X-StreamId.")
    if path == "audio.start":
        # It may have any body.
        with contextlib.suppress(DecodeError):
            _check_language(connection, member(parse_json(envelope.body), "TranslationLanguage"))
    is_end = path.endswith(".end")
    if not turn.open_voices or (stream and stream not in turn.open_voices and not is_end):
        turn.voices_begun += 1
        _check_start(connection, turn, envelope, is_v1=is_v1, is_failure=is_end and _reports_error(body))
        if len(turn.open_voices) < _MOST_OPEN_VOICES:
            turn.open_voices[stream] = OpenVoice()
    elif is_v1 and turn.voice_is_late:
        c.fail(FOLLOWS_PHRASE, f"{path} for one phrase goes on after the next translation.phrase.")
    name = stream if stream in turn.open_voices else next(iter(turn.open_voices))
    voice = turn.open_voices[name]
    if envelope.binary:
        if not voice.size:
            with contextlib.suppress(DecodeError):
                voice.header = wav.parse_header(envelope.body)
            if not is_v1 and envelope.body:
                _check_header_is_repeated(c, turn, envelope.body)
        voice.size += len(envelope.body)
    if is_end:
        del turn.open_voices[name]
        if isinstance(body, dict):
            _check_end(c, turn, path, voice, body)
            connection.voice_sizes.take_voice(voice.size)


def _check_header_is_repeated(c: Conversation, turn: TurnState, start: bytes) -> None:
    """No source says which format the universal path uses, so only a change of format counts."""
    has_header = b"RIFF".startswith(start[:4])
    if turn.had_voice_header:
        message = (
            "An earlier spoken translation of this turn started with a WAV header, and this one does not."
        )
        c.expect(AUDIO_HEADER, has_header, message)
    turn.had_voice_header |= start.startswith(b"RIFF")


def _check_language(connection: ConnectionState, language: object) -> None:
    options = connection.options
    voiced = [target for target in options.targets if base_language(target) in options.voices]
    # After an update, no source says what is spoken.
    if voiced and language and isinstance(language, str) and not connection.targets.was_updated:
        connection.c.expect(
            LANGUAGE,
            base_language(language) in options.voices,
            f"audio.start is for {quoted(language)}, but the client named a voice only for "
            f"{quoted(', '.join(voiced))}.",
        )


def _reports_error(body: Any) -> bool:
    return isinstance(body, dict) and "Error" in (body.get("SynthesisStatus"), body.get("Status"))


def _check_end(c: Conversation, turn: TurnState, path: str, voice: OpenVoice, body: dict[str, Any]) -> None:
    if _reports_error(body):
        reason = body.get("FailureReason")
        c.expect(FAILURE_REASON, reason, f"{path} reports Error and has no FailureReason.")
        c.failed_part = f"the voice failed, with FailureReason {quoted_content(str(reason or ''), 200)}"
        is_for_silence = turn.last_translated and not turn.last_translated.is_recognised
        if is_for_silence and turn.voices_delivered >= turn.voices_expected > 0:
            c.exchange.hint = c.exchange.hint or _SPEAKS_SILENCE
    elif FOLLOWS_PHRASE not in c.findings:
        turn.voices_delivered += 1
        problem = voice_length_problem(voice.header, voice.size)
        c.report(HAS_AUDIO, problem and f"{path} reports success, but the spoken translation {problem}.")


def _check_start(
    connection: ConnectionState, turn: TurnState, envelope: Envelope, *, is_v1: bool, is_failure: bool
) -> None:
    c = connection.c
    if turn.has_unread_result:
        return
    if is_v1 and turn.voice_is_late:
        c.fail(
            FOLLOWS_PHRASE,
            "The translation.synthesis of one phrase comes only after the next translation.phrase.",
        )
    elif is_v1 and envelope.binary and not turn.last_translated and not turn.paths & _HYPOTHESES:
        c.fail(FOLLOWS_PHRASE, "translation.synthesis comes before any translation.phrase.")
    elif is_v1:
        c.passed.add(FOLLOWS_PHRASE)
    if FOLLOWS_PHRASE not in c.findings and not (is_failure and turn.voices_begun > turn.spoken_phrases):
        is_for_a_phrase = turn.voices_begun <= turn.spoken_phrases
        c.expect(
            FINALS_ONLY,
            is_for_a_phrase,
            f"{envelope.path} starts a voice that belongs to no phrase. The server seems to speak a "
            "hypothesis, or to speak a phrase twice.",
        )
        turn.voices_begun -= not is_for_a_phrase
    if is_v1 and envelope.binary and envelope.body:
        c.report(AUDIO_HEADER, _header_problem(envelope))


def _header_problem(envelope: Envelope) -> str | None:
    declared, found = media_type(envelope.headers.get("Content-Type")), container_of(envelope.body)
    if declared and CONTAINERS.get(declared) not in ("wav", "mp3"):
        return None
    if found not in ("wav", "mp3") or found != CONTAINERS.get(declared, found):
        return (
            "The first translation.synthesis of a phrase has no "
            f"{CONTAINERS.get(declared, 'WAV or MP3')} header"
        ) + (f", though its Content-Type is {quoted(declared)}." if declared else ".")
    try:
        problem = wav.parse_header(envelope.body).contradiction if found == "wav" else None
    except DecodeError as error:
        problem = str(error)
    return problem and f"In the WAV header of translation.synthesis, {problem}."


def check_finished(connection: ConnectionState, turn: TurnState) -> None:
    c = connection.c
    if turn.has_translation and not (connection.options.speaking or connection.options.voices):
        c.passed.add(ONLY_WHEN_ASKED)
    if turn.voices_expected:
        c.expect(
            DELIVERED,
            turn.voices_begun,
            "A voice was asked for, and the turn ends without any spoken translation. If the "
            "server sends it after turn.end, that is too late.",
        )
        if (
            turn.voices_begun < turn.voices_expected
            and turn.voices_begun
            and FOLLOWS_PHRASE not in c.findings
        ):
            c.fail(
                DELIVERED,
                f"Only {turn.voices_begun} of the turn's {turn.voices_expected} translated phrases "
                "are spoken.",
            )
    if turn.voices_begun and FOLLOWS_PHRASE not in c.findings:
        c.expect(
            ENDS, not turn.open_voices, "The turn ends while a spoken translation has had no end message."
        )
