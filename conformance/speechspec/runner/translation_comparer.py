"""Holds the translations of a stream against each other, and if need be against calls with one sentence."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable

from speechref.core import wav
from speechspec.judge import translations
from speechspec.judge.relations import recognised
from speechspec.judge.results import FinalResult, UnreadableResults
from speechspec.judge.speech import Account
from speechspec.model.catalogue import Requirement
from speechspec.runner.caller import CallContext, Caller
from speechspec.scenarios.scenario import Call

_STEADY_RUNS = 3


class TranslationComparer:
    def __init__(self, caller: Caller, control: Callable[[str, bytes], Call]) -> None:
        """`control` makes a protocol's plainest call for a WAV file."""
        self._caller, self._control = caller, control
        self._alone: dict[tuple[str, str], asyncio.Task[FinalResult | None]] = {}

    async def compare(self, protocol: str, account: Account) -> AsyncIterator[tuple[Requirement, str | None]]:
        for results in account.own_results.values():
            if translations.comparable_targets(results[0]):
                yield translations.OWN_LANGUAGE, translations.shared_problem(results[0])
        for (first, before), (second, after) in translations.neighbours(account.own_results):
            if not translations.repeats_a_translation(before, after):
                yield translations.OWN_PHRASE, None
            elif (
                (one := await self._result_alone(protocol, first))
                and (other := await self._result_alone(protocol, second))
                and (problem := translations.stale_problem(before, after, (one, other)))
            ):
                yield translations.OWN_PHRASE, problem

    async def _result_alone(self, protocol: str, sentence: str) -> FinalResult | None:
        """None unless the sentence gets one result, and always the same translations."""

        async def ask() -> FinalResult | None:
            call = self._control(protocol, wav.build_file(self._caller.plan.speech(sentence)))
            records = [await self._caller.call(call, CallContext("a control")) for _ in range(_STEADY_RUNS)]
            with contextlib.suppress(UnreadableResults):
                runs = [recognised(record.events) for record in records]
                if all(len(each) == 1 and each[0].translations == runs[0][0].translations for each in runs):
                    return runs[0][0]
            return None

        if (protocol, sentence) not in self._alone:
            self._alone[protocol, sentence] = asyncio.create_task(ask())
        return await asyncio.shield(self._alone[protocol, sentence])
