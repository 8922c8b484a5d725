package io.coopsdr.phy.sync.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import java.util.List;

/**
 * The {@link Cleaner} for a receiver that can wait: it gives whole blocks that will not change, and
 * takes out DC and its steps as well.
 */
public final class BlockCleaner {
  public static final int BLOCK_SAMPLES = 2048;

  private final Store store = new Store();
  private final Cleaner cleaner = new Cleaner(store);
  private final DcRemover dc = new DcRemover();
  private long taken;
  private long hurried;

  /** Starts afresh, and drops what has not been taken. */
  public void restart() {
    cleaner.restart(0);
    store.restart(0);
    taken = 0;
    hurried = 0;
  }

  public void push(IqBuffer samples, int offset, int count) {
    cleaner.push(samples, offset, count);
  }

  /** Pushes zeros for samples that were not received. */
  public void pushSilence(int count) {
    cleaner.pushSilence(count);
  }

  /** Makes all samples so far ready, without waiting for those that would clean them best. */
  public void hurry() {
    cleaner.flush();
    hurried = cleaner.end();
  }

  public boolean hasBlock() {
    return taken + BLOCK_SAMPLES <= Math.max(cleaner.settled(), hurried);
  }

  /** Writes the next block, given that there {@linkplain #hasBlock is one}. */
  public void take(IqBuffer block) {
    store.samples().copyTo(store.offset(taken), block, 0, BLOCK_SAMPLES);
    taken += BLOCK_SAMPLES;
    store.release(taken);
    dc.clean(block);
  }

  /** What was found since the last call, strongest first. */
  public List<Interference> takeFindings() {
    return cleaner.takeFindings();
  }
}
