"""The addresses at which others can reach this computer. Finding them connects to nothing."""

import ipaddress
import re
import socket
from typing import NamedTuple

import psutil

EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # each with the one that a browser opens

_THIS_COMPUTER = re.compile(
    r"https?://(([\w-]+\.)*localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])(?![\w.-])", re.IGNORECASE
)
# Interfaces by their usual names on Linux, macOS and Windows.
_WIRELESS = re.compile(r"wl|wi-?fi|wireless|en0$", re.IGNORECASE)
_VIRTUAL = re.compile(
    r"^(br-|bridge|cni|lx[cd]|podman|ppp|tap|u?tun|veth|virbr|wg|zt)"
    r"|docker|ipsec|lynx|tailscale|vbox|virtual|vmnet|vpn|wireguard|zerotier",
    re.IGNORECASE,
)


class Interface(NamedTuple):
    """One of this computer's connections, such as `wlan0` at 192.168.1.20."""

    name: str
    address: str

    @property
    def is_virtual(self) -> bool:
        """Whether it seems to lead to containers or through a VPN, and so not to the room."""
        return bool(_VIRTUAL.search(self.name))


def is_this_computer(link: str) -> bool:
    """Whether the link would lead anyone else to their own device."""
    return bool(_THIS_COMPUTER.match(link))


def origin_of(host: str, port: int | str) -> str:
    """How a link to that address begins."""
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def interfaces(listening_on: str) -> list[Interface]:
    """Where a server on every address can be reached, the likeliest for a phone first."""
    if listening_on not in EVERY_ADDRESS:
        return []
    family = socket.AF_INET6 if ":" in listening_on else socket.AF_INET
    try:
        down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
        known = psutil.net_if_addrs()
    except OSError:  # some sandboxes keep them secret
        return []
    found = [
        Interface(name, one.address)
        for name, addresses in known.items()
        for one in addresses
        if one.family == family and name not in down and _leads_outside(one.address)
    ]
    return sorted(found, key=lambda one: (one.is_virtual, not _WIRELESS.match(one.name)))


def _leads_outside(address: str) -> bool:
    parsed = ipaddress.ip_address(address)
    return not (parsed.is_loopback or parsed.is_link_local or parsed.is_unspecified)
