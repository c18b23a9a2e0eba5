"""The checks, by protocol and then by topic. Each protocol's module has a `ProtocolChecker`."""

import importlib
from functools import cache

from speechref import routing
from speechspec.checks.base import Checker

MODULES = {
    routing.USP_RECOGNITION: "usp",
    routing.USP_TRANSLATION: "usp",
    routing.TRANSLATOR_SPEECH: "translator_speech",
    routing.TRANSLATOR_TEXT: "translator_text",
    routing.SPEECH_REST: "speech_rest",
    routing.TOKEN: "token",
}
"""The module name that a protocol has here, in `scenarios` and in `faults`."""


@cache
def checker_for(protocol: str) -> type[Checker]:
    found: type[Checker] = importlib.import_module(f"speechspec.checks.{MODULES[protocol]}").ProtocolChecker
    return found
