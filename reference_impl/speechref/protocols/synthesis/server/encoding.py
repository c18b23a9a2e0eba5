"""From the engines' PCM to the output format that a client has asked for."""

import io

import numpy as np

from speechref.core import wav
from speechref.engines import audio
from speechref.protocols.synthesis.formats import OutputFormat


def can_encode(output: OutputFormat) -> bool:
    return bool(output.samples) or output.container in ("mp3", "ogg")


def encode(pcm: bytes, output: OutputFormat) -> bytes:
    """A whole stream. Those of a format without a container can be joined."""
    if output.rate != audio.RATE:
        pcm = audio.to_pcm(audio.resample(audio.to_samples(pcm), audio.RATE, output.rate))
    data = _compressed(pcm, output) if pcm and output.codec != "pcm" else pcm
    return wav.build_file(data, output.samples) if output.samples and output.container == "riff" else data


def _compressed(pcm: bytes, output: OutputFormat) -> bytes:
    if output.samples:
        return audio.encode_g711(pcm, output.samples.tag)
    import soundfile

    settings: dict[str, object]
    if output.container == "mp3":
        # libsndfile takes a bit rate only as a place in the range that the sample rate allows.
        least, most = (32, 320) if output.rate >= 32000 else (8, 160)
        level = (most - output.kilobits) / (most - least)
        settings = {"format": "MP3", "bitrate_mode": "CONSTANT", "compression_level": level}
    else:
        settings = {"format": "OGG", "subtype": "OPUS"}
    file = io.BytesIO()
    soundfile.write(file, np.frombuffer(pcm, "<i2"), output.rate, **settings)
    return file.getvalue()
