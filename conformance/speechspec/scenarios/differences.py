"""What sets a scenario's call apart from the plain one, which is the first thing to look at if it fails."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from speechref.core import wav
from speechref.core.errors import DecodeError
from speechref.core.wire import Pause
from speechspec.scenarios.hooks import scenarios_of
from speechspec.scenarios.scenario import Call, Scenario

_MOST_NAMED = 4
_MUCH_LARGER = 4


def with_differences(scenario: Scenario, plain: Call) -> Scenario:
    feature = min(scenario.features - {"slow", "long", "key", "bearer"}, default="")

    def described(call: Call) -> Call:
        found = list(_differences(call, plain))[:_MOST_NAMED] if call.protocol == plain.protocol else []
        found += {
            "apart": [],
            "one-connection": ["a connection that it shares with earlier calls"],
            "simultaneous": ["other calls running at the same time, with which the server may share state"],
        }[scenario.manner]
        text = f"Unlike the plain scenario, this call has {'; '.join(found)}." if found else ""
        return replace(call, differences=text, feature=feature)

    return replace(scenario, calls=tuple(map(described, scenario.calls)))


def _differences(call: Call, plain: Call) -> Iterator[str]:
    request, usual = call.request, plain.request
    if request.path != usual.path:
        yield f"the path {request.path}"
    for place, fields, others in (
        ("header", request.headers, usual.headers),
        ("parameter", request.query, usual.query),
    ):
        if added := list(dict.fromkeys(name for name, _ in fields if name not in others)):
            yield f"the {place}{'s' * (len(added) > 1)} {', '.join(added)}"
    if (size := len(request.body or b"")) > _MUCH_LARGER * max(len(usual.body or b""), 1000):
        yield f"a body of {size:,} bytes"
    largest, usual_largest = (
        max((len(each.data) for each in one.messages), default=0) for one in (call, plain)
    )
    if largest > _MUCH_LARGER * usual_largest:
        yield f"a message of {largest:,} bytes"
    if any(message.frames > 1 for message in call.messages):
        yield "messages that are split into several WebSocket frames"
    if pause := max((step.seconds for step in call.steps if isinstance(step, Pause)), default=0):
        yield f"a pause of {pause:g} s"
    turns = scenarios_of(call.protocol).turns_of(call)
    if len(turns) > 1:
        yield f"{len(turns)} turns"
    with contextlib.suppress(DecodeError, IndexError):
        header = wav.parse_header(turns[0].data[:4096])
        if header.format != wav.SPEECH:
            yield f"{header.format} audio"
        elif header.size != len(wav.build_header()):
            yield f"a WAV header of {header.size} bytes"
