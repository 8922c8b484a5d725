package io.coopsdr.phy.zp;

/** Where the blocks lie in the payload, and what sets a role apart on the air. */
final class AirLayout {
  static final TonePlan PLAN = TonePlan.PAPER;
  static final int BLOCKS_PER_SEGMENT = 2;
  static final int SEGMENT_SAMPLES = BLOCKS_PER_SEGMENT * SubBand.BLOCK_SAMPLES;
  static final int MAX_GROUP_SIZE = 4;

  /** The part of a block that holds most of its signal; the rest is zero pad. */
  static final int FILLED_SAMPLES = SubBand.BLOCK_SAMPLES * 7 / 8;

  /**
   * L, in rows. The last shift, 15, leaves the pad room for a branch's span and the pulses' skirts.
   * It is odd, so two relays that cancel on one tone of a DCM pair add up on the other.
   */
  static final int SHIFT_STEP = 5;

  private static final int SWEEP_STEP = 7;
  private static final int SWEEP_PERIOD = 17;

  private AirLayout() {}

  /**
   * The phase, in cycles, that the relay at a place in its group gives a block of the frame. When
   * two relays' skew undoes their shifts their channels merge, and might cancel for a whole frame;
   * this makes them add differently in every block.
   */
  static double sweepCycles(int place, int block) {
    return (double) (place * (block * SWEEP_STEP + 1) % SWEEP_PERIOD) / SWEEP_PERIOD;
  }

  static int segmentOf(int block) {
    return block / BLOCKS_PER_SEGMENT;
  }

  /** A block's first sample, from the start of its segment. */
  static int offsetOf(int block) {
    return block % BLOCKS_PER_SEGMENT * SubBand.BLOCK_SAMPLES;
  }
}
