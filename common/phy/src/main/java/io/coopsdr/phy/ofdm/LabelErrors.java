package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.scheme.ErrorCounts;

/** Counts the errors in a frame of constellation labels. */
public final class LabelErrors {
  private LabelErrors() {}

  /** Compares {@code symbols} labels from {@code offset} on, as one frame. */
  public static void addFrame(
      int[] sent, int[] decided, int offset, int symbols, int bitsPerSymbol, ErrorCounts counts) {
    int wrongBits = 0;
    int wrongSymbols = 0;
    for (int n = offset; n < offset + symbols; n++) {
      int wrong = Integer.bitCount(sent[n] ^ decided[n]);
      wrongBits += wrong;
      wrongSymbols += Math.min(wrong, 1);
    }
    counts.addFrame(symbols * bitsPerSymbol, wrongBits, symbols, wrongSymbols);
  }
}
