"""Translation results: their shape, and their languages against the targets in force."""

from collections import Counter
from typing import Any

from speechref.core.errors import DecodeError
from speechref.core.json_text import parse_json
from speechref.core.languages import REGIONAL_TARGETS, base_language, is_other_variant
from speechref.core.schema import fits
from speechref.protocols.usp.messages import MessageType, SpeechResult
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.quoting import quoted, quoted_content
from speechspec.model.catalogue import Requirement
from speechspec.protocols.usp.checks.state import ConnectionState, TurnState
from speechspec.protocols.usp.checks.targets import normalised

SHAPE = bind_requirement("usp.translation.body-shape")
FAILURE_REASON = bind_requirement("usp.translation.failure-reason")
DELIVERED = bind_requirement("usp.translation.delivered")
TARGETS = bind_requirement("usp.translation.targets")
UPDATE_TIMING = bind_requirement("usp.translation.update-timing")
ONE_FINAL = bind_requirement("usp.translation.one-final-result")

SHAPED_PATHS = ("translation.hypothesis", "translation.phrase")


def read_shaped(
    c: Conversation, body_requirement: Requirement, message_type: MessageType, data: bytes
) -> dict[str, Any] | None:
    """None unless the body is usable. One in the other profile's shape breaks only the rule about shape."""
    try:
        body = parse_json(data)
    except DecodeError:
        return None
    if not isinstance(body, dict) or not fits(message_type.body or "", body):
        return None
    if _has_expected_shape(c, message_type, body):
        if c.documented:
            c.expect_fit(body_requirement, message_type.body or "", body, message_type.path)
        else:
            c.passed.add(body_requirement)
    return body


def _has_expected_shape(c: Conversation, message_type: MessageType, body: dict[str, Any]) -> bool:
    is_nested, is_flat = "Translation" in body, "TranslationStatus" in body or "Translations" in body
    is_success = message_type.event == "partial" or body["RecognitionStatus"] == "Success"
    # An empty hypothesis may come bare, but the JavaScript SDK stalls on a bare phrase that is a success.
    if not is_success or not (
        is_nested or is_flat or body.get("Text") or (message_type.event == "final" and not c.documented)
    ):
        return not is_success or not c.documented
    if is_flat if c.documented else is_nested:
        c.passed.add(SHAPE)
        return True
    if c.documented and is_nested:
        problem = "has its translations only under Translation, where the document has them at the top level."
    elif is_flat:
        problem = (
            "has the flat body of the document, with Translations at the top level, where a nested "
            "Translation object is expected. Both SDKs then lose every translation."
        )
    else:
        problem = "is a success, but has no Translation object at all."
    c.fail(SHAPE, f"{message_type.path} {problem}")
    return False


def take_result(
    connection: ConnectionState, turn: TurnState, message_type: MessageType, result: SpeechResult
) -> bool:
    """Returns whether the result repeats an utterance that has already had a final one."""
    c, is_plain = connection.c, message_type.path.startswith("speech.")
    twin = turn.last_translated if is_plain else turn.last_plain
    is_repeat = (
        result.final and twin is not None and (twin.offset, twin.status) == (result.offset, result.status)
    )
    if result.is_recognised:
        c.expect(
            ONE_FINAL,
            not is_repeat,
            "An utterance is sent both as speech.phrase and as a translation result.",
        )
    if is_plain:
        if result.is_recognised:
            turn.last_plain = result
        return is_repeat
    if result.translation_status == "Error":
        c.expect(
            FAILURE_REASON,
            result.failure_reason,
            f"{message_type.path} has TranslationStatus Error and no FailureReason.",
        )
        if result.text and (result.final or c.exchange.suite_plays == "client"):
            c.failed_part = (
                "the translation failed, with FailureReason "
                f"{quoted_content(result.failure_reason or '', 200)}"
            )
    elif result.translation_status and result.text and result.status == "Success":
        _check_targets(connection, message_type, result)
    if result.final:
        turn.last_translated = result
        _count_expected_voice(connection, turn, message_type, result)
        is_placed = result.is_recognised and not connection.counts_from_session_start
        # Leaving the last half second out allows for an engine that pads its results.
        connection.targets.take_final(
            (turn.number, result.end - 5_000_000) if is_placed and _counts_from_turn(c, turn) else None
        )
    return is_repeat


