#!/usr/bin/env python3
"""Runs coopsdr and Debian's hackrf tools on simulated HackRFs under the real libhackrf.

usage: check-hackrf.py [CHECK...]        (default: all but in-the-loop, bench and air-*)

The radios run in slow motion, so that one small machine can play all of them. SLOWDOWN in the
environment sets the host seconds per simulated second (default 4). The emulator's clock
cannot be slowed, so in-the-loop runs in real time and needs an idle machine. FIRMWARE holds
the simulated radios' options for the links (default: a slow start and slow requests).
TWO_WAY_BYTES is the length of the file that two-way sends.
"""

import contextlib
import json
import os
import random
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

from coopsdr_command import COOPSDR, ROOT

SLOWDOWN = float(os.environ.get("SLOWDOWN", "4"))
FIRMWARE = os.environ.get("FIRMWARE", "startup=0.002 control=0.0005")
TWO_WAY_BYTES = int(os.environ.get("TWO_WAY_BYTES", "100000"))
CRYSTALS = "ppm:1=16 ppm:2=-19 ppm:3=12 ppm:4=3 ppm:5=7 ppm:6=-5"

# The configuration, the wires, and the most that the relays may be apart, in samples.
LINKS = {
    "unwired": ("relays-unwired", "", 4000),
    "trigger": ("relays-trigger", "trigger:3=2 clock:3=2", 1),
    "paired": ("relays-paired", "clock:5=2 clock:6=3", 2),
    "in-the-loop": ("hardware-in-the-loop", "", 20000),
    "bench": ("cabled-bench", "", 4000),
    "air-433": ("air-433", "", 4000),
    "air-915": ("air-915", "", 4000),
    "air-2400": ("air-2400", "", 4000),
}
ON_REQUEST = ("in-the-loop", "bench", "air-433", "air-915", "air-2400")
CONSENT = ["--set", "hackrf.transmit=true"]


def environment(folder, options, slowdown=SLOWDOWN):
    """Every program of a check gets this, and so reaches no real USB device."""
    java_options = f"{os.environ.get('JAVA_OPTS', '')} -Dcoopsdr.hackrf.slowdown={slowdown}"
    return os.environ | {
        "LD_PRELOAD": str(folder.parent / "libusb-1.0.so.0"),
        "HACKRF_SIM": f"units=6 slowdown={slowdown} {CRYSTALS} {options}",
        "HACKRF_SIM_AIR": str(folder / "air"),
        "JAVA_OPTS": java_options,
    }


def run(command, env, status=0):
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=600)
    assert status in (None, done.returncode), f"{command}: {done.returncode}\n{done.stderr}"
    return done.stdout


def state(env, unit, name):
    """What a simulated radio is doing, whichever process has it open."""
    code = (
        "import ctypes; get = ctypes.CDLL(None).hackrf_sim_get; get.restype = ctypes.c_double;"
        f" print(get({unit}, b'{name}'))"
    )
    return float(run([sys.executable, "-c", code], env))


def lines(output):
    return [json.loads(line) for line in output.splitlines()]


@contextlib.contextmanager
def running(command, env):
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def source(env, *arguments):
    """Our source on unit 1, once it is on the air."""
    config = ["-c", ROOT / "hardware-configs/relays-unwired.toml", "--set", "hackrf.transmit=true"]
    with running([*COOPSDR, "source", *config, *arguments, "--json"], env) as process:
        assert any(json.loads(line).get("frames_sent") for line in process.stdout), "no source"
        yield process


