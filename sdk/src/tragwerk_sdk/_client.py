"""The two clients."""

from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator, Mapping
from typing import Any, Optional, TypeVar, Union, overload

import httpx

from tragwerk_sdk import _batch, _calls
from tragwerk_sdk._jobs import AnyJob, BatchResult, Job, TypedRequest
from tragwerk_sdk._local import LOCAL_URL, LocalTransport
from tragwerk_sdk._resources import AsyncResources, Resources
from tragwerk_sdk._transport import AsyncTransport, Settings, Transport
from tragwerk_sdk.models import Health

T = TypeVar("T")
TypedJob = Union[TypedRequest[T], Job[T]]
_TIMEOUT = 180.0
_RETRIES = 4
_CHUNK_SIZE = 100
_IN_FLIGHT = 4


class Client(Resources):
    """Calls a tragwerk service, as in `client.sections.select(request)`. Threads may share one.

    Args:
        base_url: The service's address. The default is `TRAGWERK_URL`, or else `http://127.0.0.1:8000`.
        api_key: Needed if the service has keys. The default is `TRAGWERK_API_KEY`.
        timeout: Seconds for which the service may be silent; None to wait for ever.
        retries: How often a call is repeated after a connection failure, 502 or 503.
        http_client: An httpx client of your own, for certificates. Its proxies and its closing are up to you.
    """

    def __init__(
        self,
        base_url: Optional[str] = None,
        *,
        api_key: Optional[str] = None,
        timeout: Optional[float] = _TIMEOUT,
        retries: int = _RETRIES,
        http_client: Optional[httpx.Client] = None,
    ) -> None:
        settings = Settings(base_url, api_key, timeout, retries)
        http = http_client or httpx.Client(transport=settings.connection(httpx.HTTPTransport))
        self._transport = Transport(settings, http)
        self._owns_http = http_client is None
        super().__init__(self._transport)

    @classmethod
    def local(cls) -> "Client":
        """A client that calculates in this process, without a server. It needs the package `tragwerk`."""
        http = httpx.Client(transport=LocalTransport(), trust_env=False)
        return cls(LOCAL_URL, api_key="", retries=0, http_client=http)

    def health(self) -> Health:
        """Ask whether the service can calculate, and for its version."""
        return self._transport.send(_calls.lookup("/health", Health, {}))

    @overload
    def batch(
        self, jobs: Iterable[TypedJob[T]], *, chunk_size: int = ..., in_flight: int = ...
    ) -> Iterator[BatchResult[T]]: ...
    @overload
    def batch(
        self, jobs: Iterable[AnyJob], *, chunk_size: int = ..., in_flight: int = ...
    ) -> Iterator[BatchResult[Any]]: ...
    def batch(
        self, jobs: Iterable[AnyJob], *, chunk_size: int = _CHUNK_SIZE, in_flight: int = _IN_FLIGHT
    ) -> Iterator[BatchResult[Any]]:
        """Run any number of calculations, and yield one result for each, in order. A bad job spoils no other.

        Args:
            jobs: Typed requests, `Job`s, or dicts of `path`, `request` and optionally `id`, `meta` and `pick`.
                They are read as needed.
            chunk_size: The most jobs in one request.
            in_flight: The most requests at a time. Replicas share them.
        """
        _check_batch(jobs, chunk_size, in_flight)
        return _batch.run(self._transport, jobs, chunk_size, in_flight)

    def close(self) -> None:
        if self._owns_http:
            self._transport.http.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class AsyncClient(AsyncResources):
    """`Client` for asyncio, with the same arguments, as in `await client.sections.select(request)`."""

    def __init__(
        self,
        base_url: Optional[str] = None,
        *,
        api_key: Optional[str] = None,
        timeout: Optional[float] = _TIMEOUT,
        retries: int = _RETRIES,
        http_client: Optional[httpx.AsyncClient] = None,
    ) -> None:
        settings = Settings(base_url, api_key, timeout, retries)
        http = http_client or httpx.AsyncClient(transport=settings.connection(httpx.AsyncHTTPTransport))
        self._transport = AsyncTransport(settings, http)
        self._owns_http = http_client is None
        super().__init__(self._transport)

    @classmethod
    def local(cls) -> "AsyncClient":
        """`Client.local` for asyncio. It calculates in a thread, so the event loop goes on."""
        http = httpx.AsyncClient(transport=LocalTransport(), trust_env=False)
        return cls(LOCAL_URL, api_key="", retries=0, http_client=http)

    async def health(self) -> Health:
        """Ask whether the service can calculate, and for its version."""
        return await self._transport.send(_calls.lookup("/health", Health, {}))

    @overload
    def batch(
        self,
        jobs: Union[Iterable[TypedJob[T]], AsyncIterable[TypedJob[T]]],
        *,
        chunk_size: int = ...,
        in_flight: int = ...,
    ) -> AsyncIterator[BatchResult[T]]: ...
    @overload
    def batch(
        self, jobs: Union[Iterable[AnyJob], AsyncIterable[AnyJob]], *, chunk_size: int = ..., in_flight: int = ...
    ) -> AsyncIterator[BatchResult[Any]]: ...
    def batch(
        self,
        jobs: Union[Iterable[AnyJob], AsyncIterable[AnyJob]],
        *,
        chunk_size: int = _CHUNK_SIZE,
        in_flight: int = _IN_FLIGHT,
    ) -> AsyncIterator[BatchResult[Any]]:
        """`Client.batch` for `async for`. The jobs may come from an asynchronous iterable too."""
        _check_batch(jobs, chunk_size, in_flight)
        return _batch.run_async(self._transport, jobs, chunk_size, in_flight)

    async def aclose(self) -> None:
        if self._owns_http:
            await self._transport.http.aclose()

    async def __aenter__(self) -> "AsyncClient":
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()


def _check_batch(jobs: object, chunk_size: int, in_flight: int) -> None:
    if isinstance(jobs, (Mapping, str, bytes)):
        raise TypeError(f"A batch takes an iterable of jobs, such as a list, not a {type(jobs).__name__}.")
    if chunk_size < 1 or in_flight < 1:
        raise ValueError("chunk_size and in_flight must be at least 1.")
