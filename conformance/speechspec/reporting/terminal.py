"""The report for a terminal. It avoids `rich`, whose import would be a sixth of a small run."""

import re
import shutil
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator

import click

from speechspec.judge.transcript import describe
from speechspec.model.events import NOT_SERVED
from speechspec.model.result import ConversationSummary, FailedCalls, Finding, RequirementOutcome, Result
from speechspec.reporting import browsers, common, coverage
from speechspec.reporting.common import Group, line_text

_COLOURS = {
    "error": "red",
    "warning": "yellow",
    "note": "cyan",
    "pass": "green",
    "fail": "red",
    "incomplete": "yellow",
}
_MOST_CONVERSATIONS = 12
_MOST_OTHERS = 6


def render(result: Result) -> str:
    return click.unstyle(styled(result, verbose=True))


def _screen_width() -> int | None:
    """None in a pipe or a log, where a line stays one line."""
    return min(shutil.get_terminal_size().columns, 120) if sys.stdout.isatty() else None


def fitted(line: str, indent: int = 4) -> str:
    """Wraps a line at the ends of words. Its colours take no room."""
    width = _screen_width()
    if width is None or len(click.unstyle(line)) <= width:
        return line
    indent = min(indent, width // 3)
    lines, used = [""], 0
    for spaces, word in re.findall(r"( *)([^ ]+)", line):
        size = len(click.unstyle(word))
        if size and used > indent and used + len(spaces) + size > width:
            lines.append("")
            spaces, used = " " * indent, 0
        lines[-1] += spaces + word
        used += len(spaces) + size
    return "\n".join(lines)


def labelled(label: str, text: str, indent: int = 2) -> str:
    prefix = " " * indent + f"{label:<7} "
    return fitted(click.style(prefix, dim=True) + line_text(text), len(prefix))


def _title(finding: Finding) -> str:
    severity = "known" if finding.known is not None and finding.severity == "error" else finding.severity
    tag = click.style(f"{severity:<9}", fg=_COLOURS.get(severity), bold=True)
    return f"{tag} {click.style(line_text(finding.requirement), bold=True)} ({finding.party})"


def finding_in_full(
    finding: Finding, requirement: RequirementOutcome, conversation: ConversationSummary | None
) -> list[str]:
    rows = {
        "where": common.place(finding, conversation),
        "seen": finding.message,
        "expect": requirement.statement,
        "effect": requirement.consequence,
        "fix": requirement.fix,
        "known": finding.known,
    }
    return [_title(finding), *(labelled(label, text) for label, text in rows.items() if text)]


def finding_in_brief(finding: Finding) -> str:
    return fitted(f"{_title(finding)} {line_text(finding.conversation)}: {line_text(finding.message)}")


def _group(group: Group, conversations: dict[str, ConversationSummary], *, verbose: bool) -> Iterator[str]:
    first, others = group.first, group.findings[1:]
    yield from finding_in_full(first, group.requirement, conversations.get(first.conversation))
    if others or first.count > 1:
        names = ", ".join(finding.conversation for finding in others[:_MOST_OTHERS]) + ", ..." * (
            len(others) > _MOST_OTHERS
        )
        yield labelled("repeats", group.extent + (f"; also in {names}" if others else ""))
    for finding in others if verbose else group.other_causes:
        yield labelled(
            "", f"{common.place(finding, conversations.get(finding.conversation))}: {finding.message}"
        )
    for example in group.counterexamples:
        size = (
            f" to {common.counted(example.client_messages, 'client message')}"
            if example.client_messages
            else ""
        )
        yield labelled(
            "shrunk", f"generated, and shrunk{size}{'; FLAKY: it did not fail every time' * example.flaky}"
        )
        yield from (f"            {line_text(line)}" for line in example.script)
        if example.file:
            again = (
                f"replay {example.file} URL"
                if example.script[:1] and example.script[0][0] == ">"
                else f"test-client --replay {example.file} -- COMMAND"
            )
            yield labelled("replay", f"speechspec {again}")
    yield ""


def conversation_line(conversation: ConversationSummary) -> str:
    counts = conversation.messages
    traffic = f"  {counts['client']} sent, {counts['server']} received" if any(counts.values()) else ""
    request = (
        conversation.request
        if not conversation.request.startswith("FILE")
        else f"{conversation.source} as {conversation.request[5:]}"
    )
    return line_text(
        f"{conversation.id:<4} {conversation.protocol or 'not covered':<17} "
        f"{conversation.status or '-':<3}{traffic}  {request}"
        + (f"  [{common.ending_text(conversation)}]" if conversation.ending else "")
    )


def failed_calls_in_full(failed: FailedCalls) -> list[str]:
    tag = click.style(f"{'failed':<9}", fg="yellow", bold=True)
    title = f"{tag} {click.style(line_text(common.failed_calls_title(failed)), bold=True)}"
    return [title, *(labelled(label, text) for label, text in common.failed_calls_rows(failed))]


def _conversations(result: Result, *, verbose: bool) -> Iterator[str]:
    if verbose or len(result.conversations) <= _MOST_CONVERSATIONS:
        yield from map(conversation_line, result.conversations)
    elif result.conversations:
        yield line_text(
            "Conversations: "
            + ", ".join(f"{count:,} {name}" for name, count in common.protocol_counts(result).items())
            + (f" ({endings})" if (endings := common.ending_counts(result)) else "")
        )


def timeline(result: Result) -> Iterator[str]:
    findings: dict[tuple[str, int | None], list[Finding]] = defaultdict(list)
    for finding in result.findings:
        findings[finding.conversation, finding.step].append(finding)
    for conversation in result.conversations:
        yield click.style(conversation_line(conversation), bold=True)
        for step in conversation.steps if conversation.protocol else ():
            when = "" if step.seconds is None else f"{step.seconds:8.3f} s"
            arrow = "client >" if step.sender == "client" else "  < server"
            content = (
                step.head
                if step.label.startswith("close")
                else step.body
                if step.body.startswith(("{", "["))
                else ""
            )
            excerpt = " ".join(content.split())
            details = (
                f"  {excerpt[:70]}{'…' * (len(excerpt) > 70)}" if excerpt and step.sender == "server" else ""
            )
            yield click.style(line_text(f"{when:>12} {step.place or '':<13}"), dim=True) + line_text(
                f" {arrow:<10} {describe(step)}{details}"
            )
            for finding in findings[conversation.id, step.number]:
                yield f"{'':>27}^ {_title(finding)} {line_text(finding.message)}"
        yield ""


def verdict_line(result: Result, text: str) -> str:
    return f"{click.style(result.verdict.upper(), fg=_COLOURS[result.verdict], bold=True)}: {line_text(text)}"


def _joined(parts: Iterable[str]) -> str:
    return "".join(f"{fitted(line)}\n" for part in parts for line in part.split("\n"))


def styled(result: Result, *, verbose: bool = False, with_findings: bool = True) -> str:
    if not (result.requirements or result.findings or result.failed_calls):
        obstacles = [gap for gap in result.gaps if gap.matters] or result.gaps
        causes = [common.gap_text(gap) for gap in obstacles] or [f"{common.why_nothing_was_judged(result)}."]
        rest = [labelled("also", cause) for cause in causes[1 : None if verbose else _MOST_CONVERSATIONS]]
        listing = _conversations(result, verbose=True) if verbose else ()
        return _joined((*listing, verdict_line(result, f"nothing was judged: {causes[0]}"), *rest))
    conversations = {conversation.id: conversation for conversation in result.conversations}
    lines = list(_conversations(result, verbose=verbose)) if with_findings else []
    lines += [""] * bool(lines)
    notes = []
    for group in common.groups_of(result) if with_findings else ():
        if group.severity == "note" and not verbose:
            notes.append(finding_in_brief(group.first))
        else:
            lines += _group(group, conversations, verbose=verbose)
    for failed in result.failed_calls:
        lines += [*failed_calls_in_full(failed), ""]
    lines += [*notes, ""] if notes else []
    lines += [labelled("missing" if gap.matters else "aside", common.gap_text(gap), 0) for gap in result.gaps]
    lines += [labelled("stale", problem, 0) for problem in result.baseline_problems]
    if result.usage:
        lines.append(
            labelled(
                "usage",
                ", ".join(
                    f"{name} {value:g}{' ms' * (name == 'Latency')}" for name, value in result.usage.items()
                ),
                0,
            )
        )
    if web_pages := browsers.summary(result):
        lines.append(labelled("cors", web_pages, 0))
    if result.coverage:
        lines.append(labelled("reached", coverage.summary(result), 0))
        lines += [labelled("", line, 0) for line in (coverage.lines(result) if verbose else ())]
    lines += [labelled("untried", part.text, 0) for part in common.untested(result) if verbose]
    seed = f", seed {result.seed}" if result.seed is not None else ""
    lines.append(labelled("judged", f"{common.exercised(result)} (profile {result.profile}{seed})", 0))
    lacking = next(
        (gap.reason for gap in result.gaps if gap.reason.endswith(NOT_SERVED)), "a part could not be judged"
    )
    incomplete = f"; {lacking}" * (result.verdict == "incomplete")
    return _joined((*lines, verdict_line(result, common.headline(result) + incomplete)))
