#!/usr/bin/env python3
"""Checks encode and decode from outside, through a channel that is made in NumPy alone.

Two relays' files are delayed, shifted in frequency, filtered, added and given noise. The sum must
decode, and so must each relay alone, with the delays and offsets that were put in.

Usage: check-numpy-channel.py [SCHEME...]   (default: every phase II scheme)
"""

import hashlib
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from coopsdr_command import COOPSDR

RATE_HZ = 2e6
SNR_DB = 25
FRAME_BYTES = 500
# For each relay: delay in samples, carrier offset in Hz, and impulse response.
LINKS = {
    1: (700, 2100.0, [0.9j, 0.3]),
    2: (703, -3400.0, [-0.6 + 0.5j, 0, 0.25j]),
}


def coopsdr(*args):
    run = subprocess.run([*COOPSDR, *map(str, args)], capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(f"coopsdr {' '.join(map(str, args))} failed:\n{run.stderr}")
    return run.stdout


def schemes():
    names = re.search(r"One\s+of\s+wifi,([^.]*)\.", coopsdr("encode", "--help")).group(1)
    return re.findall(r"\w+", names)


def through_channel(samples, delay, offset_hz, taps):
    delayed = np.pad(samples, (delay, 1000 - delay))
    shifted = delayed * np.exp(2j * np.pi * offset_hz / RATE_HZ * np.arange(len(delayed)))
    return np.convolve(shifted, taps)[: len(shifted)]


def faults(frames, ids, payloads):
    """Yields what is wrong with the frames that decode printed."""
    expected = [(True, len(p), hashlib.sha256(p).hexdigest()) for p in payloads]
    if [(f["crc_ok"], f["length"], f["sha256"]) for f in frames] != expected:
        yield f"{sum(f['crc_ok'] for f in frames)} good frames of {len(frames)}, not those sent"
        return
    first = frames[0]
    if [relay["id"] for relay in first["relays"]] != ids:
        yield f"heard {first['relays']}"
        return
    for relay in first["relays"]:
        delay, offset_hz, _ = LINKS[relay["id"]]
        if abs(first["start"] + relay["delay_samples"] - delay) > 1.5:
            yield f"start {first['start']} and {relay} miss the delay {delay}"
        if abs(relay["cfo_hz"] - offset_hz) > 100:
            yield f"{relay} misses the offset {offset_hz}"


def check(scheme, folder):
    rng = np.random.default_rng(1)
    data = rng.bytes(3 * FRAME_BYTES + 123)
    payloads = [data[n : n + FRAME_BYTES] for n in range(0, len(data), FRAME_BYTES)]
    (folder / "data").write_bytes(data)
    link = ["--scheme", scheme, "--relays", 2]
    arriving = {}
    for relay, channel in LINKS.items():
        file = folder / f"relay{relay}.cf32"
        coopsdr("encode", *link, "--id", relay, "--frame-bytes", FRAME_BYTES, folder / "data", file)
        arriving[relay] = through_channel(np.fromfile(file, np.complex64), *channel)

    passed = True
    for ids in ([1, 2], [1], [2]):
        signal = sum(arriving[relay] for relay in ids)
        deviation = np.sqrt(np.mean(abs(signal) ** 2) / 10 ** (SNR_DB / 10) / 2)
        noise = rng.normal(0, deviation, (len(signal), 2)) @ [1, 1j]
        (signal + noise).astype(np.complex64).tofile(folder / "sum.cf32")
        lines = coopsdr("decode", *link, "--json", folder / "sum.cf32").splitlines()
        found = list(faults([json.loads(line) for line in lines], ids, payloads))
        print(f"{scheme}, relays {ids}: {'; '.join(found) or 'ok'}", flush=True)
        passed &= not found
    return passed


def main():
    results = []
    for scheme in sys.argv[1:] or schemes():
        with tempfile.TemporaryDirectory() as folder:
            results.append(check(scheme, Path(folder)))
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
