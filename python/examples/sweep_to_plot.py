"""How much does a second relay gain in flat fading? Usage: sweep_to_plot.py [FRAMES]"""

import sys

import matplotlib.pyplot as plt

import coopsdr

points = coopsdr.sweep(
    "second-relay",
    vary={"snr": [4, 8, 12], "relays": [1, 2]},
    settings={"link.frame_bytes": 250, "channel.path_delays": 0},
    frames=sys.argv[1] if len(sys.argv) > 1 else 500,
    no_known_channel=True,
)
figure, axes = plt.subplots(figsize=(3.5, 2.6), layout="constrained")
for (relays, curve), marker in zip(points.groupby("relays"), "os"):
    errors = [curve.fer - curve.fer_low, curve.fer_high - curve.fer]
    axes.errorbar(curve.snr, curve.fer, errors, marker=marker, capsize=2, label=relays)
axes.set(xlabel="SNR (dB)", ylabel="Frame error rate", yscale="log")
axes.legend(title="Relays")
figure.savefig("second-relay.pdf")
