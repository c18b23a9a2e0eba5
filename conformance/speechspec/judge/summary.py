"""Turns what the judge holds of a conversation into what a report shows, with credentials masked."""

from speechref.core.wire import Close, Request, Response
from speechspec.judge.conversation import Conversation, PendingFinding
from speechspec.judge.refusals import TOLERATES_HABITS
from speechspec.judge.transcript import place_of
from speechspec.model.catalogue import Requirement
from speechspec.model.events import Exchange
from speechspec.model.masking import CUT, Masker, mask_target
from speechspec.model.result import ConversationSummary, Finding

_PARTS: dict[type, str] = {Request: "the request", Response: "the response", Close: "the close"}
_LONGEST_REQUEST_LINE = 300


def finished_finding(pending: PendingFinding, c: Conversation, identifier: str, mask: Masker) -> Finding:
    requirement, event = pending.requirement, pending.event
    where = (
        f"message {pending.message_number}"
        if pending.message_number
        else _PARTS.get(type(event.item), "the end"),
        None if c.began is None or event.time is None else f"{event.time - c.began:.3f} s",
        place_of(event),
    )
    return Finding(
        requirement.id,
        c.severity(requirement),
        requirement.party,
        identifier,
        pending.count,
        mask(f"{pending.message} {_about_the_call(requirement, c.exchange)}".strip()),
        pending.step,
        ", ".join(part for part in where if part),
        usual_severity=requirement.severity[c.profile] if requirement is c.proven else None,
    )


def _about_the_call(requirement: Requirement, exchange: Exchange) -> str:
    if exchange.hint or requirement.party != "server":
        return ""
    if requirement is TOLERATES_HABITS:
        return exchange.feature and f"If that is intended, list {exchange.feature} under `lacks`."
    # These say that a call went wrong as a whole, and cannot say what in it the server stumbled over.
    is_vague = requirement.id.startswith(
        ("common.service.", "common.speech.accounted-for", "common.speech.at-its-time")
    )
    return exchange.peculiarity or exchange.differences * is_vague


def described(
    summary: ConversationSummary, exchange: Exchange, request: Request, c: Conversation | None, mask: Masker
) -> ConversationSummary:
    """Fills in the summary's text. `c` is None for a protocol that is not covered."""
    line = mask(f"{request.method} {request.headers.get('Host') or ''}{mask_target(request.target)}")
    summary.request = line[:_LONGEST_REQUEST_LINE] + CUT * (len(line) > _LONGEST_REQUEST_LINE)
    summary.source, summary.connection = mask(exchange.source), exchange.connection
    if c:
        summary.protocol = c.protocol
        summary.remarks = [mask(remark) for remark in c.remarks]
        summary.first_result_seconds = c.first_result_seconds
        summary.final_result_seconds = c.final_result_seconds
    return summary
