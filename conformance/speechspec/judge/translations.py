"""Compares the translations of known sentences with each other. How good they are is not judged."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from speechspec.judge.conversation import bind_requirement
from speechspec.judge.quoting import quoted_content
from speechspec.judge.results import FinalResult
from speechspec.judge.speech import Utterance
from speechspec.judge.words import split_words

OWN_PHRASE = bind_requirement("common.speech.translation-of-its-phrase")
OWN_LANGUAGE = bind_requirement("common.speech.translation-for-its-target")

_FEWEST_WORDS = 3
"""Two languages may well share a shorter phrase."""

Heard = tuple[str, FinalResult]
"""A sentence, and the one result that it got."""


def neighbours(own_results: Mapping[Utterance, Sequence[FinalResult]]) -> Iterator[tuple[Heard, Heard]]:
    """Translated sentences that follow each other, and that the server heard differently."""
    heard = [(each.sentence, results[0]) for each, results in own_results.items() if len(results) == 1]
    for before, after in pairwise(heard):
        are_translated = before[1].translations.keys() & after[1].translations.keys()
        if (
            are_translated
            and before[0] != after[0]
            and split_words(before[1].text) != split_words(after[1].text)
        ):
            yield before, after


def repeats_a_translation(before: FinalResult, after: FinalResult) -> bool:
    return any(
        text and before.translations.get(target) == text for target, text in after.translations.items()
    )


def stale_problem(
    before: FinalResult, after: FinalResult, alone: tuple[FinalResult, FinalResult]
) -> str | None:
    """`alone` is what each of the two sentences gets in a call of its own."""
    if (alone[0].text, alone[1].text) != (before.text, after.text):
        return None
    for target, text in after.translations.items():
        first, second = (each.translations.get(target) for each in alone)
        if text == before.translations.get(target) == first and second not in (None, text):
            return (
                f"The phrase {quoted_content(after.text)} has the translation of the phrase before it, "
                f"{quoted_content(text)}. In a call of its own it gets {quoted_content(second or '')}."
            )
    return None


def comparable_targets(result: FinalResult) -> list[tuple[str, str]]:
    """Pairs of different languages whose translations are long enough, and are not the recognised text."""
    words = {target: split_words(text) for target, text in result.translations.items()}
    targets = [
        t for t, each in words.items() if len(each) >= _FEWEST_WORDS and each != split_words(result.text)
    ]
    return [(a, b) for a, b in combinations(targets, 2) if _language(a) != _language(b)]


def shared_problem(result: FinalResult) -> str | None:
    for first, second in comparable_targets(result):
        if (text := result.translations[first]) == result.translations[second]:
            return (
                f"The translations into {quoted_content(first)} and {quoted_content(second)} are both "
                f"{quoted_content(text)}."
            )
    return None


def _language(tag: str) -> str:
    """Unlike base_language, it takes both Chinese scripts for one language: they may share a text."""
    return tag.casefold().partition("-")[0]
