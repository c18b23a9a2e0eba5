"""RFC 6455 frames to whole messages and back, on the I/O-free layer of `websockets`."""

import base64
import hashlib
from collections.abc import Generator, Iterator

from websockets import frames
from websockets.exceptions import PayloadTooBig, ProtocolError
from websockets.extensions import Extension
from websockets.streams import StreamReader

from speechref.limits import WEBSOCKET_MESSAGE, in_words
from speechref.wire import Close, Fields, Garbled, Message, Party, Ping

Received = Message | Close | Ping | Garbled
_TEXT, _BINARY, _CONT = frames.Opcode.TEXT, frames.Opcode.BINARY, frames.Opcode.CONT


def accept_key(key: str) -> str:
    digest = hashlib.sha1((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").encode(), usedforsecurity=False)
    return base64.b64encode(digest.digest()).decode()


def negotiated_extensions(response_headers: Fields) -> list[Extension]:
    """What is needed to read one direction of a connection that this 101 opened."""
    if "permessage-deflate" not in ",".join(response_headers.all("Sec-WebSocket-Extensions")).lower():
        return []
    from websockets.extensions.permessage_deflate import PerMessageDeflate

    # The widest window with context kept also reads whatever narrower terms were agreed.
    return [PerMessageDeflate(False, False, 15, 15)]


class MessageReader:
    """Reads what one party sends. After a Close or Garbled it reads no more."""

    def __init__(
        self, sender: Party, extensions: list[Extension] | None = None, *, onlooker: bool = False
    ) -> None:
        """An onlooker reports wrong masking once, and reads on, so that it can still count messages."""
        self._tolerates_masking = onlooker
        self._masked = sender == "client"
        self._extensions = extensions or None
        self._stream = StreamReader()
        self._read: list[Received] = []
        self._parser = self._parse()
        self.finished = False

    def feed(self, data: bytes) -> list[Received]:
        if self.finished:
            return []
        self._stream.feed_data(data)
        try:
            next(self._parser)
        except StopIteration:
            self.finished = True
        except PayloadTooBig:
            self._stop(Garbled(f"a message is over the limit of {in_words(WEBSOCKET_MESSAGE)}", True))
        except (ProtocolError, UnicodeDecodeError) as error:
            self._stop(Garbled(f"a WebSocket frame is broken: {error}"))
        read, self._read = self._read, []
        return read

    def _stop(self, garbled: Garbled) -> None:
        self.finished = True
        self._read.append(garbled)
        self._stream.discard()

    def _parse(self) -> Generator[None, None, None]:
        begun: Message | None = None
        gathered = bytearray()
        while True:
            while len(self._stream.buffer) < 2:
                yield
            if self._tolerates_masking and self._masked != self._stream.buffer[1] >> 7:
                self._masked, self._tolerates_masking = not self._masked, False
                self._read.append(Garbled("a WebSocket frame is broken: incorrect masking"))
            frame = yield from frames.Frame.parse(
                self._stream.read_exact,
                mask=self._masked,
                max_size=WEBSOCKET_MESSAGE - len(gathered),
                extensions=self._extensions,
            )
            opcode = frame.opcode
            if opcode is _BINARY or opcode is _TEXT:
                if begun:
                    raise ProtocolError("a message begins before the last one's final frame")
                if frame.fin:
                    self._read.append(Message(opcode is _BINARY, bytes(frame.data)))
                else:
                    begun = Message(opcode is _BINARY, b"")
                    gathered += frame.data
            elif opcode is _CONT:
                if not begun:
                    raise ProtocolError("a continuation frame continues nothing")
                gathered += frame.data
                begun.frames += 1
                if frame.fin:
                    self._read.append(Message(begun.binary, bytes(gathered), begun.frames))
                    begun, gathered = None, bytearray()
            elif opcode is frames.Opcode.CLOSE:
                close = frames.Close.parse(frame.data)
                self._read.append(Close(int(close.code), close.reason))
                return
            else:
                self._read.append(Ping(bytes(frame.data), opcode is frames.Opcode.PONG))


def encode(item: Received, sender: Party) -> bytes:
    if isinstance(item, Garbled):
        return item.data
    return b"".join(frame.serialize(mask=sender == "client") for frame in _frames(item))


def _frames(item: Message | Close | Ping) -> Iterator[frames.Frame]:
    if isinstance(item, Ping):
        yield frames.Frame(frames.Opcode.PONG if item.is_pong else frames.Opcode.PING, item.data)
    elif isinstance(item, Close):
        reason = item.reason.encode()[:123].decode(errors="ignore").encode()
        yield frames.Frame(frames.Opcode.CLOSE, b"" if item.code == 1005 else item.code.to_bytes(2) + reason)
    else:
        size, count = len(item.data), item.frames
        for index in range(count):
            opcode = _CONT if index else _BINARY if item.binary else _TEXT
            piece = item.data[size * index // count : size * (index + 1) // count]
            yield frames.Frame(opcode, piece, fin=index == count - 1)
