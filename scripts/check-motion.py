#!/usr/bin/env python3
"""Sends frames from encode to decode through a moving channel that is made in NumPy alone.

Each sender reaches the receiver over three Rayleigh paths of equal power, drawn anew for each frame,
with Clarke's Doppler spectrum, a carrier offset and, if asked, a Lorentzian line. The SNR is the mean
power of all senders together over the noise in the whole sample rate.

Without options it checks the promised losses and sets the exit status. With --doppler or --linewidth
it prints the loss at each value as a table, and --plot draws it:

    check-motion.py wifi:12 wifi:54 sf:2 --doppler 0,250,500 --frames 400 --plot motion.png
"""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from coopsdr_command import COOPSDR

Samples = NDArray[np.complex128]

RATE_HZ = 2e6
FRAME_BYTES = 1000
GAP_SAMPLES = 1000
PATH_DELAYS = (0, 1, 3)
WAVES_PER_PATH = 32
# A gain is computed this often and joined by lines, which at 2 kHz errs by under -55 dB.
GAIN_STEP_SAMPLES = 16
MAX_CFO_HZ = 3000
# Relay k starts (k - 1) times this much after the first.
RELAY_SKEW_SAMPLES = 2
MAX_LOSS = 0.05


@dataclass(frozen=True)
class Link:
    """A waveform. Its number is the rate for wifi, and the count of relays for any other."""

    scheme: str
    number: int

    def __str__(self) -> str:
        if self.scheme == "wifi":
            return f"Rate {self.number}"
        return f"{self.scheme.upper()}, {self.number} relay{'s' * (self.number > 1)}"

    def decode_options(self) -> list[str]:
        return ["--scheme", self.scheme] + ([] if self.scheme == "wifi" else ["--relays", str(self.number)])

    def encode_options(self) -> list[list[str]]:
        """One list for each sender."""
        if self.scheme == "wifi":
            return [[*self.decode_options(), "--rate", str(self.number)]]
        return [[*self.decode_options(), "--id", str(relay + 1)] for relay in range(self.number)]


@dataclass(frozen=True)
class Motion:
    doppler_hz: float = 0
    # The full 3 dB width of each sender's carrier.
    linewidth_hz: float = 0

    def __str__(self) -> str:
        return f"Doppler {self.doppler_hz:g} Hz, line {self.linewidth_hz:g} Hz"


# Each of these loses under MAX_LOSS at 25 dB.
PROMISES = {
    Link("wifi", 12): [Motion(250), Motion(500), Motion(linewidth_hz=1000)],
    Link("wifi", 24): [Motion(250, 100)],
    Link("sf", 1): [Motion(500), Motion(linewidth_hz=300)],
    Link("stfbc", 2): [Motion(500), Motion(linewidth_hz=300)],
    Link("dsttc", 2): [Motion(500), Motion(linewidth_hz=300)],
    Link("zp", 2): [Motion(500), Motion(linewidth_hz=300)],
}


def coopsdr(*args: object) -> None:
    words = [str(arg) for arg in args]
    run = subprocess.run([*COOPSDR, *words], capture_output=True, text=True, check=False)
    # Status 1 from decode means only that no frame was good.
    if run.returncode and (words[0], run.returncode) != ("decode", 1):
        sys.exit(f"coopsdr {' '.join(words)} failed:\n{run.stderr}")


def gaussian(rng: np.random.Generator, count: int) -> Samples:
    """Circular, with a variance of 1."""
    return np.asarray(rng.normal(0, 0.5**0.5, 2 * count).view(np.complex128))


def rayleigh_gain(rng: np.random.Generator, count: int, doppler_hz: float) -> Samples:
    """Waves of Gaussian amplitude from all directions: power 1, autocorrelation J0(2 pi f t)."""
    coarse = np.arange(0, count + GAIN_STEP_SAMPLES, GAIN_STEP_SAMPLES)
    shifts = doppler_hz / RATE_HZ * np.cos(2 * np.pi * rng.random(WAVES_PER_PATH))
    waves = np.exp(2j * np.pi * np.outer(coarse, shifts)) * gaussian(rng, WAVES_PER_PATH)
    return np.asarray(np.interp(np.arange(count), coarse, waves.sum(axis=1) / WAVES_PER_PATH**0.5))


def through_channel(rng: np.random.Generator, frame: Samples, motion: Motion, cfo_hz: float) -> Samples:
    """The frame ends in a gap, so rolling it is a delay."""
    count = len(frame)
    wander = (2 * np.pi * motion.linewidth_hz / RATE_HZ) ** 0.5
    steps = rng.normal(2 * np.pi * cfo_hz / RATE_HZ, wander, count)
    sent = frame * np.exp(1j * np.cumsum(steps))
    paths = [np.roll(sent, delay) * rayleigh_gain(rng, count, motion.doppler_hz) for delay in PATH_DELAYS]
    return np.asarray(np.sum(paths, axis=0) / len(paths) ** 0.5)


