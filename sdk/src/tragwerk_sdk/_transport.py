"""Sends calls over HTTP, and tries again where that can help. Every call is safe to repeat."""

import asyncio
import os
import random
import time
from email.utils import parsedate_to_datetime
from itertools import count
from typing import Any, Optional, TypeVar

import httpx
import msgspec

from tragwerk_sdk._calls import Call
from tragwerk_sdk._decoding import decode
from tragwerk_sdk._errors import (
    ConnectionFailedError,
    TimedOutError,
    TragwerkError,
    UnexpectedAnswerError,
    from_problem,
    kind_for_status,
)
from tragwerk_sdk._proxies import TransportT, connection, proxy_for, without_password
from tragwerk_sdk._version import __version__
from tragwerk_sdk.models import Problem

T = TypeVar("T")
DEFAULT_URL = "http://127.0.0.1:8000"
PASSING_STATUSES = (502, 503)
_CONNECT_TIMEOUT = 10.0
_FIRST_PAUSE = 0.25
_LONGEST_BACKOFF = 8.0
_LONGEST_PAUSE = 120.0


class Settings:
    """Where calls go, and how patient they are."""

    def __init__(self, url: Optional[str], api_key: Optional[str], timeout: Optional[float], retries: int) -> None:
        self.url = (url or os.environ.get("TRAGWERK_URL") or DEFAULT_URL).strip().rstrip("/")
        self.host = _host_of(self.url)
        self.proxy: Optional[str] = None
        """The address, for messages, of the proxy that this SDK chose."""
        self.retries = retries
        self.timeout = httpx.Timeout(timeout, connect=min(timeout or _CONNECT_TIMEOUT, _CONNECT_TIMEOUT))
        self.headers = {"User-Agent": f"tragwerk-sdk/{__version__}"}
        key = (os.environ.get("TRAGWERK_API_KEY", "") if api_key is None else api_key).strip()
        if not (key.isascii() and key.isprintable()):
            raise ValueError("The API key must be printable ASCII.")
        if key:
            self.headers["Authorization"] = f"Bearer {key}"

    def connection(self, kind: type[TransportT]) -> TransportT:
        """An httpx transport that reaches the service, through a proxy if one applies."""
        proxy = proxy_for(self.url)
        self.proxy = proxy and without_password(proxy)
        return connection(kind, proxy)

    def arguments(self, call: Call[Any]) -> dict[str, Any]:
        """What httpx's `request` and `stream` take."""
        return {
            "method": call.method,
            "url": self.url + call.path,
            "params": call.query,
            "content": call.body,
            "headers": self.headers if call.body is None else {**self.headers, "Content-Type": call.media_type},
            "timeout": self.timeout,
        }

    def pause_after(self, error: TragwerkError, failures: int) -> float:
        """Seconds to wait before the next attempt. Raises the error if there is to be none."""
        passing = error.code == ConnectionFailedError.code or error.status in PASSING_STATUSES
        asked = error.retry_after or 0.0
        if not passing or failures > self.retries or asked > _LONGEST_PAUSE:
            raise error
        return asked + min(_FIRST_PAUSE * 2.0 ** min(failures - 1, 10), _LONGEST_BACKOFF) * random.uniform(0.5, 1.0)

    def lost(self, cause: httpx.RequestError) -> TragwerkError:
        error: TragwerkError
        if isinstance(cause, httpx.TimeoutException) and not isinstance(cause, httpx.ConnectTimeout):
            error = TimedOutError(f"The service at {self.host} was silent for {self.timeout.read} s.")
        else:
            reason = str(cause).rstrip(".") or type(cause).__name__
            error = ConnectionFailedError(f"No answer from {self.host}: {reason}. Is the service running there?")
        error.__cause__ = cause
        return self.naming_proxy(error)

    def refusal(self, response: httpx.Response) -> TragwerkError:
        request_id, retry_after = response.headers.get("X-Request-ID"), _retry_after(response)
        try:
            return from_problem(decode(response.content, Problem), request_id, retry_after)
        except (msgspec.DecodeError, UnicodeDecodeError):
            status = response.status_code
            moved = f", pointing to {response.headers['Location']}" if "Location" in response.headers else ""
            detail = f"{self.host} answered {status} {response.reason_phrase}{moved}."
            error = kind_for_status(status)(detail, status=status, request_id=request_id, retry_after=retry_after)
            return self.naming_proxy(error)

    def read(self, call: Call[T], response: httpx.Response) -> T:
        try:
            return call.read(response)
        except UnexpectedAnswerError as error:
            self.naming_proxy(error)
            raise

    def naming_proxy(self, error: TragwerkError) -> TragwerkError:
        """The error, with the proxy that may have caused it."""
        if self.proxy:
            error.detail += f" The call went through the proxy {self.proxy}; NO_PROXY lists the hosts that need none."
            error.args = (error.detail,)
        return error


class Transport:
    def __init__(self, settings: Settings, http: httpx.Client) -> None:
        self.settings = settings
        self.http = http

    def send(self, call: Call[T]) -> T:
        failures = count(1)
        while True:
            try:
                response = self.http.request(**self.settings.arguments(call))
            except httpx.RequestError as cause:
                error = self.settings.lost(cause)
            else:
                if response.is_success:
                    return self.settings.read(call, response)
                error = self.settings.refusal(response)
            time.sleep(self.settings.pause_after(error, next(failures)))


class AsyncTransport:
    def __init__(self, settings: Settings, http: httpx.AsyncClient) -> None:
        self.settings = settings
        self.http = http

    async def send(self, call: Call[T]) -> T:
        failures = count(1)
        while True:
            try:
                response = await self.http.request(**self.settings.arguments(call))
            except httpx.RequestError as cause:
                error = self.settings.lost(cause)
            else:
                if response.is_success:
                    return self.settings.read(call, response)
                error = self.settings.refusal(response)
            await asyncio.sleep(self.settings.pause_after(error, next(failures)))


def _host_of(url: str) -> str:
    """The address for messages, without any password in it."""
    try:
        parsed = httpx.URL(url)
    except httpx.InvalidURL as error:
        raise ValueError(f"The service's address is not a URL: {error}.") from None
    if parsed.scheme not in ("http", "https") or not parsed.host:
        raise ValueError(f"The service's address must start with http:// or https://, as in {DEFAULT_URL}.")
    return f"{parsed.scheme}://{parsed.netloc.decode()}"


def _retry_after(response: httpx.Response) -> Optional[float]:
    text = response.headers.get("Retry-After", "")
    try:
        return max(0.0, float(text))
    except ValueError:
        pass
    try:
        return max(0.0, float(parsedate_to_datetime(text).timestamp()) - time.time())
    except (TypeError, ValueError):
        return None
