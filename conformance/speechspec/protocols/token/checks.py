"""The token service."""

import re

from speechref.core.credentials import (
    GLOBAL_TOKEN_HOST,
    TOKEN_SECONDS,
    credential_of,
    region_of_host,
    token_claims,
    token_expiry,
)
from speechref.core.schema import first_mismatch
from speechref.core.wire import Request, Response
from speechspec.judge.checker import Checker
from speechspec.judge.conversation import Failure, bind_requirement
from speechspec.judge.credentials import server_time
from speechspec.judge.http import answer_body, check_content_type, time_the_answer
from speechspec.judge.quoting import quoted

METHOD = bind_requirement("token.request.method")
CONTENT_LENGTH = bind_requirement("token.request.content-length")
EMPTY_BODY = bind_requirement("token.request.empty-body")
REGIONAL_HOST = bind_requirement("token.request.regional-host")
ERROR_BODY = bind_requirement("token.error.body")
JWT = bind_requirement("token.response.jwt")
CONTENT_TYPE = bind_requirement("token.response.content-type")
LIFETIME = bind_requirement("token.response.lifetime")
EXPIRY_IN_SECONDS = bind_requirement("token.response.expiry-in-seconds")
REGION = bind_requirement("token.response.region")

_TOKEN_CHARACTERS = re.compile(r"[\w.=-]+", re.ASCII)
_STANDARD_BASE64 = re.compile(r"[\w.=+/-]+", re.ASCII)
_TO_URL_SAFE = str.maketrans("+/", "-_")
_SCRUBBED = re.compile(r"[x*.]+|\W*(sanitized|redacted|masked|filtered|scrubbed)\W*", re.IGNORECASE)
_SLACK_SECONDS = 30


class ProtocolChecker(Checker):
    _is_other_call = False

    def on_request(self, request: Request) -> None:
        c = self.c
        c.expect(
            METHOD,
            request.method == "POST",
            f"The token is asked for with {quoted(request.method)}, not POST.",
        )
        if request.body is not None:
            is_other_call = request.body.lstrip().startswith(
                (b"[{", b"[\n", b"[ ", b"RIFF", b"OggS", b"<speak")
            )
            other_call = (
                " It looks like a call for another service, but the token URL only issues tokens."
                * is_other_call
            )
            c.expect(
                EMPTY_BODY,
                not request.body,
                f"The request has a body of {len(request.body)} bytes.{other_call}",
            )
            if is_other_call and c.exchange.suite_plays != "client":
                self._is_other_call = True
        named = (credential_of(request).region or "global").lower()
        # Only Microsoft's own host names say which region they serve.
        if named != "global" and (request.host == GLOBAL_TOKEN_HOST or region_of_host(request.host)):
            message = f"The key's region is {quoted(named)}, but the request goes to {quoted(request.host)}."
            c.expect(REGIONAL_HOST, region_of_host(request.host) == named, message)

    def on_response(self, response: Response) -> None:
        c, request = self.c, self.c.request
        has_length = "Content-Length" in request.headers or request.is_chunked
        # A recorder may note the request before its HTTP library has added the header.
        if request.method == "POST" and (has_length or c.kept("transfer") or response.status == 411):
            c.expect(CONTENT_LENGTH, has_length, "The POST has neither Content-Length nor chunked encoding.")
        if response.status == 401:
            answer_body(c, ERROR_BODY, "token/error", response)
        if not 200 <= response.status < 300:
            return
        time_the_answer(c)
        if self._is_other_call:
            cause = "The token URL was used as the endpoint. Send the call to the URL of its own service."
            c.fail_call(
                Failure(
                    "the server answered with a token, which is not what the request was after",
                    causes=(cause,),
                )
            )
        check_content_type(
            c, CONTENT_TYPE, response, "text/plain", *(() if c.documented else ("application/jwt",))
        )
        if response.body is not None:
            self._check_token(response.body.decode(errors="replace"), response)

    def _check_token(self, token: str, response: Response) -> None:
        c = self.c
        claims = token_claims(token) if _TOKEN_CHARACTERS.fullmatch(token) else None
        if (
            claims is None
            and _STANDARD_BASE64.fullmatch(token)
            and token_claims(token.translate(_TO_URL_SAFE))
        ):
            c.fail(JWT, "The token has + or / in it. Its parts must be base64url, not standard base64.")
            return
        if claims is None:
            if c.exchange.suite_plays or (c.kept("credentials") and not _SCRUBBED.fullmatch(token[:4000])):
                c.fail(JWT, "The body is not a bare JSON Web Token.")
            return
        c.passed.add(JWT)
        expiry, now = token_expiry(claims), server_time(c, response)
        if mismatch := first_mismatch("token/claims", claims):
            c.fail(LIFETIME, f"In the token's claims, {mismatch.place} {mismatch.expected}.")
        elif expiry is None:
            c.fail(
                EXPIRY_IN_SECONDS,
                "The token's exp is far too large for seconds. It seems to be in milliseconds, so "
                "the token never expires.",
            )
        elif now is not None:
            c.passed.add(EXPIRY_IN_SECONDS)
            message = f"The token is good for {expiry - now:.0f} s, where {TOKEN_SECONDS} s are expected."
            c.expect(LIFETIME, abs(expiry - now - TOKEN_SECONDS) <= _SLACK_SECONDS, message)
        claimed = claims.get("region")
        expected = region_of_host(c.request.host) or (credential_of(c.request).region or "").lower()
        if isinstance(claimed, str) and expected:
            message = f"A token for the region {quoted(expected)} names the region {quoted(claimed)}."
            c.expect(REGION, claimed.lower() in (expected, "global"), message)

    def likely_causes(self, answer: int) -> str:
        return (
            "the key is wrong, or belongs to another region than the host's" if answer in (401, 403) else ""
        )
