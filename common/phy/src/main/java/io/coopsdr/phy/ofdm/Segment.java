package io.coopsdr.phy.ofdm;

/**
 * The shape of a segment on the air. While it is worked on, a segment is a grid with a row for each
 * FFT bin or sample and a vector lane for each OFDM symbol.
 */
final class Segment {
  static final int FFT_SIZE = 64;
  static final int PREFIX_SAMPLES = 16;
  static final int SYMBOL_SAMPLES = PREFIX_SAMPLES + FFT_SIZE;
  static final int SYMBOLS = 16;
  static final int GRID = FFT_SIZE * SYMBOLS;

  private Segment() {}

  /** Tones 0 to 51 are subcarriers −26 to 26 without the centre. */
  static int bin(int tone) {
    int half = OfdmAirCode.TONES / 2;
    return tone < half ? FFT_SIZE - half + tone : tone - half + 1;
  }
}
