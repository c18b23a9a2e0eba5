"""Holds a stream's final results against the utterances that are known to be in it. Words are not judged."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from speechref.core.wav import TICKS_PER_SECOND
from speechspec.judge.audio import seconds
from speechspec.judge.conversation import bind_requirement
from speechspec.judge.results import FinalResult
from speechspec.judge.words import split_words
from speechspec.model.catalogue import Requirement

ACCOUNTED_FOR = bind_requirement("common.speech.accounted-for")
AT_ITS_TIME = bind_requirement("common.speech.at-its-time")
ONCE = bind_requirement("common.speech.once")
WHILE_OPEN = bind_requirement("common.speech.while-open")

_SLACK = TICKS_PER_SECOND // 10
_SHORTEST_WORD = TICKS_PER_SECOND // 50
_LONG_SILENCE = 5 * TICKS_PER_SECOND
_MANY_UTTERANCES, _RUN_BY_CHANCE = 6, 3
"""Among many utterances, an engine may miss a few in a row."""
_GROWING_RESULTS = 3
_UNITS = {
    "milliseconds": 10_000,
    "microseconds": 10,
    "seconds": TICKS_PER_SECOND,
    "hundredths of a second": 100_000,
    "samples": 625,
    "bytes": 312.5,
}

Span = tuple[int, int]


@dataclass(frozen=True)
class Utterance:
    sentence: str
    start: int
    end: int
    """In ticks from the start of its stream."""

    def __str__(self) -> str:
        return f"the speech from {seconds(self.start)} to {seconds(self.end)}"

    def meets(self, span: Span | None) -> bool:
        """An engine may count the silence around it, or join it with its neighbours, or catch only a word."""
        return span is None or (span[0] < self.end + _SLACK and span[1] > self.start - _SLACK)


@dataclass
class Account:
    """What became of the utterances of one stream."""

    heard: list[Utterance] = field(default_factory=list)
    lost: list[Utterance] = field(default_factory=list)
    own_results: dict[Utterance, list[FinalResult]] = field(default_factory=dict)
    """For an utterance, the recognised results that cover it and no other."""
    problems: dict[Requirement, str | None] = field(default_factory=dict)
    """For each requirement that could be judged, other than ACCOUNTED_FOR, which needs a control."""


def unit_problem(duration: int) -> str | None:
    """For a recognised final result. No word is that short, so the duration cannot be in ticks."""
    if 0 < duration < _SHORTEST_WORD // 2:
        return (
            f"A recognised result lasts {duration} ticks, which is {duration / 10_000:g} ms. The "
            "server seems "
            "to count in milliseconds or another unit, where ticks of 100 ns are expected."
        )
    return None


def account_for(
    utterances: Sequence[Utterance],
    results: Sequence[FinalResult],
    *,
    only_first: bool,
    may_have_ended: bool,
    waited_while_open: bool,
) -> Account:
    """`may_have_ended` says that the server may have ended the stream in a long silence."""
    account = Account()
    recognised = [result for result in results if result.text]
    usable = [result for result in recognised if all(result.translations.values())]
    expected = (
        utterances[:1]
        if only_first
        else _before_the_end(utterances, results)
        if may_have_ended
        else utterances
    )
    account.heard = [each for each in expected if any(each.meets(result.span) for result in usable)]
    for result in recognised:
        if len(met := [each for each in utterances if each.meets(result.span)]) == 1:
            account.own_results.setdefault(met[0], []).append(result)
    missing = _beyond_chance([each for each in expected if each not in account.heard], expected)
    spans = [result.span for result in recognised if result.span]
    if spans:
        account.problems[AT_ITS_TIME] = _timing_problem(utterances, missing, spans)
        if not account.problems[AT_ITS_TIME]:
            account.problems[ONCE] = _overlap_problem(spans)
    if len(utterances) >= _GROWING_RESULTS and not any(account.problems.values()):
        account.problems[ONCE] = _repetition_problem([result.text for result in recognised])
    if not any(account.problems.values()):
        account.lost = missing
    if waited_while_open and recognised:
        is_held = all(result.follows_end_of_audio for result in recognised)
        account.problems[WHILE_OPEN] = (
            (
                f"The server sent no final result for {utterances[0]} while the client kept the stream open "
                "and sent silence. The result came only after the client had marked the end of its audio."
            )
            if is_held
            else None
        )
    return account


def _before_the_end(utterances: Sequence[Utterance], results: Sequence[FinalResult]) -> Sequence[Utterance]:
    reached = max((result.span[1] for result in results if result.span), default=0)
    for index, (before, after) in enumerate(pairwise(utterances), 1):
        if after.start - before.end >= _LONG_SILENCE and reached < after.start:
            return utterances[:index]
    return utterances


def _beyond_chance(missing: list[Utterance], expected: Sequence[Utterance]) -> list[Utterance]:
    if len(expected) <= _MANY_UTTERANCES:
        return missing
    runs = (list(run) for is_missing, run in itertools.groupby(expected, missing.__contains__) if is_missing)
    return [
        each
        for run in runs
        if len(run) > _RUN_BY_CHANCE or (len(run) > 1 and run[-1] == expected[-1])
        for each in run
    ]


def _timing_problem(
    utterances: Sequence[Utterance], missing: list[Utterance], spans: list[Span]
) -> str | None:
    def fits(changed: list[Span]) -> bool:
        is_inside = changed[-1][1] <= utterances[-1].end + _LONG_SILENCE
        return is_inside and all(any(each.meets(span) for span in changed) for each in missing)

    longest = max(end - start for start, end in spans)
    if not missing:
        problem = f"The longest recognised result has a duration of only {longest} ticks of 100 ns."
        return problem if longest < _SHORTEST_WORD else None
    strays = [span for span in spans if not any(each.meets(span) for each in utterances)]
    is_going_back = any(later[0] <= earlier[0] for earlier, later in pairwise(spans))
    if not (strays or is_going_back or (len(spans) >= len(utterances) and longest < TICKS_PER_SECOND // 2)):
        return None
    shown = strays[0] if strays else spans[-1]
    seen = (
        f"No result lies at {missing[0]}, but there is one from {seconds(shown[0])} to {seconds(shown[1])}."
    )
    if spans[-1][0] < missing[0].start and missing[-1].start > 1 << 31 and missing[0].end > 1 << 31:
        return f"{seen} The times seem to overflow at 2^31 ticks, so the server may keep them in 32 bits."
    for unit, factor in _UNITS.items():
        if fits([(round(start * factor), round(end * factor)) for start, end in spans]):
            return f"{seen} The times fit if they are in {unit}, where ticks of 100 ns are expected."
    cause = (
        "The times seem to start again, where they must keep running."
        if is_going_back
        else "Times must count all audio, silence included."
    )
    return f"{seen} {cause}"


def _overlap_problem(spans: list[Span]) -> str | None:
    for earlier, later in pairwise(spans):
        # The same span twice is for the protocol's own checks, which know what kind of message each is.
        shared = 0 if earlier == later else min(earlier[1], later[1]) - max(earlier[0], later[0])
        if shared > max(TICKS_PER_SECOND // 2, 0.8 * (earlier[1] - earlier[0])):
            start = max(earlier[0], later[0])
            return (
                f"The audio from {seconds(start)} to {seconds(start + shared)} is recognised twice, in "
                "two final results."
            )
    return None


def _repetition_problem(texts: list[str]) -> str | None:
    """An engine may give two utterances the same text, but does not make each text go on from the last."""
    words = [split_words(text) for text in texts]
    grows = (
        0 < len(before) < len(after) and after[: len(before)] == before for before, after in pairwise(words)
    )
    if len(texts) < _GROWING_RESULTS or not all(grows):
        return None
    return (
        f"Each of {len(texts)} final results starts with the whole text of the one before it. The server "
        "seems not to clear its text after a final result."
    )
