"""Holds the audio of one turn or response to the format that was asked for, and measures it."""

import re

from speechref.core import limits, wav
from speechref.core.compressed_audio import container_of, ogg_opus_seconds, opus_format
from speechref.core.errors import DecodeError
from speechref.protocols.synthesis import mp3
from speechref.protocols.synthesis.formats import OutputFormat
from speechspec.judge.audio import voice_length_problem
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.model.catalogue import Requirement
from speechspec.protocols.synthesis.checks.inputs import IGNORES_CONFIG, KNOWN_VOICE, READS_CONFIG

PRESENT = bind_requirement("synthesis.audio.present")
FORMAT = bind_requirement("synthesis.audio.format")
NO_RIFF_HEADER = bind_requirement("synthesis.audio.no-riff-header")
BIT_RATE = bind_requirement("synthesis.audio.bit-rate")

_HEAD_BYTES = 16 * limits.KIB
_WAV_START = re.compile(rb"RIFF.{4}WAVE", re.DOTALL)
# A voice may have nothing to say for a script that is not its own. All voices read Latin letters and digits.
_SPEAKABLE = re.compile("[A-Za-z0-9]")
_MP3_FRAMES_BEYOND_CHANCE = 4


class AudioFault(Exception):
    def __init__(self, requirement: Requirement, problem: str) -> None:
        super().__init__(problem)
        self.requirement = requirement


