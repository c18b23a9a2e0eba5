"""What a translation must keep of its text, whatever the engine: numbers, markup and characters."""

import itertools
import re
from dataclasses import dataclass
from typing import Any

from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.quoting import quoted

_NUMBER = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_TAG = re.compile(r"</?[a-z][a-z0-9]{0,20}(?=[\s/>])", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:amp|lt|gt|quot|apos|#x?[0-9a-f]{1,6});")
_ESCAPED_TWICE = re.compile(f"&amp;{_ENTITY.pattern[1:]}")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")


@dataclass(frozen=True)
class TextOptions:
    """What a request asks of one translation, in either version."""

    is_untouched: bool
    """The source language is also the target language, and no option may change the text."""
    is_html: bool
    profanity_action: str
    profanity_marker: str


class TextChecks:
    """Each version has its own requirements, with the same names."""

    def __init__(self, protocol: str) -> None:
        self._same_language = bind_requirement(f"{protocol}.result.same-language")
        self._in_order = bind_requirement(f"{protocol}.result.in-order")
        self._utf_8 = bind_requirement(f"{protocol}.result.utf-8")
        self._whole_text = bind_requirement(f"{protocol}.result.whole-text")
        self._markup = bind_requirement(f"{protocol}.result.markup")
        self._marker = bind_requirement(f"{protocol}.result.profanity-marker")

    def check_order(self, c: Conversation, sources: list[str], results: list[dict[str, Any]]) -> None:
        """A number passes through translation, and so tells which text a result was made from."""
        numbers = [set(_NUMBER.findall(source)) for source in sources]
        owners = {number: index for index, own in enumerate(numbers) for number in own}
        for index, (own, result) in enumerate(zip(numbers, results, strict=True)):
            for found in (set(_NUMBER.findall(entry["text"])) for entry in result["translations"] if own):
                if found & own:
                    c.passed.add(self._in_order)
                elif others := found & owners.keys():
                    c.fail(
                        self._in_order,
                        f"Result {index} is the translation of element {owners[min(others)]}: it has "
                        "that element's number, and not its own.",
                    )
                elif found and c.exchange.suite_plays == "client":
                    c.fail(
                        self._in_order,
                        f"Result {index} has a number that is in no text of this request. It may have "
                        "leaked from another request.",
                    )

    def check_translation(self, c: Conversation, options: TextOptions, source: str, text: str) -> None:
        is_untouched, is_ascii = options.is_untouched, source.isascii()
        self._check_markers(c, options, source, text)
        for requirement, applies, problem in (
            (
                self._utf_8,
                not is_ascii,
                None if is_ascii else _encoding_problem(source, text, is_untouched=is_untouched),
            ),
            (
                self._markup,
                "<" in source or "&" in source,
                _markup_problem(source, text, is_html=options.is_html),
            ),
            (self._whole_text, is_untouched, _loss(c, source, text, is_untouched=is_untouched)),
        ):
            if problem:
                c.fail(requirement, problem)
                return
            if applies:
                c.passed.add(requirement)
        if is_untouched and "<" not in source:
            c.expect(
                self._same_language,
                text.split() == source.split(),
                "The server changed a text whose source language is also its target language.",
            )

    def _check_markers(self, c: Conversation, options: TextOptions, source: str, text: str) -> None:
        action, marker = options.profanity_action.lower(), options.profanity_marker.lower()
        expected = (marker or "asterisk") if action == "marked" else None
        for name, sign, trace in (("asterisk", "***", "*"), ("tag", "<profanity>", "profanity")):
            if sign in text and trace not in source:
                c.expect(
                    self._marker,
                    name == expected,
                    f"A translation marks profanity with {sign}, though the client asked for "
                    f"{quoted(expected or action or 'noaction')}.",
                )


def _encoding_problem(source: str, text: str, *, is_untouched: bool) -> str | None:
    letters = set(_BEYOND_ASCII.findall(source))
    for letter, encoding in itertools.product(sorted(letters)[:100], ("latin-1", "cp1252")):
        if (garbled := letter.encode().decode(encoding, errors="replace")) in text and garbled not in source:
            return (
                "A character beyond ASCII comes back as several wrong ones. The server seems to read "
                "UTF-8 as Latin-1."
            )
    is_lost = any(text.count(mark) > source.count(mark) for mark in "\ufffd?") or text.isascii()
    if is_untouched and is_lost and letters - set(text):
        lost = letters - set(text)
        if all(letter > "\uffff" for letter in lost):
            return (
                "Characters beyond U+FFFF, such as emoji, are lost or replaced. The server seems to "
                "use 16-bit characters."
            )
        return (
            "Characters beyond ASCII are lost or replaced. The server seems to use another encoding "
            "than UTF-8, or to decode each piece of the body by itself."
        )
    if is_untouched and letters and "\ufffd" in text and "\ufffd" not in source:
        return (
            "Some characters come back as U+FFFD. The server seems to decode each piece of the body by "
            "itself, which cuts the characters at the edges in two."
        )
    return None


def _markup_problem(source: str, text: str, *, is_html: bool) -> str | None:
    if is_html:
        if _ESCAPED_TWICE.search(text) and not _ESCAPED_TWICE.search(source):
            return "With textType=html, an entity of the text comes back escaped again, as in &amp;amp;."
        lost = sorted(set(_TAG.findall(source.lower())) - set(_TAG.findall(text.lower())))
        return (
            f"With textType=html, the tag {quoted(lost[0] + '>')} of the text is not in its translation."
            if lost
            else None
        )
    if _ENTITY.search(text) and not _ENTITY.search(source):
        return "A plain text comes back with HTML entities such as &amp; in it."
    return None


def _loss(c: Conversation, source: str, text: str, *, is_untouched: bool) -> str | None:
    # An onlooker cannot know that a text has words to translate.
    is_sentence = c.exchange.suite_plays == "client" and not c.exchange.unvouched and source.count(" ") >= 3
    if is_sentence and source.endswith(".") and not text.strip():
        return "The translation of a whole sentence is empty."
    if is_untouched and len(text.strip()) < len(source.strip()) and source.strip().startswith(text.strip()):
        where = ", at a line break" * source.strip()[len(text.strip()) :].startswith(("\r", "\n"))
        return f"A text of {len(source):,} characters comes back cut off after {len(text):,}{where}."
    return None
