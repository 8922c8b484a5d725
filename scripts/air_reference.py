"""A relay's burst in format 2, in NumPy, written from docs/air-interface.md and not from the Java.

Only the LDPC base matrices, which are the standard's, are read from the source tree.
"""

import re
import zlib
from fractions import Fraction
from functools import cache
from math import ceil

import numpy as np

from air_segments import SUBCARRIERS, Bits, Samples, Sender
from coopsdr_command import ROOT

LEVEL = 0.2
SCHEME_NUMBERS = {"sf": 0, "stfbc": 1, "dsttc": 2, "zp": 3}
CHIRP_ROOTS = [11, -11, 23, -23, 19, -19, 47, -47]
MATRICES = ROOT / "common/phy/src/main/java/io/coopsdr/phy/fec/LdpcMatrices.java"


def draws(seed: int, bounds: list[int]) -> Bits:
    values = []
    for bound in bounds:
        seed = (1664525 * seed + 1013904223) % 2**32
        values.append((seed >> 16) * bound >> 16)
    return np.array(values)


def bits_of(data: bytes) -> Bits:
    return np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little").astype(np.int64)


def blocks(chips: Bits) -> Samples:
    """A row of 64 samples for each 104 chips."""
    tones = (chips[0::2] + 1j * chips[1::2]).reshape(-1, 52)
    return np.asarray(tones @ np.exp(2j * np.pi * np.outer(SUBCARRIERS, np.arange(64)) / 64) / np.sqrt(104))


@cache
def training(relay: int) -> list[Bits]:
    """The chips of the signature, the roles, the header's cover and the pilots."""
    return np.split(2 * draws(relay, [2] * 104 * 39) - 1, [104 * 5, 104 * 21, 104 * 31])


def preamble(sender: Sender, mode: int, length: int, sequence: int) -> Samples:
    signature, roles, cover, _ = training(sender.role + 1)
    k = np.r_[-53:0, 1:54]
    sweep = np.exp(-1j * np.pi * CHIRP_ROOTS[sender.role] * k * k / 128)
    chirp = sweep @ np.exp(2j * np.pi * np.outer(k, np.arange(128)) / 128) / np.sqrt(106)
    word = 2 | SCHEME_NUMBERS[sender.scheme] << 3 | (sender.relays - 1) << 6 | 1 << 9
    word |= mode << 10 | length << 15 | sequence << 27
    word |= (zlib.crc32(word.to_bytes(6, "little")) & 0xFFFF) << 43
    header = bits_of(word.to_bytes(8, "little"))[:59]
    c = np.stack([np.convolve(header, [int(b) for b in f"{g:07b}"]) % 2 for g in (0o133, 0o171)], 1).ravel()
    m = 2 * (28 * np.arange(520) % 65)
    spread = cover * (2 * c[np.stack([m, m + 1], 1).ravel()] - 1)
    chips = np.r_[signature, roles.reshape(8, -1)[sender.role], spread]
    return np.concatenate([np.tile(chirp, 5), blocks(chips).ravel()])


@cache
def base_matrix(length: int, rate: Fraction) -> list[list[int]]:
    text = re.split(rf'N{length}_{rate.numerator}_{rate.denominator} =\s*"""', MATRICES.read_text())[1]
    rows = text.split('"""')[0].strip().splitlines()
    return [[-1 if entry == "-" else int(entry) for entry in row.split()] for row in rows]


def parity(words: Bits, length: int, rate: Fraction) -> Bits:
    """A row of parity bits for each row of message bits, by the base matrix's double diagonal."""
    matrix = base_matrix(length, rate)
    u = words.reshape(len(words), -1, length // 24)
    columns = u.shape[1]
    sums = [sum(np.roll(u[:, j], -s, 1) for j, s in enumerate(row[:columns]) if s >= 0) for row in matrix]
    p = [np.array(sums).sum(axis=0)]
    for i, row in enumerate(matrix[:-1]):
        p.append(sums[i] + (p[i] if i else 0) + (np.roll(p[0], -row[columns], 1) if row[columns] >= 0 else 0))
    return np.asarray(np.concatenate(p, axis=1) % 2)


def coded(message: Bits, rate: Fraction, step_bits: int) -> Bits:
    m = len(message)
    n = 648 if m <= 648 * rate else 1296 if m <= 1296 * rate or 1944 * rate < m <= 2592 * rate else 1944
    k = int(n * rate)
    words = np.array([np.pad(share, (0, k - len(share))) for share in np.array_split(message, ceil(m / k))])
    checks = parity(words, n, rate).T.ravel()
    least = max(ceil(m / rate), m + ceil(Fraction(9, 10) * len(checks)))
    return np.asarray(np.concatenate([message, checks])[:step_bits * ceil(least / step_bits)])


@cache
def scrambler() -> Bits:
    return draws(100, [2] * 32768)


@cache
def shuffle(size: int) -> Bits:
    places = np.zeros(size, np.int64)
    for n, other in enumerate(draws(200, list(range(1, size + 1)))):
        places[n] = places[other]
        places[other] = n
    return places


def segment_bits(sender: Sender, rate: Fraction, payload: bytes, sequence: int) -> Bits:
    """A row for each segment."""
    message = bits_of(payload + zlib.crc32(sequence.to_bytes(2, "little") + payload).to_bytes(4, "little"))
    most, step_bits = sender.steps()
    d = coded(message, max(rate, Fraction(1, 2)), step_bits)
    steps = ceil(max(Fraction(len(d)), len(message) / rate) / step_bits)
    count = ceil(steps / most)
    size = step_bits * max(most // 2, ceil(steps / count))
    i = np.arange(count * size)
    rows = np.zeros((count, size), np.int64)
    places = shuffle(size)[(i // count + 37 * (i % count)) % size]
    rows[i % count, places] = np.resize(d, len(i)) ^ scrambler()[(i + 97 * sequence) % 32768]
    return rows


def burst(sender: Sender, mode: int, rate: Fraction, payload: bytes, sequence: int) -> Samples:
    """The burst of the relay whose id is its role plus one."""
    pilots = blocks(training(sender.role + 1)[3])
    parts = [preamble(sender, mode, len(payload), sequence)]
    for s, bits in enumerate(segment_bits(sender, rate, payload, sequence)):
        parts += [sender.segment(bits, s), pilots[s % 8, -16:], pilots[s % 8]]
    return LEVEL * np.concatenate(parts)
