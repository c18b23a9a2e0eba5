"""The client's side of HTTP and of the WebSocket upgrade. It follows no redirect, so credentials stay put."""

import asyncio
import base64
import contextlib
import os
import secrets
import ssl
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Self
from urllib.parse import SplitResult, unquote, urlsplit

import h11

from speechref.core import limits
from speechref.core.errors import InputError, Refusal
from speechref.core.http import fields_of, raw_headers
from speechref.core.websocket_frames import accept_key
from speechref.core.wire import Ended, Fields, Garbled, Request, Response
from speechref.net.clock import Clock
from speechref.net.keylog import log_secrets
from speechref.net.tap import Tap, TapFactory, new_tap, notify
from speechref.net.websocket import READ_SIZE, WebSocket, hang_up

UPGRADE_HEADERS = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
# OpenSSL's reasons for rejecting a certificate.
_NOT_YET_VALID, _EXPIRED, _WRONG_NAME = 9, 10, (62, 64)
_Streams = tuple[asyncio.StreamReader, asyncio.StreamWriter]


class Unreachable(Exception):
    """No request could be sent."""


class NoAnswer(Exception):
    """A request was sent, and no usable response came."""


def parse_url(text: str, schemes: Sequence[str] = ("http", "https", "ws", "wss")) -> SplitResult:
    # The URL is not quoted back, since it may hold a key.
    try:
        url = urlsplit(text.strip())
        if url.scheme in schemes and url.hostname and url.port != 0 and url.hostname.encode("idna"):
            return url
    except ValueError:
        raise InputError("the URL has a malformed host or port") from None
    raise InputError(f"the URL must have a host and start with {' or '.join(s + '://' for s in schemes)}")


def is_secure(url: SplitResult) -> bool:
    return url.scheme in ("https", "wss")


def authority(url: SplitResult) -> str:
    return url.netloc.rpartition("@")[2]


def _address(url: SplitResult) -> tuple[str, int]:
    return url.hostname or "", url.port or (443 if is_secure(url) else 80)


class KeptConnection:
    """An HTTP connection that outlasts its exchange, as in a real client's pool. Its holder closes it."""

    def __init__(self) -> None:
        self.streams: _Streams | None = None
        self.is_reusable = False

    async def is_closed_within(self, seconds: float) -> bool:
        try:
            async with asyncio.timeout(seconds):
                while self.streams and await self.streams[0].read(READ_SIZE):
                    pass
        except TimeoutError:
            return False
        except OSError:
            pass
        return True

    def close(self) -> None:
        if self.streams:
            hang_up(self.streams[1])
        self.streams, self.is_reusable = None, False


