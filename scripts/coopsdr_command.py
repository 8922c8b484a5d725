"""Where the checks find coopsdr: this source tree's launcher, unless COOPSDR names another."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COOPSDR = [os.environ.get("COOPSDR", str(ROOT / "coopsdr"))]
