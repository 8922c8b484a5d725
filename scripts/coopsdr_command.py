"""Where the checks find coopsdr: this source tree's launcher, unless COOPSDR names another."""

import os
import signal
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COOPSDR = [os.environ.get("COOPSDR", str(ROOT / "coopsdr"))]

# A background job ignores SIGINT and would pass that on to the programs that the checks interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)
