import asyncio
import copy
import itertools
from dataclasses import replace
from pathlib import Path

import pytest

from speechref.core.spec_files import PROFILES, has_spec, load_schema
from speechref.core.wire import Response
from speechref.protocols import PROTOCOLS
from speechspec.cli.test import command
from speechspec.judge.judge import Judge
from speechspec.runner import generation, saved_failures, walks
from speechspec.runner.examples import Examples
from speechspec.runner.search import draw_examples
from speechspec.runner.server_suite import ServerSuite
from speechspec.scenarios import coverage
from speechspec.scenarios.choices import speculative
from speechspec.scenarios.coverage import CoverageCounter
from speechspec.scenarios.generator import shapes
from speechspec.scenarios.planting import broken_by
from speechspec.scenarios.rewrites import RewritingTap
from speechspec.scenarios.stateful import Walk
from support.live import KEY, broken, plan_for, run_scenario, scenarios, suite_result
from support.subtle_bugs import STATEFUL_BUGS, SUBTLE_BUGS, refusing

SHIPPED = next(option.default for option in command.params if option.name == "examples")
BUGS = SUBTLE_BUGS | STATEFUL_BUGS
TOLERATES = "common.service.tolerates-habits"


def generated(protocol, taps=(), **options):
    return suite_result(
        taps, **{"protocols": (protocol,), "only": ("generated",), "examples": SHIPPED, **options}
    )


@pytest.mark.parametrize("profile", ["interop", pytest.param("documented", marks=pytest.mark.matrix)])
@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.slow
def test_a_default_run_reaches_all_that_applies_and_finds_nothing_in_the_reference_server(protocol, profile):
    result = generated(protocol, profile=profile)
    assert (result.verdict, result.findings) == ("pass", [])
    tokens_unused = "left out the use of the tokens, since only their issue is tested"
    assert [gap.reason for gap in result.gaps] == ([tokens_unused] if protocol == "token" else [])
    assert len(result.conversations) >= SHIPPED
    assert [(row.subject, row.missed) for row in result.coverage if row.missed] == []
    kinds = {row.kind for row in result.coverage}
    assert ("members" in kinds) == (protocol not in ("token", "synthesis-rest"))
    assert ("transitions" in kinds) == has_spec(f"{protocol}/machine")


@pytest.mark.matrix
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_the_judge_agrees_with_what_is_meant_to_be_legal_or_broken(protocol, profile):
    plan = plan_for("http://127.0.0.1", profile=profile, examples=SHIPPED)
    examples = Examples(ServerSuite(plan), protocol)
    calls = [each.scenario.calls[0] for each in examples.swept()]
    calls += [each.calls[0] for each in asyncio.run(draw_examples(speculative(examples.legal), 60, seed=0))]
    # Until a call is sent, its region is a placeholder.
    assert {rule for call in calls for rule in broken_by(call, plan) if "region" not in rule} == set()
    assert all(len(broken_by(each.calls[0], plan)) == 1 for each in examples.broken())


@pytest.mark.slow
def test_the_sweep_is_the_same_on_every_seed():
    def choices(seed):
        suite = ServerSuite(
            plan_for("http://127.0.0.1", protocols=("usp-translation",), examples=4, seed=seed)
        )
        return [example.made for example in Examples(suite, "usp-translation").swept()]

    first = choices(1)
    assert first == choices(2)
    assert first[0] != first[1]


def test_a_small_run_says_what_it_missed():
    missed = [item for row in generated("translator-text", examples=1).coverage for item in row.missed]
    assert 'texttype="html"' in missed


def test_what_an_endpoint_lacks_does_not_apply():
    counter = CoverageCounter("usp-translation")
    plan = plan_for("http://127.0.0.1", lacks=frozenset({"universal-path"}), examples=1)
    Examples(ServerSuite(plan), "usp-translation").expect(counter)
    (moves,) = (row.missed for row in counter.rows() if row.kind == "transitions")
    assert "sent: turn.end" in moves
    assert "streaming: turn.end" not in moves


def first_failure(name, **options):
    protocol, tap = BUGS[name]
    result = generated(protocol, [tap], **options)
    assert result.verdict == "fail"
    example = result.counterexamples[0]
    assert example.requirement == "common.service.serves-legal-requests"
    return example


@pytest.fixture
def one_failure_is_enough(monkeypatch):
    monkeypatch.setattr(generation, "_MOST_FAILURES", 1)


