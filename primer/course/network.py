"""The port that a server listens on, and the addresses at which people reach it."""

import argparse
import errno
import ipaddress
import socket

from primer.errors import InputError

DEFAULT_PORT = 8866
LOOPBACK = "127.0.0.1"
EVERY_NETWORK = "0.0.0.0"
_PORTS_TO_TRY = 20


def port_number(text: str) -> int:
    """An argparse type."""
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number from 0 to 65535")
    return int(text)


def listen(host: str | None, port: int | None, *, first_port: int = DEFAULT_PORT) -> socket.socket:
    """Listen on the port that was asked for or, if none was, on the first that is free."""
    host = LOOPBACK if host is None else host
    if not host.strip():
        raise InputError("--host is empty. Give an address, or --host alone for all of them.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    # Windows reserves whole ranges of ports, so the last resort is any free one.
    candidates = [*range(first_port, first_port + _PORTS_TO_TRY), 0] if port is None else [port]
    for candidate in candidates:
        try:
            listener = socket.create_server((host, candidate), family=family, backlog=512)
        except (OSError, TypeError) as error:
            reason = getattr(error, "errno", None)
            if reason == errno.EADDRINUSE:
                problem = f"Port {candidate} is already in use, perhaps by another primer."
            elif reason == errno.EACCES:
                problem = f"This computer does not let you use port {candidate}."
            else:
                raise InputError(
                    f"Cannot listen on {host}: it is not an address of this computer. "
                    "Use --host alone to listen on all of them."
                ) from error
        else:
            listener.setblocking(False)
            return listener
    raise InputError(f"{problem} Choose another with --port, or leave --port out.")


def origins(host: str, port: int) -> list[str]:
    """Each ``http://address:port`` at which a server that is bound to ``host`` can be reached."""
    hosts = _own_addresses() if ipaddress.ip_address(host).is_unspecified else [host]
    return [f"http://[{each}]:{port}" if ":" in each else f"http://{each}:{port}" for each in hosts]


def _own_addresses() -> list[str]:
    import psutil

    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    addresses = [
        ipaddress.IPv4Address(address.address)
        for name, interface in psutil.net_if_addrs().items()
        for address in interface
        if name in up and address.family == socket.AF_INET
    ]
    shared = [str(each) for each in addresses if not (each.is_loopback or each.is_link_local)]
    return shared or [LOOPBACK]
