#!/usr/bin/env python3
"""Kills four of the ZP demo's eight relays, and checks that the rest release the upper band.

Needs NumPy. The power is measured on what the destination received, within the first segment of each
burst, since the training and the pilots of every relay span both bands.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from coopsdr_command import COOPSDR

FRAMES = 170
KILL_AFTER = 45
VICTIMS = (1, 3, 4, 6)
LAST_FRAMES = 15
FIRST_SEGMENT = 1728
WINDOW = 900


def run_demo(capture):
    """Returns the frame events and the summary."""
    command = COOPSDR + ["demo", "--scheme", "zp", "--relays", "8", "--frames", str(FRAMES)]
    command += ["--fast", "--events", "--no-dashboard", "--set", "link.frame_bytes=200"]
    command += ["--set", f"recording.destination.capture={capture}"]
    frames, pids = [], {}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        for line in demo.stdout:
            event = json.loads(line)
            pids = event.get("pids", pids)
            if event["event"] == "frame":
                frames.append(event)
                if len(frames) == KILL_AFTER:
                    for relay in VICTIMS:
                        os.kill(pids[f"relay{relay}"], signal.SIGKILL)
    if demo.returncode != 0:
        sys.exit(f"the demo ended with status {demo.returncode}")
    return frames, event


def upper_band_db(samples, frames):
    """The power above the carrier, over the power below it."""
    starts = [frame["start"] + FIRST_SEGMENT + 20 for frame in frames]
    power = sum(abs(np.fft.fft(samples[at : at + WINDOW] * np.hanning(WINDOW))) ** 2 for at in starts)
    return 10 * np.log10(power[14:374].sum() / power[-374:-14].sum())


def roles(frames):
    return dict(sorted({r["id"]: r["role"] for frame in frames for r in frame["relays"]}.items()))


def main():
    with tempfile.TemporaryDirectory() as folder:
        frames, summary = run_demo(Path(folder) / "heard.sigmf-meta")
        samples = np.fromfile(Path(folder) / "heard.sigmf-data", np.complex64)
    before, after = frames[KILL_AFTER - LAST_FRAMES : KILL_AFTER], frames[-LAST_FRAMES:]
    for name, part in ("before", before), ("after", after):
        print(f"{name}: roles {roles(part)}, upper band {upper_band_db(samples, part):+.1f} dB")
    print(f"{summary['frames_delivered']} of {summary['frames_sent']} frames delivered")
    if roles(after) != {2: 0, 5: 1, 7: 2, 8: 3} or upper_band_db(samples, after) > -15:
        sys.exit("the upper band was not released")


if __name__ == "__main__":
    main()
