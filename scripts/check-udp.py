#!/usr/bin/env python3
"""Sends datagrams through the demo's link in real time, between two sockets on loopback."""

import json
import random
import signal
import socket
import subprocess
import sys
import threading
import time

from coopsdr_command import COOPSDR

COUNT = 100
BYTES_PER_SECOND = 20_000  # Half of what the default link carries.
SIZES = (1, 200, 1316, 3000)  # Several to a frame, and several frames to one.
TIMEOUT_S = 120


def bound() -> socket.socket:
    end = socket.socket(type=socket.SOCK_DGRAM)
    end.bind(("127.0.0.1", 0))
    return end


def send(datagrams: list[bytes], port: int) -> None:
    with bound() as sender:
        for datagram in datagrams:
            sender.sendto(datagram, ("127.0.0.1", port))
            time.sleep(len(datagram) / BYTES_PER_SECOND)


def main() -> None:
    draws = random.Random(1)
    sent = [draws.randbytes(draws.choice(SIZES)) for _ in range(COUNT)]
    received: list[bytes] = []
    with bound() as probe:
        port = probe.getsockname()[1]
    with bound() as receiver:
        command = [*COOPSDR, "demo", "--events", "--no-dashboard", "--udp-in", str(port)]
        command += ["--udp-out", str(receiver.getsockname()[1])]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
            try:
                assert demo.stdout
                events = map(json.loads, demo.stdout)
                if not any(event["event"] == "status" and event["node"] == "source" for event in events):
                    sys.exit("the source did not go on the air")
                threading.Thread(target=demo.stdout.read, daemon=True).start()
                threading.Thread(target=send, args=(sent, port), daemon=True).start()
                receiver.settimeout(TIMEOUT_S)
                while len(received) < COUNT:
                    received.append(receiver.recv(65536))
            except TimeoutError:
                sys.exit(f"only {len(received)} of {COUNT} datagrams arrived")
            finally:
                demo.send_signal(signal.SIGTERM)
                demo.wait(TIMEOUT_S)
    if received != sent:
        sys.exit("the datagrams changed, or their order did")
    print(f"udp: {COUNT} datagrams of {SIZES[0]} to {SIZES[-1]} bytes arrived whole and in order")


if __name__ == "__main__":
    main()
