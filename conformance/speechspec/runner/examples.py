"""The generated examples of one protocol in one run. --examples bounds each kind of them."""

import itertools
import math
import random
from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING

from hypothesis import strategies as st

from speechref.core.spec_files import has_spec
from speechspec.judge.manifest import suite_manifest
from speechspec.runner.call_record import CallRecord
from speechspec.scenarios import fault_catalogue, fixed
from speechspec.scenarios.choices import speculative
from speechspec.scenarios.coverage import CoverageCounter
from speechspec.scenarios.generation import Generation
from speechspec.scenarios.planting import awaiting_refusal, broken_by, planted, refusable_faults
from speechspec.scenarios.scenario import Call, Scenario
from speechspec.scenarios.strategies import Context
from speechspec.scenarios.sweep import Example, rebuilt, swept

if TYPE_CHECKING:
    from speechspec.runner.server_suite import ServerSuite

_EXAMPLES_FOR_A_WALK = 5


class Examples:
    def __init__(self, suite: "ServerSuite", protocol: str) -> None:
        self._suite, self._plan, self._manifest = suite, suite.plan, suite_manifest(protocol)
        self.context = Context(
            suite.plan, protocol, suite.unavailable(protocol), suite.path_of(protocol), random.Random()
        )
        self.legal: st.SearchStrategy[Scenario] = self._manifest.load("strategies", "legal")(self.context)
        self._own: Generation | None = self._manifest.load("generation", "GENERATION")
        # Protocols that share a folder need not all have a machine.
        self.walk = self._own.walk if self._own and has_spec(f"{protocol}/machine") else None
        self.walks = math.ceil(suite.plan.examples / _EXAMPLES_FOR_A_WALK) if self.walk else 0

    def expect(self, counter: CoverageCounter) -> None:
        if self._own:
            self._own.expect(self.context, counter)
        if self.walk:
            counter.expect_machine("client", without=self.walk.left_out(self.context))

    def count(self, counter: CoverageCounter, records: list[CallRecord]) -> None:
        for record in records:
            # What the server never got to read was not reached.
            if self._own and record.response:
                self._own.count(self.context, counter, record.events)

    def swept(self) -> list[Example]:
        found = swept(self.legal, self._plan.examples)
        return [example for example in found if not self._suite.obstacle(example.scenario)]

    def broken(self) -> list[Scenario]:
        """The definitions take turns, and the seed picks among the constraints of each."""
        if not self._own or not (plain := rebuilt(self.legal, {})):
            return []
        by_definition: dict[str, list[tuple[str, Call]]] = defaultdict(list)
        for name, call in self._own.broken(self.context):
            by_definition[name.partition(" ")[0]].append((name, call))
        chance = random.Random(self._plan.seed)
        shuffled = (chance.sample(calls, len(calls)) for calls in by_definition.values())
        in_turn = filter(None, itertools.chain(*itertools.zip_longest(*shuffled)))
        scenarios = (
            fixed.then_served(
                Scenario(
                    f"{call.protocol}/generated/breaks {name}",
                    (awaiting_refusal(call, self._plan),),
                    is_legal=False,
                ),
                plain.scenario.calls[0],
            )
            for name, call in in_turn
            if len(broken_by(call, self._plan)) == 1
        )
        return list(
            itertools.islice((s for s in scenarios if not self._suite.obstacle(s)), self._plan.examples)
        )

    def random(self) -> st.SearchStrategy[Scenario]:
        plan, legal, context = self._plan, self.legal, self.context
        # What only the server can know to be wrong depends on the request, so only fixed scenarios send it.
        usable = [
            fault
            for fault in refusable_faults(fault_catalogue.for_protocol(context.protocol), plan.profile)
            if (not fault.is_invisible_on_wire or fault.features)
            and not context.unavailable & set(fault.features.split())
        ]

        @st.composite
        def broken(draw: st.DrawFn) -> Scenario:
            good: Scenario = draw(legal)
            start = draw(st.integers(0, len(usable) - 1))
            for fault in usable[start:] + usable[:start]:
                if bad := planted(fault, good, plan):
                    return replace(fixed.then_served(bad, good.calls[0]), name=f"{good.name}/{fault.name}")
            return good

        related = self._manifest.load("strategies", "related")(context)
        kinds = [legal, legal, legal, related, speculative(legal), *[broken()] * bool(usable)]
        return (
            st.sampled_from(kinds)
            .flatmap(lambda kind: kind)
            .filter(lambda scenario: not self._suite.obstacle(scenario))
        )
