"""A refusal that the simplest call gets too has that call's cause, whatever else a scenario sends."""

from collections.abc import Iterable

from speechref.core.wire import Response
from speechspec.model.events import Event, Gap

_LIKE_PLAIN = "It refuses the plain scenario with the same status."


class RefusalHints:
    def __init__(self) -> None:
        self._hints: dict[tuple[str | None, int], str] = {}

    def add(self, protocol: str, status: int, hint: str) -> None:
        self._hints[protocol, status] = hint

    def attach(self, events: Iterable[Event | Gap]) -> None:
        """To the exchanges of whole calls, in the order in which they are judged."""
        for event in events:
            if isinstance(event, Event) and isinstance(event.item, Response) and event.item.status >= 400:
                exchange, key = event.exchange, (event.exchange.protocol, event.item.status)
                exchange.hint = exchange.hint or self._hints.get(key, "")
                if exchange.source == f"{exchange.protocol}/plain":
                    self._hints.setdefault(key, _LIKE_PLAIN)
