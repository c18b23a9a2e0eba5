"""What to test, and with what: the command line, the environment and the configuration file together."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from speechref.core import spec_files
from speechref.core.credentials import Credential
from speechref.core.errors import DecodeError, InputError
from speechref.core.languages import base_language
from speechref.core.spec_files import Profile
from speechref.engines import audio
from speechref.engines.probes import SENTENCES, probe_pcm
from speechref.engines.transcriber import LOUD
from speechref.net.clock import Clock
from speechref.protocols import PROTOCOLS
from speechref.text_files import read_bytes

_LONGEST_AUDIO_SECONDS = 30
_AZURE_VOICES = {
    "de": "de-DE-KatjaNeural",
    "en": "en-US-JennyNeural",
    "es": "es-ES-ElviraNeural",
    "fr": "fr-FR-DeniseNeural",
    "it": "it-IT-ElsaNeural",
    "ja": "ja-JP-NanamiNeural",
    "zh-Hans": "zh-CN-XiaoxiaoNeural",
}


@dataclass(frozen=True)
class Languages:
    spoken: str = "en-US"
    targets: tuple[str, ...] = ("de", "fr", "es")
    variants: tuple[str, ...] = ("zh-Hans", "zh-Hant")
    """Targets that differ only in script or region."""
    voice: str | None = None
    synthesis_voice: str | None = None
    """For text to speech. `voice` is for spoken translations."""
    custom_model: str | None = None
    dictionary: str = "es"
    transliteration: Mapping[str, str] = field(
        default_factory=lambda: {
            "language": "ja",
            "from-script": "Jpan",
            "to-script": "Latn",
            "text": "こんにちは",
        }
    )

    @property
    def asked_voice(self) -> str:
        """For the first target. The SDKs always name a voice, so one of Azure's stands in if it can."""
        return self.voice or _AZURE_VOICES.get(base_language(self.targets[0]), "")

    @property
    def pair(self) -> dict[str, str]:
        """As query parameters, with the first target."""
        return {"from": self.spoken, "to": self.targets[0]}


@dataclass(frozen=True)
class Plan:
    url: str | None = None
    urls: Mapping[str, str] = field(default_factory=dict)
    protocols: tuple[str, ...] = ()
    """With none, whichever the endpoint offers."""
    only: tuple[str, ...] = ()
    profile: Profile = "interop"
    credential: Credential = field(default_factory=Credential)
    credentials: Mapping[str, Credential] = field(default_factory=dict)
    """For the protocols that have their own."""
    languages: Languages = field(default_factory=Languages)
    listed_targets: tuple[str, ...] = ()
    """A few of those that the endpoint itself lists. Discovery fills them in."""
    limits: Mapping[str, int] = field(default_factory=dict)
    lacks: frozenset[str] = frozenset()
    audio: Path | None = None
    timeout: float = 10
    concurrency: int | None = None
    rate: float | None = None
    ca_file: Path | None = None
    insecure: bool = False
    keylog: Path | None = None
    proxy: str | None = None
    slow: bool = False
    quick: bool = False
    examples: int = 0
    seed: int = 0
    shrink_seconds: float = 30
    failures_folder: Path | None = None
    clock: Clock = field(default_factory=Clock)

    def __post_init__(self) -> None:
        for credential in (self.credential, *self.credentials.values()):
            for name, value in vars(credential).items():
                if value and not (value.isascii() and value.isprintable()):
                    raise InputError(
                        f"the {name.replace('_', ' ')} has a character that cannot go in an HTTP header"
                    )

    def credential_for(self, protocol: str) -> Credential:
        return self.credentials.get(protocol, self.credential)

    def selects(self, name: str) -> bool:
        """By `only`. A pattern without wildcards matches anywhere in the name."""
        globs = (pattern if set(pattern) & set("*?[") else f"*{pattern}*" for pattern in self.only)
        return not self.only or any(fnmatchcase(name, glob) for glob in globs)

    def may_select_in(self, protocol: str) -> bool:
        """False if each pattern starts with another protocol's name, which spares making the scenarios."""
        named = (pattern.partition("/")[0] if "/" in pattern else "" for pattern in self.only)
        return not self.only or any(name == protocol or name not in PROTOCOLS for name in named)

    def limit(self, protocol: str, name: str) -> int:
        return spec_files.limit(protocol, name, self.profile, self.limits)

    @cached_property
    def own_speech(self) -> bytes | None:
        if self.audio is None:
            return None
        try:
            pcm = audio.decode_file(read_bytes(self.audio), _LONGEST_AUDIO_SECONDS)
        except DecodeError as error:
            raise InputError(f"{self.audio} cannot be used as audio: {error}") from None
        if len(pcm) < len(audio.silence(0.2)):
            raise InputError(f"{self.audio} holds less than 0.2 s of audio")
        return pcm

    def speech(self, sentence: str = "train") -> bytes:
        """One utterance as 16 kHz PCM: a probe sentence, or the user's own file in place of any."""
        return self.own_speech or probe_pcm(sentence)

    def late_speech(self) -> bytes:
        """So late that times which run at half their pace miss it."""
        return audio.silence(2) + self.speech()

    def two_utterances(self) -> bytes:
        return self.speech() + audio.silence(1) + self.speech("window")

    @cached_property
    def spoken_parts(self) -> dict[str, bytes]:
        """Each sentence without the quiet before and after it, by which it is found in any stream."""
        names = ("train",) if self.own_speech else SENTENCES
        return {name: _without_quiet_edges(self.speech(name)) for name in names}


def _without_quiet_edges(pcm: bytes) -> bytes:
    frame = audio.RATE // 100
    loud = [
        index
        for index, level in enumerate(audio.loudness(audio.to_samples(pcm), frame).tolist())
        if level > LOUD
    ]
    return pcm[2 * frame * loud[0] : 2 * frame * (loud[-1] + 1)] if loud else pcm
