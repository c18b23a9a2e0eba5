"""A turn's metadata, against what was asked for, the input and the audio."""

import html
import re
from collections import Counter
from typing import Any

from speechref.core.wav import TICKS_PER_SECOND
from speechref.protocols.synthesis import ssml
from speechref.protocols.synthesis.options import (
    BOOKMARK,
    FLAGS,
    PUNCTUATION,
    SENTENCE,
    SESSION_END,
    WORD,
    Options,
)
from speechref.protocols.synthesis.voices import is_standard
from speechspec.judge.audio import seconds
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.quoting import quoted, quoted_content
from speechspec.model.catalogue import Requirement
from speechspec.protocols.synthesis.checks.inputs import IGNORES_CONFIG, READS_CONFIG

ONE_ENTRY = bind_requirement("usp-synthesis.metadata.one-entry")
ONLY_ASKED = bind_requirement("usp-synthesis.metadata.only-asked")
SPELLS_INPUT = bind_requirement("usp-synthesis.metadata.spells-input")
WORDS_REPORTED = bind_requirement("usp-synthesis.metadata.words-reported")
IN_ORDER = bind_requirement("usp-synthesis.metadata.in-order")
WITHIN_AUDIO = bind_requirement("usp-synthesis.metadata.within-audio")
BOOKMARKS_ONCE = bind_requirement("usp-synthesis.metadata.bookmarks-once")
HAS_SESSION_END = bind_requirement("usp-synthesis.metadata.session-end")
DURATION = bind_requirement("usp-synthesis.metadata.duration")

_PLAIN_WORD = re.compile(r"(?<!\S)[A-Za-z]+(?=[.,!?]?(?:\s|$))")
_ACCENTED = re.compile("[À-ÖØ-öø-ÿ]")
_OVERHANG_TICKS = TICKS_PER_SECOND // 2
_SAMPLE_SLACK, _CODEC_SLACK = TICKS_PER_SECOND // 10, TICKS_PER_SECOND // 4
"""A codec pads both ends of the audio."""
_SHORTEST_WORD_TICKS = TICKS_PER_SECOND // 200
_LONG_BREAK_SECONDS = 3


def _squeezed(text: str) -> str:
    return "".join(text.split())


