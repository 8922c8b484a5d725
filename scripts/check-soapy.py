#!/usr/bin/env python3
"""Runs coopsdr, SoapySDRUtil and Python's binding on simulated radios under the real libSoapySDR.

usage: check-soapy.py [CHECK...]        (default: a short set; `all` runs every check)

No module but the simulated one is loaded. The radios run in slow motion, so that one small machine
can play all of them. In the environment, SLOWDOWN sets the host seconds per simulated second
(default 3), and FILE_BYTES the size of the file that is sent (default 30000).
"""

import contextlib
import functools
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
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from coopsdr_command import COOPSDR, ROOT

SLOWDOWN = float(os.environ.get("SLOWDOWN", "3"))
FILE_BYTES = int(os.environ.get("FILE_BYTES", "30000"))
CRYSTALS = "ppm:1=3 ppm:2=-10 ppm:3=10 ppm:4=-4 ppm:5=7 ppm:6=-5"
NODES = ("source", "relay1", "relay2", "destination")
SHORT_SET = ("tools", "doctor", "mixed", "pluto", "killed")

# What a loaded machine needs, and a real bench does not.
PATIENT = ("soapy.lead=40ms", "schedule.lead=300ms")

Event = dict[str, Any]


@dataclass(frozen=True)
class Link:
    """A shipped configuration, the drivers of units 1 and up, and how far apart the relays may be."""

    config: str
    drivers: str
    most_skew_samples: float
    settings: tuple[str, ...] = ()
    options: str = ""


def devices(arguments: str) -> tuple[str, ...]:
    return tuple(f"soapy.{node}.device={arguments},serial=000{n}" for n, node in enumerate(NODES, 1))


# A HackRF cannot do both at once, so each relay has two. An RTL-SDR listens at the destination.
HACKRFS = (
    *devices("driver=hackrf")[:3],
    "soapy.destination.device=driver=rtlsdr",
    "soapy.relay1.send_device=driver=hackrf,serial=0005",
    "soapy.relay2.send_device=driver=hackrf,serial=0006",
    *(f"soapy.{node}.sample_rate=4M" for node in NODES[:3]),
    "soapy.send_gain=47",
    "soapy.receive_gain=48",
)
LINKS = {
    "uhd": Link("usrp-b210", "uhd " * 4, 2),
    "lime": Link("limesdr", "lime " * 4, 2),
    "bladerf": Link("bladerf", "bladerf " * 4, 2),
    "remote": Link("usrp-b210", "uhd " * 4, 2, devices("driver=remote,remote:driver=uhd")),
    "pluto": Link("pluto", "plutosdr " * 4, 10_000),
    "hackrf": Link("pluto", "hackrf hackrf hackrf rtlsdr hackrf hackrf", 130_000, HACKRFS),
    "mixed": Link("mixed-bench", "- uhd lime", 2, ("hackrf.transmit=true",)),
    "resampled": Link("bladerf", "bladerf " * 4, 2, options="step:1=700000 step:2=450000 step:4=700000"),
    # The first antenna hears nothing of use, and so the second must do.
    "two-antennas": Link("usrp-b210", "uhd " * 4, 2, ("destination.antennas=2",), "second:4=-45"),
}


def environment(folder: Path, drivers: str, options: str = "") -> dict[str, str]:
    """Every program of a check gets this, and so reaches no real radio and no other driver."""
    radios = " ".join(f"radio:{n}={name}" for n, name in enumerate(drivers.split(), 1) if name != "-")
    slow = " ".join(f"-Dcoopsdr.{make}.slowdown={SLOWDOWN}" for make in ("soapy", "hackrf"))
    return os.environ | {
        "SOAPY_SDR_ROOT": str(folder),
        "SOAPY_SDR_PLUGIN_PATH": str(folder.parent / "modules"),
        "SOAPY_SIM": f"{radios} slowdown={SLOWDOWN} {CRYSTALS} {options}",
        "SOAPY_SIM_AIR": str(folder / "air"),
        "LD_PRELOAD": str(folder.parent / "libusb-1.0.so.0"),
        "HACKRF_SIM": f"units=4 slowdown={SLOWDOWN} {CRYSTALS}",
        "HACKRF_SIM_AIR": str(folder / "air"),
        "JAVA_OPTS": f"{os.environ.get('JAVA_OPTS', '')} {slow}",
    }


