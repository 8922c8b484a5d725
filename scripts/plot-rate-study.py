#!/usr/bin/env python3
"""Draws the JSON lines of RateStudy.java, and fails if rate control got under 85% at any point.

usage: plot-rate-study.py POINTS.jsonl PLOT.png
"""

import json
import math
import sys
from operator import itemgetter
from pathlib import Path

from matplotlib.figure import Figure

SAMPLE_RATE_HZ = 2e6
LEAST_SHARE = 0.85
CURVES = [
    ("adaptive_bps", "Rate control", "o-"),
    ("fixed_bps", "Best fixed setting", "s--"),
    ("one_way_bps", "One-way link", "^:"),
]


def shannon_bps(snr_db: float) -> float:
    """Two hops at the mean SNR, each with half of the time."""
    return SAMPLE_RATE_HZ / 2 * math.log2(1 + 10 ** (snr_db / 10))


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    points = [json.loads(line) for line in Path(sys.argv[1]).read_text().splitlines()]
    points.sort(key=itemgetter("snr_db"))
    dopplers = sorted({point["doppler_hz"] for point in points})
    figure = Figure(figsize=(4.6 * len(dopplers), 3.8), layout="constrained")
    panels = figure.subplots(1, len(dopplers), sharey=True, squeeze=False)[0]
    for panel, doppler in zip(panels, dopplers):
        own = [point for point in points if point["doppler_hz"] == doppler]
        snrs = range(5, 31)
        panel.plot(snrs, [shannon_bps(snr) / 1e6 for snr in snrs], color="grey", label="Shannon, two hops")
        for key, label, style in CURVES:
            arrived = [point for point in own if point[key] > 0]
            panel.plot([p["snr_db"] for p in arrived], [p[key] / 1e6 for p in arrived], style, label=label)
        for point in own:
            share = point["adaptive_bps"] / point["fixed_bps"]
            place = (point["snr_db"], max(point["adaptive_bps"], point["fixed_bps"]) * 1.15e-6)
            panel.annotate(f"{share:.0%}", place, ha="center", fontsize="small")
        title = f"Slow fades, {doppler:g} Hz" if doppler else "Block fading"
        panel.set(title=title, xlabel="SNR of each hop, dB", yscale="log", ylim=(0.1, 12))
        panel.set_yticks([0.1, 0.2, 0.5, 1, 2, 5, 10], ["0.1", "0.2", "0.5", "1", "2", "5", "10"])
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("Goodput of a file, Mb/s")
    panels[0].legend(fontsize="small", loc="lower right", ncols=2)
    figure.savefig(sys.argv[2], dpi=100)
    return int(any(point["adaptive_bps"] < LEAST_SHARE * point["fixed_bps"] for point in points))


if __name__ == "__main__":
    sys.exit(main())
