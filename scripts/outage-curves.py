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

SCENE = "link.sample_rate=500k link.frequency=200M channel.path_delays=0"
SHORT = "link.frame_bytes=100 link.max_skew=1ms schedule.lead=20ms"
# The shortest frames of a two-way link, which is kept from adapting its rates.
LONG = "link.frame_bytes=256 link.rate=12 link.mode=0 schedule.lead=6ms"
# The theory's feedback is free of errors. Here it is so too, but comes three turns of 50 ms late.
SELECT = (f"{LONG} link.two_way=true relay.strategy=select channel.doppler=0.4"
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
class Sweep:
    folder: str
    settings: str
    snr_db: str
    frames: int
    cases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Curve:
    label: str
    sweep: Sweep
    theory: Callable[[float, Thresholds], float]
    case: str = "Measured"


AMPLIFY = Sweep("amplify", SHORT, "4,8,12,16", 2000, (
    "direct: relays=0",
    "amplify: relays=1 relay.strategy=amplify",
    "both: relays=1 relay.strategy=amplify destination.direct_path=true"
    " channel.source-destination.enabled=true"))
# The first curve of a panel sets the threshold of phase I, and one that decodes that of phase II.
PANELS = {
    "Amplify-and-forward, 100 bytes": (
        Curve("Direct link", AMPLIFY, direct, "direct"),
        Curve("1 relay", AMPLIFY, lambda snr, need: amplify(snr, need, False), "amplify"),
        Curve("1 relay and the direct path", AMPLIFY, lambda snr, need: amplify(snr, need, True), "both")),
    "Selection, 256 bytes": (
        Curve("Direct link", Sweep("direct", f"{LONG} link.relays=0", "4,8,12,16", 2000), direct),
        Curve("1 relay", Sweep("decode", f"{LONG} link.relays=1", "8,12,16", 1000), decode),
        Curve("Best of 2", Sweep("select-2", f"{SELECT} link.relays=2", "8,11", 1400),
              lambda snr, need: select(snr, need, 2)),
        Curve("Best of 4", Sweep("select-4", f"{SELECT} link.relays=4", "6,9", 1800),
              lambda snr, need: select(snr, need, 4))),
}


@dataclass(frozen=True)
class Points:
    """Frame error rates with their 95% intervals."""

    snr_db: Values
    fer: Values
    low: Values
    high: Values

    def weights(self) -> Values:
        """For a fit on a logarithmic scale."""
        widths: Values = np.log(self.high / np.maximum(self.low, self.fer / 10))
        return np.asarray(1 / widths)


def run(sweep: Sweep, folder: Path, effort: float) -> None:
    options = [word for setting in f"{SCENE} {sweep.settings}".split() for word in ("--set", setting)]
    options += [word for case in sweep.cases for word in ("--case", case)]
    subprocess.run(
        [*COOPSDR, "sweep", *options, "--vary", f"channel.snr={sweep.snr_db}", "--no-known-channel",
         "--frames", str(round(effort * sweep.frames)), str(folder / sweep.folder)], check=True)


def points_of(curve: Curve, folder: Path) -> Points:
    with (folder / curve.sweep.folder / "report.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["curve"] == curve.case and float(row["fer"]) > 0]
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


def fit_thresholds(curves: tuple[Curve, ...], folder: Path) -> Thresholds:
    def fitted(curve: Curve, need: Callable[[float], Thresholds]) -> float:
        points = points_of(curve, folder)
        return best_fit(points, lambda value: predict(curve, points.snr_db, need(value)), (0.1, 20))

    first = fitted(curves[0], lambda value: Thresholds(value, 0))
    decoding = [curve for curve in curves if curve.theory is decode]
    second = fitted(decoding[0], lambda value: Thresholds(first, value)) if decoding else np.nan
    return Thresholds(first, second)


def draw(folder: Path, file: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 4), layout="constrained")
    grid = np.arange(2.0, 18.1)
    for panel, (title, curves) in zip(figure.subplots(1, len(PANELS), sharey=True), PANELS.items()):
        need = fit_thresholds(curves, folder)
        for curve, marker in zip(curves, "os^v"):
            points = points_of(curve, folder)
            bars = panel.errorbar(
                points.snr_db, points.fer, [points.fer - points.low, points.high - points.fer],
                fmt=marker, markersize=5, capsize=2, label=curve.label)
            panel.plot(grid, predict(curve, grid, need), color=bars[0].get_color(), linewidth=1)
        panel.set(title=title, xlabel="Mean SNR of each link, dB", yscale="log", xlim=(2, 18), ylim=(1e-3, 1))
        panel.grid(alpha=0.3)
        panel.legend(fontsize="small", loc="lower left")
    figure.supylabel("Frame error rate", fontsize="medium")
    figure.savefig(file, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--effort", type=float, default=1, help="multiplies the frames at each point")
    parser.add_argument("--plot", type=Path, help="draw the curves into this file; needs Matplotlib")
    args = parser.parse_args()
    args.folder.mkdir(exist_ok=True)
    for sweep in dict.fromkeys(curve.sweep for curves in PANELS.values() for curve in curves):
        run(sweep, args.folder, args.effort)
    for title, curves in PANELS.items():
        need = fit_thresholds(curves, args.folder)
        print(f"{title}, with {need}")
        for curve in curves:
            print("  " + describe(curve, points_of(curve, args.folder), need))
    if args.plot:
        draw(args.folder, args.plot)


if __name__ == "__main__":
    main()
