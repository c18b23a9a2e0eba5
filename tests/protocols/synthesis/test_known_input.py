"""What shows only because the suite knows its own text: wrong encodings, cut words, an impatient server."""

import re
from array import array

import numpy as np
import pytest

from speechref.core import wav
from speechref.engines import audio
from speechref.engines.probes import SENTENCES, probe_pcm
from speechspec.judge.judge import Judge
from speechspec.protocols.synthesis.checks.encodings import other_encoding
from speechspec.protocols.usp.rewrites import envelope_body, envelope_json, on_envelopes
from speechspec.scenarios.rewrites import RewritingTap, unchanged
from support.live import run_scenario, scenarios

LAWS = {"A-law": wav.A_LAW, "mu-law": wav.MU_LAW}
TIME = np.arange(16000) / 8000
SPEECH = {name: audio.resample(audio.to_samples(probe_pcm(name)), audio.RATE, 8000) for name in SENTENCES}
STAND_INS = {
    "silence": 0 * TIME,
    "noise": np.random.default_rng(0).normal(0, 3000, len(TIME)),
    "square": 8000 * np.sign(np.sin(2 * np.pi * 440 * TIME)),
    "saw": TIME * 200 % 1 * 16000 - 8000,
    **{f"tone-{pitch}": 8000 * np.sin(2 * np.pi * pitch * TIME) for pitch in (120, 440, 1000, 2000, 3000)},
}


def telephone(tag):
    return wav.Format(8000, bits=8, tag=tag)


@pytest.mark.parametrize("name", [*SPEECH, *STAND_INS])
def test_rightly_encoded_sound_passes_at_any_volume(name):
    for gain in np.geomspace(0.001, 4, 40):
        pcm = audio.to_pcm((SPEECH | STAND_INS)[name] * gain)
        assert other_encoding(pcm, wav.Format(8000)) is None
        for tag in LAWS.values():
            assert other_encoding(audio.encode_g711(pcm, tag), telephone(tag)) is None


@pytest.mark.parametrize("name", SPEECH)
@pytest.mark.parametrize(("actual", "claimed"), [("A-law", "mu-law"), ("mu-law", "A-law")])
def test_speech_in_the_other_law_is_named(name, actual, claimed):
    coded = audio.encode_g711(audio.to_pcm(SPEECH[name]), LAWS[actual])
    assert other_encoding(coded, telephone(LAWS[claimed])) == actual


def errors_in(name, outbound=unchanged, inbound=unchanged):
    events = run_scenario(scenarios("usp-synthesis")[name], [lambda: RewritingTap(outbound, inbound)])
    return " ".join(each.message for each in Judge().feed_all(events).findings if each.severity == "error")


def test_swapped_bytes_are_named():
    def swapped(body):
        samples = array("h", body)
        samples.byteswap()
        return samples.tobytes()

    assert "is big-endian PCM" in errors_in("plain", envelope_body("audio", swapped))


def test_mu_law_in_place_of_a_law_is_named():
    coded = audio.encode_g711(audio.to_pcm(SPEECH["train"]), wav.MU_LAW)
    spoken = envelope_body("audio", lambda body: body and coded)
    assert "is mu-law" in errors_in("format/raw-8khz-8bit-mono-alaw", spoken)


def test_a_word_that_is_cut_at_an_accent():
    def ascii_only(body):
        word = body["Metadata"][0]["Data"]["text"]
        word["Text"] = re.sub("[ëé]", "", word["Text"])

    assert errors_in("options-of-each-turn") == ""
    assert "accented letter" in errors_in("options-of-each-turn", envelope_json("audio.metadata", ascii_only))


def test_text_that_is_lost_after_a_pause():
    only_first = on_envelopes("text.piece", lambda envelope, state: (envelope,) * state.first())
    assert errors_in("streamed-text-with-a-pause") == ""
    assert "the text pauses for 4 s" in errors_in("streamed-text-with-a-pause", inbound=only_first)
