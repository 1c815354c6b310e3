"""Quote a provider's reason for a refusal, free of secrets and control characters."""

import html
import json
import os
import re
from base64 import b64encode
from typing import Any
from urllib.parse import quote_plus, unquote
from urllib.request import getproxies

from forwardbuy.errors import printable

KEY_VARIABLES = {"eia": "EIA_API_KEY", "fred": "FRED_API_KEY"}

_FIELDS = ("error_message", "message", "detail", "error", "errors", "description", "title", "code")
_MARKUP = re.compile(r"<(script|style)\b.*?(?:</\1>|\Z)|<[^<>]*>", re.IGNORECASE | re.DOTALL)
# A provider may repeat only part of a key, so any run of this many of its letters is hidden.
_TELLING_LETTERS = 5


def quoted_reason(body: bytes, url: str) -> str:
    """Return what an error's body says, in brackets after a space, or nothing."""
    text = body.decode("utf-8-sig", errors="ignore")
    try:
        text = _message(json.loads(text))
    except (ValueError, RecursionError):
        text = _MARKUP.sub(_message_attribute, text[:65536])
    text = " ".join(unquote(html.unescape(text[:65536])).split())
    text = _without_secrets("".join(filter(str.isprintable, text))[:1000], url)
    return f' ("{printable(text, 200)}")' if text else ""


def _message(reply: Any) -> str:
    if isinstance(reply, dict):
        reply = [reply.get(name) for name in _FIELDS]
    if isinstance(reply, list):
        return next(filter(None, map(_message, reply)), "")
    return reply if isinstance(reply, str) else ""


def _message_attribute(tag: re.Match[str]) -> str:
    match = re.match(r'<error\b.*?\bmessage="([^"]*)"', tag[0])
    return f" {match[1]} " if match else " "


def _secrets(url: str) -> set[str]:
    secrets = {os.environ.get(variable, "").strip() for variable in KEY_VARIABLES.values()}
    for address in (url, *getproxies().values()):
        if login := re.match(r"(?:\w+://)?([^/]*)@", address):
            user, _, password = unquote(login[1]).partition(":")
            secrets |= {password or user, b64encode(f"{user}:{password}".encode()).decode()}
    spellings = (str, unquote, quote_plus, lambda secret: json.dumps(secret)[1:-1])
    return {spell(secret) for secret in secrets if secret for spell in spellings}


def _without_secrets(text: str, url: str) -> str:
    letters = list(text)
    for secret in _secrets(url):
        size = min(_TELLING_LETTERS, len(secret))
        parts = (re.escape(secret[at : at + size]) for at in range(len(secret) - size + 1))
        for match in re.finditer(f"(?={'|'.join(parts)})", text, re.IGNORECASE):
            letters[match.start() : match.start() + size] = "\0" * size
    return re.sub("\0+", "hidden", "".join(letters))