class SpokenAudio:
    """Of samples it keeps only the start. Compressed audio is kept whole, to tell its length."""

    def __init__(self, output: OutputFormat, lacks_header: Requirement = FORMAT) -> None:
        """`lacks_header` is what a riff- format without its header breaks."""
        self.output, self.size = output, 0
        self._lacks_header = lacks_header
        self._most = limits.HTTP_BODY if output.container in ("mp3", "ogg") else _HEAD_BYTES
        self._kept = bytearray()
        self._tail = b""
        self._stray_header_at: int | None = None
        self._frames: mp3.Frames | None = None

    def feed(self, data: bytes) -> None:
        if self._stray_header_at is None:
            # A header may lie across two pieces.
            starts = (
                self.size - len(self._tail) + each.start() for each in _WAV_START.finditer(self._tail + data)
            )
            allowed = 0 if self.output.container == "riff" else None
            self._stray_header_at = next((start for start in starts if start != allowed), None)
            self._tail = (self._tail + data[-11:])[-11:]
        self._kept += data[: self._most - len(self._kept)]
        self.size += len(data)

    def seconds(self, *, is_file: bool = False) -> float | None:
        """For the whole audio. None where the format does not tell. Raises AudioFault."""
        data, output = bytes(self._kept), self.output
        if self._stray_header_at == 0 and not output.samples:
            raise AudioFault(FORMAT, "is a WAV file")
        if self._stray_header_at is not None:
            where = f"at byte {self._stray_header_at:,}" if self._stray_header_at else "at its start"
            raise AudioFault(NO_RIFF_HEADER, f"has a RIFF header {where}")
        found = _container(data)
        if found and found != {"riff": "wav"}.get(output.container, output.container):
            if not (found == output.codec == "silk"):
                raise AudioFault(FORMAT, f"is {found.upper()}")
        if output.container == "riff":
            return self._wav_seconds(data, is_file)
        if output.container == "mp3":
            return self._mp3_seconds(data)
        if output.container != "none" and not found:
            raise AudioFault(FORMAT, f"does not start as {output.container.upper()} does")
        if output.container == "ogg":
            return _opus_seconds(data)
        return _sample_seconds(self.size, output.samples) if output.samples else None

    def _wav_seconds(self, data: bytes, is_file: bool) -> float | None:
        try:
            header = wav.parse_header(data)
        except DecodeError as error:
            if error.kind == "not-riff":
                raise AudioFault(self._lacks_header, "has no RIFF header") from None
            raise AudioFault(FORMAT, f"has a malformed WAV header: {error}") from None
        if not self.output.samples:
            return None
        if header.contradiction or header.format != self.output.samples:
            raise AudioFault(
                FORMAT, f"has a WAV header in which {header.contradiction or f'it is {header.format}'}"
            )
        size = self.size - header.size
        if is_file and size > 0 and header.data_size:
            if problem := voice_length_problem(header, self.size):
                raise AudioFault(FORMAT, problem)
            size = header.data_size
        return _sample_seconds(size, header.format)

    def _mp3_seconds(self, data: bytes) -> float:
        self._frames = frames = mp3.read_frames(data)
        if frames.broken_at is not None:
            raise AudioFault(FORMAT, f"has no MP3 frame at byte {frames.broken_at:,}")
        if others := frames.shapes - {(self.output.rate, 1)}:
            rate, channels = min(others)
            raise AudioFault(FORMAT, f"is MP3 with {channels} channel(s) at {rate} Hz")
        return frames.seconds

    def check(
        self, c: Conversation, text: str | None, *, is_file: bool = False, by_config: bool = False
    ) -> float | None:
        """For the whole audio of TEXT, if that is known. Returns its length, if it has one.

        `by_config` says that only speech.config named the format, which none of Microsoft's SDKs relies on.
        """
        seconds = None
        try:
            seconds = self.seconds(is_file=is_file) if self.size else 0
            if c.exchange.suite_plays == "client":
                self._check_encoding()
        except AudioFault as fault:
            message = f"The client asked for {self.output.name}, and the audio {fault}."
            if by_config and fault.requirement is FORMAT:
                c.fail(READS_CONFIG, f"{message} {IGNORES_CONFIG}")
            else:
                c.fail(fault.requirement, message)
        else:
            if seconds != 0:
                c.passed.update((FORMAT, NO_RIFF_HEADER, *[READS_CONFIG] * by_config))
                if self.output.container == "riff":
                    c.passed.add(self._lacks_header)
                self._check_bit_rate(c)
        check_presence(c, text, has_audio=seconds != 0)
        return seconds or None

    def _check_encoding(self) -> None:
        # NumPy takes long to import, and only a run against a server has loaded it.
        from speechspec.protocols.synthesis.checks.encodings import other_encoding

        if self.size and (samples := self.output.samples):
            data = bytes(self._kept)
            start = wav.parse_header(data).size if self.output.container == "riff" else 0
            if found := other_encoding(data[start:], samples):
                raise AudioFault(FORMAT, f"is {found}, to judge by the shape of its wave")

    def _check_bit_rate(self, c: Conversation) -> None:
        if self._frames:
            counts = self._frames.kilobits
            # An encoder may start with a larger frame that holds its tag.
            is_constant = counts.total() - counts[self.output.kilobits] <= 1 + counts.total() // 20
            usual = counts.most_common(1)[0][0]
            seen = f"{usual} kbit/s" if len(counts) <= 2 else "a variable bit rate"
            message = (
                f"The client asked for {self.output.name}, and the MP3 has {seen}. Times in edge-tts drift."
            )
            c.expect(BIT_RATE, is_constant, message)


def check_presence(c: Conversation, text: str | None, *, has_audio: bool) -> None:
    if has_audio:
        c.passed.update((PRESENT, KNOWN_VOICE))
    elif text and _SPEAKABLE.search(text):
        c.fail(PRESENT, "The server reports success, but it sent no audio for the text.")


def _container(data: bytes) -> str | None:
    found = container_of(data)
    # A few bytes of bare samples can pass for an MP3 frame.
    if found == "mp3" and mp3.read_frames(data[:_HEAD_BYTES]).kilobits.total() < _MP3_FRAMES_BEYOND_CHANCE:
        return None
    return found


def _sample_seconds(size: int, samples: wav.Format) -> float:
    if size % samples.block_align:
        raise AudioFault(FORMAT, f"has {size:,} bytes, so it ends inside a sample")
    return size / samples.byte_rate


def _opus_seconds(data: bytes) -> float:
    try:
        seconds = ogg_opus_seconds(data)
    except DecodeError as error:
        raise AudioFault(FORMAT, f"is not Opus: {error}") from None
    # The rate in an Opus header is only a remark, but the channels are what a decoder gives.
    if (channels := opus_format(data)[0]) != 1:
        raise AudioFault(FORMAT, f"has {channels} channels")
    return seconds
