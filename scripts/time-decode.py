#!/usr/bin/env python3
"""Times decode from outside on one core and on two, in a heap of 128 MB.

The recording is 8-bit: 1000-byte frames from two relays, each frame on Rayleigh gains of its own.
A tenth of it is timed too, to show how time and memory grow. The outputs must be the same on one
core and on two. The two take turns, since a shared machine's speed drifts; it should be idle.
"""

import argparse
import hashlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from coopsdr_command import COOPSDR

FRAMES, FRAME_BYTES = 200, 1000
SIGNAL_RMS = 20


def piece(scheme: str, snr_db: float, folder: Path) -> bytes:
    """The stretch that the recording repeats."""
    rng = np.random.default_rng(1)
    (folder / "data").write_bytes(rng.bytes(FRAMES * FRAME_BYTES))
    senders = [[]] if scheme == "wifi" else [["--id", "1"], ["--id", "2"]]
    parts = []
    for sender in senders:
        files = [str(folder / "data"), str(folder / "sent.cf32")]
        encode = [*COOPSDR, "encode", "--scheme", scheme, *sender, "--force", *files]
        subprocess.run(encode, check=True, stderr=subprocess.DEVNULL)
        rows = np.fromfile(files[1], np.complex64).reshape(FRAMES, -1)
        gains = rng.normal(0, (2 * len(senders)) ** -0.5, (FRAMES, 2)) @ [1, 1j]
        parts.append((rows * gains[:, None] / rows[rows != 0].std()).ravel())
    pairs = np.sum(parts, 0).view(np.float64)
    pairs += rng.normal(0, 10 ** (-snr_db / 20) / 2**0.5, len(pairs))
    return bytes(np.clip(np.rint(SIGNAL_RMS * pairs), -127, 127).astype(np.int8).tobytes())


def write(file: Path, stretch: bytes, repeats: int) -> None:
    """Leaves the file on the disk and in the cache, so that no run pays for either."""
    with open(file, "w+b") as out:
        out.writelines([stretch] * repeats)
        out.flush()
        os.fsync(out.fileno())
        out.seek(0)
        while out.read(1 << 20):
            pass


def decode(scheme: str, file: Path, cores: list[int]) -> tuple[float, str]:
    """Prints a row, and returns the seconds and a hash of the output."""
    command = ["taskset", "-c", ",".join(map(str, cores)), *COOPSDR, "decode", "--scheme", scheme, str(file)]
    with tempfile.TemporaryFile() as out:
        start = time.monotonic()
        heap = {"JAVA_OPTS": os.environ.get("JAVA_OPTS", "") + " -Xmx128m"}
        run = subprocess.Popen(command, stdout=out, stderr=subprocess.STDOUT, env=os.environ | heap)
        resident_kb = 0
        # The peak that wait4 gives would be this script's own, which the child inherits.
        while not (ended := os.wait4(run.pid, os.WNOHANG))[0]:
            peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{run.pid}/status").read_text())
            resident_kb = int(peak[1]) if peak else resident_kb
            time.sleep(0.05)
        _, status, usage = ended
        seconds = time.monotonic() - start
        out.seek(0)
        text = out.read()
    if status:
        sys.exit(f"decode failed:\n{text[-2000:].decode()}")
    print(
        f"{scheme:6} {file.stat().st_size / 2e6:5.0f} MS on {len(cores)} core(s): {seconds:5.1f} s,"
        f" {usage.ru_utime + usage.ru_stime:5.1f} CPU-s, {resident_kb / 1024:4.0f} MB resident",
        flush=True,
    )
    return seconds, hashlib.sha256(text).hexdigest()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schemes", nargs="*", default=["sf"])
    parser.add_argument("--megasamples", type=float, default=1000)
    parser.add_argument("--snr", type=float, default=20)
    parser.add_argument("--turns", type=int, default=3)
    args = parser.parse_args()
    if args.turns < 1:
        parser.error("--turns must be 1 or more")
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        sys.exit("this needs two cores")
    for scheme in args.schemes:
        with tempfile.TemporaryDirectory() as name:
            stretch = piece(scheme, args.snr, Path(name))
            tenth = max(1, round(args.megasamples * 2e5 / len(stretch)))
            short, long = Path(name, "short.ci8"), Path(name, "long.ci8")
            write(short, stretch, tenth)
            write(long, stretch, 10 * tenth)
            decode(scheme, short, cores)
            turns = [[decode(scheme, long, some) for some in (cores, cores[:1])] for _ in range(args.turns)]
        if len({output for turn in turns for _, output in turn}) > 1:
            sys.exit(f"{scheme}: the outputs differ")
        ratios = sorted(one / two for (two, _), (one, _) in turns)
        print(
            f"{scheme:6} two cores are {statistics.median(ratios):.2f} times as fast"
            f" ({ratios[0]:.2f} to {ratios[-1]:.2f}), with the same output"
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
