"""The form of language tags, and when two mean the same."""

import re
from functools import lru_cache

_TAG = re.compile(r"[a-z]{2,3}(-[a-z0-9]{2,8})*", re.IGNORECASE | re.ASCII)
_SYNONYMS = {"no": "nb", "iw": "he", "tl": "fil", "in": "id", "ji": "yi", "jw": "jv", "mo": "ro", "sh": "sr"}
_TRADITIONAL = {"hant", "cht", "tw", "hk", "mo"}
REGIONAL_TARGETS = ("fr-CA", "pt-PT")
"""Targets that Translator lists beside their language. It answers other regions as the language itself."""


def is_tag(text: str) -> bool:
    return bool(_TAG.fullmatch(text))


def is_locale(text: str) -> bool:
    return is_tag(text) and "-" in text


@lru_cache(maxsize=512)
def base_language(tag: str) -> str:
    """What is left when spelling is ignored: the service answers zh-CN with zh-Hans, de-DE with de."""
    language, *rest = tag.lower().split("-")
    if language == "zh":
        return "zh-Hant" if _TRADITIONAL.intersection(rest) else "zh-Hans"
    return _SYNONYMS.get(language, language)


def is_other_variant(asked: str, given: str) -> bool:
    """Whether two tags of one language name different scripts or regions, as sr-Latn and sr-Cyrl do."""
    if base_language(asked) != base_language(given) or base_language(asked).startswith("zh"):
        return False
    # A script has four letters, and a region two letters or three digits.
    first, second = ({len(part) == 4: part for part in tag.lower().split("-")[1:3]} for tag in (asked, given))
    return any(first[kind] != second[kind] for kind in first.keys() & second.keys())
