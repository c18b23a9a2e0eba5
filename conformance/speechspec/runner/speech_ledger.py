"""Keeps account of the speech that a run sends. A loss counts only against a control that was heard."""

import asyncio
import contextlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from speechref.core import wav
from speechref.core.errors import DecodeError
from speechref.engines import audio
from speechspec.judge.refusals import TOLERATES_HABITS
from speechspec.judge.relations import results_of_whole
from speechspec.judge.results import UnreadableResults
from speechspec.judge.speech import ACCOUNTED_FOR, AT_ITS_TIME, Account, Utterance, account_for
from speechspec.judge.words import Words, words_of_results
from speechspec.model.catalogue import Requirement
from speechspec.model.events import Observation
from speechspec.runner.call_record import CallRecord, Observed
from speechspec.runner.caller import CallContext, Caller
from speechspec.runner.translation_comparer import TranslationComparer
from speechspec.scenarios.hooks import SentTurn, scenarios_of
from speechspec.scenarios.scenario import Call, WaitForResults

_TRAILING_SECONDS = 3
_USUAL_SHARE = 3 / 4
_ABRUPT_TICKS = wav.TICKS_PER_SECOND // 2


@dataclass(frozen=True)
class _Stream:
    turn: SentTurn
    utterances: list[Utterance]
    length: int
    """In ticks."""
    has_open_size: bool


