"""What every format says in the same way."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from speechspec.model.catalogue import Severity
from speechspec.model.events import Gap
from speechspec.model.result import (
    OUTCOMES_WORST_FIRST,
    SEVERITIES,
    ConversationSummary,
    Counterexample,
    FailedCalls,
    Finding,
    Outcome,
    RequirementOutcome,
    Result,
)

_MOST_CAUSES = 8
# Controls, the marks that reorder text, line separators, and what XML cannot hold.
_UNSAFE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def block_text(text: str) -> str:
    """Keeps line breaks and tabs, and spells out every other control character."""
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text)


def line_text(text: str) -> str:
    return block_text(text).replace("\n", "\\n").replace("\t", "\\t")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@dataclass
class Group:
    """All findings of one requirement."""

    requirement: RequirementOutcome
    findings: list[Finding]
    counterexamples: list[Counterexample]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def severity(self) -> Severity:
        return self.first.severity

    @property
    def extent(self) -> str:
        times = sum(finding.count for finding in self.findings)
        return f"{counted(times, 'time')} in {counted(len(self.findings), 'conversation')}"

    @property
    def other_causes(self) -> list[Finding]:
        """One requirement covers all input that is not tolerated. A finding's first sentence says which."""
        if self.requirement.id != "common.service.tolerates-habits":
            return []
        by_input: dict[str, Finding] = {}
        for finding in self.findings:
            by_input.setdefault(finding.message.partition(". ")[0], finding)
        return list(by_input.values())[1:_MOST_CAUSES]


def groups_of(result: Result) -> list[Group]:
    """The worst first, and known failures after new ones."""
    rows = {row.id: row for row in result.requirements}
    by_requirement: dict[str, list[Finding]] = defaultdict(list)
    for finding in sorted(
        result.findings, key=lambda each: (SEVERITIES.index(each.severity), each.known is not None)
    ):
        by_requirement[finding.requirement].append(finding)
    groups = [
        Group(
            rows.get(identifier) or RequirementOutcome(identifier, "failed"),
            findings,
            [example for example in result.counterexamples if example.requirement == identifier],
        )
        for identifier, findings in by_requirement.items()
    ]
    return sorted(groups, key=lambda group: (SEVERITIES.index(group.severity), group.first.known is not None))


def place(finding: Finding, conversation: ConversationSummary | None) -> str:
    about = ", ".join(filter(None, (conversation.source, conversation.connection))) if conversation else ""
    return (
        finding.conversation
        + (f" ({about})" if about else "")
        + (f": {finding.where}" if finding.where else "")
    )


def outcome_counts(result: Result) -> dict[Outcome, int]:
    counts = Counter(row.outcome for row in result.requirements)
    return {outcome: counts[outcome] for outcome in OUTCOMES_WORST_FIRST}


def exercised(result: Result) -> str:
    counts = outcome_counts(result)
    parts = ", ".join(f"{count} {outcome.replace('-', ' ')}" for outcome, count in counts.items() if count)
    return (
        f"{counted(len(result.requirements), 'requirement')}: {parts}"
        if parts
        else "no requirement was exercised"
    )


@dataclass
class Untested:
    text: str
    """How many requirements, why, and how to test them."""
    identifiers: list[str]


_LOST = (
    "could not be checked, as this format loses what they need. Use speechspec record, or a packet capture"
)
_SLOW = "about time limits did not run. Add --slow"
_NOT_SEEN = {
    "test": (
        "had no occasion: the endpoint lacks the feature or never did what they are about, "
        "or --only, --quick, --examples 0 or a missing key left them out"
    ),
    "test-client": "had no occasion, as the client never did what they are about. Try its other options",
    "server": "on the server had no occasion in this traffic. speechspec test provokes them",
    "client": "on the client had no occasion in this traffic. speechspec test-client provokes most of them",
}


def untested(result: Result) -> list[Untested]:
    by_reason: dict[str, list[str]] = defaultdict(list)
    for row in result.requirements:
        if row.outcome == "not-checkable":
            by_reason[_LOST].append(row.id)
        elif row.outcome == "not-exercised":
            is_slow = result.command in ("test", "demo") and row.id.endswith("-limit")
            command = "test" if result.command == "demo" else result.command
            by_reason[_SLOW if is_slow else _NOT_SEEN.get(command, _NOT_SEEN[row.party])].append(row.id)
    return [
        Untested(f"{counted(len(names), 'requirement')} {reason}.", names)
        for reason, names in by_reason.items()
    ]


def headline(result: Result) -> str:
    """What follows the verdict."""
    groups = groups_of(result)
    known = sum(group.severity == "error" and group.first.known is not None for group in groups)
    counts = Counter(group.severity for group in groups)
    counts["error"] -= known
    parts = [
        counted(counts[severity], severity)
        for severity in SEVERITIES
        if counts[severity] or severity != "note"
    ]
    parts += [counted(known, "known failure")] * bool(known)
    parts += [counted(len(result.baseline_problems), "stale baseline item")] * bool(result.baseline_problems)
    failed = sum(each.count for each in result.failed_calls)
    parts += [counted(failed, "failed call")] * bool(failed)
    total = len(result.conversations) + result.omitted_conversations
    return f"{', '.join(parts)} in {counted(total, 'conversation')}"


def gap_text(gap: Gap) -> str:
    reason = f"{gap.source}: {gap.reason}" if gap.source else gap.reason
    return f"{reason.rstrip('.')}{f' ({gap.count} times)' if gap.count > 1 else ''}. {gap.advice}".strip()


def ending_text(conversation: ConversationSummary) -> str:
    return ": ".join(filter(None, (conversation.ending, conversation.ending_detail)))


def ending_counts(result: Result) -> str:
    counts = Counter(conversation.ending for conversation in result.conversations if conversation.ending)
    text = ", ".join(f"{count:,} {ending}" for ending, count in counts.items())
    is_staged = "failed" in counts and result.command in ("test", "test-client")
    return text + "; the suite makes many calls fail on purpose" * is_staged


def failed_calls_title(failed: FailedCalls) -> str:
    if not failed.protocol:
        return f"{counted(failed.count, 'call')} that an error text tells of"
    names = ", ".join(failed.conversation_ids) + ", ..." * (failed.count > len(failed.conversation_ids))
    return f"{counted(failed.count, f'{failed.protocol} call')} ({names})"


def failed_calls_rows(failed: FailedCalls) -> list[tuple[str, str]]:
    """Labels and texts."""
    rows = [("seen", f"{failed.reason[:1].upper()}{failed.reason[1:].rstrip('.')}.")]
    rows += [("or" if index else "likely", cause) for index, cause in enumerate(failed.causes)]
    return rows + [("try", failed.advice)] * bool(failed.advice)


def protocol_counts(result: Result) -> dict[str, int]:
    return dict(Counter(conversation.protocol or "not covered" for conversation in result.conversations))


def why_nothing_was_judged(result: Result) -> str:
    if result.conversations:
        first = result.conversations[0].request
        return (
            f"{counted(len(result.conversations), 'conversation')} of "
            f"protocols that are not covered, such as {first}"
        )
    return "no HTTP or WebSocket traffic was seen"
