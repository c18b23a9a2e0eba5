"""A well-formed answer against the request that it answers."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from speechref.core.languages import base_language, is_other_variant
from speechref.core.wire import Fields
from speechref.protocols.translator_text.messages import SCOPES, TextRequest
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.quoting import quoted
from speechspec.protocols.translator_text.checks.texts import TextChecks, TextOptions

ONE_PER_ELEMENT = bind_requirement("translator-text.result.one-per-element")
ONE_PER_TARGET = bind_requirement("translator-text.result.one-per-target")
TARGET_LANGUAGES = bind_requirement("translator-text.result.target-languages")
DETECTED = bind_requirement("translator-text.result.detected-language")
NO_NEEDLESS_DETECTION = bind_requirement("translator-text.result.no-needless-detection")
ASKED_FOR = bind_requirement("translator-text.result.asked-for-members")
SENTENCE_LENGTHS = bind_requirement("translator-text.result.sentence-lengths")
ALIGNMENT = bind_requirement("translator-text.result.alignment")
SCRIPT = bind_requirement("translator-text.result.script")
NORMALIZED_SOURCE = bind_requirement("translator-text.result.normalized-source")
BACK_TRANSLATIONS = bind_requirement("translator-text.result.back-translations")
CONFIDENCE_ORDER = bind_requirement("translator-text.result.confidence-order")
GROUPS = bind_requirement("translator-text.result.language-groups")
TEXTS = TextChecks("translator-text")

_CHANGING_OPTIONS = ("profanityAction", "textType", "fromScript", "toScript")
_NOT_LATIN = re.compile(r"[^\W\x00-\u036f\u1e00-\u1eff]")
_RANGES = re.compile(r"([0-9]{1,9}):([0-9]{1,9})-([0-9]{1,9}):([0-9]{1,9})")


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def groups_problem(query: Fields, groups: Sequence[str], body: dict[str, Any]) -> str | None:
    """Only those groups of a language list are looked at."""
    expected = set(groups).intersection([scope.lower() for scope in query.listed("scope")] or groups)
    if (found := set(groups).intersection(body)) == expected:
        return None
    listed, asked = (", ".join(sorted(each)) for each in (found, expected))
    return f"The list has the groups [{listed}], where [{asked}] are expected."


def check(c: Conversation, asked: TextRequest, body: Any) -> None:
    if asked.operation == "languages":
        c.report(GROUPS, groups_problem(asked.query, SCOPES, body))
        return
    sources: list[str | None] = [None] * len(body)
    if asked.texts is not None:
        message = f"The response has {len(body)} results for {len(asked.texts)} elements."
        if c.expect(ONE_PER_ELEMENT, len(body) == len(asked.texts), message):
            sources = list(asked.texts)
            if asked.operation == "translate":
                TEXTS.check_order(c, asked.texts, body)
    for text, result in zip(sources, body, strict=True):
        if asked.operation in ("translate", "breaksentence"):
            _check_detection(c, asked, text, result)
        match asked.operation:
            case "translate":
                _check_translations(c, asked, text, result["translations"])
            case "breaksentence":
                _check_lengths(c, "sentLen", result["sentLen"], text)
            case "transliterate":
                expected_script = asked.query.get("toScript") or ""
                message = (
                    f"A result has the script {quoted(result['script'])}, "
                    f"where {quoted(expected_script)} was asked for."
                )
                c.expect(SCRIPT, result["script"].lower() == expected_script.lower(), message)
            case "dictionary/lookup":
                _check_lookup(c, text, result)


def _check_detection(c: Conversation, asked: TextRequest, text: str | None, result: dict[str, Any]) -> None:
    if asked.source:
        message = "A result has detectedLanguage, though the request named the language."
        c.expect(NO_NEEDLESS_DETECTION, "detectedLanguage" not in result, message)
    elif text and text.strip():
        c.expect(
            DETECTED,
            "detectedLanguage" in result,
            "A result has no detectedLanguage, though no language was named.",
        )


def _check_translations(
    c: Conversation, asked: TextRequest, text: str | None, entries: list[dict[str, Any]]
) -> None:
    expected, found = (
        [base_language(tag) for tag in asked.targets],
        [base_language(entry["to"]) for entry in entries],
    )
    message = (
        f"A result is translated into {quoted(', '.join(entry['to'] for entry in entries))}, "
        f"where {quoted(', '.join(asked.targets))} was asked for."
    )
    is_reordered = found != expected and sorted(found) == sorted(expected)
    # What a target that is named twice should give is not known.
    is_complete = len(found) in (len(expected), len(set(expected)))
    if c.expect(ONE_PER_TARGET, is_complete and not is_reordered, message):
        is_wrong = (
            any(
                is_other_language(tag, entry["to"]) for tag, entry in zip(asked.targets, entries, strict=True)
            )
            if len(found) == len(expected)
            else set(found) != set(expected)
        )
        c.expect(TARGET_LANGUAGES, not is_wrong, message)
    for entry in entries:
        for switch, name in (("includeSentenceLength", "sentLen"), ("includeAlignment", "alignment")):
            if asked.is_on(switch) and text and text.strip() and not (asked.is_html and name == "alignment"):
                c.expect(ASKED_FOR, name in entry, f"A translation has no {name}, though {switch} is true.")
        if c.exchange.suite_plays == "client" and len(entries) == 1:
            _check_transliteration(c, asked, entry)
        if lengths := entry.get("sentLen"):
            _check_lengths(c, "srcSentLen", lengths["srcSentLen"], text)
            _check_lengths(c, "transSentLen", lengths["transSentLen"], entry["text"])
        if text is None:
            continue
        if "alignment" in entry:
            _check_alignment(c, entry["alignment"]["proj"], utf16_length(text), utf16_length(entry["text"]))
        TEXTS.check_translation(c, _text_options(asked, entry["to"]), text, entry["text"])


def _check_transliteration(c: Conversation, asked: TextRequest, entry: dict[str, Any]) -> None:
    """A text that is in Latin letters already needs none."""
    if (asked.query.get("toScript") or "").lower() == "latn" and _NOT_LATIN.search(entry["text"]):
        message = "A translation in another script has no transliteration, though toScript is Latn."
        c.expect(ASKED_FOR, "transliteration" in entry, message)


def _text_options(asked: TextRequest, target: str) -> TextOptions:
    is_same_language = (asked.source or "").lower() == target.lower()
    return TextOptions(
        is_same_language and not any(name in asked.query for name in _CHANGING_OPTIONS),
        asked.is_html,
        asked.query.get("profanityAction") or "",
        asked.query.get("profanityMarker") or "",
    )


def is_other_language(asked: str, given: str) -> bool:
    """The service has three-letter names of its own for some languages, such as lug for lg."""
    has_other_name = len(asked.partition("-")[0]) != len(given.partition("-")[0])
    return is_other_variant(asked, given) or (
        base_language(asked) != base_language(given) and not has_other_name
    )


def _check_lengths(c: Conversation, name: str, lengths: list[int], text: str | None) -> None:
    if text and text.strip():
        total = sum(min(int(length), 10**9) for length in lengths)
        message = f"{name} adds up to {total}, but its text has {len(text)} characters."
        c.expect(SENTENCE_LENGTHS, total in (len(text), utf16_length(text)), message)


def _check_alignment(c: Conversation, projection: str, source_length: int, target_length: int) -> None:
    for pair in projection.split():
        c.passed.add(ALIGNMENT)
        found = _RANGES.fullmatch(pair)
        a, b, x, y = map(int, found.groups()) if found else (1, 0, 1, 0)
        if not (a <= b < source_length and x <= y < target_length):
            c.fail(
                ALIGNMENT,
                (
                    f"The alignment {quoted(pair)} does not fit texts of "
                    f"{source_length} and {target_length} characters."
                ),
            )
            return


def _check_lookup(c: Conversation, text: str | None, result: dict[str, Any]) -> None:
    # Letter case beyond ASCII depends on the language, and a server may normalise in other ways too.
    if text and (normal := result["normalizedSource"]).isascii() and normal.lower() == text.lower():
        message = f"normalizedSource is {quoted(normal)}, where {quoted(normal.lower())} is expected."
        c.expect(NORMALIZED_SOURCE, normal == normal.lower(), message)
    for entry in result["translations"]:
        has_word = any(
            back["normalizedText"] == result["normalizedSource"] for back in entry["backTranslations"]
        )
        c.expect(
            BACK_TRANSLATIONS, has_word, "A list of back-translations lacks the word that was looked up."
        )
    for first, second in pairwise(entry["confidence"] for entry in result["translations"]):
        c.expect(
            CONFIDENCE_ORDER, first >= second, "The translations are not in falling order of confidence."
        )
