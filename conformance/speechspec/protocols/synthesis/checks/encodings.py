"""Tells when bare samples are in another encoding than they claim, which no header can show."""

from dataclasses import replace

from speechref.core import wav
from speechref.engines import audio

_FEWEST_SAMPLES = 2000
_FAR_SMOOTHER, _SMOOTHER = 5, 1.2
"""Speech with swapped bytes is tens of times rougher. In the wrong law of G.711, it is about twice."""
_FRAME = 160
_QUIET, _NOT_QUIET = 60.0**2, 300.0**2
"""Silence in one law of G.711 is a level of 700 or more in the other."""


def other_encoding(data: bytes, claimed: wav.Format) -> str | None:
    """For the start of mono audio. Noise is as rough in every encoding, and so passes."""
    data = data[: len(data) & ~1]
    if len(data) < _FEWEST_SAMPLES * claimed.block_align:
        return None
    given = audio.to_samples(data, claimed)
    if claimed.tag == wav.PCM:
        swapped = audio.to_samples(data[::-1], claimed)[::-1]
        return "big-endian PCM" if _FAR_SMOOTHER * _roughness(swapped) < _roughness(given) else None
    for name, tag in (("A-law", wav.A_LAW), ("mu-law", wav.MU_LAW), ("8-bit PCM", wav.PCM)):
        other = audio.to_samples(data, replace(claimed, tag=tag))
        gains_silence = _quietest(other) < _QUIET and _quietest(given) > _NOT_QUIET
        if (_SMOOTHER if gains_silence else _FAR_SMOOTHER) * _roughness(other) < _roughness(given):
            return name
    return None


def _quietest(samples: audio.Samples) -> float:
    return float(audio.loudness(samples, _FRAME).min())


def _roughness(samples: audio.Samples) -> float:
    """How little each sample says about the next: near 0 for a smooth wave, and 2 for noise."""
    values = samples.astype(float)
    steps, spread = values[1:] - values[:-1], float(values.var())
    # A high tone is rougher than noise, and may come out smoother in another encoding by chance.
    return min(float(steps @ steps) / len(steps) / spread, 2) if spread else 2
