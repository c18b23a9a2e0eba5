"""A whole run against a server: discovery, the fixed scenarios, and then the generated ones."""

import asyncio
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from speechref.core.errors import InputError
from speechref.protocols import PROTOCOLS, TOKEN_ISSUER
from speechspec.judge.judge import Judge
from speechspec.model.events import Event, Gap
from speechspec.model.result import Counterexample, Coverage, Result
from speechspec.runner.call_record import events_of
from speechspec.runner.callbacks import RunCallbacks
from speechspec.runner.caller import CallContext
from speechspec.runner.discovery import Discovery, discover, missing_features
from speechspec.runner.endpoint import endpoints_of, with_url_settings
from speechspec.runner.ignored_features import ignored_features
from speechspec.runner.leak_search import LeakSearch
from speechspec.runner.scenario_runner import ScenarioRunner
from speechspec.runner.shared_state import name_shared_state
from speechspec.scenarios import fixed
from speechspec.scenarios.hooks import needs_of, scenarios_of
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import Scenario

_MOST_STALLS = 6


@dataclass
class ServerSuite:
    plan: Plan
    callbacks: RunCallbacks = field(default_factory=RunCallbacks)

    def __post_init__(self) -> None:
        self.plan = plan = with_url_settings(self.plan)
        self.runner = ScenarioRunner(plan, endpoints_of(plan))
        self._leaks = LeakSearch(self.runner)
        self.wanted = [
            p
            for p in self.runner.caller.endpoints
            if p in (plan.protocols or PROTOCOLS) and p not in plan.lacks
        ]
        self.start_afresh()
        self.discovery = Discovery({protocol: set() for protocol in self.runner.caller.endpoints})
        self._stalls: Counter[str] = Counter()
        self._scenarios: dict[tuple[str, str | None], list[Scenario]] = {}
        if plan.only:
            self.wanted = list(filter(plan.may_select_in, self.wanted))
            named = {scenario.protocol for scenario in self.fixed_scenarios}
            self.wanted = [each for each in self.wanted if each in named or self.generates_for(each)]
        if not self.wanted:
            raise InputError("no scenario is left to run; --dry-run without --only lists their names")

    def start_afresh(self) -> None:
        """Forgets what was judged, and keeps what was discovered."""
        self.judge = Judge(self.plan.profile, limits=self.plan.limits)
        self.counterexamples: list[Counterexample] = []
        self.coverage: list[Coverage] = []
        for credential in (self.plan.credential, *self.plan.credentials.values()):
            self.judge.mask.add(credential.key)
            self.judge.mask.add(credential.token)

    def path_of(self, protocol: str) -> str | None:
        """The one path that is left to test, if only one is."""
        return self.runner.caller.endpoints[protocol].only_path or scenarios_of(protocol).only_path(
            self.unavailable(protocol)
        )

    @property
    def fixed_scenarios(self) -> list[Scenario]:
        chosen: list[Scenario] = []
        for key in ((protocol, self.path_of(protocol)) for protocol in self.wanted):
            if key not in self._scenarios:
                self._scenarios[key] = list(fixed.scenarios(self.plan, *key))
            chosen += (scenario for scenario in self._scenarios[key] if self.plan.selects(scenario.name))
        return chosen

    def generates_for(self, protocol: str) -> bool:
        return self.plan.examples > 0 and self.plan.selects(f"{protocol}/generated")

    def unavailable(self, protocol: str) -> frozenset[str]:
        plan, credential = self.plan, self.plan.credential_for(protocol)
        absent = set(PROTOCOLS) - set(self.discovery.lacks)
        if credential.key != plan.credential_for(TOKEN_ISSUER).key:
            # The token service would not know this protocol's key.
            absent.add(TOKEN_ISSUER)
        unheld = {"key": credential.key, "bearer": credential.token, "credentials": credential}
        return (
            plan.lacks
            | absent
            | self.discovery.lacks.get(protocol, set())
            | {name for name, held in unheld.items() if not held}
        )

    def obstacle(self, scenario: Scenario) -> str | None:
        """Why the scenario does not apply to this run, if it does not."""
        if missing := sorted(needs_of(scenario) & self.unavailable(scenario.protocol)):
            return f"needs {', '.join(missing)}"
        if not all(
            self.runner.caller.endpoints[call.protocol].reaches(call.request) for call in scenario.calls
        ):
            return "is for another path than the URL's"
        if scenario.is_long and self.plan.quick:
            return "takes long, so --quick leaves it out"
        return "waits for minutes, so it needs --slow" if scenario.is_slow and not self.plan.slow else None

    def runnable(self, protocol: str | None = None) -> list[Scenario]:
        chosen = (each for each in self.fixed_scenarios if protocol in (None, each.protocol))
        return [scenario for scenario in chosen if not self.obstacle(scenario)]

    def _needed_by(self, protocol: str) -> set[str]:
        return set[str]().union(*map(needs_of, self.runnable(protocol)))

    def feed(self, events: Iterable[Event | Gap]) -> None:
        events = list(events)
        self.runner.caller.hints.attach(events)
        for event in events:
            if isinstance(event, Event):
                self.callbacks.on_event(event)
            self.judge.feed(event)

    async def discover(self) -> None:
        await self._discover_protocols()
        for protocol in self.wanted:
            await self._find_ignored_features(protocol)

    async def _discover_protocols(self) -> None:
        credential = self.plan.credential_for(TOKEN_ISSUER)
        if credential.token and not credential.key and TOKEN_ISSUER in self.wanted and len(self.wanted) > 1:
            self.wanted.remove(TOKEN_ISSUER)
            self.feed(
                [Gap("", f"left out {TOKEN_ISSUER}: it needs a key, and only a token was given", "", False)]
            )
        await self._complete_plan()
        self.discovery = await discover(self.runner.caller, self.wanted)
        self.feed(self.discovery.gaps)
        self.wanted = [protocol for protocol in self.wanted if protocol in self.discovery.lacks]
        self.runner.speech.paths = {protocol: self.path_of(protocol) for protocol in self.wanted}
        await asyncio.gather(*map(self._discover_features, self.wanted))

    async def _discover_features(self, protocol: str) -> None:
        caller, lacking = self.runner.caller, self.unavailable(protocol)
        calls = scenarios_of(protocol).discovered_features(self.plan, self.path_of(protocol))
        if calls and not self.generates_for(protocol):
            needed = self._needed_by(protocol)
            calls = {name: call for name, call in calls.items() if name in needed}
        reaches = caller.endpoints[protocol].reaches
        missing = await missing_features(
            caller,
            {name: call for name, call in calls.items() if name not in lacking and reaches(call.request)},
        )
        self.discovery.lacks[protocol] |= missing.keys()
        self.feed(missing.values())

    async def _complete_plan(self) -> None:
        caller = self.runner.caller
        inquiries = [found for each in self.wanted if (found := scenarios_of(each).inquiry(self.plan, each))]
        records = await asyncio.gather(
            *(caller.call(each.call, CallContext("discovery")) for each in inquiries)
        )
        for inquiry, record in zip(inquiries, records, strict=True):
            if (plan := inquiry.completed(self.plan, record.response)) != self.plan:
                self.plan = caller.plan = plan
                asked = {each.call.protocol for each in inquiries}
                self._scenarios = {key: made for key, made in self._scenarios.items() if key[0] not in asked}

    async def _find_ignored_features(self, protocol: str) -> None:
        """They are no finding, and their scenarios are left out."""
        scenarios = self.runnable(protocol)
        if missing := await ignored_features(self.runner.caller, protocol, scenarios):
            self.discovery.lacks[protocol] |= set(missing)
            listed = ", ".join(f"{feature} ({reason})" for feature, reason in missing.items())
            advice = (
                "A server may lack them. To skip this probe, name them under `lacks` in the configuration."
            )
            self.feed([Gap("", f"left out optional features of {protocol}: {listed}", advice, False)])

    async def _find_missing_operations(self, protocol: str) -> None:
        """They are one finding together, and their scenarios are left out."""
        caller, needed = self.runner.caller, self._needed_by(protocol)
        calls = {
            name: call
            for name, call in scenarios_of(protocol)
            .optional_operations(self.plan, self.path_of(protocol))
            .items()
            if name in needed
        }
        records = await asyncio.gather(
            *(caller.call(call, CallContext(f"{protocol}/{name}")) for name, call in calls.items())
        )
        missing = {
            name: record
            for name, record in zip(calls, records, strict=True)
            if record.response and record.response.status in (404, 405, 501)
        }
        if missing:
            self.discovery.lacks[protocol] |= set(missing)
            first, line = next(iter(missing.values())), ", ".join([*sorted(self.plan.lacks), *missing])
            first.events[0].exchange.hint = (
                f"The endpoint has no {', '.join(missing)}. "
                f"If that is intended, write `lacks: [{line}]` in the configuration."
            )
            self.feed(first.events)

    async def run(self) -> None:
        await self.discover()
        for protocol in self.wanted:
            self.judge.include(protocol, "client")
            await self._find_missing_operations(protocol)
        self.feed(self._left_out())
        scenarios = self.runnable()
        self.callbacks.on_plan("fixed scenarios", len(scenarios))
        # The long ones start first and are judged last, so that they overlap all the rest.
        long = {
            asyncio.create_task(self._perform(each)): each
            for each in scenarios
            if each.is_long and each.is_legal
        }
        try:
            if self.runner.caller.pacer.concurrency == 1:
                await asyncio.gather(*long)
            await self._run_short([each for each in scenarios if not (each.is_long and each.is_legal)])
            for task, scenario in long.items():
                if task.done() or not self._stalls[scenario.protocol]:
                    await asyncio.wait([task])
                else:
                    self.feed([Gap("", f"broke off {scenario.name}: shorter conversations had stalled")])
        finally:
            self._collect(list(long))
        # Only now is no other call open.
        self.feed(events_of(await self._leaks.confirm()))
        self.feed(self.deafness())
        if (pacer := self.runner.caller.pacer).has_seen_a_queue:
            reason = "repeated calls that ran out of time while the server was slow to answer the others too"
            advice = f"It seems to queue its work. To start lower, give --concurrency {pacer.concurrency}."
            self.feed([Gap("", reason, advice, False)])
        await name_shared_state(self.runner, self.judge, scenarios)

    async def _run_short(self, scenarios: list[Scenario]) -> None:
        # Bad input comes after the good, so that a server which it brings down has been judged until then.
        await self._play([s for s in scenarios if s.is_legal])
        bad = [s for s in scenarios if not s.is_legal]
        await self._play([s for s in bad if not (s.relation or s.loses_connections)])
        await self._play([s for s in bad if s.relation and not s.loses_connections])
        await self._play([s for s in bad if s.loses_connections])
        for protocol in self.wanted:
            if self.generates_for(protocol) and self._stalls[protocol] < _MOST_STALLS:
                await self.generate(protocol)

    def _left_out(self) -> Iterator[Gap]:
        plan = self.plan
        if "credentials" not in plan.lacks and not all(map(plan.credential_for, self.wanted)):
            yield Gap("", "left out the scenarios about credentials: no key or token was given", "", False)
        if self.wanted == [TOKEN_ISSUER]:
            advice = "Test a protocol that takes them too, to see that they work and cannot be forged."
            yield Gap("", "left out the use of the tokens, since only their issue is tested", advice, False)
        if plan.quick and any(scenario.is_long for scenario in self.fixed_scenarios):
            advice = (
                "Only they show times that overflow, a silence that stops the native SDK, and a "
                "proxy's read timeout."
            )
            yield Gap(
                "", "left out the long conversation and the idle pause, because of --quick", advice, False
            )

    def deafness(self) -> Iterator[Gap]:
        for protocol in self.runner.speech.deaf_protocols():
            advice = (
                "Give speech that it can recognise with --audio FILE, and set languages.spoken to its "
                "language."
            )
            yield Gap(
                "",
                f"{protocol} never recognised any of the speech that was sent, so its results were "
                "not tested",
                advice,
            )

    async def generate(self, protocol: str) -> None:
        from speechspec.runner.generation import explore

        await explore(self, protocol)

    async def replay(self, scenario: Scenario) -> None:
        await self._discover_protocols()
        if self.wanted:
            await self.play([scenario])

    async def play(self, scenarios: list[Scenario]) -> None:
        await self._play(scenarios)
        self.feed(events_of(await self._leaks.confirm()))

    async def _play(self, scenarios: list[Scenario]) -> None:
        """Concurrently, but judged in order, so that conversations have the same numbers in every run."""
        gate = asyncio.Semaphore(self.runner.caller.pacer.concurrency)

        async def perform(scenario: Scenario) -> list[Event | Gap]:
            if scenario.is_slow and self.runner.caller.pacer.concurrency > 1:
                return await self._perform(scenario)
            async with gate:
                return await self._perform(scenario)

        tasks = [asyncio.create_task(perform(scenario)) for scenario in scenarios]
        try:
            while tasks:
                self.feed(await asyncio.shield(tasks[0]))
                del tasks[0]
        finally:
            self._collect(tasks)

    def _collect(self, tasks: Iterable[asyncio.Task[list[Event | Gap]]]) -> None:
        """Judges those that have finished, and stops the others."""
        for task in tasks:
            if task.done() and not task.cancelled():
                self.feed(task.result())
            task.cancel()

    async def _perform(self, scenario: Scenario) -> list[Event | Gap]:
        protocol = scenario.protocol
        try:
            if self._stalls[protocol] >= _MOST_STALLS:
                return [
                    Gap("", f"left out the rest of {protocol}: {_MOST_STALLS} good conversations had stalled")
                ]
            records = await self.runner.run(scenario)
            self._stalls[protocol] += (
                scenario.is_legal and not scenario.is_slow and any(r.timed_out for r in records)
            )
            self._leaks.watch(scenario, records)
            return events_of(records)
        finally:
            self.callbacks.on_step()

    def result(self, command: str = "test") -> Result:
        urls = dict.fromkeys(filter(None, (self.plan.url, *self.plan.urls.values())))
        result = self.judge.result(command, ", ".join(urls))
        result.counterexamples = self.counterexamples
        result.coverage = self.coverage
        result.seed = self.plan.seed if self.plan.examples else None
        return result
