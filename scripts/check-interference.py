#!/usr/bin/env python3
"""Checks every waveform against interferers that are made in NumPy alone, through encode and decode.

The frames cross two paths and get noise 25 dB down. They are repeated under each interferer in turn,
in one stream. Nine in ten must decode, at their exact place, and decode must name what it found.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from coopsdr_command import COOPSDR

Samples = NDArray[np.complex128]
Interferer = Callable[[int], Samples]

RATE_HZ = 2e6
FRAME_BYTES = 300
WAVEFORMS = ["wifi", "sf", "stfbc", "dsttc", "zp"]
rng = np.random.default_rng(1)


def noise(count: int) -> Samples:
    return np.asarray((rng.standard_normal(count) + 1j * rng.standard_normal(count)) / 2**0.5)


def carrier(db: float, hertz: NDArray[np.float64]) -> Samples:
    return np.asarray(10 ** (db / 20) * np.exp(2j * np.pi * np.cumsum(hertz) / RATE_HZ))


def clicks(count: int) -> Samples:
    """One to four samples long and 30 dB up, one in 1000 samples."""
    x = np.zeros(count, complex)
    for at in rng.integers(0, count - 4, count // 1000):
        length = int(rng.integers(1, 5))
        x[at:at + length] = 10**1.5 * np.exp(2j * np.pi * rng.random(length))
    return x


def neighbour(low_hz: float, high_hz: float) -> Interferer:
    def make(count: int) -> Samples:
        hertz = np.fft.fftfreq(count, 1 / RATE_HZ)
        x = np.fft.ifft(noise(count) * ((hertz > low_hz) & (hertz < high_hz)))
        return np.asarray(10 * x / x.std())
    return make


def fm(centre_hz: float) -> Interferer:
    """Three notes, with up to 5 kHz of deviation."""
    def make(count: int) -> Samples:
        notes = np.sin(2 * np.pi * np.outer([310, 1130, 2700], np.arange(count) / RATE_HZ))
        return carrier(10, centre_hz + 5000 * notes.mean(axis=0))
    return make


def fsk(centre_hz: float, baud: float, deviation_hz: float) -> Interferer:
    def make(count: int) -> Samples:
        bit = (np.arange(count) * baud / RATE_HZ).astype(int)
        return carrier(10, centre_hz + deviation_hz * rng.choice([-1.0, 1.0], bit[-1] + 1)[bit])
    return make


def keyed(source: Interferer, samples: int) -> Interferer:
    """On and off for this long each, with ramps of 20 samples."""
    def make(count: int) -> Samples:
        ramp = np.hanning(22) / np.hanning(22).sum()
        return np.asarray(source(count) * np.convolve(np.arange(count) // samples % 2, ramp, "same"))
    return make


UPPER, LOWER = neighbour(850e3, 990e3), neighbour(-980e3, -900e3)
CASES: dict[str, list[Interferer]] = {
    "clicks": [clicks],
    "upper neighbour": [UPPER],
    "lower neighbour": [LOWER],
    "FM on a pilot": [fm(218.75e3)],
    "FM on DC": [fm(0)],
    "FSK, 1200 Bd": [fsk(-790e3, 1200, 2400)],
    "FSK, 38400 Bd": [fsk(-400e3, 38400, 20e3)],
    "all, keyed": [clicks, keyed(UPPER, 9001), keyed(fm(500e3), 7001)],
}
REPORTS = ["clicks a second", r"neighbour at \+92\d", r"neighbour at -9(39|40)", r"signal at \+21[89]"]


def coopsdr(*args: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([*COOPSDR, *map(str, args)], capture_output=True, text=True, check=True)


def check(waveform: str, frames: int, options: list[str], folder: Path) -> bool:
    link = ["--scheme", waveform] + ([] if waveform == "wifi" else ["--relays", "1"])
    (folder / "in.bin").write_bytes(rng.bytes(FRAME_BYTES * frames))
    coopsdr("encode", "--force", "--frame-bytes", FRAME_BYTES, "--gap", 1500, *link, *options,
            folder / "in.bin", folder / "sent.cf32")
    sent = np.fromfile(folder / "sent.cf32", np.complex64) / 0.2
    count = len(sent)
    heard = np.convolve(sent, [0.92, 0, 0.39j])[:count] * np.exp(2j * np.pi * 0.003 * np.arange(count))
    with open(folder / "air.cf32", "wb") as air:
        for sources in CASES.values():
            x = heard + 10 ** (-25 / 20) * noise(count) + sum(source(count) for source in sources)
            air.write((0.01 * x).astype(np.complex64).tobytes())
    done = coopsdr("decode", "--json", *link, folder / "air.cf32")
    starts = [frame["start"] for frame in map(json.loads, done.stdout.splitlines()) if frame["crc_ok"]]
    good = np.bincount([start // count for start in starts if start % (count // frames) == 0],
                       minlength=len(CASES))
    missing = [report for report in REPORTS if not re.search(report, done.stderr)]
    passed = bool(good.min() >= 0.9 * frames) and not missing
    print("ok    " if passed else "FAILED", f"{waveform}, of {frames}:",
          "; ".join(f"{name} {number}" for name, number in zip(CASES, good)), flush=True)
    if missing:
        print(f"{missing} are not in:\n{done.stderr}")
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("waveforms", nargs="*", default=WAVEFORMS)
    parser.add_argument("--frames", type=int, default=20, help="under each interferer")
    parser.add_argument("--rate", help="of phase I")
    args = parser.parse_args()
    options = ["--rate", args.rate] if args.rate else []
    with tempfile.TemporaryDirectory() as folder:
        results = [check(waveform, args.frames, options, Path(folder)) for waveform in args.waveforms]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
