#!/usr/bin/env python3
"""Measures what a second antenna gains, through flat Rayleigh links that are made in NumPy alone.

It prints the mean SNR of one antenna at which 10% and 1% of the frames fail. Two antennas must gain
3 dB at 10%, and a second one that is dead or 20 dB noisier must cost under 0.5 dB.

The n gains of a frame are a random direction times a length, and the squared length has a gamma
distribution of shape n. So the frames are sent at evenly spread levels, each in a direction of its own,
and weighted afterwards by how often fading gives their level. One recording then yields the whole curve.
"""

import argparse
import hashlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from coopsdr_command import COOPSDR

Samples = NDArray[np.complex64]
Values = NDArray[np.float64]

WAVEFORMS = ["wifi", "sf", "stfbc", "dsttc", "zp"]
# The SNR of a frame, summed over the antennas. Below this range it is taken to fail, and above to pass.
LOWEST_DB, HIGHEST_DB = -7, 11
NOISIER_DB = 20
MAX_DELAY_SAMPLES = 2
CFO_CYCLES_PER_SAMPLE = 0.002
NOISE_RMS = 0.01
MIN_GAIN_DB, MAX_COST_DB = 3, 0.5


def coopsdr(*args: object) -> str:
    run = subprocess.run([*COOPSDR, *map(str, args)], capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(f"coopsdr {' '.join(map(str, args))} failed:\n{run.stderr}")
    return run.stdout


class Trial:
    """One waveform's frames, and the channels that they are sent through."""

    def __init__(self, scheme: str, frames: int, frame_bytes: int, folder: Path) -> None:
        self.rng = np.random.default_rng(1)
        self.folder = folder
        self.link = ["--scheme", scheme]
        self.edges_db = np.linspace(LOWEST_DB, HIGHEST_DB, frames + 1)
        self.order = self.rng.permutation(frames)
        payloads = [self.rng.bytes(frame_bytes) for _ in range(frames)]
        (folder / "data").write_bytes(b"".join(payloads))
        self.senders = [self.encode(frame_bytes, relay) for relay in ([0] if scheme == "wifi" else [1, 2])]

    def encode(self, frame_bytes: int, relay: int) -> Samples:
        """A row for each frame with the gap after it, at a power of 1."""
        file = self.folder / f"sender{relay}.cf32"
        sender = ["--id", relay] if relay else []
        coopsdr("encode", *self.link, *sender, "--frame-bytes", frame_bytes, self.folder / "data", file)
        rows = np.fromfile(file, np.complex64).reshape(len(self.order), -1)
        length = np.flatnonzero(rows[0])[-1] + 1
        scaled: Samples = rows / np.sqrt(np.mean(abs(rows[:, :length]) ** 2))
        return scaled

    def gaussian(self, *shape: int) -> Samples:
        pairs = self.rng.standard_normal((*shape, 2), np.float32) * np.float32(0.5**0.5)
        return pairs.view(np.complex64)[..., 0]

    def signals(self, antennas: int) -> Samples:
        """A row for each antenna, over noise of power 1 that is yet to be added."""
        gains = self.gaussian(len(self.order), antennas, len(self.senders))
        levels_db = (self.edges_db[:-1] + self.edges_db[1:])[self.order] / 2
        gains *= (10 ** (levels_db / 20) / np.linalg.norm(gains, axis=(1, 2)))[:, None, None]
        heard = np.zeros((antennas, *self.senders[0].shape), np.complex64)
        for sender, rows in enumerate(self.senders):
            for frame, row in enumerate(rows):
                late = np.roll(row, 300 + self.rng.integers(MAX_DELAY_SAMPLES + 1))
                heard[:, frame] += gains[frame, :, sender, None] * late
        streams = heard.reshape(antennas, -1)
        streams *= np.exp(2j * np.pi * CFO_CYCLES_PER_SAMPLE * np.arange(streams.shape[1]))
        return streams

    def failures(self, recordings: list[Samples]) -> list[Values]:
        """Decodes recordings back to back, and marks each one's lost frames by rising level."""
        antennas, length = recordings[0].shape
        with open(self.folder / "air.sigmf-data", "wb") as data:
            for streams in recordings:
                (NOISE_RMS * streams.T).astype(np.complex64).tofile(data)
        meta = {"core:datatype": "cf32_le", "core:version": "1.2.0", "core:num_channels": antennas}
        file = self.folder / "air.sigmf-meta"
        file.write_text(json.dumps({"global": meta, "captures": [], "annotations": []}))
        sent = np.fromfile(self.folder / "data", np.uint8).reshape(len(self.order), -1)
        hashes = [hashlib.sha256(payload.tobytes()).hexdigest() for payload in sent]
        lost = np.ones((len(recordings), len(self.order)))
        for line in coopsdr("decode", *self.link, "--antennas", antennas, "--json", file).splitlines():
            frame = json.loads(line)
            if frame["crc_ok"]:
                part, index = divmod(frame["start"] * len(self.order) // length, len(self.order))
                # Phase I's hash covers its MAC header too.
                if len(self.senders) > 1:
                    index = hashes.index(frame["sha256"])
                lost[part, self.order[index]] = 0
        return list(lost)

    def needed_db(self, lost: Values, antennas: int, share: float) -> float:
        """The mean SNR of an antenna at which this share of the frames is lost."""
        means_db = np.arange(-5, 35, 0.01)
        x = len(self.senders) * 10 ** ((self.edges_db - means_db[:, None]) / 10)
        terms = np.cumprod([np.ones_like(x)] + [x / k for k in range(1, antennas * len(self.senders))], 0)
        below = 1 - np.exp(-x) * terms.sum(0)
        rates = below[:, 0] + np.diff(below) @ lost
        return float(means_db[np.flatnonzero(rates > share)[-1]])


def check(trial: Trial, name: str) -> bool:
    first = trial.signals(1)
    first += trial.gaussian(*first.shape)
    both = trial.signals(2)
    both += trial.gaussian(*both.shape)
    noisier = trial.signals(1) + 10 ** (NOISIER_DB / 20) * trial.gaussian(*first.shape)
    (one,) = trial.failures([first])
    two, dead, noisy = trial.failures([both, np.vstack([0 * first, first]), np.vstack([first, noisier])])
    alone, rarely_alone = (trial.needed_db(one, 1, share) for share in (0.1, 0.01))
    together, rarely_together = (trial.needed_db(two, 2, share) for share in (0.1, 0.01))
    costs = [trial.needed_db(lost, 1, 0.1) - alone for lost in (dead, noisy)]
    figures = [alone, together, alone - together, rarely_alone - rarely_together, *costs]
    passed = alone - together >= MIN_GAIN_DB and max(costs) < MAX_COST_DB
    row = "".join(f"{value:13.1f}" for value in figures)
    print(f"{name:8}{row}", "" if passed else "FAILED", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schemes", nargs="*", default=WAVEFORMS)
    parser.add_argument("--frames", type=int, default=400)
    parser.add_argument("--frame-bytes", type=int, default=200)
    args = parser.parse_args()
    heads = ["one, 10%", "two, 10%", "gain, 10%", "gain, 1%", "dead costs", "noisy costs"]
    print(f"{'dB':8}" + "".join(f"{head:>13}" for head in heads))
    results = []
    for scheme in args.schemes:
        with tempfile.TemporaryDirectory() as folder:
            results.append(check(Trial(scheme, args.frames, args.frame_bytes, Path(folder)), scheme))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
