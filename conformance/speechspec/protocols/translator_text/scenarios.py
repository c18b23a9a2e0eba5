"""Translator Text v3: all seven operations."""

import contextlib
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from speechref.core.errors import DecodeError
from speechref.core.json_text import member, parse_json
from speechref.core.languages import base_language
from speechref.core.wire import Response
from speechref.protocols.translator_text.client import Element, Query, build_request
from speechref.protocols.translator_text.manifest import TEXT_RESOURCE_PREFIX, TRANSLATOR_TEXT, text_operation
from speechref.protocols.translator_text.messages import SCOPES, read_request
from speechspec.scenarios.cost import Cost
from speechspec.scenarios.hooks import Inquiry, ProtocolScenarios
from speechspec.scenarios.plan import Plan
from speechspec.scenarios.scenario import CREDENTIAL, TRACE_ID, VARIANTS, Call, Scenario, scenario

SENTENCES = ("The morning train is running late.", "Please open the kitchen window.", "Thank you.")
BEYOND_ASCII = ("The café in Zürich is naïve.", "He wrote 世界 and мир 😀.")
_IN_THREE_SCRIPTS = (SENTENCES[0], "今天早上的火车晚点了。", "Утренний поезд сегодня опаздывает.")
TWO_SENTENCES = "Good morning. Is the train late?"
_UNUSUAL_TAGS = ("[a-z]{3}", "[a-z]{2}-[A-Za-z]{2}", "(?!zh)[a-z]{2}-[A-Za-z]{4}")


def operation(name: str, query: Query = (), elements: Sequence[Element] = ()) -> Call:
    request = build_request(name, query, elements, {} if name == "languages" else CREDENTIAL)
    texts = (each if isinstance(each, str) else next(iter(each.values())) for each in elements)
    unvouched = "sent an empty text" if not all(text.strip() for text in texts) else ""
    if name == "translate" and not request.query.get("from"):
        unvouched = "left out from, which Microsoft's container requires"
    return Call(TRANSLATOR_TEXT, request, unvouched=unvouched)


def translate(
    plan: Plan,
    elements: Sequence[Element],
    targets: Sequence[str] = (),
    source: str | None = "en",
    **options: str,
) -> Call:
    query = [("to", target) for target in targets or plan.languages.targets[:1]]
    return operation(
        "translate", [*([("from", source)] if source else []), *query, *options.items()], elements
    )


def transliterate(plan: Plan, texts: Sequence[str] = ()) -> Call:
    given = plan.languages.transliteration
    query = {
        "language": given["language"],
        "fromScript": given["from-script"],
        "toScript": given["to-script"],
    }
    return operation("transliterate", query, texts or [given["text"]])


def batch_order(plan: Plan, texts: Sequence[str]) -> tuple[Call, ...]:
    return translate(plan, texts), translate(plan, texts[::-1]), translate(plan, texts[:1])


def with_prefix(call: Call) -> Call:
    return call.with_request(call.request.under(TEXT_RESOURCE_PREFIX))


def _probes(plan: Plan, protocol: str) -> dict[str, Call]:
    return {"root-path": translate(plan, ["Hi"]), "resource-prefix": with_prefix(translate(plan, ["Hi"]))}


def _operations(plan: Plan) -> dict[str, Call]:
    plain, pair = translate(plan, SENTENCES[:1]), {"from": "en", "to": plan.languages.dictionary}
    return {
        "plain": plain,
        "languages": operation("languages"),
        "transliterate": transliterate(plan),
        "detect": operation("detect", (), ["Das ist ein Test.", SENTENCES[0]]),
        "breaksentence": operation("breaksentence", {"language": "en"}, [TWO_SENTENCES]),
        "dictionary-lookup": operation("dictionary/lookup", pair, ["fly", "qzxqzx"]),
        "dictionary-examples": operation(
            "dictionary/examples", pair, [{"text": "fly", "translation": "volar"}]
        ),
    }


def _good(plan: Plan, protocol: str, path: str | None) -> Iterator[Scenario]:
    for each in (*_each_option(plan), *_larger_cases(plan)):
        if path != TEXT_RESOURCE_PREFIX:
            yield each
        elif not each.name.endswith("-with-resource-prefix"):
            yield replace(each, calls=tuple(map(with_prefix, each.calls)))