def run(command: list[Any], env: dict[str, str], status: int | None = 0) -> str:
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=600)
    assert status in (None, done.returncode), f"{command}: {done.returncode}\n{done.stderr}"
    return done.stdout


def lines(output: str) -> list[Event]:
    return [json.loads(line) for line in output.splitlines()]


def configured(name: str, *settings: str) -> list[str]:
    path = ROOT / f"hardware-configs/{name}.toml"
    return ["-c", str(path), *(word for setting in settings for word in ("--set", setting))]


def is_keyed(env: dict[str, str], unit: int) -> bool:
    """Whether a simulated radio transmits, whichever process has it open."""
    module = Path(env["SOAPY_SDR_PLUGIN_PATH"]) / "libsimulated.so"
    code = (
        f"import ctypes; get = ctypes.CDLL('{module}').soapy_sim_get; get.restype = ctypes.c_double;"
        f" print(get({unit}, b'keyed'))"
    )
    return float(run([sys.executable, "-c", code], env)) == 1


@contextlib.contextmanager
def source(env: dict[str, str]) -> Iterator["subprocess.Popen[str]"]:
    """Our source on unit 1, a USRP, once it is on the air."""
    settings = configured("usrp-b210", "soapy.transmit=true", *PATIENT)
    command = [*COOPSDR, "source", *settings, "--json"]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            assert any(json.loads(line).get("frames_sent") for line in process.stdout), "no source"
            yield process
        finally:
            process.terminate()


def send_file(folder: Path, link: Link, *settings: str) -> list[Event]:
    data = random.Random(1).randbytes(FILE_BYTES)
    (folder / "data").write_bytes(data)
    settings = ("soapy.transmit=true", *PATIENT, *link.settings, *settings)
    command = [*COOPSDR, "demo", *configured(link.config, *settings)]
    command += ["--json", "--events", "--no-dashboard"]
    command += ["--send", str(folder / "data"), "--output", str(folder / "copy")]
    events = lines(run(command, environment(folder, link.drivers, link.options)))
    assert (folder / "copy").read_bytes() == data, "the copy differs"
    return events


def check_link(link: Link, folder: Path) -> str:
    """A file crosses source, two relays and destination. The relays' crystals are 20 ppm apart."""
    events = send_file(folder, link, "source.repair=0.5")
    frames = [event for event in events if event["event"] == "frame" and event["crc_ok"]]
    pairs = [frame["relays"] for frame in frames if len(frame["relays"]) == 2]
    assert len(pairs) > len(frames) / 2, f"{len(pairs)} of {len(frames)} frames had both relays"
    skews = [abs(a["delay_samples"] - b["delay_samples"]) for a, b in pairs]
    assert max(skews) <= link.most_skew_samples, f"the relays were apart by {sorted(skews)} samples"
    snr = statistics.median(frame["snr_db"] for frame in frames)
    return (
        f"{len(frames)} frames of {frames[-1]['sequence'] + 1} sequence numbers, {len(pairs)} with both"
        f" relays; skew {statistics.median(skews):.1f} samples, at most {max(skews):.1f};"
        f" {events[-1]['late_bursts']} late bursts; SNR {snr:.0f} dB"
    )


PYTHON_RECORDER = """
import sys, numpy, SoapySDR
from SoapySDR import SOAPY_SDR_RX as RX, SOAPY_SDR_CF32, SOAPY_SDR_HAS_TIME
radio = SoapySDR.Device("driver=lime,serial=0002")
radio.setSampleRate(RX, 0, 2e6)
radio.setFrequency(RX, 0, 915e6)
radio.setGainMode(RX, 0, False)
radio.setGain(RX, 0, 36)
stream = radio.setupStream(RX, SOAPY_SDR_CF32)
radio.activateStream(stream)
samples, done = numpy.zeros(400_000, numpy.complex64), 0
while done < len(samples):
    result = radio.readStream(stream, [samples[done:]], len(samples) - done, timeoutUs=2_000_000)
    assert result.ret > 0 and result.flags & SOAPY_SDR_HAS_TIME, result
    done += result.ret
radio.deactivateStream(stream)
radio.closeStream(stream)
samples.tofile(sys.argv[1])
"""


