#!/usr/bin/env python3
"""Measures amplify-and-forward and relay selection on flat Rayleigh links, beside outage theory.

The theory loses a frame when its SNR is below a threshold. The two thresholds, of phase I and of
phase II, are fitted to the direct link and to one decoding relay. Nothing is fitted to the other curves.

    outage-curves.py FOLDER [--effort 4] [--plot outage.png]

FOLDER keeps the sweeps, so the same command goes on where it stopped, and more effort adds frames.
"""

import argparse
import csv
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from coopsdr_command import COOPSDR

Values = NDArray[np.float64]

SCENE = ("link.sample_rate=500k link.frequency=200M link.frame_bytes=256 link.rate=12 link.mode=0"
         " schedule.lead=6ms channel.path_delays=0")
AMPLIFY = "link.relays=1 relay.strategy=amplify"
# The theory's feedback is free of errors. Here it is so too, but comes three turns of 50 ms late.
SELECT = ("link.two_way=true relay.strategy=select channel.doppler=0.4"
          " channel.destination-relays.fading=none channel.destination-relays.path_loss=-10"
          " channel.relays-source.fading=none channel.relays-source.path_loss=-10")
# Independent links of mean power 1.
FADES = np.random.default_rng(1).exponential(size=(8, 1_000_000))


@dataclass(frozen=True)
class Thresholds:
    """The SNRs that the two phases need, as power ratios."""

    first: float
    second: float


def direct(snr: float, need: Thresholds) -> float:
    return float(1 - np.exp(-need.first / snr))


def decode(snr: float, need: Thresholds) -> float:
    return float(1 - np.exp(-(need.first + need.second) / snr))


def amplify(snr: float, need: Thresholds, with_direct: bool) -> float:
    one, two, straight = snr * FADES[:3]
    return float(np.mean(one * two / (one + two + 1) + with_direct * straight < need.first))


def select(snr: float, need: Thresholds, relays: int) -> float:
    ones, twos = snr * FADES[:relays], snr * FADES[relays:2 * relays]
    best = np.argmax(np.minimum(ones, twos), axis=0)[np.newaxis]
    return float(np.mean(np.take_along_axis((ones < need.first) | (twos < need.second), best, axis=0)))


@dataclass(frozen=True)
class Curve:
    label: str
    folder: str
    settings: str
    snr_db: str
    frames: int
    theory: Callable[[float, Thresholds], float]


CURVES = (
    Curve("Direct link", "direct", "link.relays=0", "4,8,12,16", 2000, direct),
    Curve("Decode, 1 relay", "decode", "link.relays=1", "8,12,16", 1000, decode),
    Curve("Select, 1 of 2", "select-2", SELECT + " link.relays=2", "8,11,14", 1400,
          lambda snr, need: select(snr, need, 2)),
    Curve("Select, 1 of 4", "select-4", SELECT + " link.relays=4", "6,8,10", 1200,
          lambda snr, need: select(snr, need, 4)),
    Curve("Amplify", "amplify", AMPLIFY, "8,12,16,20", 1500, lambda snr, need: amplify(snr, need, False)),
    Curve("Amplify and direct path", "amplify-direct",
          AMPLIFY + " destination.direct_path=true channel.source-destination.enabled=true", "4,8,12", 3000,
          lambda snr, need: amplify(snr, need, True)),
)


@dataclass(frozen=True)
class Points:
    """Frame error rates with their 95% intervals."""

    snr_db: Values
    fer: Values
    low: Values
    high: Values

    def weights(self) -> Values:
        """For a fit on a logarithmic scale."""
        return 1 / np.log(self.high / np.maximum(self.low, self.fer / 10))


def measure(curve: Curve, folder: Path, effort: float) -> Points:
    settings = [word for setting in f"{SCENE} {curve.settings}".split() for word in ("--set", setting)]
    subprocess.run(
        [*COOPSDR, "sweep", *settings, "--vary", f"channel.snr={curve.snr_db}", "--no-known-channel",
         "--frames", str(round(effort * curve.frames)), str(folder / curve.folder)], check=True)
    with (folder / curve.folder / "report.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if float(row["fer"]) > 0]
    names = ("channel.snr", "fer", "fer_low", "fer_high")
    return Points(*(np.array([float(row[name]) for row in rows]) for name in names))


def predict(curve: Curve, snr_db: Values, need: Thresholds) -> Values:
    return np.array([curve.theory(10 ** (db / 10), need) for db in snr_db])


def best_fit(points: Points, rates: Callable[[float], Values], bounds: tuple[float, float]) -> float:
    def misfit(value: float) -> float:
        return float(np.sum((points.weights() * np.log(rates(value) / points.fer)) ** 2))

    return float(minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 0.01}).x)


def slope(points: Points, fer: Values) -> float:
    """Decades for each 10 dB."""
    return float(-10 * np.polyfit(points.snr_db, np.log10(fer), 1, w=points.weights())[0])


def describe(curve: Curve, points: Points, need: Thresholds) -> str:
    behind_db = best_fit(points, lambda db: predict(curve, points.snr_db - db, need), (-3, 6))
    theory = predict(curve, points.snr_db, need)
    inside = np.sum((points.low <= theory) & (theory <= points.high))
    return (f"{curve.label}: slope {slope(points, points.fer):.2f}, in theory {slope(points, theory):.2f};"
            f" {behind_db:+.1f} dB from theory, which is within {inside} of {len(theory)} intervals")


def draw(measured: dict[Curve, Points], need: Thresholds, file: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 4), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    grid = np.arange(2.0, 22.1)
    for (curve, points), marker in zip(measured.items(), "os^vDP"):
        panel = right if curve.label.startswith(("Decode", "Select")) else left
        bars = panel.errorbar(points.snr_db, points.fer, [points.fer - points.low, points.high - points.fer],
                              fmt=marker, markersize=5, capsize=2, label=curve.label)
        panel.plot(grid, predict(curve, grid, need), color=bars[0].get_color(), linewidth=1)
    for panel in (left, right):
        panel.set(xlabel="Mean SNR of each link, dB", yscale="log", xlim=(2, 22), ylim=(1e-3, 1))
        panel.grid(alpha=0.3)
        panel.legend(fontsize="small")
    left.set_ylabel("Frame error rate")
    figure.suptitle("Measured, with 95% intervals, and outage theory (lines)", fontsize="medium")
    figure.savefig(file, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--effort", type=float, default=1, help="multiplies the frames at each point")
    parser.add_argument("--plot", type=Path, help="draw the curves into this file; needs Matplotlib")
    args = parser.parse_args()
    args.folder.mkdir(exist_ok=True)
    measured = {curve: measure(curve, args.folder, args.effort) for curve in CURVES}
    alone, relayed = (measured[curve] for curve in CURVES[:2])
    first = best_fit(alone, lambda x: predict(CURVES[0], alone.snr_db, Thresholds(x, 0)), (0.1, 20))
    second = best_fit(relayed, lambda x: predict(CURVES[1], relayed.snr_db, Thresholds(first, x)), (0.1, 20))
    need = Thresholds(first, second)
    print(f"Thresholds: {10 * np.log10(first):.1f} dB in phase I, {10 * np.log10(second):.1f} dB in phase II")
    for curve, points in measured.items():
        print(describe(curve, points, need))
    if args.plot:
        draw(measured, need, args.plot)


if __name__ == "__main__":
    main()
