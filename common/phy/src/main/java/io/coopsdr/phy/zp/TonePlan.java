package io.coopsdr.phy.zp;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What each tone of a block carries. Every plan has unit mean power per sample. */
enum TonePlan {
  /** Data on all 128 tones. */
  PAPER(IntStream.range(0, TonePlan.TONES), TonePlan.TONES, 0),

  /**
   * After ECMA-368: 100 data tones in -56..56, 12 pilots at ±5, ±15, ... ±55, 10 guards at ±57..±61
   * that repeat the outermost data, and 6 nulls. The last 5 of its 37 zeros are for the band
   * switch.
   */
  ECMA(IntStream.rangeClosed(-56, 56).filter(k -> k != 0 && Math.abs(k) % 10 != 5), 122, 5);

  /** N, the size of the inverse transform. */
  static final int TONES = 128;

  /** Z, the zeros after a block that the receiver listens to. */
  static final int PAD = 32;

  /** P = N + Z. */
  static final int BLOCK = TONES + PAD;

  private static final int GUARDS_PER_EDGE = 5;

  @SuppressWarnings("ImmutableEnumChecker") // Never written after construction.
  private final int[] dataRows;

  private final float amplitude;
  private final int switchSamples;

  TonePlan(IntStream dataTones, int usedTones, int switchSamples) {
    dataRows = dataTones.map(TonePlan::row).toArray();
    amplitude = (float) Math.sqrt((double) TONES / usedTones);
    this.switchSamples = switchSamples;
  }

  int dataTones() {
    return dataRows.length;
  }

  /** Both modulations put two bits on a tone. */
  int bitsPerBlock() {
    return 2 * dataRows.length;
  }

  /** The FFT bin of data symbol {@code k}. */
  int dataRow(int k) {
    return dataRows[k];
  }

  /** The RMS value of a tone in use. */
  float amplitude() {
    return amplitude;
  }

  /** Zeros after the pad, during which the receiver does not listen. */
  int switchSamples() {
    return switchSamples;
  }

  /** Adds pilots and guards to rows that hold the data, whose RMS value is {@code level}. */
  void complete(IqBuffer tones, float level) {
    if (this == ECMA) {
      for (int k = -55; k <= 55; k += 10) {
        Arrays.fill(tones.i(), row(k) * Lanes.COUNT, (row(k) + 1) * Lanes.COUNT, level);
      }
      for (int k = 0; k < GUARDS_PER_EDGE; k++) {
        Lanes.copy(tones, dataRows[k], tones, row(-61 + k), 1);
        Lanes.copy(tones, dataRows[dataRows.length - 1 - k], tones, row(61 - k), 1);
      }
    }
  }

  private static int row(int tone) {
    return Math.floorMod(tone, TONES);
  }
}
