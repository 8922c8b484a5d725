#!/usr/bin/env python3
"""Checks that decode reads files that NumPy, SciPy and GNU Radio have really written.

Each holds the same noisy frames. decode's SigMF copy must have the samples that went in, and the
rate, frequency and gaps that the file states.
"""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pmt
import scipy.io
from gnuradio import blocks, gr
from numpy.typing import NDArray

from coopsdr_command import COOPSDR

FRAMES = 6
RATE_HZ = 5e6
CENTRE_HZ = 915e6
DEFAULT_RATE_HZ = 2e6
LOST_SAMPLES = 1_234_567

Samples = NDArray[np.complex64]


@dataclass
class Saved:
    """A file, and what it should be read as."""

    path: Path
    full_scale: float = 1
    rate_hz: float = DEFAULT_RATE_HZ
    centre_hz: float | None = None
    gaps: list[int] = field(default_factory=list)


def transmit(folder: Path) -> Samples:
    """Whole numbers, so that every type holds them exactly."""
    rng = np.random.default_rng(1)
    (folder / "data").write_bytes(rng.bytes(FRAMES * 200))
    encode = ["encode", "--scheme", "wifi", "--frame-bytes", "200"]
    subprocess.run([*COOPSDR, *encode, folder / "data", folder / "tx.cf32"], check=True)
    values = np.fromfile(folder / "tx.cf32", np.float32)
    noisy = (10_000 * values + 50 * rng.standard_normal(len(values))).round()
    return np.asarray(noisy, np.float32).view(np.complex64)


def by_numpy(folder: Path, x: Samples) -> list[Saved]:
    np.save(folder / "rows.npy", np.array([x.real, x.imag]))
    np.savez(folder / "parts.npz", i=x.real.astype(int), q=x.imag.astype(int))
    np.savez_compressed(folder / "named.npz", iq=x, fs=RATE_HZ, fc=CENTRE_HZ, note="bench", h=x[:4])
    np.savetxt(folder / "rows.txt", [x.real, x.imag], header="I, then Q")
    x.tofile(folder / "line.out", sep=", ")
    plain = [Saved(folder / name) for name in ("rows.npy", "parts.npz", "rows.txt", "line.out")]
    return [*plain, Saved(folder / "named.npz", 1, RATE_HZ, CENTRE_HZ)]


def by_scipy(folder: Path, x: Samples) -> list[Saved]:
    scipy.io.savemat(folder / "v6.mat", {"t": np.arange(len(x)), "rx": x.astype(complex), "Fs": RATE_HZ})
    capture = {"device": "HackRF", "iq": np.stack([x.real, x.imag], 1).astype(np.int16), "fc": CENTRE_HZ}
    scipy.io.savemat(folder / "v7.mat", {"capture": capture}, do_compression=True)
    return [Saved(folder / "v6.mat", 1, RATE_HZ), Saved(folder / "v7.mat", 32768, centre_hz=CENTRE_HZ)]


def by_gnuradio(folder: Path, x: Samples) -> list[Saved]:
    def tag(offset: int, key: str, value: object) -> object:
        made = gr.tag_t()
        made.offset, made.key, made.value = offset, pmt.intern(key), value
        return made

    def stamp(offset: int, sample: int) -> object:
        time = pmt.make_tuple(pmt.from_uint64(1_700_000_000), pmt.from_double(sample / RATE_HZ))
        return tag(offset, "rx_time", time)

    def record(name: str, source: object, item: tuple[int, int], detached: bool, ratio: float) -> Path:
        """Segments of 5000 samples end inside frames."""
        size, kind = item
        sink = blocks.file_meta_sink(
            size, str(folder / name), RATE_HZ, ratio, kind, True, 5000, pmt.make_dict(), detached
        )
        graph = gr.top_block()
        graph.connect(source, sink)
        graph.run()
        sink.close()
        return folder / name

    # As a USRP tags its stream: at the start, and after an overflow between two frames.
    overflow = len(x) // 2 - 100
    tags = [
        stamp(0, 0),
        tag(0, "rx_freq", pmt.from_double(CENTRE_HZ)),
        tag(700, "burst", pmt.init_f32vector(3, [1, 2, 3])),
        stamp(overflow, overflow + LOST_SAMPLES),
    ]
    floats, shorts = (8, blocks.GR_FILE_FLOAT), (4, blocks.GR_FILE_SHORT)
    pairs = x.view(np.float32).astype(int).tolist()
    inline = record("inline.dat", blocks.vector_source_c(x, False, 1, tags), floats, False, 1)
    detached = record("detached.dat", blocks.vector_source_s(pairs, False, 2, tags), shorts, True, 1)
    decimated = record("decimated.dat", blocks.vector_source_c(x), floats, False, 0.5)
    return [
        Saved(inline, 1, RATE_HZ, CENTRE_HZ, [LOST_SAMPLES]),
        Saved(detached, 32768, RATE_HZ, CENTRE_HZ, [LOST_SAMPLES]),
        Saved(decimated, 1, RATE_HZ),
    ]


def fault(saved: Saved, x: Samples) -> str | None:
    copy = f"{saved.path}.copy"
    done = subprocess.run([*COOPSDR, "decode", "--sigmf", copy, saved.path], capture_output=True, text=True)
    count = f"{FRAMES} good and 0 failed frames in {len(x)} samples"
    if count not in done.stderr or "coopsdr:" in done.stderr:
        return done.stderr
    meta = json.loads(Path(f"{copy}.sigmf-meta").read_text())
    whole = meta["global"]["core:datatype"] == "ci16_le"
    values = np.fromfile(f"{copy}.sigmf-data", "<i2" if whole else "<f4") / (32768 if whole else 1)
    if not np.array_equal(values * saved.full_scale, x.view(np.float32)):
        return "the samples differ"
    captures = meta["captures"]
    gaps = np.diff([each["core:global_index"] - each["core:sample_start"] for each in captures]).tolist()
    read = (meta["global"]["core:sample_rate"], captures[0].get("core:frequency"), gaps)
    wanted = (saved.rate_hz, saved.centre_hz, saved.gaps)
    return None if read == wanted else f"rate, frequency and gaps are {read}, not {wanted}"


def main(folder: Path) -> int:
    x = transmit(folder)
    files = by_numpy(folder, x) + by_scipy(folder, x) + by_gnuradio(folder, x)
    with ThreadPoolExecutor(2) as pool:
        faults = list(pool.map(lambda saved: fault(saved, x), files))
    for saved, text in zip(files, faults):
        print("FAILED" if text else "ok    ", saved.path.name, text or "")
    return int(any(faults))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
