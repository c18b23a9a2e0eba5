"""The few fields of the two hello messages that decryption needs."""

import hashlib
from dataclasses import dataclass

_RETRY_RANDOM = hashlib.sha256(b"HelloRetryRequest").digest()
_SERVER_NAME, _SUPPORTED_VERSIONS = 0, 43


@dataclass(frozen=True)
class Hello:
    random: bytes
    version: int
    suite: int = 0
    server_name: str = ""

    @property
    def asks_for_retry(self) -> bool:
        return self.random == _RETRY_RANDOM


def _skip(body: bytes, at: int, length_bytes: int) -> int:
    return at + length_bytes + int.from_bytes(body[at : at + length_bytes])


def _extensions(body: bytes, at: int) -> dict[int, bytes]:
    found, at = {}, at + 2
    while at + 4 <= len(body):
        end = _skip(body, at + 2, 2)
        found[int.from_bytes(body[at : at + 2])] = body[at + 4 : end]
        at = end
    return found


def client_hello(body: bytes) -> Hello:
    after_compression = _skip(body, _skip(body, _skip(body, 34, 1), 2), 1)
    name = _extensions(body, after_compression).get(_SERVER_NAME, b"")[5:260]
    return Hello(body[2:34], int.from_bytes(body[:2]), server_name=name.decode("ascii", "replace"))


def server_hello(body: bytes) -> Hello:
    at = _skip(body, 34, 1)
    version = _extensions(body, at + 3).get(_SUPPORTED_VERSIONS) or body[:2]
    return Hello(body[2:34], int.from_bytes(version[:2]), int.from_bytes(body[at : at + 2]))