def numbered(first: int, count: int) -> list[str]:
    """A number passes through translation, and so tells the results apart. The lengths differ too."""
    return [
        f"Room {first + index}{' is very' * (index % 3 > 0)}{' very' * (index % 3 == 2)} quiet."
        for index in range(count)
    ]


def escaped(call: Call) -> Call:
    """With everything but ASCII escaped, as the Python SDK writes it."""
    return call.with_request(
        replace(call.request, body=json.dumps(json.loads(call.request.body or b"")).encode())
    )


def _larger_cases(plan: Plan) -> Iterator[Scenario]:
    targets, most = plan.languages.targets, plan.limit(TRANSLATOR_TEXT, "translate-elements")
    yield scenario("batch-beyond-ten", translate(plan, numbered(4100, min(most, 24))[::-1], targets[:2]))
    largest = translate(plan, [str(1000 + index) for index in range(min(most, 1000))])
    yield scenario(
        "batch-at-its-limit",
        replace(largest, unvouched="sent as many elements as translate-elements in limits allows"),
    )
    yield scenario("repeated-texts", translate(plan, [*numbered(5200, 2), *numbered(5200, 3)]))
    yield scenario("empty-batch", replace(translate(plan, []), unvouched="sent an empty list of texts"))
    yield scenario("empty-texts", translate(plan, [*numbered(6300, 1), "", *numbered(6400, 1), " "]))
    yield scenario("raw-utf-8", translate(plan, BEYOND_ASCII, ["en", targets[0]]))
    yield scenario("escaped-utf-8", escaped(translate(plan, BEYOND_ASCII, ["en"])))
    yield scenario(
        "markup-in-plain-text",
        translate(
            plan,
            ["Tom & Ann know that 1 < 2.", 'She said "no" \\ twice.\nThen she left.'],
            ["en", targets[0]],
        ),
    )
    yield scenario(
        "nested-html",
        translate(
            plan, ['<div class="a"><b>Thank you</b> &amp; good <i>night</i>.<br/></div>'], textType="html"
        ),
    )
    length = min(
        plan.limit(TRANSLATOR_TEXT, "translate-element-characters"),
        plan.limit(TRANSLATOR_TEXT, "translate-characters"),
        4900,
    )
    yield scenario("long-text", translate(plan, [" ".join(numbered(1000, 300))[:length].strip()], ["en"]))
    # Limits count characters. Escaped, these make over 100 KB, the default limit of some body parsers.
    limits = (
        plan.limit(TRANSLATOR_TEXT, name) for name in ("translate-element-characters", "translate-characters")
    )
    chinese = ("房间很安静。火车晚点了。" * 2000)[: min(20_000, *limits) * 9 // 10]
    wide = escaped(translate(plan, [chinese], ["en"]))
    size = (
        f"Limits count characters, and this call has a body of {len(wide.request.body or b''):,} bytes for "
        f"{len(chinese):,} of them. The server may count bytes, or limit the body."
    )
    yield scenario("long-text-beyond-ascii", replace(wide, peculiarity=size), needs="long")
    # Characters of three bytes lie across the edges of whatever buffer the server reads with.
    yield scenario("long-raw-utf-8", translate(plan, [chinese[:6000]], ["en"]), needs="long")
    forward, backward = (list(_IN_THREE_SCRIPTS[::step]) for step in (1, -1))
    relation = "translator-text.relation.detected-per-element"
    yield scenario(
        "detect-mixed-batch",
        *(operation("detect", (), each) for each in (forward, backward)),
        relation=relation,
    )
    yield scenario(
        "translate-mixed-batch",
        *(translate(plan, each, source=None) for each in (forward, backward)),
        relation=relation,
    )
    if variants := plan.languages.variants:
        yield scenario(
            "target-variants", replace(translate(plan, SENTENCES[:1], variants), unvouched=VARIANTS)
        )
    if plan.listed_targets:
        listed = (
            replace(
                translate(plan, SENTENCES[:1], [tag]), unvouched=f"asked for {tag}, which /languages lists"
            )
            for tag in plan.listed_targets
        )
        yield scenario("listed-targets", *listed)
    calls = (
        translate(plan, numbered(7000 + 100 * index, index + 1), [target])
        for index, target in enumerate(targets[:2] * 2)
    )
    shared = "Calls with other targets and texts ran at the same time, and the server may mix them up."
    calls = (replace(call, peculiarity=shared) for call in calls)
    yield replace(scenario("simultaneous", *calls), manner="simultaneous")
    plain = translate(plan, numbered(8500, 2))
    chunked = replace(plain.request.with_header("Transfer-Encoding", "chunked"), chunk_size=7)
    raw = translate(plan, BEYOND_ASCII, ["en"])
    # Chunks of an odd size cut characters in two.
    yield scenario(
        "chunked-body", raw.with_request(replace(chunked, target=raw.request.target, body=raw.request.body))
    )
    yield scenario(
        "expects-100-continue", plain.with_request(plain.request.with_header("Expect", "100-continue"))
    )
    for name, content_type in (
        ("bare", "application/json"),
        ("upper-case-charset", "application/json;charset=UTF-8"),
    ):
        yield scenario(
            f"{name}-content-type",
            plain.with_request(plain.request.with_header("Content-Type", content_type)),
        )
    yield scenario("detect-beyond-ten", operation("detect", (), [*SENTENCES, "Das ist ein Test."] * 3))
    yield scenario(
        "breaksentence-several",
        operation("breaksentence", {"language": "en"}, [TWO_SENTENCES, *BEYOND_ASCII, *SENTENCES]),
    )
    yield scenario("transliterate-several", transliterate(plan, [plan.languages.transliteration["text"]] * 3))


def _one_text_with_other_options(plan: Plan) -> Iterator[Scenario]:
    """In the order in which a cached result breaks a requirement: markers that were not asked for."""
    series = {
        "profanity": (
            "That damn window is broken again.",
            (
                {"profanityAction": "Marked", "profanityMarker": "Tag"},
                {"profanityAction": "Marked"},
                {},
            ),
        ),
        "text-type": ("<span>Tom and Ann</span> wait <b>here</b>.", ({}, {"textType": "html"})),
    }
    cached = "The call before it had the same text with other options, which a cache must tell apart."
    for name, (text, each_options) in series.items():
        first, *later = (translate(plan, [text], **options) for options in each_options)
        yield scenario(
            f"same-text-other-{name}", first, *(replace(call, peculiarity=cached) for call in later)
        )


def _with_listed_targets(plan: Plan, response: Response | None) -> Plan:
    """One of each form of tag that a pattern for two letters would refuse."""
    listed = None
    with contextlib.suppress(DecodeError):
        listed = member(parse_json(response.body or b""), "translation") if response else None
    tags = sorted(listed) if isinstance(listed, dict) else []
    chosen = (next((tag for tag in tags if re.fullmatch(form, tag)), None) for form in _UNUSUAL_TAGS)
    return replace(plan, listed_targets=tuple(filter(None, chosen)))


def _inquiry(plan: Plan, protocol: str) -> Inquiry | None:
    is_wanted = "languages" not in plan.lacks and plan.selects(f"{protocol}/listed-targets")
    return (
        Inquiry(operation("languages", {"scope": "translation"}), _with_listed_targets) if is_wanted else None
    )


def revalidations(listing: Call) -> Iterator[Scenario]:
    for name, placeholder in (("not-modified", "{etag}"), ("weak-etag", "{weak-etag}")):
        again = listing.with_request(listing.request.with_header("If-None-Match", placeholder))
        yield scenario(f"languages-{name}", listing, again, relation=f"{listing.protocol}.relation.{name}")


def refuses_version(response: Response) -> bool:
    return response.status == 400 and b"400021" in (response.body or b"")


def _each_option(plan: Plan) -> Iterator[Scenario]:
    targets, pair = plan.languages.targets, {"from": "en", "to": plan.languages.dictionary}
    each_operation = _operations(plan)
    plain = each_operation["plain"]
    for name, call in each_operation.items():
        yield scenario(name, call)
        yield scenario(f"{name}-with-resource-prefix", with_prefix(call))
    yield scenario("several-targets", translate(plan, SENTENCES, targets))
    yield scenario("detected-source", translate(plan, SENTENCES[:2], source=None))
    yield scenario(
        "batch-order", *batch_order(plan, SENTENCES), relation="translator-text.relation.batch-order"
    )
    yield scenario("same-language", translate(plan, SENTENCES[:1], ["en"]))
    yield scenario("capital-text-member", translate(plan, [{"Text": SENTENCES[0]}]))
    yield scenario("html", translate(plan, ["<p>Thank you.</p>"], textType="html"))
    yield scenario(
        "alignment-and-lengths",
        translate(plan, [TWO_SENTENCES], includeAlignment="true", includeSentenceLength="true"),
    )
    yield scenario(
        "alignment-and-lengths-for-several",
        translate(
            plan,
            [TWO_SENTENCES, " ".join(SENTENCES)],
            [*targets[:2], "en"],
            includeAlignment="true",
            includeSentenceLength="true",
        ),
    )
    yield from _one_text_with_other_options(plan)
    for action, marker in (
        ("NoAction", "Asterisk"),
        ("Marked", "Asterisk"),
        ("Marked", "Tag"),
        ("Deleted", "Asterisk"),
    ):
        call = translate(
            plan, ["That damn printer is broken again."], profanityAction=action, profanityMarker=marker
        )
        yield scenario(f"profanity-{action}-{marker}".lower(), call)
    yield scenario("trace-id", plain.with_request(plain.request.with_header("X-ClientTraceId", TRACE_ID)))
    yield scenario(
        "trace-id-in-query", translate(plan, SENTENCES[:1], ClientTraceId=TRACE_ID, category="general")
    )
    given = plan.languages.transliteration
    call = translate(plan, ["Good morning."], [base_language(given["language"])], toScript=given["to-script"])
    yield scenario("translate-with-transliteration", call, needs="transliterate")
    yield scenario("breaksentence-detected", operation("breaksentence", (), [TWO_SENTENCES]))
    yield scenario("dictionary-in-capitals", operation("dictionary/lookup", pair, ["FLY", "Qzxqzx"]))
    most = plan.limit(TRANSLATOR_TEXT, "dictionary-lookup-elements")
    yield scenario("dictionary-at-its-limit", operation("dictionary/lookup", pair, ["fly"] * most))
    for scope in (*SCOPES, "translation,dictionary"):
        yield scenario(f"languages-{scope.replace(',', '-')}", operation("languages", {"scope": scope}))
    listing = operation("languages", {"scope": "translation"})
    yield from revalidations(listing)
    stale = listing.with_request(listing.request.with_header("If-None-Match", '"an-older-list"'))
    yield scenario("languages-modified", listing, stale, relation="translator-text.relation.not-modified")
    yield scenario(
        "languages-localised", listing.with_request(listing.request.with_header("Accept-Language", "fr"))
    )
    if plan.profile == "interop":
        yield scenario("targets-as-comma-list", translate(plan, SENTENCES[:1], [",".join(targets)]))
        yield scenario("empty-source", operation("translate", {"from": "", "to": targets[0]}, SENTENCES[:1]))
        yield scenario("like-python-sdk", translate(plan, SENTENCES[:1], textType="Html"))


def _features_of(call: Call) -> Iterator[str]:
    if name := text_operation(call.request.path):
        yield name.partition("/")[0]
        yield "resource-prefix" if call.request.path.startswith(TEXT_RESOURCE_PREFIX) else "root-path"
        if name == "translate" and not call.request.query.get("from"):
            yield "detection"


def _optional_operations(plan: Plan, path: str | None) -> dict[str, Call]:
    calls = _operations(plan) | {"dictionary": _operations(plan)["dictionary-lookup"]}
    names = ("languages", "transliterate", "detect", "breaksentence", "dictionary")
    return {name: with_prefix(calls[name]) if path == TEXT_RESOURCE_PREFIX else calls[name] for name in names}


def _doors(plan: Plan, protocol: str, path: str | None) -> dict[str, Call]:
    calls = _operations(plan) | {"plain": translate(plan, ["Hi"])}
    del calls["languages"]
    at_root = {"translate" if name == "plain" else name: call for name, call in calls.items()}
    prefixed = {f"{name}-with-resource-prefix": with_prefix(call) for name, call in at_root.items()}
    return prefixed if path == TEXT_RESOURCE_PREFIX else at_root | prefixed


SCENARIOS = ProtocolScenarios(
    _probes,
    _good,
    cost=lambda call: Cost(1, characters=read_request(call.request, lambda _: 1 << 30).characters()),
    features_of=_features_of,
    key_query=lambda _: {"Subscription-Key": "{key}", "Subscription-Region": "{region}"},
    only_path=lambda lacks: TEXT_RESOURCE_PREFIX if "root-path" in lacks else None,
    optional_operations=_optional_operations,
    doors=_doors,
    inquiry=_inquiry,
    refuses_version=refuses_version,
)