def check_tools(folder: Path) -> str:
    """Debian's tools see the radios. What Python and `record` hear of our source decodes."""
    env = environment(folder, "uhd lime bladerf plutosdr hackrf rtlsdr")
    modules = re.findall(r"Module found: (\S+)", run(["SoapySDRUtil", "--info"], env))
    assert [Path(module).name for module in modules] == ["libsimulated.so"], modules
    for n, driver in enumerate("uhd lime bladerf plutosdr hackrf rtlsdr".split(), 1):
        assert f"serial = 000{n}" in run(["SoapySDRUtil", f"--find=driver={driver}"], env)
        probe = run(["SoapySDRUtil", f"--probe=driver={driver}"], env)
        assert ("Timestamps: YES" in probe) == (driver not in ("plutosdr", "hackrf")), probe
    with source(env):
        run([sys.executable, "-c", PYTHON_RECORDER, folder / "python.cf32"], env)
        radio = configured("pluto", "soapy.destination.device=driver=rtlsdr", "soapy.sample_rate=2.4M")
        run([*COOPSDR, "record", *radio, "--duration", "200ms", folder / "ours.cf32"], env)
    counts = []
    for name, ppm in (("python.cf32", 3 + 10), ("ours.cf32", 3 + 5)):
        decoded = lines(run([*COOPSDR, "decode", "--sample-rate", "2M", "--json", folder / name], env))
        good = [frame for frame in decoded if frame["crc_ok"]]
        assert len(good) >= 3, f"{len(good)} frames in {name}"
        assert abs(good[0]["cfo_hz"] - ppm * 915) < 50, good[0]
        counts.append(len(good))
    return f"{counts[0]} frames decode from Python's recording, and {counts[1]} from ours"


def check_doctor(folder: Path) -> str:
    """The doctor tells each fault from the others, and Ctrl-C turns the source's radio off."""

    def examine(options: str, *settings: str) -> dict[str, Event]:
        command = [*COOPSDR, "doctor", "--json", "--listen", "150ms", *configured("usrp-b210", *settings)]
        findings = lines(run(command, environment(folder, "uhd " * 4, options), status=None))
        assert findings, "the doctor said nothing"
        return {finding["verdict"]: finding for finding in findings if finding["verdict"] != "ok"}

    assert "no driver named" in examine("", "soapy.destination.device=driver=airspy")["missing"]["text"]
    assert "no radio answers" in examine("fault:4=unplugged")["missing"]["text"]
    env = environment(folder, "uhd")
    with source(env) as process:
        assert examine("") == {}
        advice = examine("loss:1:4=25")["clipping"]["settings"]
        assert examine("loss:1:4=25", *(f"{key}={value}" for key, value in advice.items())) == {}, advice
        assert examine("loss:1:4=100").keys() == {"too weak"}
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=20)
    assert not is_keyed(env, 1), "the source's radio is still on"
    return "six verdicts right"


def check_killed(folder: Path) -> str:
    """Nothing is sent without consent. A killed program leaves its radio keyed, until radio-off."""
    env = environment(folder, "uhd")
    run([*COOPSDR, "source", *configured("usrp-b210", "schedule.warm_up=0")], env, status=2)
    assert not is_keyed(env, 1), "keyed without consent"
    with source(env) as process:
        run([*COOPSDR, "radio-off", "driver=uhd"], env, status=1)
        process.kill()
    assert is_keyed(env, 1), "the stand-in is too kind"
    run([*COOPSDR, "radio-off", "driver=uhd"], env)
    assert not is_keyed(env, 1), "radio-off left it on"
    return "off without consent, and after radio-off"


def main() -> int:
    checks: dict[str, Callable[[Path], str]] = {
        name: functools.partial(check_link, link) for name, link in LINKS.items()
    }
    checks |= {"tools": check_tools, "doctor": check_doctor, "killed": check_killed}
    chosen = list(checks) if sys.argv[1:] == ["all"] else sys.argv[1:] or SHORT_SET
    if not set(chosen) <= checks.keys():
        sys.exit(f"the checks are: {' '.join(checks)}")
    failures = 0
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        (top / "modules").mkdir()
        for language, library in (("c", "libusb-1.0.so.0"), ("cpp", "modules/libsimulated.so")):
            build = ROOT / f"common/radio/src/test/{language}/build"
            subprocess.run(["sh", build, top / library], check=True)
        for check in chosen:
            start = time.monotonic()
            with tempfile.TemporaryDirectory(dir=top) as folder:
                try:
                    result = checks[check](Path(folder))
                except AssertionError as failure:
                    traceback.print_exception(failure, limit=-1)
                    result = "FAILED"
                    failures += 1
            print(f"{check}, {time.monotonic() - start:.0f} s: {result}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
