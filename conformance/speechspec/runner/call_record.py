"""What one call of a scenario came to."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from speechref.core.wire import Close, Ended, Message, Response
from speechspec.model.events import Event, Gap, Observation


@dataclass
class CallRecord:
    """What one call came to."""

    events: list[Event] = field(default_factory=list)
    response: Response | None = None
    unreachable: str | None = None
    no_answer: str | None = None
    problem: Gap | None = None

    @property
    def timed_out(self) -> bool:
        return any(isinstance(event.item, Ended) and event.item.how == "timeout" for event in self.events)

    @property
    def longest_wait_for_a_reply(self) -> float:
        """In seconds, of the waits that a reply ended."""
        waits = (
            (event.time or 0) - (before.time or 0)
            for before, event in pairwise(self.events)
            if event.sender == "server" and isinstance(event.item, Response | Message)
        )
        return max(waits, default=0)

    @property
    def server_close(self) -> Close | None:
        """If the server was the first to close."""
        first = next((event for event in self.events if isinstance(event.item, Close)), None)
        return first.item if first and first.sender == "server" and isinstance(first.item, Close) else None

    @property
    def was_dropped(self) -> bool:
        return any(
            event.sender == "server" and isinstance(event.item, Ended) and event.item.how == "dropped"
            for event in self.events
        )

    @property
    def has_crashed(self) -> bool:
        """That is no way to say that a feature is missing."""
        status, close = self.response and self.response.status, self.server_close
        return status == 500 or bool(close and close.code == 1011)

    def observe(self, observation: Observation, *, at_start: bool = False) -> None:
        if self.events:
            # It takes the time of the event before it, so that it hides no wait.
            neighbour = self.events[0 if at_start else -min(2, len(self.events))]
            self.events.insert(1 if at_start else -1, replace(neighbour, sender="client", item=observation))


def events_of(records: list[CallRecord]) -> list[Event | Gap]:
    out: list[Event | Gap] = []
    for record in records:
        out += record.events
        out += (
            [Gap("", record.unreachable)]
            if record.unreachable
            else [record.problem]
            if record.problem
            else []
        )
    return out


@dataclass(frozen=True)
class Observed:
    """An observation that waits to be confirmed by another run of its scenario."""

    record: CallRecord
    observation: Observation
    keys: tuple[object, ...] = ()
    """What went wrong, in terms that another run can repeat."""