class TurnMetadata:
    """`options` and `document` are None where they could not be read."""

    def __init__(self, c: Conversation, options: Options | None, document: ssml.Document | None) -> None:
        self._c, self._options, self._document = c, options, document
        self.text = document.text if document else None
        self.is_whole = True
        """Whether every entry could be read and placed."""
        self._cursor = 0
        self._skipped_word: str | None = None
        self._words = self._longest_word = 0
        self._latest: dict[str, int] = {}
        self._spans: dict[str, tuple[int, int]] = {}
        """By kind: the least and the greatest offset above 0."""
        self._widest_step = 0
        """From one word to the next."""
        self._reach: tuple[int, str] | None = None
        self._unreported_marks = Counter(document.bookmarks if document else ())
        self._session_end: int | None = None

    def add_text(self, piece: str | None) -> None:
        is_known = self.text is not None and piece is not None and len(self.text) < ssml.LARGEST_DOCUMENT
        self.text = f"{self.text}{piece}" if is_known else None

    def take(self, entries: list[dict[str, Any]]) -> None:
        """From a body that fits its schema."""
        harm = "reads only the first" if entries else "fails on that"
        message = f"audio.metadata has {len(entries)} entries, and edge-tts {harm}."
        self._c.expect(ONE_ENTRY, len(entries) == 1, message)
        for entry in entries:
            kind, data = entry["Type"], entry.get("Data", {})
            if kind not in FLAGS or kind == PUNCTUATION:
                self._c.fail(
                    ONLY_ASKED,
                    f"audio.metadata has the unknown type {quoted(kind)}, on which edge-tts fails.",
                )
                continue
            if kind == WORD and data["text"]["BoundaryType"] == PUNCTUATION:
                kind = PUNCTUATION
            self._check_asked(kind)
            self._take_entry(kind, int(data["Offset"]), data)

    def _check_asked(self, kind: str) -> None:
        if options := self._options:
            # It is not known whether punctuation comes with the words when its own flag is missing.
            is_asked = options.flags.get(kind, kind == PUNCTUATION and options.wants(WORD))
            harm = "takes it for a word" if kind in (WORD, PUNCTUATION, SENTENCE) else "fails on it"
            message = f"The server sent {kind} metadata, which the client did not ask for. edge-tts {harm}."
            self._c.expect(ONLY_ASKED, is_asked, message)

    def _take_entry(self, kind: str, offset: int, data: dict[str, Any]) -> None:
        if kind == SESSION_END:
            self._session_end = offset
            return
        reach = offset + int(data["Duration"]) if kind == WORD else offset
        self._reach = max(self._reach or (0, kind), (reach, kind))
        if offset > 0:
            least, greatest = self._spans.get(kind, (offset, offset))
            self._spans[kind] = min(least, offset), max(greatest, offset)
        if kind == BOOKMARK:
            self._take_bookmark(data["Bookmark"])
        elif kind in (WORD, PUNCTUATION, SENTENCE):
            self._check_spelling(kind, data["text"]["Text"])
        if kind == WORD:
            self._words += 1
            self._widest_step = max(self._widest_step, offset - self._latest.get(WORD, offset))
            self._longest_word = max(self._longest_word, int(data["Duration"]))
        if kind in (WORD, SENTENCE):
            if (before := self._latest.get(kind)) is not None:
                message = f"A {kind} at {seconds(offset)} follows one at {seconds(before)}."
                self._c.expect(IN_ORDER, offset >= before, message)
            self._latest[kind] = offset

    def _take_bookmark(self, name: str) -> None:
        if self._document is None:
            return
        if self._unreported_marks[name] > 0:
            self._unreported_marks[name] -= 1
        elif name in self._unreported_marks:
            self._c.fail(
                BOOKMARKS_ONCE, f"The bookmark {quoted_content(name)} is reported more often than it occurs."
            )
        elif self._document.is_spoken_as_written:
            self._c.fail(BOOKMARKS_ONCE, f"The bookmark {quoted_content(name)} is not in the SSML.")

    def _check_spelling(self, kind: str, given: str) -> None:
        c, text, document = self._c, self.text, self._document
        if text is None or document is None:
            return
        spelt = given if given in text else html.unescape(given)
        if kind == WORD and (at := text.find(spelt, self._cursor)) >= 0:
            self._note_skipped(text, at)
            self._check_whole_word(text, at, spelt)
            self._cursor = at + len(spelt)
        elif kind == WORD and document.is_spoken_as_written and given in _PLAIN_WORD.findall(text):
            self.is_whole = False
            c.fail(SPELLS_INPUT, f"The word {quoted_content(given)} is reported twice, or out of its order.")
        elif not (spelt in text or given in document.source or _squeezed(spelt) in _squeezed(text)):
            self.is_whole = False
            c.fail(
                SPELLS_INPUT,
                f"The {kind} text {quoted_content(given)} is not in the input, spelt in that way.",
            )
        c.passed.add(SPELLS_INPUT)

    def _check_whole_word(self, text: str, at: int, word: str) -> None:
        end = at + len(word)
        neighbours = text[max(at - 1, 0) : at] + text[end : end + 1]
        if self._c.exchange.suite_plays != "client" or not (word.isascii() and word.isalpha()):
            return
        # The entry may be for a later word, and this one may have been left out.
        if _ACCENTED.search(neighbours) and not re.search(rf"\b{word}\b", text[end:]):
            self._c.fail(
                WORDS_REPORTED,
                f"The word boundary {quoted_content(word)} is only a part of a word, cut at an accented "
                "letter. The server seems to take only A to Z for letters.",
            )

    def _note_skipped(self, text: str, until: int) -> None:
        found = None if self._skipped_word else _PLAIN_WORD.search(text, self._cursor)
        if found and found.end() <= until:
            self._skipped_word = found[0]

    def check_times(self, audio_seconds: float, *, is_compressed: bool) -> None:
        c, length = self._c, round(audio_seconds * TICKS_PER_SECOND)
        if (given := self._session_end) is not None:
            slack = (_CODEC_SLACK if is_compressed else _SAMPLE_SLACK) + length // 100
            message = f"SessionEnd gives a length of {seconds(given)}, but the audio lasts {seconds(length)}."
            if not is_compressed and length / 7 < given < length * 7:
                message += " The audio may not have the sample rate that was asked for."
            if not c.expect(DURATION, abs(given - length) <= slack, message):
                return
        if problem := self._wrong_unit(length) or self._uncounted_break(length):
            c.fail(WITHIN_AUDIO, problem)
        elif self._reach:
            reach, kind = self._reach
            message = f"A {kind} reaches to {seconds(reach)}, but the audio lasts {seconds(length)}."
            c.expect(WITHIN_AUDIO, reach <= length + _OVERHANG_TICKS, message)

    def _wrong_unit(self, length: int) -> str | None:
        if 0 < self._longest_word < _SHORTEST_WORD_TICKS and self._reach and self._reach[0] < length / 50:
            return f"The longest word lasts {self._longest_word} ticks. The times seem to be in another unit."
        for kind, (least, greatest) in self._spans.items():
            if least < greatest < min(_SHORTEST_WORD_TICKS, length / 50):
                return (
                    f"Every {kind} is within the first {greatest} ticks of audio that lasts "
                    f"{seconds(length)}. The times seem to be in another unit."
                )
        return None

    def _uncounted_break(self, length: int) -> str | None:
        """The audio has the silence, and the words, which end that much too early, do not."""
        parts = self._document.parts if self._document else []
        is_probe = self._c.exchange.suite_plays == "client"
        if not (is_probe and self._words > 1 and self._reach and parts and isinstance(parts[-1], ssml.Text)):
            return None
        pause = max((part.seconds for part in parts[1:] if isinstance(part, ssml.Break)), default=0)
        ticks, unused = pause * TICKS_PER_SECOND, length - self._reach[0]
        self._note_skipped(self.text or "", len(self.text or ""))
        if pause < _LONG_BREAK_SECONDS or self._skipped_word or not self._widest_step < ticks / 2 < unused:
            return None
        return (
            f"The SSML has a break of {pause:g} s between two words, but no Offset leaves room for it, "
            f"and the words end {seconds(unused)} before the audio. The times seem not to count the break."
        )

    def check_complete(self, turn: str) -> None:
        """For a turn that had audio and was not stopped. TURN names it."""
        c, options, document = self._c, self._options, self._document
        if not (options and self.is_whole):
            return
        if options.wants(SESSION_END):
            self._expect_sent(
                HAS_SESSION_END, self._session_end is not None, f"{turn} has no SessionEnd metadata."
            )
        is_probe = c.exchange.suite_plays == "client"
        # No source says that streamed text, or a custom or generative voice, gets any of the rest.
        if options.streams_text or not (document and document.is_spoken_as_written):
            return
        if not (is_probe or all(map(is_standard, document.voices))):
            return
        if options.wants(BOOKMARK) and document.bookmarks:
            missing = next(iter(+self._unreported_marks), None)
            message = f"{turn} ended without the bookmark {quoted_content(missing or '')}."
            self._expect_sent(BOOKMARKS_ONCE, missing is None, message)
        if options.wants(WORD) and self.text and _PLAIN_WORD.search(self.text):
            self._note_skipped(self.text, len(self.text))
            self._expect_sent(WORDS_REPORTED, self._words > 0, f"{turn} ended without any word boundary.")
            if self._words and is_probe:
                message = f"{turn} has no boundary for the word {quoted_content(self._skipped_word or '')}."
                c.expect(WORDS_REPORTED, not self._skipped_word, message)

    def _expect_sent(self, requirement: Requirement, was_sent: bool, message: str) -> None:
        if was_sent or (self._options and self._options.has_context):
            self._c.expect(requirement, was_sent, message)
        else:
            self._c.fail(READS_CONFIG, f"{message} {IGNORES_CONFIG}")
