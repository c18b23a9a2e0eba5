"""Takes the credentials out of an event that is to be stored, and leaves all that the judge would read."""

import base64
import re
from dataclasses import replace
from functools import partial

from speechref.core.credentials import JWT, token_claims
from speechref.core.json_text import dump_json
from speechref.core.wire import Close, Ended, Fields, Garbled, Message, Request, Response
from speechspec.model.catalogue import query_parameters
from speechspec.model.events import EventItem, Observation
from speechspec.model.masking import Masker, change_target, replace_parts
from speechspec.model.secrets import BY_SHAPE, MASK, NAMED, holds_a_secret, secrets_in_field, stand_in

_FRAME_OF_A_CREDENTIAL = re.compile(
    r"(\W*(?:b(?=['\"])\W+)?(?:(?:bearer|basic)\b\W*)*)(.*)", re.I | re.DOTALL
)
"""Quotes and scheme words around a credential are what a check needs to see, and are no secret."""
_HEAD_OF_BINARY_MESSAGE = 1024
_HANDSHAKE_HEADERS = ("sec-websocket-key", "sec-websocket-accept")


def masked_item(item: EventItem, mask: Masker, *, issues_token: bool) -> EventItem:
    match item:
        case Request():
            target = change_target(item.target, partial(_text, mask), partial(_field, mask))
            return replace(
                item, target=target, headers=_fields(mask, item.headers), body=_body(mask, item.body)
            )
        case Response():
            mask.learn_fields(item.headers)
            body = _body(mask, item.body, is_prose=item.status >= 400)
            if issues_token and item.status < 300 and item.body and not _whole_tokens(_as_text(item.body)):
                body = b"an opaque token"
            return replace(item, headers=_fields(mask, item.headers), body=body)
        case Message():
            return replace(item, data=_body(mask, item.data, is_message=True) or b"")
        case Close() | Garbled():
            return replace(item, reason=mask(item.reason))
        case Ended():
            return replace(item, detail=mask(item.detail))
        case Observation(problem=str(problem)):
            return replace(item, problem=mask(problem))
    return item


def _as_text(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def _whole_tokens(text: str) -> list[str]:
    """Without its dots it is only base64, which may be data that must stay as it is."""
    return [found[0] for found in JWT.finditer(text) if found[0].count(".") >= 2] if "eyJ" in text else []


def _body(
    mask: Masker, data: bytes | None, *, is_prose: bool = False, is_message: bool = False
) -> bytes | None:
    if not data:
        return data
    # Audio is not searched for shapes, and is not decoded, since that is slow.
    is_binary = b"\0" in data[:_HEAD_OF_BINARY_MESSAGE]
    codec = ("latin-1", "strict") if is_binary else ("utf-8", "surrogateescape")
    text = data.decode(*codec)
    for token in _whole_tokens(text):
        text = text.replace(token, "x" * len(token) if is_message else _harmless_token(token))
    text = mask.in_data(text, is_prose=is_prose)
    if not is_binary:
        text = NAMED.sub(lambda found: found[1] + _credential(found[2], keep_length=True), text)
        text = BY_SHAPE.sub(lambda found: _credential(found[0], keep_length=True), text)
    return text.encode(*codec)


def _text(mask: Masker, text: str) -> str:
    text = mask.in_data(text)
    return JWT.sub(lambda found: _harmless_token(found[0]), text) if "eyJ" in text else text


def _credential(value: str, *, keep_length: bool = False) -> str:
    found = _FRAME_OF_A_CREDENTIAL.fullmatch(value)
    assert found
    frame, secret = found.groups()
    if not (token := JWT.search(secret)):
        return frame + stand_in(secret)
    # In a body, a whole token has been dealt with already.
    kept = token[0] if keep_length else _harmless_token(token[0])
    return frame + stand_in(secret[: token.start()]) + kept + stand_in(secret[token.end() :])


def _field(mask: Masker, name: str, value: str) -> tuple[str, str]:
    is_setting = name.lower() in query_parameters() or name.lower() in ("host", "content-length")
    if "cookie" in name.lower():
        value = value and MASK
    elif holds_a_secret(name) or (mask.is_known(value) and not is_setting):
        value = value if value == MASK else _credential(value)
    elif (is_setting or name.lower() in _HANDSHAKE_HEADERS) and "eyJ" in value and "." not in value:
        # JSON in base64 starts as a token does, and so may random bytes.
        value = mask.in_data(value)
    else:
        value = _text(mask, replace_parts(value, secrets_in_field(name, value), _credential))
    return mask.in_data(name), value


def _fields(mask: Masker, fields: Fields) -> Fields:
    return Fields(_field(mask, name, value) for name, value in fields)


def _harmless_token(token: str) -> str:
    """Unsigned, and with only the two claims that the judge reads."""
    claims = token_claims(token)
    if claims is None:
        return MASK
    parts = (
        {"alg": "none"},
        {"masked": True} | {name: claims[name] for name in ("exp", "region") if name in claims},
    )
    return "".join(base64.urlsafe_b64encode(dump_json(part)).decode().rstrip("=") + "." for part in parts)