def losses(link: Link, motions: list[Motion], args: argparse.Namespace, folder: Path) -> list[int]:
    """The frames lost under each motion. All go into one file, so that decode warms up only once."""
    rng = np.random.default_rng(args.seed)
    payloads = [rng.bytes(FRAME_BYTES) for _ in range(args.frames * len(motions))]
    (folder / "data").write_bytes(b"".join(payloads))
    senders = []
    for options in link.encode_options():
        coopsdr("encode", *options, "--force", "--frame-bytes", FRAME_BYTES, "--gap", GAP_SAMPLES,
                folder / "data", folder / "sent.cf32")
        senders.append(np.fromfile(folder / "sent.cf32", np.complex64).reshape(len(payloads), -1))
    power = sum(np.mean(abs(sender[0, :-GAP_SAMPLES]) ** 2) for sender in senders)
    with open(folder / "heard.cf32", "wb") as file:
        for point, motion in enumerate(motions):
            rng = np.random.default_rng([args.seed, 1])
            offsets_hz = rng.uniform(-MAX_CFO_HZ, MAX_CFO_HZ, len(senders))
            for n in range(point * args.frames, (point + 1) * args.frames):
                heard = gaussian(rng, senders[0].shape[1]) * (power / 10 ** (args.snr / 10)) ** 0.5
                for k, sender in enumerate(senders):
                    late = np.roll(sender[n], GAP_SAMPLES // 2 + k * RELAY_SKEW_SAMPLES)
                    heard += through_channel(rng, late, motion, offsets_hz[k])
                heard.astype(np.complex64).tofile(file)
    back = folder / "back"
    back.write_bytes(b"")
    coopsdr("decode", *link.decode_options(), "--force", "-o", back, folder / "heard.cf32")
    data = back.read_bytes()
    good = {data[n:n + FRAME_BYTES] for n in range(0, len(data), FRAME_BYTES)}
    if good - set(payloads):
        sys.exit(f"{link}: decode passed a frame that was not sent")
    return [len(set(payloads[n:n + args.frames]) - good) for n in range(0, len(payloads), args.frames)]


def check(links: list[Link], args: argparse.Namespace, folder: Path) -> bool:
    passed = True
    for link in links:
        if link not in PROMISES:
            sys.exit(f"Nothing is promised of {link}; give --doppler or --linewidth to measure it.")
        for motion, lost in zip(PROMISES[link], losses(link, PROMISES[link], args, folder)):
            holds = lost < MAX_LOSS * args.frames
            print(f"{link}, {motion}: {lost} of {args.frames} lost: {'ok' if holds else 'FAIL'}", flush=True)
            passed &= holds
    return passed


def measure(links: list[Link], args: argparse.Namespace, folder: Path) -> None:
    axes = {
        "Doppler shift": [(hz, Motion(doppler_hz=hz)) for hz in args.doppler],
        "Linewidth": [(hz, Motion(linewidth_hz=hz)) for hz in args.linewidth],
    }
    axes = {name: points for name, points in axes.items() if points}
    heads = [f"{name.split()[0]} {hz:g} Hz" for name, points in axes.items() for hz, _ in points]
    print(f"| Lost of {args.frames} | {' | '.join(heads)} |\n|{'---|' * (len(heads) + 1)}")
    curves: dict[str, dict[Link, dict[float, int]]] = {name: {} for name in axes}
    for link in links:
        counts = iter(losses(link, [motion for line in axes.values() for _, motion in line], args, folder))
        for name, points in axes.items():
            curves[name][link] = {hz: next(counts) for hz, _ in points}
        cells = [str(lost) for name in axes for lost in curves[name][link].values()]
        print(f"| {link} | {' | '.join(cells)} |", flush=True)
    if args.plot:
        draw(curves, args)


def draw(curves: dict[str, dict[Link, dict[float, int]]], args: argparse.Namespace) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.6 * len(curves), 3.8), layout="constrained")
    panels = figure.subplots(1, len(curves), sharey=True, squeeze=False)[0]
    for panel, (name, by_link) in zip(panels, curves.items()):
        for (link, losses), marker in zip(by_link.items(), "os^vD<>P" * len(by_link)):
            percent = [100 * lost / args.frames for lost in losses.values()]
            panel.plot(list(losses), percent, marker=marker, markersize=4, label=str(link), clip_on=False)
        panel.axhline(100 * MAX_LOSS, color="grey", linestyle=":")
        # Linear below 1%, so that a point with no loss has a place.
        panel.set_yscale("symlog", linthresh=1, linscale=0.4)
        panel.set_yticks([0, 1, 2, 5, 10, 20, 50, 100], ["0", "1", "2", "5", "10", "20", "50", "100"])
        panel.set(xlabel=f"{name}, Hz", ylim=(0, 100))
        panel.grid(alpha=0.3)
    panels[0].set_ylabel(f"Frames lost, % of {args.frames}")
    panels[0].legend(fontsize="small")
    title = f"{FRAME_BYTES} bytes at 2 MS/s, three Rayleigh paths, {args.snr:g} dB"
    figure.suptitle(title, fontsize="medium")
    figure.savefig(args.plot, dpi=110)


def link_named(text: str) -> Link:
    scheme, _, number = text.partition(":")
    return Link(scheme, int(number or (12 if scheme == "wifi" else 2)))


def frequencies(text: str) -> list[float]:
    return [float(word) for word in text.split(",")]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("links", nargs="*", type=link_named, help="wifi:RATE or SCHEME:RELAYS")
    parser.add_argument("--doppler", type=frequencies, default=[], metavar="HZ,...")
    parser.add_argument("--linewidth", type=frequencies, default=[], metavar="HZ,...")
    parser.add_argument("--snr", type=float, default=25, metavar="DB")
    parser.add_argument("--frames", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", type=Path, metavar="FILE")
    args = parser.parse_args()
    if args.frames < 1:
        parser.error("--frames must be at least 1")
    if args.plot and not (args.doppler or args.linewidth):
        parser.error("--plot needs --doppler or --linewidth")
    links = args.links or list(PROMISES)
    with tempfile.TemporaryDirectory() as folder:
        if args.doppler or args.linewidth:
            measure(links, args, Path(folder))
            return 0
        return 0 if check(links, args, Path(folder)) else 1


if __name__ == "__main__":
    sys.exit(main())
