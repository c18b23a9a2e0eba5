"""A finding of `test` says what its call was about, and what to write if that is not wanted."""

from speechref.core.wire import Response
from speechref.protocols.synthesis.formats import FORMAT_HEADER
from speechspec.protocols.usp.rewrites import on_envelopes
from speechspec.reporting import markdown, terminal
from speechspec.scenarios.rewrites import RewritingTap
from support.live import suite_result


def without_ogg_and_styles():
    def outbound(item, state):
        request = state.request
        is_lacking = "ogg" in (request.headers.get(FORMAT_HEADER) or "") or b"mstts:" in request.body
        return (Response(400) if is_lacking and isinstance(item, Response) else item,)

    return RewritingTap(outbound)


def test_each_input_that_is_not_tolerated_is_shown():
    result = suite_result([without_ogg_and_styles], protocols=("synthesis-rest",), only=("ogg", "express-as"))
    for text in (terminal.styled(result), markdown.render(result)):
        assert "SSML element mstts" in text
        assert "asked for the format ogg" in text


def test_the_feature_that_a_finding_names_removes_it():
    options = {"protocols": ("synthesis-rest",), "only": ("ogg", "/plain")}
    (finding,) = suite_result([without_ogg_and_styles], **options).findings
    name = finding.message.partition("intended, list ")[2].split()[0]
    assert suite_result([without_ogg_and_styles], lacks=frozenset({name}), **options).findings == []


def test_a_finding_says_what_its_scenario_is_there_to_try():
    def mute_after_first_turn(envelope, state):
        state.value = state.value or envelope.request_id
        return (envelope,) * (envelope.path != "audio" or envelope.request_id == state.value)

    taps = [lambda: RewritingTap(on_envelopes("turn.start audio", mute_after_first_turn))]
    (finding,) = suite_result(taps, only=("usp-synthesis/stop-by-message",)).findings
    assert finding.requirement == "synthesis.audio.present"
    assert "follows one that the client stopped" in finding.message