@pytest.mark.usefixtures("one_failure_is_enough")
@pytest.mark.parametrize("name", BUGS)
@pytest.mark.slow
def test_a_subtle_bug_is_found_shrunk_and_replayed(name, tmp_path, monkeypatch):
    if name in STATEFUL_BUGS:
        monkeypatch.setattr(Examples, "swept", lambda _: [])
    example = first_failure(name, failures_folder=tmp_path, shrink_seconds=100)
    assert not example.flaky
    assert example.client_messages <= 6 or name in STATEFUL_BUGS
    assert KEY not in Path(example.file).read_text()

    scenario = saved_failures.load(Path(example.file)).scenario
    assert example.requirement in broken(Judge().feed_all(run_scenario(scenario, [BUGS[name][1]])).result())
    assert broken(Judge().feed_all(run_scenario(scenario)).result()) == set()


@pytest.mark.matrix
@pytest.mark.parametrize("name", BUGS)
def test_the_fixed_scenarios_miss_a_subtle_bug(name):
    protocol, tap = BUGS[name]
    assert suite_result([tap], protocols=(protocol,)).verdict == "pass"


@pytest.mark.matrix
@pytest.mark.usefixtures("one_failure_is_enough")
@pytest.mark.parametrize("name", BUGS)
@pytest.mark.parametrize("seed", range(30))
def test_a_subtle_bug_is_found_on_any_seed(name, seed):
    assert not first_failure(name, seed=seed, shrink_seconds=0).flaky


@pytest.mark.usefixtures("one_failure_is_enough")
def test_a_random_walk_that_fails_is_shrunk(monkeypatch):
    monkeypatch.setattr(Examples, "swept", lambda _: [])
    monkeypatch.setattr(walks, "tours", lambda *_: [])
    monkeypatch.setattr(Walk, "interrupt", lambda _: None)
    result = generated(
        "usp-translation", [refusing("event", b"updateLanguage")], examples=100, shrink_seconds=100
    )
    (example,) = result.counterexamples
    assert "walk" in next(each.source for each in result.conversations if each.id == example.conversation)
    assert example.client_messages <= 20


@pytest.mark.slow
def test_a_new_member_is_generated_and_its_refusal_is_a_warning_that_names_it(monkeypatch, tmp_path):
    def with_planted_member(name):
        schema = copy.deepcopy(load_schema(name))
        if name == "usp/speech.context":
            schema["properties"]["planted"] = {"properties": {"level": {"enum": ["low", "high"]}}}
        return schema

    monkeypatch.setattr(shapes, "load_schema", with_planted_member)
    monkeypatch.setattr(coverage, "_node", shapes.node_of)
    tap = refusing("speech.context", b'"high"')
    result = generated("usp-recognition", [tap], examples=8, failures_folder=tmp_path, shrink_seconds=100)
    assert (result.verdict, broken(result)) == ("pass", {TOLERATES})
    assert any(
        f.message.startswith('The client sent speech.context with planted.level "high". The server')
        for f in result.findings
    )
    assert 'planted.level="low"' in [item for row in result.coverage for item in row.reached]

    scenario = saved_failures.load(Path(result.counterexamples[0].file)).scenario
    assert broken(Judge().feed_all(run_scenario(scenario, [tap])).result()) == {TOLERATES}


@pytest.mark.parametrize("is_speculative", [False, True])
def test_a_wrong_answer_to_speculative_input_is_only_a_warning(is_speculative):
    plain = scenarios("speech-rest")["plain"]
    call = replace(plain.calls[0], unvouched="sent something odd", is_speculative=is_speculative)
    taps = [
        lambda: RewritingTap(
            lambda item, _: (replace(item, body=b"{}") if isinstance(item, Response) else item,)
        )
    ]
    result = Judge().feed_all(run_scenario(replace(plain, calls=(call,)), taps)).result()
    assert (broken(result) == {TOLERATES}, result.verdict == "pass") == (is_speculative, is_speculative)


def test_a_failure_that_does_not_repeat_is_reported_as_flaky():
    count = itertools.count()

    def fails_once(item, _):
        return (Response(500) if isinstance(item, Response) and next(count) == 1 else item,)

    result = generated("token", [lambda: RewritingTap(fails_once)])
    assert (result.verdict, [example.flaky for example in result.counterexamples]) == ("fail", [True])


@pytest.mark.slow
def test_a_seed_repeats_a_run():
    def run(seed):
        result = generated("translator-text", seed=seed, examples=12)
        return [each.request.partition("/")[2] for each in result.conversations]

    assert run(1) == run(1) != run(2)
