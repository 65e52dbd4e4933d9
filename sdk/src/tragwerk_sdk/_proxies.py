"""Chooses the proxy for the service's address.

httpx alone would send calls for this machine to the office's proxy, and ignore the exceptions of Windows and macOS.
"""

import contextlib
import ipaddress
import socket
import urllib.request
from typing import Optional, TypeVar, Union

import httpx

from tragwerk_sdk._errors import ConnectionFailedError

TransportT = TypeVar("TransportT", httpx.HTTPTransport, httpx.AsyncHTTPTransport)


def proxy_for(address: str) -> Optional[str]:
    """The proxy that the environment or the system names for this address; None to connect directly."""
    url, proxies = httpx.URL(address), urllib.request.getproxies()
    proxy = proxies.get(url.scheme) or proxies.get("all")
    if not proxy or _is_this_machine(url.host) or _is_exempt(url, proxies.get("no", "")):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"


def connection(kind: type[TransportT], proxy: Optional[str]) -> TransportT:
    """An httpx transport. A client that is given one looks for no proxy of its own."""
    try:
        return kind(proxy=httpx.Proxy(proxy) if proxy else None)
    except (ImportError, ValueError, httpx.InvalidURL) as error:
        cure = "Install httpx[socks]" if isinstance(error, ImportError) else "Correct its address"
        message = f"The proxy {without_password(proxy or '')} cannot be used. {cure}, or list the service in NO_PROXY."
        raise ConnectionFailedError(message) from None


def without_password(proxy: str) -> str:
    scheme, _, rest = proxy.partition("://")
    return f"{scheme}://{rest.rpartition('@')[2].rstrip('/')}"


def _is_this_machine(host: str) -> bool:
    if (address := _ip_address(host)) is not None:
        return address.is_loopback or address.is_unspecified
    return host.rstrip(".").rpartition(".")[2] == "localhost"  # RFC 6761, 6.3


def _ip_address(host: str) -> Union[ipaddress.IPv4Address, ipaddress.IPv6Address, None]:
    with contextlib.suppress(OSError, ValueError):
        return ipaddress.IPv4Address(socket.inet_aton(host))  # Which also reads short forms such as 127.1.
    with contextlib.suppress(ValueError):
        address = ipaddress.IPv6Address(host)
        return address.ipv4_mapped or address
    return None


def _is_exempt(url: httpx.URL, exceptions: str) -> bool:
    """By the system's own rules, or by the forms of NO_PROXY that urllib does not know: networks and whole URLs."""
    address, port = _ip_address(url.host), url.port or (443 if url.scheme == "https" else 80)
    for entry in (entry.strip().lower().rstrip("/") for entry in exceptions.split(",")):
        scheme, _, host = entry.partition("://")
        if entry == "*" or (scheme in (url.scheme, "all") and host in (url.host, f"{url.host}:{port}")):
            return True
        with contextlib.suppress(ValueError):
            if address is not None and address in ipaddress.ip_network(entry, strict=False):
                return True
    return bool(urllib.request.proxy_bypass(url.netloc.decode()))
