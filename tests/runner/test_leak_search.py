"""Words that leak between calls are an error, and engines whose words vary pass."""

import itertools
import random
from dataclasses import replace
from functools import partial

import pytest

from speechref.core.wire import Response
from speechref.engines import Engines
from speechref.engines.probes import SENTENCES, ProbeRecognizer
from speechref.server.settings import ServerSettings
from speechspec.judge.leaks import leak_in
from speechspec.judge.words import split_words
from speechspec.protocols.usp.rewrites import on_envelopes
from speechspec.scenarios.rewrites import RewritingTap
from support.live import KEY, broken, suite_result

KEPT_APART = "common.speech.kept-apart"


class Rewording:
    """An engine whose final text is up to a function of the true one."""

    blocking = False

    def __init__(self, reword):
        self._reword = reword

    def begin(self, language):
        utterance = ProbeRecognizer().begin(language)
        finish = utterance.finish
        utterance.finish = lambda: self._reword(finish())
        return utterance


class DirtyPool:
    """A recogniser whose utterance was never finished keeps its words for the next one."""

    blocking = False

    def __init__(self):
        self._unfinished = 0

    def begin(self, language):
        self._unfinished += 1
        return Rewording(self._finished).begin(language)

    def _finished(self, text):
        is_dirty, self._unfinished = self._unfinished > 1, max(self._unfinished - 2, 0)
        return f"The morning {text}" if is_dirty else text


def with_engine(recognizer, *only):
    return suite_result(settings=ServerSettings(KEY, engines=Engines(recognizer=recognizer)), only=only)


def outcome(result):
    return next(each.outcome for each in result.requirements if each.id == KEPT_APART)


@pytest.mark.parametrize("controls", [(), ("usp-recognition/two-utterances",)])
def test_the_words_of_a_simultaneous_call_are_an_error(controls):
    requests = []

    def mixed_up(phrase, state):
        is_overtaken = state.request is not requests[-1]
        train, window = (SENTENCES[name].encode() for name in ("train", "window"))
        body = phrase.body.replace(*(train, window) if train in phrase.body else (window, train))
        return (replace(phrase, body=body) if is_overtaken else phrase,)

    def outbound(item, state):
        if isinstance(item, Response):
            requests.append(state.request)
        return on_envelopes("speech.phrase", mixed_up)(item, state)

    taps = [partial(RewritingTap, outbound)]
    result = suite_result(taps, only=("usp-recognition/simultaneous", *controls))
    assert broken(result) == {KEPT_APART}
    assert "those of another call" in result.findings[0].message


def test_words_that_a_lost_connection_left_behind_are_an_error():
    result = with_engine(DirtyPool(), "usp-recognition/plain", "usp-recognition/survives-lost-connections")
    assert broken(result) == {KEPT_APART}
    assert "words in front" in result.findings[0].message


@pytest.mark.parametrize(
    "protocol", ["usp-recognition", "usp-translation", "translator-speech", "speech-rest"]
)
def test_a_sound_server_meets_the_requirement(protocol):
    assert outcome(suite_result(only=(f"{protocol}/simultaneous",))) == "passed"


def in_turn(_):
    texts = itertools.cycle(["One red apple.", "Two green pears."])
    return lambda _: next(texts)


def by_chance(seed):
    chance = random.Random(seed)
    return lambda _: chance.choice(["One red apple.", "Two green pears."])


@pytest.mark.parametrize(("stub", "seed"), [(in_turn, 0), *((by_chance, seed) for seed in range(5))])
def test_a_stub_with_canned_texts_has_no_leak(stub, seed):
    only = ("speech-rest/simultaneous", "speech-rest/other-audio-on-one-connection")
    assert broken(with_engine(Rewording(stub(seed)), *only)) == set()


@pytest.mark.parametrize(
    ("given", "is_leak"),
    [
        ("The train is late", False),
        ("The train is open", False),
        ("The train is late. Thank you.", False),
        ("", False),
        ("Open the window", True),
        ("The train, open window, is late", True),
        ("Hello. The train is late", True),
    ],
)
def test_what_counts_as_a_leak(given, is_leak):
    own, other = split_words("the train is late"), split_words("open the window")
    assert bool(leak_in(split_words(given), own, [own, other])) == is_leak
