"""Markdown for a pull request or a job summary: short, with the detail folded."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence

from speechspec.model.result import OUTCOMES_WORST_FIRST, ConversationSummary, Result
from speechspec.reporting import common, coverage
from speechspec.reporting.common import Group, line_text

_MOST_CONVERSATIONS = 30
_MARKUP = re.compile(r"[\\`*_\[\]|~#$!]")
# An address, a mention or an issue number would become a link, or notify somebody.
_LINKABLE = re.compile(r"(?<=:)(?=//)|(?<=www)(?=\.)|(?<=@)(?=\w)", re.IGNORECASE)


def text(value: object) -> str:
    escaped = _MARKUP.sub(r"\\\g<0>", html.escape(line_text(str(value)), quote=False))
    return _LINKABLE.sub("&#8288;", escaped)


def code(identifier: str) -> str:
    return f"`{identifier}`" if re.fullmatch(r"[\w./-]+", identifier, re.ASCII) else text(identifier)


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """The cells are already escaped."""
    for row in (head, ["---"] * len(head), *rows):
        yield f"| {' | '.join(map(str, row))} |"
    yield ""


def _group(group: Group, conversations: dict[str, ConversationSummary]) -> Iterator[str]:
    first, requirement = group.first, group.requirement
    known = " (known)" if first.known is not None else ""
    yield f"### {group.severity.capitalize()}{known}: {code(requirement.id)} ({first.party})\n"
    rows = {
        "Seen": first.message,
        "Where": f"{common.place(first, conversations.get(first.conversation))}; {group.extent}",
        "Requirement": requirement.statement,
        "Effect": requirement.consequence,
        "Fix": requirement.fix,
        "Known because": first.known,
    }
    yield from (f"- **{label}:** {text(value)}" for label, value in rows.items() if value)
    yield from (f"- **Also seen:** {text(each.message)}" for each in group.other_causes)
    for example in group.counterexamples:
        yield f"- **Shrunk to{' (flaky)' * example.flaky}:**"
        yield from (f"  1. {text(line)}" for line in example.script)
    yield ""


def _by_protocol(result: Result) -> Iterator[str]:
    protocols = dict.fromkeys(protocol for row in result.requirements for protocol in row.by_protocol)
    counts = common.protocol_counts(result)
    rows = (
        [
            text(name),
            counts.get(name, 0),
            *(
                sum(row.by_protocol.get(name) == o for row in result.requirements)
                for o in OUTCOMES_WORST_FIRST
            ),
        ]
        for name in sorted(protocols)
    )
    if protocols:
        yield from table(
            ["Protocol", "Conversations", *(o.replace("-", " ").capitalize() for o in OUTCOMES_WORST_FIRST)],
            rows,
        )


def _endings(result: Result) -> Iterator[str]:
    if counts := common.ending_counts(result):
        yield f"## Conversations\n\n{counts}.\n"
        if len(result.conversations) <= _MOST_CONVERSATIONS:
            rows = (
                map(text, (c.id, c.protocol or "not covered", c.status or "", common.ending_text(c)))
                for c in result.conversations
            )
            yield from table(("Id", "Protocol", "Status", "Ending"), map(list, rows))


def render(result: Result) -> str:
    conversations = {conversation.id: conversation for conversation in result.conversations}
    groups = common.groups_of(result)
    about = (
        result.subject,
        f"profile {result.profile}",
        f"speechspec {result.tool_version} {result.command}".strip(),
        result.started[:10],
    )
    lines = [
        f"# speechspec: {result.verdict.upper()}\n",
        f"**{text(common.headline(result))}.** {text(common.exercised(result))}.\n",
    ]
    lines += [text(", ".join(filter(None, about))) + "\n", *_by_protocol(result)]
    if problems := [*map(common.gap_text, result.gaps), *result.baseline_problems]:
        lines += [
            "## Not judged, or out of date\n" if result.baseline_problems else "## Not judged\n",
            *(f"- {text(p)}" for p in problems),
            "",
        ]
    if serious := [group for group in groups if group.severity != "note"]:
        lines += ["## Findings\n", *(line for group in serious for line in _group(group, conversations))]
    lines += ["## Failed calls\n"] * bool(result.failed_calls)
    for failed in result.failed_calls:
        lines.append(f"### {text(common.failed_calls_title(failed))}\n")
        rows_of_call = common.failed_calls_rows(failed)
        lines += [*(f"- **{label.capitalize()}:** {text(value)}" for label, value in rows_of_call), ""]
    if notes := [group for group in groups if group.severity == "note"]:
        rows = ((code(g.requirement.id), g.first.party, text(g.first.message)) for g in notes)
        lines += ["## Notes\n", *table(("Requirement", "Side", "Seen"), rows)]
    if result.coverage:
        cells = ([text(cell) for cell in row] for row in coverage.table(result))
        lines += ["## Generated\n", f"Reached {coverage.summary(result)}.\n", *table(coverage.HEAD, cells)]
    if untested := common.untested(result):
        lines += ["## Not tested\n", *(f"- {text(part.text)}" for part in untested), ""]
    lines += _endings(result)
    if result.usage:
        lines += [
            "## Translator Text usage\n",
            *table([text(name) for name in result.usage], [[f"{v:g}" for v in result.usage.values()]]),
        ]
    return "\n".join(lines).rstrip() + "\n"