@dataclass(frozen=True)
class Connector:
    timeout: float = 10
    """Bounds connecting, and then the wait for the whole response."""
    ca_file: Path | None = None
    verify: bool = True
    keylog: Path | None = None
    proxy: str | None = None
    taps: Sequence[TapFactory] = ()
    clock: Clock = field(default_factory=Clock)

    @cached_property
    def tls(self) -> ssl.SSLContext:
        try:
            context = ssl.create_default_context(cafile=self.ca_file)
        except OSError as error:
            raise InputError(f"cannot use {self.ca_file} as a PEM CA file: {error.strerror}") from None
        if not self.verify:
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        if self.keylog:
            log_secrets(context, self.keylog)
        return context

    def checked(self) -> Self:
        """Raises InputError now, not at the first connection, for a CA file or proxy that cannot be used."""
        if self.ca_file:
            _ = self.tls
        if self.proxy:
            try:
                parse_url(self.proxy, ("http",))
            except InputError as error:
                raise InputError(f"the proxy cannot be used: {error}") from None
        return self

    async def exchange(
        self,
        url: SplitResult,
        request: Request,
        tap: Tap | None = None,
        *,
        kept: KeptConnection | None = None,
        extra_seconds: float = 0,
    ) -> tuple[Response, WebSocket | None]:
        """Sends the request to the URL's host. A 101 comes with its WebSocket, which the caller closes.

        `extra_seconds` adds to the wait for the response, for a request that takes time to work through.
        """
        if kept and kept.streams and kept.is_reusable:
            streams, kept.streams = kept.streams, None
        else:
            if kept:
                kept.close()
            streams = await self._connect(url)
        tap = tap or new_tap(self.taps)
        socket = None
        try:
            sent = next(item for item in tap.outbound(_completed(url, request)) if isinstance(item, Request))
            http = h11.Connection(h11.CLIENT, max_incomplete_event_size=limits.HTTP_HEAD)
            response = await self._answer(http, streams, sent, tap, self.timeout + extra_seconds)
            response = next(item for item in tap.inbound(response) if isinstance(item, Response))
            key = sent.headers.get("Sec-WebSocket-Key") or ""
            if response.status == 101 and response.headers.get("Sec-WebSocket-Accept") == accept_key(key):
                early = http.trailing_data[0]
                socket = WebSocket(
                    "client", streams, tap, self.clock, response_headers=response.headers, early_data=early
                )
            else:
                notify(tap, Ended("done"), by_peer=False)
                if kept:
                    kept.streams, kept.is_reusable = streams, http.our_state is http.their_state is h11.DONE
            return response, socket
        finally:
            if not socket and not (kept and kept.streams):
                hang_up(streams[1])

    async def abandon(self, url: SplitResult, request: Request) -> None:
        """Sends the request with half of its body, and hangs up, as a client does that is cancelled."""
        _, writer = await self._connect(url)
        request, http = _completed(url, request), h11.Connection(h11.CLIENT)
        body = request.body or b""
        writer.write(_head(http, request) + (http.send(h11.Data(body[: len(body) // 2])) or b""))
        hang_up(writer)

    async def request(self, url: SplitResult, request: Request) -> Response:
        """Raises Refusal unless the answer is a success."""
        response, _ = await self.exchange(url, request)
        if not 200 <= response.status < 300:
            raise Refusal(response.status, (response.body or b"").decode(errors="replace"))
        return response

    async def upgrade(self, url: SplitResult, target: str, headers: dict[str, str]) -> WebSocket:
        response, socket = await self.exchange(url, Request("GET", target, Fields(UPGRADE_HEADERS | headers)))
        if not socket:
            raise Refusal(response.status, (response.body or b"").decode(errors="replace"))
        return socket

    async def speaks_tls(self, url: SplitResult) -> bool:
        """Tries a handshake, whatever the URL's scheme, and sends nothing over it."""
        secure = url._replace(scheme="https", netloc=f"{authority(url)}{'' if url.port else ':80'}")
        try:
            hang_up((await replace(self, verify=False, keylog=None)._connect(secure))[1])
        except Unreachable:
            return False
        return True

    async def _connect(self, url: SplitResult) -> _Streams:
        tls = self.tls if is_secure(url) else None
        host, port = _address(url)
        proxy = parse_url(self.proxy, ("http",)) if self.proxy else None
        streams = None
        try:
            async with asyncio.timeout(self.timeout):
                streams = await asyncio.open_connection(*_address(proxy or url))
                if proxy:
                    await _tunnel(streams, proxy, f"[{host}]:{port}" if ":" in host else f"{host}:{port}")
                if tls:
                    await streams[1].start_tls(tls, server_hostname=host)
                return streams
        except (OSError, h11.RemoteProtocolError) as error:
            if streams:
                streams[1].transport.abort()
            peer = f"the proxy {authority(proxy)}" if proxy and not streams else authority(url)
            raise Unreachable(f"cannot reach {peer}: {self._why(error)}") from None

    def _why(self, error: Exception) -> str:
        if isinstance(error, ssl.SSLCertVerificationError):
            return _certificate_advice(error)
        if isinstance(error, ssl.SSLError):
            return (
                f"the TLS handshake failed ({error.reason}); if it does not speak TLS, use ws:// or http://"
            )
        if isinstance(error, TimeoutError):
            return f"no connection within {self.timeout:g} s"
        if isinstance(error, OSError) and error.errno and error.errno > 0:
            return os.strerror(error.errno).lower()
        return getattr(error, "strerror", None) or str(error) or "the connection was closed"

    async def _answer(
        self, http: h11.Connection, streams: _Streams, request: Request, tap: Tap, timeout: float
    ) -> Response:
        try:
            async with asyncio.timeout(timeout):
                return await _converse(http, streams, request, min(1.0, self.timeout / 2))
        except TimeoutError:
            problem: Ended | Garbled = Ended(
                "timeout", f"no whole response within {timeout:.3g} s{_progress(http)}"
            )
        except (OSError, EOFError):
            problem = Ended("dropped", "the connection was closed before a whole response came")
        except h11.RemoteProtocolError as error:
            # h11's own text may quote the line at fault, credential and all.
            is_short = "without sending complete message body" in str(error)
            problem = Garbled(
                "the body is shorter than its Content-Length or its chunk sizes say"
                if is_short
                else "the response is not valid HTTP/1.1"
            )
        except OverflowError:
            problem = Garbled(f"the response is over the limit of {limits.in_words(limits.HTTP_BODY)}", True)
        notify(tap, problem, by_peer=True)
        if isinstance(problem, Garbled):
            notify(tap, Ended("done"), by_peer=False)
        raise NoAnswer(problem.reason if isinstance(problem, Garbled) else problem.detail)


def _progress(http: h11.Connection) -> str:
    has_head = http.their_state is h11.SEND_BODY
    return ", though its headers came: its Content-Length may be too large" * has_head


def _certificate_advice(error: ssl.SSLCertVerificationError) -> str:
    if error.verify_code in (_NOT_YET_VALID, _EXPIRED):
        what = "has expired" if error.verify_code == _EXPIRED else "is not valid yet"
        return f"its certificate {what}; renew it, or check this machine's clock"
    if error.verify_code in _WRONG_NAME:
        return "its certificate is for another name; use a name that the certificate has, or issue it anew"
    return f"its certificate is not trusted ({error.verify_message}); give its CA with --ca-file"


def _completed(url: SplitResult, request: Request) -> Request:
    headers = request.headers
    if "Host" not in headers:
        headers = Fields((("Host", authority(url).encode("idna").decode()), *headers))
    if request.is_upgrade and "Sec-WebSocket-Key" not in headers:
        headers = headers.set("Sec-WebSocket-Key", base64.b64encode(secrets.token_bytes(16)).decode())
    if request.body and not request.is_chunked:
        headers = headers.set("Content-Length", str(len(request.body)))
    return replace(request, headers=headers, secure=is_secure(url))


async def _next_event(http: h11.Connection, reader: asyncio.StreamReader) -> object:
    while (event := http.next_event()) is h11.NEED_DATA:
        data = await reader.read(READ_SIZE)
        if not data and http.their_state is h11.SEND_RESPONSE and not http.trailing_data[0]:
            raise EOFError
        http.receive_data(data)
    return event


def _head(http: h11.Connection, request: Request) -> bytes:
    head = h11.Request(method=request.method, target=request.target, headers=raw_headers(request.headers))
    return http.send(head) or b""


async def _converse(
    http: h11.Connection, streams: _Streams, request: Request, continue_wait: float
) -> Response:
    reader, writer = streams
    writer.write(_head(http, request))
    event: object = None
    if request.expects_continue:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(continue_wait):
                event = await _next_event(http, reader)
    if not isinstance(event, h11.Response):
        body = request.body or b""
        size = request.chunk_size or len(body) or 1
        pieces = [http.send(h11.Data(body[at : at + size])) or b"" for at in range(0, len(body), size)]
        # No drain: a server may answer, and stop reading, before it has the whole body.
        writer.write(b"".join(pieces) + (http.send(h11.EndOfMessage()) or b""))
    continued = False
    while not isinstance(event, h11.Response):
        if isinstance(event, h11.InformationalResponse):
            if event.status_code == 101:
                return Response(101, fields_of(event.headers.raw_items()))
            continued |= event.status_code == 100
        event = await _next_event(http, reader)
    content = bytearray()
    while isinstance(part := await _next_event(http, reader), h11.Data):
        content += part.data
        if len(content) > limits.HTTP_BODY:
            raise OverflowError
    return Response(event.status_code, fields_of(event.headers.raw_items()), bytes(content), continued)


async def _tunnel(streams: _Streams, proxy: SplitResult, destination: str) -> None:
    headers = [("Host", destination)]
    if proxy.username:
        secret = f"{unquote(proxy.username)}:{unquote(proxy.password or '')}".encode()
        headers.append(("Proxy-Authorization", f"Basic {base64.b64encode(secret).decode()}"))
    http = h11.Connection(h11.CLIENT)
    streams[1].write(http.send(h11.Request(method="CONNECT", target=destination, headers=headers)) or b"")
    try:
        event = await _next_event(http, streams[0])
    except EOFError:
        event = None
    status = event.status_code if isinstance(event, h11.Response) else "nothing"
    if status != 200:
        raise ConnectionError(f"the proxy answered CONNECT with {status}")
