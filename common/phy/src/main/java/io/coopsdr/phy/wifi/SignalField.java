package io.coopsdr.phy.wifi;

import io.coopsdr.phy.fec.Bits;
import java.util.Optional;

/** The 24-bit header: RATE (4), a reserved bit, LENGTH (12), even parity and the tail (6). */
record SignalField(WifiRate rate, int psduBytes) {
  static final int BITS = 24;

  /** The field is always sent as one unscrambled symbol at the lowest rate. */
  static final WifiRate RATE = WifiRate.MBPS_6;

  private static final int LENGTH_AT = 5;
  private static final int PARITY_AT = 17;

  /** Empty if the parity is odd, the rate unknown or the length 0. The reserved bit is ignored. */
  static Optional<SignalField> parse(byte[] bits) {
    int word = (int) Bits.read(bits, 0, PARITY_AT + 1);
    int psduBytes = (word >> LENGTH_AT) & WifiRate.MAX_PSDU_BYTES;
    if (Integer.bitCount(word) % 2 == 0 && psduBytes > 0) {
      for (WifiRate rate : WifiRate.values()) {
        if (rate.signalCode() == reverseNibble(word)) {
          return Optional.of(new SignalField(rate, psduBytes));
        }
      }
    }
    return Optional.empty();
  }

  /** Writes the 24 bits in air order. */
  void write(byte[] bits) {
    int word = reverseNibble(rate.signalCode()) | (psduBytes << LENGTH_AT);
    word |= (Integer.bitCount(word) % 2) << PARITY_AT;
    Bits.write(word, BITS, bits, 0);
  }

  int symbolCount() {
    return rate.symbolCount(psduBytes);
  }

  int sampleCount() {
    return rate.sampleCount(psduBytes);
  }

  private static int reverseNibble(int word) {
    return Integer.reverse(word) >>> 28;
  }
}
