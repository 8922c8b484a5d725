"""Runs coopsdr's simulations, sweeps and modems, and returns pandas frames and NumPy arrays.

Every function drives the `coopsdr` command: the one that COOPSDR names, else that of the checkout
from which this package was installed, else the one on the PATH. A keyword argument is an option of
that command, so `frame_bytes=250` is `--frame-bytes=250`. The command's warnings become Python
warnings, and its progress goes to the logger "coopsdr" at level INFO.
"""

from ._command import BadInput, CoopsdrError, CoopsdrWarning, command
from ._experiments import demo, load, modes, report, simulate, sweep
from ._modem import Decoded, decode, encode
from ._runs import Run, load_run

__all__ = [
    "BadInput",
    "CoopsdrError",
    "CoopsdrWarning",
    "Decoded",
    "Run",
    "command",
    "decode",
    "demo",
    "encode",
    "load",
    "load_run",
    "modes",
    "report",
    "simulate",
    "sweep",
]
