package io.coopsdr.phy.dsttc;

import java.util.Arrays;

/**
 * What each relay sends for a window of input symbols. A window holds the newest input in its
 * lowest {@link #bits} bits. Each bit of an input belongs to its own binary stream, and every
 * stream passes through the relay's generator (equation 12 and Theorem 6).
 */
final class Encoder {
  private final int memory;
  private final int bits;
  private final int symbolDimensions;
  private final long[] masks;
  private final float[] points;

  Encoder(TrellisCode code, SymbolMap map) {
    this(code, map.bits(), map.dimensions(), map.points());
  }

  private Encoder(TrellisCode code, int bits, int symbolDimensions, float[] points) {
    memory = code.memory();
    this.bits = bits;
    this.symbolDimensions = symbolDimensions;
    this.points = points;
    masks = new long[code.relays()];
    Arrays.setAll(masks, relay -> mask(code.polynomial(relay)));
  }

  /**
   * One stream of ±1 on each of one or two axes. Two give the code words of Theorem 6's QPSK,
   * turned by 45° and with Gray labels: the code is linear, so the sum of its two streams is a
   * stream too.
   */
  static Encoder onAxes(TrellisCode code, int axes) {
    return axes == 1
        ? new Encoder(code, SymbolMap.BPSK)
        : new Encoder(code, 2, 2, new float[] {1, 1, -1, 1, 1, -1, -1, -1});
  }

  /** The bits of a window that a polynomial takes from stream 0. */
  long mask(int polynomial) {
    long mask = 0;
    for (int age = 0; polynomial >> age != 0; age++) {
      mask |= (long) ((polynomial >> age) & 1) << (age * bits);
    }
    return mask;
  }

  /** The {@link #mask} of a relay's generator. */
  long maskOf(int relay) {
    return masks[relay];
  }

  /** A lone transmitter without a code. */
  static Encoder uncoded(SymbolMap map) {
    return new Encoder(TrellisCode.parse("1"), map);
  }

  int relays() {
    return masks.length;
  }

  int memory() {
    return memory;
  }

  /** Bits per symbol. */
  int bits() {
    return bits;
  }

  /** Real coordinates of one relay's symbol. */
  int symbolDimensions() {
    return symbolDimensions;
  }

  /** Real coordinates of all relays' symbols at one instant. */
  int dimensions() {
    return masks.length * symbolDimensions;
  }

  /** The steps before an input first reaches a relay's output: its generator's leading zeros. */
  int latency(int relay) {
    return Long.numberOfTrailingZeros(masks[relay]) / bits;
  }

  /** The number of the symbol that a relay sends; with BPSK, its code bit. */
  int symbol(int relay, long window) {
    int symbol = Long.bitCount(window & masks[relay]) & 1;
    for (int stream = 1; stream < bits; stream++) {
      symbol |= (Long.bitCount((window >>> stream) & masks[relay]) & 1) << stream;
    }
    return symbol;
  }

  /** A symbol's real part (axis 0) or imaginary part (axis 1). */
  float coordinate(int symbol, int axis) {
    return axis < symbolDimensions ? points[symbol * symbolDimensions + axis] : 0;
  }

  /** Writes the {@link #dimensions} coordinates that the relays send, {@code stride} apart. */
  void send(long window, float[] out, int offset, int stride) {
    for (int relay = 0; relay < masks.length; relay++) {
      int point = symbol(relay, window) * symbolDimensions;
      out[offset] = points[point];
      if (symbolDimensions == 2) {
        out[offset + stride] = points[point + 1];
      }
      offset += symbolDimensions * stride;
    }
  }
}
