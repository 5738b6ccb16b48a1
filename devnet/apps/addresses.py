"""The addresses at which a phone may reach this computer."""

import socket
from contextlib import suppress

import psutil


def own_addresses() -> list[str]:
    entries = [entry for of_an_interface in psutil.net_if_addrs().values() for entry in of_an_interface]
    return best_first([entry.address for entry in entries if entry.family == socket.AF_INET], _routed_address())


def _routed_address() -> str | None:
    """This computer's address on its default route. Connecting a UDP socket looks the route up and sends nothing."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe, suppress(OSError):
        probe.connect(("192.0.2.1", 9))  # Reserved for documentation, so no route but the default one leads there.
        return probe.getsockname()[0]
    return None


def best_first(addresses: list[str], routed: str | None) -> list[str]:
    """By how likely a phone is to reach them."""

    def rank(address: str) -> tuple[bool, ...]:
        is_virtualbox = address.startswith("192.168.56.")
        return address != routed, address.startswith("127."), address.startswith("169.254."), is_virtualbox

    return sorted(addresses, key=rank)
