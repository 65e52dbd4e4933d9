"""Keeps foreign web pages from putting a service without keys to work through its user's browser.

A page may send a `POST` anywhere without asking first. And if its own name comes to stand for 127.0.0.1 (DNS
rebinding), the browser takes the service for a part of that page's site, and lets it read the answers too.
"""

import ipaddress
import socket
from collections.abc import Callable
from functools import cache
from urllib.parse import urlsplit

from litestar.types import Scope

from tragwerk.server.incoming import header
from tragwerk.wire.errors import Refusal, quoted

_SET_BY_PROXIES = (b"forwarded", b"via", b"x-forwarded-for", b"x-forwarded-host", b"x-real-ip", b"x-request-id")
_CURE = "If it is yours, list its origin in --cors-origins."


def refuse_foreign_page(scope: Scope, is_listed: Callable[[str], bool]) -> None:
    origin, host = header(scope, b"origin"), header(scope, b"host")
    if origin and is_listed(origin):
        return
    if _is_from_another_site(scope, origin, host):
        page = f"The page at {quoted(origin)}" if origin else "A page of another site"
        raise Refusal("forbidden", f"{page} may not call this service. {_CURE}")
    if _is_from_a_browser(scope) and _is_under_a_foreign_name(scope, host) and not is_listed(f"http://{host}"):
        raise Refusal("forbidden", f"A browser may not call this service by the name {quoted(host)}. {_CURE}")


def _is_from_another_site(scope: Scope, origin: str, host: str) -> bool:
    if site := header(scope, b"sec-fetch-site"):
        follows_a_link = scope.get("method") == "GET" and header(scope, b"sec-fetch-dest") == "document"
        return site not in ("same-origin", "none") and not follows_a_link
    # Browsers send that header only to HTTPS and to loopback, and old ones never do.
    if not origin:
        return False
    name, port = _name_and_port(origin.partition("://")[2])
    for own_name, own_port in map(_name_and_port, (host, *header(scope, b"x-forwarded-host").split(","))):
        if name and name == own_name and own_port in (port, None):  # A proxy may drop the port.
            return False
    # By default nginx speaks HTTP/1.0 and replaces the host's name, which leaves none to compare.
    return scope["http_version"] != "1.0"


def _is_from_a_browser(scope: Scope) -> bool:
    agent = header(scope, b"user-agent")
    says_so = agent.startswith("Mozilla/") and "PowerShell" not in agent
    return says_so or any(header(scope, name) for name in (b"origin", b"referer", b"sec-fetch-site"))


def _is_under_a_foreign_name(scope: Scope, host: str) -> bool:
    address, own_port = scope.get("server") or ("", None)
    name, port = _name_and_port(host)
    if not (own_address := _as_address(address)) or not own_address.is_loopback:
        return False
    if _as_address(name) or name in ("localhost", _machine_name()) or name.endswith(".localhost"):
        return False
    # A page can forge a proxy's headers, but must call the service's own port, at which a proxy cannot listen too.
    return (port or 80) == own_port or not _shows_a_proxy(scope)


def _shows_a_proxy(scope: Scope) -> bool:
    is_secure = any(header(scope, name).startswith("https:") for name in (b"origin", b"referer"))
    return is_secure or scope["http_version"] == "1.0" or any(header(scope, name) for name in _SET_BY_PROXIES)


def _name_and_port(host: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(f"//{host.strip()}")
        return (parts.hostname or "").removesuffix("."), parts.port
    except ValueError:
        return "", None


def _as_address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


@cache
def _machine_name() -> str:
    return socket.gethostname().lower()
