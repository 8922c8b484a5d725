package io.coopsdr.phy.zp;

import io.coopsdr.phy.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/** Bits to tones and back, for blocks in lanes. */
interface ToneMapper {
  int bitsPerBlock(TonePlan plan);

  /** Writes the data tones of the block in one lane, at the RMS value {@code level}. */
  void map(TonePlan plan, byte[] bits, int offset, float level, IqBuffer tones, int lane);

  /**
   * Writes ln P(1)/P(0) for the blocks that were equalised last, one block after another.
   *
   * @param priors laid out alike; null unless the mapper is a {@link QamPairs}
   */
  void demapAll(
      TonePlan plan,
      Equalizer equalizer,
      int lanes,
      float @Nullable [] priors,
      float[] llrs,
      int offset);
}
