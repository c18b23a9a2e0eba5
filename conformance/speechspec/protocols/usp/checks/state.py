"""What the checks remember of a USP connection and its turns."""

from dataclasses import dataclass

from speechref.core import wav
from speechref.core.machine import StateMachine, requirements_of
from speechref.protocols.usp.manifest import USP_RECOGNITION
from speechref.protocols.usp.messages import LateAudio, SpeechResult
from speechref.protocols.usp.options import Options
from speechspec.judge.audio import AudioStream
from speechspec.judge.conversation import Conversation, bind_requirement
from speechspec.judge.voices import VoiceSizes
from speechspec.protocols.usp.checks.targets import TargetsInForce

RIFF_HEADER = bind_requirement("usp.audio.riff-header")
WAV_HEADER = bind_requirement("usp.audio.wav-header")
ORDER_REQUIREMENTS = {
    identifier: bind_requirement(identifier) for identifier in requirements_of(USP_RECOGNITION)
}

_REMEMBERED_TURNS = 64


@dataclass
class OpenVoice:
    size: int = 0
    header: wav.Header | None = None


class TurnState:
    def __init__(self, connection: "ConnectionState", request_id: str) -> None:
        self.request_id = request_id
        self.number = connection.turns_opened
        self.mode = connection.options.mode
        self.detailed = connection.options.detailed
        self.translating = connection.options.translating
        self.features = connection.options.features
        self.language: str | None = None
        """The one that the server identified last."""
        self.client = StateMachine(USP_RECOGNITION, "client")
        self.server = StateMachine(USP_RECOGNITION, "server")
        self.audio = AudioStream(connection.c, RIFF_HEADER, WAV_HEADER)
        self.is_compressed = False
        self.earlier_ticks = connection.ticks_of_earlier_turns
        self.audio_is_complete = False
        self.ended_at: float | None = None
        self.paths: set[str] = set()
        self.telemetry_count = 0
        self.late_audio = LateAudio()
        self.covered = 0
        """Ticks up to which final results have dealt with the audio."""
        self.speech_end = 0
        """Where the last recognised result ends."""
        self.last_sent: tuple[str, int, int, int] | None = None
        """The path, channel, start and end of the last final result, if it was recognised."""
        self.last_final: SpeechResult | None = None
        self.has_unread_result = False
        """Then what the turn came to cannot be judged, though its order still can."""
        self.recognised = 0
        self.latest_phrases: dict[int, SpeechResult] = {}
        """The last recognised one of each channel."""
        self.last_plain: SpeechResult | None = None
        """On a translation connection, the last recognised speech.phrase."""
        self.last_translated: SpeechResult | None = None
        self.has_translation = False
        self.voices_expected = 0
        self.voices_begun = 0
        self.voices_delivered = 0
        self.spoken_phrases = 0
        """How many voices the final results so far could account for."""
        self.open_voices: dict[str, OpenVoice] = {}
        self.voice_is_late = False
        self.had_voice_header = False

    @property
    def ended(self) -> bool:
        return self.server.state == "ended"


class ConnectionState:
    def __init__(self, c: Conversation, options: Options) -> None:
        self.c = c
        self.options = options
        self.targets = TargetsInForce(options.targets)
        self.voice_sizes = VoiceSizes(c)
        self.turn: TurnState | None = None
        self.turns: dict[str, TurnState] = {}
        """The latest ones, by request id in lower case."""
        self.turns_opened = 0
        self.ticks_of_earlier_turns = 0
        self.other_ids: dict[str, str] = {}
        """Ids of recent client messages that opened no turn, as written."""
        self.stale_id: str | None = None
        """An earlier turn's id, if the server goes on using it."""
        self.reported_connection = False
        self.identifies_languages = False
        self.counts_from_session_start = False
        self.order_unknown = False
        """A message could not be read or placed, so order and relations can no longer be judged."""
        self.last_message_at: float | None = None
        self.outlasted_idle = 0.0
        self.idle_seconds = c.limit(USP_RECOGNITION, "idle-seconds")
        self.connection_seconds = c.limit(USP_RECOGNITION, "connection-seconds")
        self.largest_message = c.limit(USP_RECOGNITION, "message-bytes")

    def open_turn(self, request_id: str) -> TurnState:
        if self.turn:
            self.ticks_of_earlier_turns += self.turn.audio.ticks or 0
        if len(self.turns) >= _REMEMBERED_TURNS:
            del self.turns[next(iter(self.turns))]
        self.turns_opened += 1
        self.turn = self.turns[request_id.lower()] = TurnState(self, request_id)
        return self.turn

    def remember_id(self, request_id: str) -> None:
        if len(self.other_ids) >= _REMEMBERED_TURNS:
            del self.other_ids[next(iter(self.other_ids))]
        self.other_ids[request_id.lower()] = request_id

    @property
    def position(self) -> tuple[int, int]:
        """How far the client's audio has come: the turn's number, and ticks within it."""
        turn = self.turn
        if turn is None:
            return 0, 0
        # Compressed audio has no known length, so nothing in its turn is certainly later.
        return turn.number, 1 << 62 if turn.audio.ticks is None else turn.audio.ticks
