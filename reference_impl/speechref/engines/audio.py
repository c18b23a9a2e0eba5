"""Samples in any supported format to the one that the engines use, and back out as MP3 or Opus."""

import io
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from speechref.core import wav
from speechref.core.errors import DecodeError

Samples = NDArray[np.float32]
"""Mono, on the scale of 16-bit PCM."""

RATE = wav.SPEECH.rate
_G722_BIT_RATE = 64000
_WIDTHS = {wav.PCM: (8, 16, 24, 32), wav.FLOAT: (32, 64), wav.A_LAW: (8,), wav.MU_LAW: (8,)}


def is_supported(audio: wav.Format) -> bool:
    return (
        audio.bits in _WIDTHS.get(audio.tag, ())
        and 4000 <= audio.rate <= 192_000
        and 1 <= audio.channels <= 16
    )


@cache
def _companding_table(tag: int) -> Samples:
    """ITU-T G.711."""
    codes = np.arange(256) ^ (0x55 if tag == wav.A_LAW else 0xFF)
    exponent, mantissa = codes >> 4 & 7, codes & 15
    if tag == wav.MU_LAW:
        size = ((mantissa << 3) + 132 << exponent) - 132
        return np.asarray(np.where(codes & 128, -size, size), np.float32)
    size = np.where(exponent, (mantissa << 4) + 264 << np.maximum(exponent - 1, 0), (mantissa << 4) + 8)
    return np.where(codes & 128, size, -size).astype(np.float32)


def to_samples(data: bytes, audio: wav.Format = wav.SPEECH) -> Samples:
    """DATA holds whole blocks."""
    if audio.tag == wav.PCM and audio.bits == 16:
        samples = np.frombuffer(data, "<i2").astype(np.float32)
    elif audio.tag == wav.FLOAT:
        samples = (np.nan_to_num(np.frombuffer(data, f"<f{audio.bits // 8}").clip(-1, 1)) * 32767).astype(
            np.float32
        )
    elif audio.tag != wav.PCM:
        samples = _companding_table(audio.tag)[np.frombuffer(data, np.uint8)]
    elif audio.bits == 8:
        samples = (np.frombuffer(data, np.uint8).astype(np.float32) - 128) * 256
    else:
        top_bytes = np.frombuffer(data, np.uint8).reshape(-1, audio.bits // 8)[:, -2:]
        samples = np.frombuffer(top_bytes.tobytes(), "<i2").astype(np.float32)
    return samples if audio.channels == 1 else samples.reshape(-1, audio.channels).mean(axis=1)


def to_pcm(samples: Samples) -> bytes:
    return samples.clip(-32768, 32767).astype("<i2").tobytes()


def resample(samples: Samples, source_rate: int, target_rate: int = RATE) -> Samples:
    """Linear, after a box filter when going down: enough for speech."""
    if source_rate == target_rate or not len(samples):
        return samples
    if (width := round(source_rate / target_rate)) > 1 and len(samples) > width:
        samples = np.convolve(samples, np.full(width, 1 / width), "same").astype(np.float32)
    places = np.arange(len(samples) * target_rate // source_rate) * (source_rate / target_rate)
    return np.asarray(np.interp(places, np.arange(len(samples)), samples), np.float32)


def to_speech_pcm(data: bytes, audio: wav.Format) -> bytes:
    if audio == wav.SPEECH:
        return data[: len(data) & ~1]
    whole = data[: len(data) - len(data) % audio.block_align]
    return to_pcm(resample(to_samples(whole, audio), audio.rate))


def decode_file(data: bytes, max_seconds: float = 3600) -> bytes:
    """A whole audio file (WAV, Ogg Opus, MP3, FLAC) as the engines' PCM. Raises DecodeError."""
    if data.startswith(b"RIFF"):
        # libsndfile reads a streaming header's size of zero as no audio.
        header = wav.parse_header(data)
        if header.contradiction or not is_supported(header.format):
            raise DecodeError("format", header.contradiction or f"{header.format} is not supported")
        return to_speech_pcm(
            header.samples(data)[: int(max_seconds * header.format.byte_rate)], header.format
        )
    import soundfile

    try:
        with soundfile.SoundFile(io.BytesIO(data)) as file:
            frames = file.read(
                min(file.frames, int(max_seconds * file.samplerate)), "float32", always_2d=True
            )
            return to_pcm(resample(frames.mean(axis=1) * 32767, file.samplerate))
    except (soundfile.SoundFileError, ValueError):
        raise DecodeError("format", "it is not WAV, Ogg Opus, MP3 or FLAC") from None


def encode_mp3(pcm: bytes) -> bytes:
    return _encode(pcm, "MP3", "MPEG_LAYER_III")


def encode_opus(pcm: bytes) -> bytes:
    return _encode(pcm, "OGG", "OPUS")


def _encode(pcm: bytes, container: str, codec: str) -> bytes:
    import soundfile

    out = io.BytesIO()
    soundfile.write(out, np.frombuffer(pcm, "<i2"), RATE, format=container, subtype=codec)
    return out.getvalue()


def encode_g711(pcm: bytes, tag: int) -> bytes:
    """TAG is that of A-law or mu-law."""
    import soundfile

    out, codec = io.BytesIO(), "ALAW" if tag == wav.A_LAW else "ULAW"
    soundfile.write(out, np.frombuffer(pcm, "<i2"), RATE, format="RAW", subtype=codec)
    return out.getvalue()


def g722_decoder() -> Callable[[bytes], bytes]:
    """Turns one stream of G.722 at 64 kbit/s, in pieces of any size, into the engines' PCM."""
    from G722 import G722

    codec = G722(RATE, _G722_BIT_RATE)
    return lambda data: np.asarray(codec.decode(data), "<i2").tobytes() if data else b""


def encode_g722(pcm: bytes) -> bytes:
    from G722 import G722

    return bytes(G722(RATE, _G722_BIT_RATE).encode(np.frombuffer(pcm[: len(pcm) & ~3], "<i2").tolist()))


def silence(seconds: float) -> bytes:
    return bytes(2 * round(seconds * RATE))


def loudness(samples: Samples, frame: int) -> Samples:
    """The mean square of each whole frame of that many samples."""
    frames = samples[: len(samples) // frame * frame].reshape(-1, frame)
    return np.einsum("ij,ij->i", frames, frames) / frame  # type: ignore[no-any-return]


def is_noise(pcm: bytes) -> bool:
    """Whether it is hiss from end to end: each sample says next to nothing about the one after it."""
    samples = to_samples(pcm)
    return len(samples) > RATE and abs(float(samples[1:] @ samples[:-1])) < 0.1 * float(samples @ samples)
