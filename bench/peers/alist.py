"""The parity-check matrix of 802.11n's (1944, 972) code in the alist form that the peers read."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MATRICES = ROOT / "common/phy/src/main/java/io/coopsdr/phy/fec/LdpcMatrices.java"
Z = 81


def alist() -> str:
    base = re.findall(r'N1944_1_2 =\s*"""(.*?)"""', MATRICES.read_text(), re.DOTALL)[0].strip().splitlines()
    checks = [[column * Z + (row + int(shift)) % Z
               for column, shift in enumerate(layer.split()) if shift != "-"]
              for layer in base for row in range(Z)]
    bits: list[list[int]] = [[] for _ in range(24 * Z)]
    for number, check in enumerate(checks):
        for bit in check:
            bits[bit].append(number)
    widths = [max(map(len, side)) for side in (bits, checks)]
    lines = [[len(bits), len(checks)], widths, [len(bit) for bit in bits], [len(check) for check in checks]]
    for side, width in zip((bits, checks), widths):
        lines += [[n + 1 for n in entry] + [0] * (width - len(entry)) for entry in side]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)
