"""A server's refusal or failure, as an HTTP status or a close code with its words."""

import re
from dataclasses import dataclass

from speechref.core.errors import DecodeError
from speechref.core.json_text import member, parse_json
from speechspec.judge.quoting import quoted_content
from speechspec.model.catalogue import ExpectedRefusal
from speechspec.model.masking import CUT


@dataclass(frozen=True)
class Answer:
    """An HTTP status or a close code."""

    number: int
    words: str
    code: int | None = None

    @property
    def is_close(self) -> bool:
        return self.number >= 1000

    def __str__(self) -> str:
        name = f"close {self.number}" if self.is_close else str(self.code or self.number)
        return f"{name} {quoted_content(self.words, 120)}" if self.words.strip() else name

    def meets(self, expected: ExpectedRefusal) -> bool:
        if self.is_close:
            return self.number in expected.close
        return self.number in expected.status and (
            not expected.code or self.code is None or self.code in expected.code
        )


def words_of(body: bytes) -> str:
    """What a refusal says, without the JSON or markup around it."""
    start = body[:4000].decode(errors="replace") + CUT * (len(body) > 4000)
    try:
        document = parse_json(body)
    except DecodeError:
        text = "" if b"\0" in body[:200] else start
        return re.sub(r"<[^<>]{0,200}>", " ", text) if text.lstrip().startswith("<") else text
    words = member(document, "error", "message") or member(document, "Message") or member(document, "message")
    return words if isinstance(words, str) else start


def gateway_cause(answer: Answer) -> str:
    """What an answer means when it comes from a proxy in front of the server, as a sentence."""
    is_down = answer.number == 503 and _NO_UPSTREAM.search(answer.words)
    return _GATEWAY_CAUSES.get(502 if is_down else answer.number, "")


# How HAProxy, Traefik and Envoy word their 503.
_NO_UPSTREAM = re.compile(
    "no server is available|no available server|no healthy upstream|upstream connect error", re.IGNORECASE
)
_GATEWAY_CAUSES = {
    413: "A gateway may limit the size of a request body. In nginx, raise client_max_body_size.",
    502: "A gateway has no working upstream server. Check that the server runs, and at which address.",
    504: "A gateway timed out while it waited for the server. In nginx, raise proxy_read_timeout.",
    505: "A gateway may speak HTTP/1.0 to the server. In nginx, set proxy_http_version 1.1.",
}