def check_link(folder, name):
    """A file crosses source, two relays and destination, at the loss that the configuration states."""
    config, wires, most_skew = LINKS[name]
    path = ROOT / f"hardware-configs/{config}.toml"
    loss = re.search(r"between any two radios of[\s#]+(\d+) dB", path.read_text())[1]
    data = random.Random(1).randbytes(40_000)
    (folder / "data").write_bytes(data)
    command = [*COOPSDR, "demo", "-c", path, "--json"]
    command += ["--events", "--no-dashboard"]
    command += ["--set", "hackrf.transmit=true", "--set", "source.repair=0.25"]
    command += ["--send", folder / "data", "--output", folder / "copy"]
    env = environment(folder, f"{wires} loss={loss} {FIRMWARE}", 1 if name == "in-the-loop" else SLOWDOWN)
    events = lines(run(command, env))
    assert (folder / "copy").read_bytes() == data, "the copy differs"
    frames = [event for event in events if event["event"] == "frame" and event["crc_ok"]]
    pairs = [frame["relays"] for frame in frames if len(frame["relays"]) == 2]
    assert len(pairs) > len(frames) / 2, f"{len(pairs)} of {len(frames)} frames had both relays"
    skew = statistics.median(abs(a["delay_samples"] - b["delay_samples"]) for a, b in pairs)
    assert skew <= most_skew, f"the relays were {skew} samples apart"
    span = frames[-1]["sequence"] + 1
    lost = sorted(set(range(span)) - {frame["sequence"] for frame in frames})
    assert len(lost) <= 0.05 * span, f"of {span} frames, {lost} were lost: {events[-1]}"
    snr = statistics.median(frame["snr_db"] for frame in frames)
    return (
        f"{len(frames)} frames of {span} sequence numbers, {len(pairs)} with both relays;"
        f" median skew {skew:.1f} samples; {events[-1]['late_bursts']} late bursts; SNR {snr:.0f} dB"
    )


def check_two_way(folder):
    """A file crosses the two-way link, on which every node turns its one radio round."""
    path = ROOT / "hardware-configs/relays-unwired.toml"
    data = random.Random(2).randbytes(TWO_WAY_BYTES)
    (folder / "data").write_bytes(data)
    command = [*COOPSDR, "demo", "-c", path, "--two-way", "--json", "--no-dashboard", *CONSENT]
    command += ["--set", "link.key=a secret for the simulated air", "--set", "schedule.warm_up=4"]
    command += ["--send", folder / "data", "--output", folder / "copy"]
    summary = lines(run(command, environment(folder, f"loss=50 {FIRMWARE}")))[-1]
    assert (folder / "copy").read_bytes() == data, "the copy differs"
    assert summary["rate"] >= 24 and summary["mode"] >= 3, f"the rates stayed low: {summary}"
    return (
        f"{summary['goodput_bps'] / 1e3:.0f} kb/s at rate {summary['rate']} and mode {summary['mode']};"
        f" {summary['retransmissions']} of {summary['frames_sent']} frames sent again;"
        f" round trip {summary['round_trip_ms']:.0f} ms; {summary['late_bursts']} late bursts"
    )


def check_tools(folder):
    """Debian's tools see the radios, and what hackrf_transfer records of our source decodes."""
    env = environment(folder, "")
    assert run(["hackrf_info"], env).count("Board ID Number: 2 (HackRF One)") == 6
    recording = folder / "heard.cs8"
    with source(env):
        tuning = "-d 0002 -f 915000000 -s 8000000 -l 32 -g 20 -n 4000000".split()
        run(["hackrf_transfer", "-r", recording, *tuning], env)
    decode = [*COOPSDR, "decode", "--recording-rate", "8M", "--sample-rate", "2M", "--json", recording]
    good = [frame for frame in lines(run(decode, env)) if frame["crc_ok"]]
    assert len(good) >= 4, f"{len(good)} frames"
    assert abs(good[0]["cfo_hz"] - 35 * 915) < 50, good[0]
    return f"{len(good)} frames decode"


