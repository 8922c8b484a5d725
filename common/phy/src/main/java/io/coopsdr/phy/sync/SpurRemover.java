package io.coopsdr.phy.sync;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.internal.BlockCleaner;

/**
 * The receivers' cleaning stage, in place and a block at a time: it takes DC, steady tones, clicks
 * and narrow signals out of a stream. The receivers also look past the end of a block, which this
 * cannot, so a strong modulated signal leaves a trace in each block's last samples.
 */
public final class SpurRemover {
  /** The length of the blocks that {@link #clean} takes. */
  public static final int BLOCK_SAMPLES = BlockCleaner.BLOCK_SAMPLES;

  private final BlockCleaner cleaner = new BlockCleaner();

  /** Cleans the next {@link #BLOCK_SAMPLES} finite samples in place. */
  public void clean(IqBuffer block) {
    cleaner.push(block, 0, BLOCK_SAMPLES);
    cleaner.hurry();
    cleaner.take(block);
  }
}
