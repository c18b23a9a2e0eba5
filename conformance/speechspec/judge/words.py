"""Recognised and translated text as words, so that it can be compared without case or punctuation."""

import re
from collections.abc import Iterable

from speechspec.judge.results import FinalResult

Words = tuple[str, ...]


def split_words(text: str) -> Words:
    return tuple(re.findall(r"\w+", text.casefold()))


def words_of_results(results: Iterable[FinalResult]) -> Words:
    return split_words(" ".join(result.text for result in results))