def check_doctor(folder):
    """The doctor tells each fault from the others, and Ctrl-C turns the source's radio off."""

    def examine(options, *arguments):
        command = [*COOPSDR, "doctor", "--json", *arguments]
        findings = lines(run(command, environment(folder, options), status=None))
        return {f["verdict"]: f["settings"] for f in findings if f["verdict"] != "ok"}

    assert examine("units=0").keys() == {"missing"}
    assert examine("fault:2=denied api:3=104").keys() == {"no permission", "old firmware"}
    pro = run([*COOPSDR, "doctor"], environment(folder, "units=1 board:1=5"))
    assert "HackRF Pro" in pro and re.search("warning .* 8 MHz off", pro), pro
    listen = ["-c", ROOT / "hardware-configs/relays-unwired.toml", "--listen", "300ms"]
    with source(environment(folder, "")) as process:
        # The manual's link budget gives 21 dB.
        level = run([*COOPSDR, "doctor", *listen], environment(folder, ""))
        assert abs(int(re.search(r"SNR (\d+) dB", level)[1]) - 21) <= 2, level
        assert examine("loss:1:4=25", *listen).keys() == {"clipping"}
        assert examine("loss:1:4=67", *listen).keys() == {"too weak"}
        assert examine("loss:1:4=100", *listen).keys() == {"too weak"}  # 56 dB at send_gain = 0
        suggested = examine("ppm:4=-44", *listen)["off frequency"]
        assert suggested == {"radio.destination.ppm": -60.0}, suggested
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=10)
    assert not state(environment(folder, ""), 1, "keyed"), "the source's radio is still on"
    return "seven verdicts right"


def check_killed(folder):
    """A killed program leaves its radio keyed, until radio-off or the demo switches it off."""
    env = environment(folder, "")
    with source(env, "--set", "hackrf.send_amp=true") as process:
        assert lines(run([*COOPSDR, "radio-off", "--json", "0001"], env, 1))[0]["verdict"] == "in use"
        process.kill()
    time.sleep(1.1 * SLOWDOWN)  # Past the underrun limit.
    assert state(env, 1, "keyed") and state(env, 1, "amp"), "the stand-in is too kind"
    assert run([*COOPSDR, "radio-off"], env).count(" is off") == 6
    assert not state(env, 1, "keyed") and not state(env, 1, "amp"), "radio-off left it on"

    # The relay is killed from outside. The source hangs, so that the demo has to kill it.
    env = environment(folder, "clock:5=2")
    command = [*COOPSDR, "demo", "-c", ROOT / "hardware-configs/relays-paired.toml", *CONSENT]
    command += ["--json", "--events", "--no-dashboard", "--frames", "0", "--relays", "1"]
    with running([*command, "--set", "schedule.warm_up=0"], env) as demo:
        events = map(json.loads, demo.stdout)
        pids = next(event["pids"] for event in events if event["event"] == "started")
        assert any(event.get("frames_sent") for event in events), "no source"
        assert state(env, 1, "keyed") and state(env, 5, "keyed")
        os.kill(pids["relay1"], signal.SIGKILL)
        assert any(event["event"] == "exit" for event in events)
        assert not state(env, 5, "keyed"), "the killed relay's radio is still on"
        os.kill(pids["source"], signal.SIGSTOP)
        demo.send_signal(signal.SIGINT)
        demo.communicate(timeout=60)
    assert not state(env, 1, "keyed"), "the demo killed its source, and left the radio on"
    return "off after radio-off, after a relay's death, and after the demo's own kill"


def main():
    checks = {name: lambda folder, name=name: check_link(folder, name) for name in LINKS}
    checks |= {"tools": check_tools, "doctor": check_doctor, "killed": check_killed, "two-way": check_two_way}
    if not set(sys.argv[1:]) <= checks.keys():
        sys.exit(f"the checks are: {' '.join(checks)}")
    failures = 0
    with tempfile.TemporaryDirectory() as top:
        build = ["sh", ROOT / "common/radio/src/test/c/build", Path(top) / "libusb-1.0.so.0"]
        subprocess.run(build, check=True)
        for name in sys.argv[1:] or [name for name in checks if name not in ON_REQUEST]:
            with tempfile.TemporaryDirectory(dir=top) as folder:
                try:
                    print(f"{name}: {checks[name](Path(folder))}", flush=True)
                except AssertionError as failure:
                    traceback.print_exception(failure, limit=-1)
                    print(f"{name}: FAILED", flush=True)
                    failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
