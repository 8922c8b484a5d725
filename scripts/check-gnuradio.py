#!/usr/bin/env python3
"""Sends a file through the example flow graph: four node programs, and GNU Radio as the air.

Run it with the Python that has GNU Radio. Arguments go to `coopsdr demo`, as in --scheme zp.
"""

import json
import random
import re
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from coopsdr_command import COOPSDR, ROOT

EXAMPLE = ROOT / "examples" / "gnuradio"
EXAMPLE_PORT = 5550
FILE_BYTES = 50_000
# The flow graph's carrier offsets. A relay moves to the carrier on which it heard the source.
FIRST_HOP_HZ = [9000, -6000]
SECOND_HOP_HZ = [-4000, 12000]


def six_free_ports():
    """The first of six neighbouring loopback ports, below those that clients are given."""
    while True:
        first = random.randrange(20_000, 27_000)
        try:
            with ExitStack() as sockets:
                for port in range(first, first + 6):
                    sockets.enter_context(socket.socket()).bind(("127.0.0.1", port))
            return first
        except OSError:
            continue


def main(folder):
    port = six_free_ports()
    config, sent, copy = folder / "link.toml", folder / "sent", folder / "copy"
    config.write_text(
        re.sub(
            r"(?<=127.0.0.1:)\d+",
            lambda old: str(int(old[0]) - EXAMPLE_PORT + port),
            (EXAMPLE / "link.toml").read_text(),
        )
    )
    sent.write_bytes(random.Random(1).randbytes(FILE_BYTES))
    grcc = ["grcc", "-o", folder, EXAMPLE / "relay_channel.grc"]
    subprocess.run(grcc, check=True, stdout=subprocess.DEVNULL)

    demo = ["demo", "-c", config, "--send", sent, "--output", copy, "--json", "--no-dashboard"]
    graph = subprocess.Popen([sys.executable, folder / "relay_channel.py", "--port", str(port)])
    try:
        lines = subprocess.check_output([*COOPSDR, *demo, *sys.argv[1:]], timeout=300)
    finally:
        graph.kill()
        graph.wait()

    summary = json.loads(lines.splitlines()[-1])
    if copy.read_bytes() != sent.read_bytes():
        return "the copy differs"
    print(
        f"GNU Radio: {FILE_BYTES} bytes intact, {summary['frames_delivered']} of"
        f" {summary['frames_sent']} frames, {summary['late_bursts']} late bursts"
    )
    for relay, first, second in zip(summary["relays"], FIRST_HOP_HZ, SECOND_HOP_HZ):
        print(f"relay {relay['id']}: {relay['cfo_hz']} Hz measured, {first + second} Hz set")
        if abs(relay["phase1_cfo_hz"] - first) > 50 or abs(relay["cfo_hz"] - first - second) > 50:
            return f"the offsets are not the flow graph's: {relay}"
    return 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
