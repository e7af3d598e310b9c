"""Which address a request came from, for the sign-in limits and the log."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest

LOOPBACK = IPv4Address("127.0.0.1")


def client_address(request: HttpRequest) -> str:
    """Anyone can send `X-Forwarded-For`, so each entry counts only if a declared proxy added it."""
    address = _parsed(request.META.get("REMOTE_ADDR", "")) or LOOPBACK  # a Unix socket has no address
    for claimed in reversed(request.headers.get("X-Forwarded-For", "").split(",")):
        is_proxy = any(address in network for network in settings.TRUSTED_PROXIES)
        if not is_proxy or (earlier := _parsed(claimed)) is None:
            break
        address = earlier
    return str(address)


def _parsed(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text.strip().partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
