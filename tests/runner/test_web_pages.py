"""A run says whether web pages can use an endpoint, and never fails it for that."""

from dataclasses import replace
from functools import partial

import pytest

from speechref.core.wire import Ended, Fields, Response
from speechspec.reporting import terminal
from speechspec.scenarios.rewrites import RewritingTap, on_response, response_header
from support.live import broken, suite_result

ALLOW_ORIGIN = "Access-Control-Allow-Origin"


def preflight_gets(answer):
    return lambda item, _: (answer if isinstance(item, Response) and item.status == 204 else item,)


def run(rewrite, **options):
    return suite_result([partial(RewritingTap, rewrite)], protocols=("token",), only=("web-page",), **options)


@pytest.mark.parametrize(
    ("rewrite", "cause"),
    [
        (preflight_gets(Response(501)), "is 501"),
        (preflight_gets(Response(200)), f"has no {ALLOW_ORIGIN}"),
        (preflight_gets(Ended("dropped")), "never came"),
        (response_header(ALLOW_ORIGIN, "https://own.example", 204), "own.example"),
        (
            on_response(lambda r: replace(r, headers=Fields((*r.headers, (ALLOW_ORIGIN, "*")))), 204),
            "several",
        ),
    ],
)
def test_an_endpoint_without_cors_passes_with_one_note(rewrite, cause):
    result = run(rewrite, profile="documented")
    assert (result.verdict, broken(result), result.failed_calls) == ("pass", {"common.browser.preflight"}, [])
    assert cause in result.findings[0].message
    assert "web pages cannot call token" in terminal.render(result)


def test_wildcards_are_enough():
    result = run(
        on_response(
            lambda r: replace(r, headers=Fields({ALLOW_ORIGIN: "*", "Access-Control-Allow-Headers": "*"})),
            204,
        )
    )
    assert result.findings == []
    assert "web pages can call token" in terminal.render(result)


def test_an_endpoint_that_lacks_browsers_gets_no_preflight():
    def methods(**options):
        seen = set()

        def note(item, state):
            seen.add(state.request.method)
            return (item,)

        suite_result([partial(RewritingTap, note)], protocols=("token",), **options)
        return seen

    assert methods() - methods(lacks=frozenset({"browsers"})) == {"OPTIONS"}
