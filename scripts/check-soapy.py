#!/usr/bin/env python3
"""Runs coopsdr, SoapySDRUtil and Python's binding on simulated radios under the real libSoapySDR.

usage: check-soapy.py [CHECK...]        (default: tools, doctor and killed)

A check named after a file of hardware-configs/, such as limesdr, sends a file across that link.

No module but the simulated one is loaded. The radios run in slow motion, so that one small machine
can play all of them. In the environment, SLOWDOWN sets the host seconds per simulated second
(default 2), and FILE_BYTES the size of the file that is sent (default 40000).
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
from pathlib import Path
from typing import Any, NamedTuple

from coopsdr_command import COOPSDR, ROOT

SLOWDOWN = float(os.environ.get("SLOWDOWN", "2"))
FILE_BYTES = int(os.environ.get("FILE_BYTES", "40000"))
CRYSTALS = "ppm:1=3 ppm:2=-10 ppm:3=10 ppm:4=-4 ppm:5=7 ppm:6=-5"
CONSENT = "soapy.transmit=true"
SLOW_LINK = ("link.sample_rate=500k", "link.frame_bytes=200")

Event = dict[str, Any]


class Link(NamedTuple):
    """The drivers of units 1 and up, and how far apart the relays may be."""

    drivers: str
    most_skew_samples: float
    settings: tuple[str, ...] = ()


# The shipped configurations, each node in a process of its own. SoapyLinkTest has more links.
LINKS = {
    "usrp-b210": Link("uhd " * 4, 2),
    "limesdr": Link("lime " * 4, 2),
    "bladerf": Link("bladerf " * 4, 2),
    "pluto": Link("plutosdr " * 4, 10_000),
    "mixed-bench": Link("- uhd lime", 2, ("hackrf.transmit=true",)),
}


def environment(folder: Path, drivers: str, options: str = "") -> dict[str, str]:
    """Every program of a check gets this, and so reaches no real radio and no other driver."""
    radios = " ".join(f"radio:{n}={name}" for n, name in enumerate(drivers.split(), 1) if name != "-")
    slow = " ".join(f"-Dcoopsdr.{make}.slowdown={SLOWDOWN}" for make in ("soapy", "hackrf"))
    return os.environ | {
        "SOAPY_SDR_ROOT": str(folder),
        "SOAPY_SDR_PLUGIN_PATH": str(folder.parent / "modules"),
        "SOAPY_SIM": f"{radios} buffer:2=5 buffer:4=5 buffer:6=5 slowdown={SLOWDOWN} {CRYSTALS} {options}",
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
def source(env: dict[str, str], *given: str) -> Iterator["subprocess.Popen[str]"]:
    """Our source on unit 1, a USRP, once it is on the air."""
    settings = configured("usrp-b210", CONSENT, *SLOW_LINK, "soapy.lead=100ms", *given)
    command = [*COOPSDR, "source", *settings, "--json"]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            assert any(json.loads(line).get("frames_sent") for line in process.stdout), "no source"
            yield process
        finally:
            process.terminate()


def check_link(name: str, folder: Path) -> str:
    """A file crosses source, two relays and destination. The relays' crystals are 20 ppm apart."""
    link = LINKS[name]
    data = random.Random(1).randbytes(FILE_BYTES)
    (folder / "data").write_bytes(data)
    command = [*COOPSDR, "demo", *configured(name, CONSENT, "source.repair=0.25", *link.settings)]
    command += ["--json", "--no-dashboard", "--send", str(folder / "data"), "--output", str(folder / "copy")]
    events = lines(run(command, environment(folder, link.drivers)))
    assert (folder / "copy").read_bytes() == data, "the copy differs"
    frames = [event for event in events if event["event"] == "frame" and event["crc_ok"]]
    pairs = [frame["relays"] for frame in frames if len(frame["relays"]) == 2]
    assert len(pairs) > len(frames) / 2, f"{len(pairs)} of {len(frames)} frames had both relays"
    skews = [abs(a["delay_samples"] - b["delay_samples"]) for a, b in pairs]
    # A host that starts a burst beyond its jitter must have counted it.
    beyond = [skew for skew in skews if skew > link.most_skew_samples]
    assert len(beyond) <= (name == "pluto") * events[-1]["late_bursts"], f"the relays were {beyond} apart"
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
radio.setSampleRate(RX, 0, 500e3)
radio.setFrequency(RX, 0, 915e6)
radio.setGainMode(RX, 0, False)
radio.setGain(RX, 0, 36)
stream = radio.setupStream(RX, SOAPY_SDR_CF32)
radio.activateStream(stream)
samples, done = numpy.zeros(200_000, numpy.complex64), 0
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
        radio = configured("pluto", *SLOW_LINK, "soapy.destination.device=driver=rtlsdr")
        run([*COOPSDR, "record", *radio, "--duration", "400ms", folder / "ours.cf32"], env)
    counts = []
    for name, ppm in (("python.cf32", 3 + 10), ("ours.cf32", 3 + 5)):
        decoded = lines(run([*COOPSDR, "decode", "--sample-rate", "500k", "--json", folder / name], env))
        good = [frame for frame in decoded if frame["crc_ok"]]
        assert len(good) >= 3, f"{len(good)} frames in {name}"
        assert abs(good[0]["cfo_hz"] - ppm * 915) < 50, good[0]
        counts.append(len(good))
    return f"{counts[0]} frames decode from Python's recording, and {counts[1]} from ours"


def check_doctor(folder: Path) -> str:
    """The doctor tells each fault from the others, and Ctrl-C turns the source's radio off."""

    def examine(options: str, *settings: str) -> dict[str, Event]:
        command = [*COOPSDR, "doctor", "--json", "--listen", "200ms"]
        command += configured("usrp-b210", *SLOW_LINK, *settings)
        findings = lines(run(command, environment(folder, "uhd " * 4, options), status=None))
        assert findings, "the doctor said nothing"
        return {each["verdict"]: each for each in findings if each["verdict"] not in ("ok", "warning")}

    assert "no driver named" in examine("", "soapy.destination.device=driver=airspy")["missing"]["text"]
    env = environment(folder, "uhd")
    with source(env) as process:
        advice = examine("loss:1:4=25")["clipping"]["settings"]
        cured = examine("loss:1:4=25", *(f"{key}={value}" for key, value in advice.items()))
        assert cured == {}, f"after {advice}: {cured}"
        assert examine("loss:1:4=100").keys() == {"too weak"}
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=20)
    assert not is_keyed(env, 1), "the source's radio is still on"
    return "four verdicts right"


def check_killed(folder: Path) -> str:
    """Nothing is sent without consent. A killed program leaves its radio keyed, until radio-off."""
    env = environment(folder, "uhd")
    run([*COOPSDR, "source", *configured("usrp-b210", "schedule.warm_up=0")], env, status=2)
    assert not is_keyed(env, 1), "keyed without consent"
    with source(env, "schedule.warm_up=0") as process:
        run([*COOPSDR, "radio-off", "driver=uhd"], env, status=1)
        process.kill()
    assert is_keyed(env, 1), "the stand-in is too kind"
    run([*COOPSDR, "radio-off", "driver=uhd"], env)
    assert not is_keyed(env, 1), "radio-off left it on"
    return "off without consent, and after radio-off"


def main() -> int:
    checks: dict[str, Callable[[Path], str]] = {
        "tools": check_tools,
        "doctor": check_doctor,
        "killed": check_killed,
    }
    chosen = sys.argv[1:] or list(checks)
    checks |= {name: functools.partial(check_link, name) for name in LINKS}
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
