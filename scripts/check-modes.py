#!/usr/bin/env python3
"""Checks the modes of phase II from outside, with a transmitter and a channel made in NumPy alone.

First, encode must give the samples that air_reference.py makes from the manual. Then that transmitter's
frames, in all modes by turns, go to one run of decode, which is told no mode. Each relay has two equal
Rayleigh paths 2 samples apart, drawn anew for each frame. Each mode is sent 2 dB above the snr_db that
`coopsdr modes` lists, and must lose under 10% of its frames.
"""

import argparse
import json
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from hashlib import sha256
from pathlib import Path
from subprocess import PIPE, Popen, run as run_command

import numpy as np

from air_reference import LEVEL, burst
from air_segments import Samples, Sender
from coopsdr_command import COOPSDR

FRAME_BYTES = 1000
GAP_SAMPLES = 1000
MARGIN_DB = 2
MAX_LOSS = 0.1
# Fewer frames than this say too little of one mode, and only a scheme's total is judged.
FRAMES_TO_JUDGE = 100
MAX_CFO_CYCLES_PER_SAMPLE = 0.01
# The most relays, and the mode, in which each scheme's encode is compared.
COMPARED = {"sf": (4, 11), "stfbc": (2, 7), "dsttc": (3, 8), "zp": (6, 9)}


@dataclass(frozen=True)
class Mode:
    scheme: str
    number: int
    modulation: str
    rate: Fraction
    snr_db: float

    def burst(self, relays: int, role: int, payload: bytes, sequence: int) -> Samples:
        sender = Sender(self.scheme, self.modulation, relays, role)
        return burst(sender, self.number, self.rate, payload, sequence)


def coopsdr(*args: object) -> str:
    return run_command([*COOPSDR, *map(str, args)], stdout=PIPE, text=True, check=True).stdout


def listed_modes() -> list[Mode]:
    rows = map(json.loads, coopsdr("modes", "--json").splitlines())
    return [
        Mode(r["scheme"], r["mode"], r["modulation"], Fraction(r["code_rate"]), r["snr_db"]) for r in rows
    ]


def encode_agrees(mode: Mode, relays: int, folder: Path) -> bool:
    data = np.random.default_rng(1).bytes(FRAME_BYTES + 150)
    (folder / "data").write_bytes(data)
    link = ["--scheme", mode.scheme, "--relays", relays, "--id", relays, "--mode", mode.number]
    coopsdr("encode", *link, "--gap", 0, "--force", folder / "data", folder / "relay.cf32")
    sent = np.fromfile(folder / "relay.cf32", np.complex64)
    payloads = data[:FRAME_BYTES], data[FRAME_BYTES:]
    expected = np.concatenate([mode.burst(relays, relays - 1, p, n) for n, p in enumerate(payloads)])
    agrees = len(sent) == len(expected) and bool(np.abs(sent - expected).max() < 1e-4)
    print(f"{mode.scheme} mode {mode.number}: encode {'follows' if agrees else 'DIFFERS from'} the manual")
    return agrees


def gaussian(rng: np.random.Generator, count: int, power: float) -> Samples:
    return np.asarray(rng.normal(0, np.sqrt(power / 2), (count, 2)) @ [1, 1j])


def received(bursts: list[Samples], snr_db: float, rng: np.random.Generator) -> Samples:
    """The relays' sum, in noise whose power is the same whatever the SNR."""
    length = len(bursts[0]) + GAP_SAMPLES
    size = 1 << (length - 1).bit_length()
    frequencies = np.fft.fftfreq(size, 1.0)
    spectrum = np.zeros(size, np.complex128)
    for samples in bursts:
        delays = GAP_SAMPLES / 2 + rng.uniform(0, 2) + np.array([0, 2])
        gains = gaussian(rng, 2, 10 ** (snr_db / 10) / LEVEL**2 / 2 / len(bursts))
        spectrum += np.fft.fft(samples, size) * (np.exp(-2j * np.pi * np.outer(frequencies, delays)) @ gains)
    turn = np.exp(2j * np.pi * rng.uniform(-1, 1) * MAX_CFO_CYCLES_PER_SAMPLE * np.arange(length))
    return np.asarray(0.01 * (np.fft.ifft(spectrum)[:length] * turn + gaussian(rng, length, 1)))


def keep_their_word(modes: list[Mode], frames: int, folder: Path) -> bool:
    rng = np.random.default_rng(2)
    payloads = [rng.bytes(FRAME_BYTES) for _ in modes]
    bursts = [[mode.burst(2, role, payloads[n], n) for role in (0, 1)] for n, mode in enumerate(modes)]
    command = [*COOPSDR, "decode", "--scheme", modes[0].scheme, "--max-skew", "1000", "--json", "-"]
    with open(folder / "lines", "w") as lines, Popen(command, stdin=PIPE, stdout=lines) as run:
        assert run.stdin
        for _ in range(frames):
            for mode, sent in zip(modes, bursts):
                run.stdin.write(received(sent, mode.snr_db + MARGIN_DB, rng).astype(np.complex64).tobytes())
    good = [f for f in map(json.loads, (folder / "lines").read_text().splitlines()) if f["crc_ok"]]
    lost = [
        frames - sum((f["mode"], f["sha256"]) == (mode.number, sha256(payload).hexdigest()) for f in good)
        for mode, payload in zip(modes, payloads)
    ]
    print(f"{modes[0].scheme}: lost of {frames} frames, mode by mode: {lost}", flush=True)
    most = MAX_LOSS * frames if frames >= FRAMES_TO_JUDGE else frames
    return max(lost) < most and sum(lost) < MAX_LOSS * frames * len(modes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schemes", nargs="*", default=list(COMPARED), metavar="SCHEME")
    parser.add_argument("--frames", type=int, default=20, help="frames in each mode (default: 20)")
    args = parser.parse_args()
    listed = listed_modes()
    passed = True
    with tempfile.TemporaryDirectory() as folder:
        for scheme in args.schemes:
            if scheme not in COMPARED:
                parser.error(f"the schemes are {', '.join(COMPARED)}")
            modes = [mode for mode in listed if mode.scheme == scheme]
            relays, number = COMPARED[scheme]
            passed &= encode_agrees(modes[number - 1], relays, Path(folder))
            passed &= keep_their_word(modes, args.frames, Path(folder))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
