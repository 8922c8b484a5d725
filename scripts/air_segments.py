"""The four schemes' segments in format 2, in NumPy, written from the manual and not from the Java."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.int64]
Samples = NDArray[np.complex128]

BITS_PER_SYMBOL = {"bpsk": 1, "qpsk": 2, "16qam": 4, "64qam": 6}
SUBCARRIERS = np.r_[-26:0, 1:27]
NESTED = {
    3: np.array([[6, 2, -3], [3, -6, 2], [2, 3, 6]]) / 7,
    4: np.array([[8, 2, 4, 1], [2, -8, 1, -4], [4, 1, -8, -2], [1, -4, -2, 8]]) / np.sqrt(85),
}
SF_PATTERNS = ["01", "01", "012", "012302130312"]
DSTTC_GENERATORS = {
    "bpsk": ["1", "5,2", "33,16,3", "33,16,3,11"],
    "qpsk": ["1", "3,2", "5,6,4", "17,12,14,10"],
}
ZP_GROUP_SIZE = 4


@dataclass(frozen=True)
class Sender:
    """One relay's column of a code."""

    scheme: str
    modulation: str
    relays: int
    role: int

    def steps(self) -> tuple[int, int]:
        """G and g: the steps of a full segment, and the bits of each."""
        bits = BITS_PER_SYMBOL[self.modulation]
        if self.scheme in ("sf", "stfbc"):
            return 16, bits * (51 if (self.scheme, self.relays, bits) == ("sf", 3, 2) else 52)
        return 1, bits * (256 if self.scheme == "zp" else 512)

    def segment(self, bits: Bits, number: int) -> Samples:
        if self.scheme == "zp":
            halves = enumerate(bits.reshape(2, -1))
            return np.concatenate([zp(self, half, 2 * number + n) for n, half in halves])
        return {"sf": sf, "stfbc": stfbc, "dsttc": dsttc}[self.scheme](self, bits)


def symbols(bits: Bits, modulation: str) -> Samples:
    """Row n of the bits is bit n of every block; row i of the result is symbol i."""
    per_axis = BITS_PER_SYMBOL[modulation] // 2
    levels = 1 << per_axis
    by_label = np.argsort([i ^ (i >> 1) for i in range(levels)])
    labels = np.einsum("ab...,b->a...", bits.reshape(-1, per_axis, *bits.shape[1:]), 1 << np.arange(per_axis))
    axes = (2 * by_label[labels] + 1 - levels) * np.sqrt(3 / (2 * levels**2 - 2))
    return np.asarray(axes[0::2] + 1j * axes[1::2])


def pairs(bits: Bits, modulation: str) -> Samples:
    """Every pair's x, and then every pair's y."""
    levels = 1 << BITS_PER_SYMBOL[modulation] // 2
    s = symbols(bits, modulation)
    u, v = s[0::2], s[1::2]
    return np.asarray(np.concatenate([levels * u + v, u - levels * v]) / np.hypot(levels, 1))


def ofdm(values: Samples, tones: NDArray[np.int64]) -> Samples:
    """A row of values for each tone, and a column for each symbol."""
    waves = np.exp(2j * np.pi * np.outer(SUBCARRIERS[tones], np.arange(-16, 64)) / 64)
    return np.asarray((values.T @ waves).ravel() / np.sqrt(len(tones)))


def sf(sender: Sender, bits: Bits) -> Samples:
    length = len(bits) // sender.steps()[1]
    if sender.modulation == "qpsk":
        gamma = 4 // sender.relays
        size = gamma * sender.relays
        x = np.einsum("ki,ipw->kpw", NESTED[size], symbols(bits.reshape(2 * size, -1, length), "qpsk"))
        own = x[sender.role * gamma:(sender.role + 1) * gamma].reshape(-1, length)
        return ofdm(own, sender.role * len(own) + np.arange(len(own)))
    entries = pairs(bits.reshape(-1, 26, length), sender.modulation).transpose(1, 0, 2).reshape(52, length)
    runs = np.resize([int(run) for run in SF_PATTERNS[sender.relays - 1]], 52)
    by_tone = np.argsort(runs, kind="stable")
    tones = np.flatnonzero(runs[by_tone] % sender.relays == sender.role)
    return ofdm(entries[by_tone[tones]], tones)


def stfbc(sender: Sender, bits: Bits) -> Samples:
    length = len(bits) // sender.steps()[1]
    blocks = bits.reshape(-1, 13, length)
    if sender.modulation == "qpsk":
        rotation = np.exp(1j * np.outer(np.pi / 2 + 2 * np.pi * np.arange(4), np.arange(4)) / 4) / 2
        x = np.einsum("ki,ipw->kpw", rotation, symbols(blocks, "qpsk"))
    else:
        x = pairs(blocks, sender.modulation)
    u, v = x[0::2].reshape(26, length), x[1::2].reshape(26, length)
    lower, upper = (u, -v.conj()) if sender.role == 0 else (v, u.conj())
    return ofdm(np.stack([lower, upper], axis=1).reshape(52, length), np.arange(52))


def root_raised_cosine(roll_off: float, per_symbol: int, span: int) -> NDArray[np.float64]:
    t = np.arange(span * per_symbol + 1) / per_symbol - span / 2 + 1e-7
    u = 4 * roll_off * t
    h = (np.sin(np.pi * t * (1 - roll_off)) + u * np.cos(np.pi * t * (1 + roll_off))) / (t * (1 - u * u))
    return np.asarray(h * np.sqrt(per_symbol / np.sum(h * h)))


def shaped(values: Samples, per_symbol: int, pulse: NDArray[np.float64] | Samples) -> Samples:
    return np.convolve(np.kron(values, np.eye(per_symbol)[0]), pulse)


def zp(sender: Sender, bits: Bits, block: int) -> Samples:
    if sender.modulation == "qpsk":
        x, a = 2 * bits - 1, np.r_[0:64:2, 128:192:2]
        u, v = x[a] + 1j * x[a + 64], x[a + 1] + 1j * x[a + 65]
        tones = np.r_[2 * u + v, u - 2 * v] / np.sqrt(10)
    else:
        tones = pairs(bits.reshape(-1, 64), sender.modulation).ravel()
    group, place = divmod(sender.role, ZP_GROUP_SIZE)
    pulse = root_raised_cosine(0.2, 3, 12) * np.exp(2j * np.pi * (0.215 if group else -0.215) * np.arange(37))
    padded = np.roll(np.pad(np.fft.ifft(tones) * np.sqrt(128), (0, 32)), 5 * place)
    return np.asarray(shaped(padded, 3, pulse)[:480] * np.exp(2j * np.pi * place * (7 * block + 1) / 17))


def dsttc(sender: Sender, bits: Bits) -> Samples:
    generators = [int(g, 8) for g in DSTTC_GENERATORS[sender.modulation][sender.relays - 1].split(",")]
    width = max(generators).bit_length()
    feedback, own = ([int(bit) for bit in f"{generators[n]:0{width}b}"] for n in (0, sender.role))
    words = bits.reshape(-1, 512)
    u = np.pad(words, ((0, 0), (width, 0)))
    for k in range(width, width + 512):
        u[:, k] ^= u[:, k - 1:k - width:-1] @ np.array(feedback[1:], np.int64) % 2
    signs = np.array([1 - 2 * (np.convolve(word[width:], own) % 2) for word in u])
    x = shaped(np.array([1, 1j])[:len(words)] @ signs / np.sqrt(len(words)), 2, root_raised_cosine(0.6, 2, 8))
    return np.asarray(x * np.exp(2j * np.pi * sender.role * np.arange(len(x)) / 2048))
