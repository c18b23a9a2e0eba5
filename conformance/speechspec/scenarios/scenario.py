"""Scenarios are data, so that they can be costed before they run, shrunk, saved and replayed."""

from dataclasses import dataclass, field, replace
from typing import Literal

from speechref.core.wire import Close, Ended, Garbled, Message, Pause, Ping, Request
from speechspec.model.events import Observation

CREDENTIAL = {"Credential": "{credential}"}
"""Stands for the headers of whichever credential the run has. {key}, {token} and {region} name one."""

VARIANTS = "asked for the targets in languages.variants, which this server may not have"
TRACE_ID = "5f0c1f0e-6a3b-4c55-9d1e-2b7a8c9d0e1f"


@dataclass(frozen=True)
class WaitFor:
    """Waits until the server has sent that many matching messages, or with no pattern has closed."""

    pattern: str | None
    count: int = 1
    optional: bool = False
    """Then the wait is short, and it is no fault if nothing comes."""


@dataclass(frozen=True)
class WaitForResults:
    """Waits for that many recognised results, or for one that reaches that time. No result is no stall."""

    count: int
    reaching: int


@dataclass(frozen=True)
class Rendezvous:
    """Waits until the other calls of a simultaneous scenario have come as far."""


ScenarioStep = Message | WaitFor | WaitForResults | Rendezvous | Pause | Close | Ping | Garbled | Ended


@dataclass(frozen=True)
class Call:
    """One HTTP exchange, and the steps that follow if it is an upgrade. The target has the standard path."""

    protocol: str
    request: Request
    steps: tuple[ScenarioStep, ...] = ()
    known_fault: Observation | None = None
    """A client fault that the wire does not show, such as a wrong key."""
    delay: float = 0
    unvouched: str = ""
    """What it sends that no source vouches for, to follow "The client". Refusing that is only a warning."""
    original_audio: bytes | None = None
    """For audio in another format: the 16 kHz PCM that it was made from."""
    ends_at: str | None = None
    """Once a message from the server matches this pattern, the remaining steps are left out."""
    peculiarity: str = field(default="", compare=False)
    """What it is there to try, as a sentence for each of its findings."""
    differences: str = field(default="", compare=False)
    """What sets it apart from the plain scenario, as a sentence."""
    feature: str = field(default="", compare=False)
    """The name under `lacks` that leaves it out."""
    is_speculative: bool = False
    """Only a schema or a table says that it is legal. Whatever goes wrong in it is at most a warning."""
    abandons_audio: bool = False
    """It does not stay for the results of all its speech, or its utterances cannot be told apart."""
    abandons_upload: bool = False
    """It hangs up in the middle of its body. There is no answer, so nothing of it is judged."""

    @property
    def messages(self) -> list[Message]:
        return [step for step in self.steps if isinstance(step, Message)]

    def with_request(self, request: Request) -> "Call":
        return replace(self, request=request)


@dataclass(frozen=True)
class Scenario:
    name: str
    calls: tuple[Call, ...]
    relation: str | None = None
    """A requirement on the calls taken together."""
    features: frozenset[str] = frozenset()
    is_legal: bool = True
    manner: Literal["apart", "one-connection", "simultaneous"] = "apart"
    """How the calls are made: each on its own connection, all on one, or all at the same time."""

    @property
    def protocol(self) -> str:
        return self.calls[-1].protocol

    @property
    def is_slow(self) -> bool:
        pauses = (step.seconds for call in self.calls for step in call.steps if isinstance(step, Pause))
        return "slow" in self.features or sum(pauses) + sum(call.delay for call in self.calls) > 30

    @property
    def loses_connections(self) -> bool:
        return any(call.abandons_upload or Ended("dropped") in call.steps for call in self.calls)

    @property
    def is_long(self) -> bool:
        """It takes time, though not minutes of waiting. It starts first, and --quick leaves it out."""
        return "long" in self.features


def scenario(name: str, *calls: Call, relation: str | None = None, needs: str = "") -> Scenario:
    return Scenario(f"{calls[-1].protocol}/{name}", calls, relation, frozenset(needs.split()))


def pieces(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]
