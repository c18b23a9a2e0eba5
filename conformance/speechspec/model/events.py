"""The one stream that every source yields and the judge reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from speechref.core.wire import Close, Ended, Garbled, Message, Party, Request, Response

Detail = Literal[
    "frames",
    "close",
    "messages",
    "message-headers",
    "message-form",
    "audio",
    "http-headers",
    "response-headers",
    "credentials",
    "query",
    "transfer",
    "request-body",
    "response-body",
]
"""What a source may have lost. docs/captures.md says what each means."""


@dataclass(eq=False, slots=True)
class Exchange:
    """One HTTP exchange, with the WebSocket traffic that follows if it is an upgrade."""

    source: str
    """The file or scenario."""
    connection: str = ""
    lost: frozenset[Detail] = frozenset()
    protocol: str | None = None
    """Given where it is known without looking at the path."""
    suite_plays: Party | None = None
    """The side that is ours, whose deliberate misbehaviour is no finding."""
    unit: str = ""
    """What an event's `place` counts: packet, entry, line."""
    remark: str = ""
    fails_on_purpose: bool = False
    """Our server has been told to refuse or fail, so that needs no explaining."""
    is_retold: bool = False
    """It was rebuilt from a text, and a Gap says what is known of how it ended."""
    unvouched: str = ""
    """What the suite sends here that no source vouches for, to follow "The client". It may be refused."""
    is_speculative: bool = False
    """Only a schema or a table says that it is legal. Whatever goes wrong in it is at most a warning."""
    hint: str = ""
    """What the suite found out about this endpoint that would explain a refusal."""
    peculiarity: str = ""
    """What this call of the suite is there to try, as a sentence."""
    differences: str = ""
    """What sets it apart from the suite's plainest call, as a sentence."""
    feature: str = ""
    """The name under `lacks` that leaves it out."""
    standalone_kind: str | None = None
    """The kind of a body or audio file that came by itself, as the body of a stand-in request.

    Or `run`, for what was observed of a client that never connected.
    """


class BodylessMessage(Message):
    """A USP message whose source shows that it passed, but not its body."""


@dataclass(frozen=True)
class Observation:
    """What only the suite can know, such as that a key was wrong on purpose or that a client hung."""

    requirement: str
    problem: str | None
    """None if the requirement held."""


EventItem = Request | Response | Message | Close | Garbled | Observation | Ended


@dataclass(slots=True)
class Event:
    """An exchange's events come in order: Request first, Response before any message, Ended last.

    Bodies have had their content coding undone.
    """

    exchange: Exchange
    sender: Party
    item: EventItem
    time: float | None = None
    place: int | None = None
    file: str = ""
    """Where `place` is, if the exchange has run on from its source into another file."""


@dataclass
class Gap:
    """A part of the input or of the run that was not judged. If it matters, the run is incomplete."""

    source: str
    reason: str
    advice: str = ""
    matters: bool = True
    """False for what is probably not ours, such as encrypted traffic to some other host."""
    count: int = 1


@dataclass
class ToldFailure(Gap):
    """A failed call that a text only tells of. `reason` says what happened."""

    causes: Sequence[str] = ()


INTERRUPTED = Gap("", "the run was interrupted", "What was judged until then is reported.")


NOT_SERVED = "call was served"
"""How the reason ends of the gap for a protocol whose every call failed."""