class SpeechLedger:
    def __init__(self, caller: Caller) -> None:
        self._caller, self._plan = caller, caller.plan
        self.paths: dict[str, str | None] = {}
        """By protocol, the one path that is left to use."""
        self._sent: set[str] = set()
        self._heard: dict[tuple[str, str], str] = {}
        """By protocol and sentence: the first scenario in which it was recognised."""
        self._words: dict[tuple[str, str], Counter[Words]] = defaultdict(Counter)
        """By protocol and sentence: the words of the results that covered only that sentence."""
        self._translations = TranslationComparer(caller, self._control)
        self._controls: dict[tuple[str, bytes], asyncio.Task[bool]] = {}

    def deaf_protocols(self) -> list[str]:
        return sorted(self._sent - {protocol for protocol, _ in self._heard})

    def usual_words(self, call: Call) -> Words | None:
        """What the server most often makes of its sentences: nothing if unknown, None if it has none."""
        counts = [
            self._words[call.protocol, each.sentence]
            for stream in self._streams(call)
            for each in stream.utterances
        ]
        if not counts:
            return None
        return tuple(word for each in counts for word in each.most_common(1)[0][0]) if all(counts) else ()

    def has_varied(self, protocol: str) -> bool:
        """Whether the sentence that is sent most has often got other words than its usual ones."""
        words = self._words[protocol, "train"]
        return any(count < _USUAL_SHARE * words.total() for _, count in words.most_common(1))

    def _streams(self, call: Call) -> Iterator[_Stream]:
        for turn in scenarios_of(call.protocol).turns_of(call):
            pcm, has_open_size = call.original_audio or b"", False
            with contextlib.suppress(DecodeError):
                header = wav.parse_header(turn.data)
                pcm, has_open_size = call.original_audio or turn.data[header.size :], header.data_size is None
            found = [
                Utterance(sentence, wav.SPEECH.ticks(at), wav.SPEECH.ticks(at + len(part)))
                for sentence, part in self._plan.spoken_parts.items()
                for at in _places(part, pcm)
            ]
            utterances = sorted(found, key=lambda each: each.start)
            yield _Stream(turn, utterances, wav.SPEECH.ticks(len(pcm)), has_open_size)

    def _accounts(self, call: Call, record: CallRecord) -> Iterator[tuple[int, _Stream, Account]]:
        streams = list(self._streams(call))
        try:
            results = results_of_whole(record.events) if any(each.utterances for each in streams) else []
        except UnreadableResults:
            return
        for number, stream in enumerate(streams):
            if stream.utterances:
                account = account_for(
                    stream.utterances,
                    [result for result in results if result.turn == number],
                    only_first=stream.turn.expects == "first",
                    may_have_ended=stream.turn.has_end_marker or record.server_close is not None,
                    waited_while_open=stream.turn.has_end_marker
                    and any(isinstance(step, WaitForResults) for step in call.steps),
                )
                self._sent.add(call.protocol)
                is_timed_wrongly = bool(account.problems.get(AT_ITS_TIME))
                for each in stream.utterances if is_timed_wrongly else account.heard:
                    self._heard.setdefault((call.protocol, each.sentence), record.events[0].exchange.source)
                yield number, stream, account

    async def account(
        self, index: int, call: Call, record: CallRecord, *, is_by_itself: bool
    ) -> list[Observed]:
        """For the call with that index in its scenario."""
        observed = []

        def note(
            requirement: Requirement, problem: str | None, keys: Iterable[object], *, is_excused: bool
        ) -> None:
            if problem and is_excused and call.unvouched:
                requirement, problem = TOLERATES_HABITS, f"The client {call.unvouched}. {problem}"
            observed.append(
                Observed(record, Observation(requirement.id, problem), tuple((index, key) for key in keys))
            )

        for number, stream, account in list(self._accounts(call, record)):
            # A call that may hold a leak is no measure for one.
            for utterance, results in account.own_results.items() if is_by_itself else ():
                self._words[call.protocol, utterance.sentence][words_of_results(results)] += 1
            if lost := [
                each for each in account.lost if await self._is_audible(call.protocol, each.sentence)
            ]:
                cause = await self._cause_of_loss(call.protocol, stream, lost[0])
                problem = self._describe_loss(call.protocol, record, number, stream, lost[0], cause)
                note(ACCOUNTED_FOR, problem, ((number, each) for each in lost), is_excused=not cause)
            elif account.heard:
                note(ACCOUNTED_FOR, None, (), is_excused=False)
            for requirement, found in account.problems.items():
                note(requirement, found, [(number, requirement)], is_excused=bool(call.original_audio))
            async for requirement, found in self._translations.compare(call.protocol, account):
                note(requirement, found, [(number, requirement)], is_excused=bool(call.original_audio))
        return observed

    def _control(self, protocol: str, file: bytes) -> Call:
        build = scenarios_of(protocol).control
        assert build
        return build(self._plan, protocol, self.paths.get(protocol), file)

    async def _is_audible(self, protocol: str, sentence: str) -> bool:
        return (
            (protocol, sentence) in self._heard
            or await self._hears(protocol, sentence)
            or (protocol, sentence) in self._heard
        )

    async def _hears(
        self, protocol: str, sentence: str, *, open_size: bool = False, abrupt: bool = False
    ) -> bool:
        """The control is a WAV file with its true size, and with silence after the sentence."""
        pcm = (
            audio.silence(0.3)
            + self._plan.spoken_parts[sentence]
            + audio.silence(_TRAILING_SECONDS * (not abrupt))
        )
        file = wav.build_header() + pcm if open_size else wav.build_file(pcm)
        if (protocol, file) not in self._controls:
            self._controls[protocol, file] = asyncio.create_task(self._send_control(protocol, file))
        return await asyncio.shield(self._controls[protocol, file])

    async def _send_control(self, protocol: str, file: bytes) -> bool:
        call = self._control(protocol, file)
        # A second try allows for an engine that misses speech by chance.
        for _ in range(2):
            record = await self._caller.call(call, CallContext("a control"))
            if any(not account.lost for _, _, account in self._accounts(call, record)):
                return True
        return False

    async def _cause_of_loss(self, protocol: str, stream: _Stream, lost: Utterance) -> str:
        """Changes the control in one way at a time, towards the stream that was lost."""
        if not await self._hears(protocol, lost.sentence):
            return ""
        if stream.has_open_size and not await self._hears(protocol, lost.sentence, open_size=True):
            return (
                "It recognises the same audio when the WAV header has the true data size, and loses it "
                "when the size is 0, as it is in every stream."
            )
        if stream.length - lost.end < _ABRUPT_TICKS and not await self._hears(
            protocol, lost.sentence, abrupt=True
        ):
            return (
                "It recognises the same audio when silence follows it, and loses it when the audio ends "
                "right after the speech. It seems not to finish the last utterance at the end of the audio."
            )
        return ""

    def _describe_loss(
        self, protocol: str, record: CallRecord, number: int, stream: _Stream, lost: Utterance, cause: str
    ) -> str:
        place = f"utterance {stream.utterances.index(lost) + 1} of {len(stream.utterances)}" + (
            f" in turn {number + 1}" if number else ""
        )
        results = [each for each in results_of_whole(record.events) if each.turn == number and each.text]
        if any(lost.meets(result.span) for result in results):
            return f"The final result for {lost} ({place}) has text, but an empty translation."
        heard_in, lost_in = (
            self._heard.get((protocol, lost.sentence), "a control"),
            record.events[0].exchange.source,
        )
        cause = cause or f"It recognised the same audio in {heard_in}, and loses it in {lost_in}."
        return f"The server gave no final result with text for {lost} ({place}). {cause}"


def _places(part: bytes, pcm: bytes) -> Iterator[int]:
    at = pcm.find(part)
    while at >= 0:
        yield at
        at = pcm.find(part, at + len(part))
