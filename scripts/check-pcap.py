#!/usr/bin/env python3
"""Checks that tshark reads decode's pcap: good checksums, a bad one, rates, times and bodies."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from coopsdr_command import COOPSDR

FRAMES = 20
FRAME_BYTES = 300
DAMAGED = 7
FIELDS = (
    "wlan.fcs.status radiotap.flags.badfcs radiotap.datarate radiotap.channel.freq wlan.seq"
    " frame.time_epoch _ws.malformed data.data"
).split()


def main(folder):
    data = np.random.default_rng(1).bytes(FRAMES * FRAME_BYTES)
    (folder / "data").write_bytes(data)
    recording, pcap = folder / "air_5180MHz_20Msps.cf32", folder / "air.pcap"
    encode = ["encode", "--scheme", "wifi", "--rate", "24", "--frame-bytes", str(FRAME_BYTES)]
    subprocess.run([*COOPSDR, *encode, folder / "data", recording], check=True)
    frames = np.fromfile(recording, np.complex64).reshape(FRAMES, -1)
    frames[DAMAGED, 1000:1400] = frames[DAMAGED, 1000:1400].conj()
    frames.tofile(recording)
    subprocess.run(
        [*COOPSDR, "decode", "--pcap", pcap, recording], check=True, stdout=subprocess.DEVNULL
    )

    tshark = ["tshark", "-n", "-r", pcap, "-o", "wlan.check_checksum:TRUE", "-T", "fields"]
    table = subprocess.check_output(tshark + [f"-e{field}" for field in FIELDS], text=True)
    rows = [line.split("\t") for line in table.splitlines()]
    if len(rows) != FRAMES:
        return f"tshark read {len(rows)} frames, not {FRAMES}"
    for n, (fcs, flagged_bad, rate, mhz, sequence, time, malformed, body) in enumerate(rows):
        good = n != DAMAGED
        if not (
            (fcs == "1") == good
            and (flagged_bad in ("0", "False")) == good
            and (malformed == "") == good
            and (rate, mhz, sequence) == ("24", "5180", str(n))
            and abs(float(time) * 20e6 - n * frames.shape[1]) < 2
            and (bytes.fromhex(body) == data[n * FRAME_BYTES : (n + 1) * FRAME_BYTES]) == good
        ):
            return f"tshark reads frame {n} as {rows[n]}"
    print(f"tshark: {FRAMES - 1} good checksums, and a bad one on the damaged frame")
    return 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