def _counts_from_turn(c: Conversation, turn: TurnState) -> bool:
    return not (c.documented and turn.earlier_ticks)


def _check_targets(connection: ConnectionState, message_type: MessageType, result: SpeechResult) -> None:
    c, possible = connection.c, connection.targets.possible
    if not possible:
        return
    given, asked = normalised(result.translations), connection.targets.ever_asked
    for tag in result.translations.keys() - asked:
        same_language = [each for each in asked if base_language(each) == base_language(tag)]
        if same_language and all(is_other_variant(each, tag) for each in same_language):
            c.fail(
                TARGETS,
                f"{message_type.path} translates into {quoted(tag)}, which is another variant of "
                f"the target {quoted(same_language[0])}.",
            )
            return
    if not connection.targets.was_updated and given == possible[-1].languages:
        if result.final and c.exchange.suite_plays == "client" and (lost := _merged_region(asked, result)):
            c.fail_unless_excused(TARGETS, f"The result has one translation for {lost} and its language.")
            return
        c.passed.add(TARGETS)
        return
    # A target that is the spoken language may be passed through or left out.
    source = {base_language(connection.options.language or "")}
    given -= source
    is_lenient = not result.final or not connection.options.language
    fitting = [t for t in possible if (given <= t.languages if is_lenient else given == t.languages - source)]
    if not fitting:
        expected = ", ".join(sorted(possible[-1 if not possible[-1].is_premature else 0].languages))
        found = quoted(", ".join(result.translations)) if result.translations else "nothing"
        is_foreign = len(given - normalised(asked)) > 0
        hint = (
            " This connection never asked for that, so the targets may have leaked from another connection."
            * is_foreign
        )
        c.fail(
            TARGETS,
            f"{message_type.path} translates into {found}, where the current targets are {quoted(expected)}."
            + hint,
        )
        return
    c.passed.add(TARGETS)
    if connection.targets.was_updated and not possible[0].is_premature:
        is_early = all(targets.is_premature for targets in fitting)
        c.expect(
            UPDATE_TIMING,
            not is_early,
            f"{message_type.path} already has the new targets. They apply only after the next final result.",
        )


def _merged_region(asked: set[str], result: SpeechResult) -> str | None:
    given = Counter(map(base_language, result.translations))
    pairs = ((tag, base_language(tag)) for tag in REGIONAL_TARGETS)
    return next((tag for tag, language in pairs if {tag, language} <= asked and given[language] == 1), None)


def _count_expected_voice(
    connection: ConnectionState, turn: TurnState, message_type: MessageType, result: SpeechResult
) -> None:
    options = connection.options
    spoken = [language for language, text in result.translations.items() if text]
    turn.spoken_phrases += max(len(result.translations), 1) * (result.status == "Success")
    if not (result.is_recognised and spoken):
        return
    turn.has_translation = True
    connection.voice_sizes.take_translation(*result.translations.values())
    if message_type.path == "translation.phrase":
        turn.voice_is_late |= turn.voices_expected > turn.voices_begun or bool(turn.open_voices)
    # After an update, or with several targets and no voice named, no source says what is spoken.
    is_certain = not connection.targets.was_updated and (options.voices or len(spoken) == 1)
    if is_certain and options.spoken_targets(spoken):
        turn.voices_expected += 1


def check_finished(connection: ConnectionState, turn: TurnState) -> None:
    if turn.translating and turn.recognised and connection.targets.possible:
        is_untranslated = turn.last_plain and not any(path.startswith("translation.") for path in turn.paths)
        connection.c.expect(
            DELIVERED, not is_untranslated, "Speech is recognised in speech.phrase, and never translated."
        )
