"""Where requests carry credentials, and what a token says of itself."""

import base64
import re
from dataclasses import dataclass
from typing import Any

from speechref.core.errors import InputError
from speechref.core.json_text import parse_json
from speechref.core.wire import Request

KEY_HEADER = "Ocp-Apim-Subscription-Key"
REGION_HEADER = "Ocp-Apim-Subscription-Region"
RESOURCE_HEADER = "Ocp-Apim-ResourceId"
TOKEN_SECONDS = 600
JWT = re.compile(
    r"eyJ(?:(?<![A-Za-z0-9]eyJ)|(?=[\w=-]{8,200}+\.\w))[\w=-]{8,}(\.[\w=-]*){0,4}",
    re.ASCII,
)
"""A JSON Web Token in other text, even one that was cut short.

Inside a word it needs a second part, since keys and other random text have "eyJ" in them by chance.
"""
GLOBAL_TOKEN_HOST = "api.cognitive.microsoft.com"

_REGIONAL_HOST = re.compile(
    r"([a-z0-9]+)\.(?:(?:stt|s2s|tts|voice)\.speech|api\.cognitive)\.(?:microsoft\.(?:com|us)|azure\.(?:us|cn))"
)
_BEARER = re.compile(r"bearer(\s+|$)", re.IGNORECASE)


@dataclass(frozen=True, repr=False)
class Credential:
    key: str | None = None
    token: str | None = None
    region: str | None = None
    resource_id: str | None = None
    """The Azure resource that an Entra ID token is for."""

    def __bool__(self) -> bool:
        return bool(self.key or self.token)

    def headers(self) -> dict[str, str]:
        # The HTTP library would refuse these too, but its error quotes the secret.
        for name, value in (("key", self.key), ("token", self.token), ("region", self.region)):
            if value and (value != value.strip() or not value.isprintable()):
                raise InputError(f"the {name} has a line break, a control character or a space at one end")
        region = {REGION_HEADER: self.region} if self.region else {}
        if self.key:
            return {KEY_HEADER: self.key} | region
        if self.token and self.resource_id:
            return {"Authorization": f"Bearer {self.token}", RESOURCE_HEADER: self.resource_id} | region
        return {"Authorization": f"Bearer {self.token}"} if self.token else {}

    def for_speech(self) -> "Credential":
        """The speech services take the resource id inside the token."""
        if self.token and self.resource_id:
            return Credential(self.key, f"aad#{self.resource_id}#{self.token}", self.region)
        return self


def credential_of(request: Request) -> Credential:
    """A header wins over its query form."""
    key = request.value(KEY_HEADER) or request.query.get("Subscription-Key")
    token = request.value("Authorization") or request.query.get("access_token") or ""
    prefix = _BEARER.match(token)
    region = request.value(REGION_HEADER, "Subscription-Region")
    # The JavaScript Translator SDK sends "undefined" when it was given no region.
    return Credential(
        key or None, token[prefix.end() if prefix else 0 :] or None, None if region == "undefined" else region
    )


def bare_token(token: str) -> str:
    """Without the resource id that the speech services take inside an Entra ID token."""
    parts = token.split("#", 2)
    return parts[2] if len(parts) == 3 and parts[0] == "aad" and parts[1] else token


def region_of_host(host: str) -> str | None:
    found = _REGIONAL_HOST.fullmatch(host)
    return found[1] if found else None


def token_claims(token: str) -> dict[str, Any] | None:
    """Unverified, and tolerant of the service's habits: its `alg` is no JOSE name. None if not a JWT."""
    parts = token.strip().split(".")
    if len(parts) != 3:
        return None
    try:
        header, claims = (parse_json(base64.urlsafe_b64decode(part + "==")) for part in parts[:2])
    except ValueError:
        return None
    return claims if isinstance(header, dict) and isinstance(claims, dict) else None


def token_expiry(claims: dict[str, Any]) -> float | None:
    """The service has written `exp` both as a number and as a string of digits."""
    expiry = str(claims.get("exp"))
    return float(expiry) if re.fullmatch(r"[0-9]{1,11}(\.[0-9]+)?", expiry) else None
