package io.coopsdr.diagnosis.internal;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.RxBlock;

/** Keeps a short stretch of a stream from just before it gets loud, where frames are likeliest. */
final class Excerpt {
  private static final int LENGTH = 1 << 17;
  private static final int MAX_OVERSAMPLING = 16;
  private static final int RUN_IN = 4096;
  private static final int WINDOW = 512;

  private final IqBuffer samples;
  private final IqBuffer before = new IqBuffer(RUN_IN);
  private int count;
  private double loudest;

  /** For a stream at {@code oversampling} times the link's rate. */
  Excerpt(double oversampling) {
    samples = new IqBuffer((int) (LENGTH * Math.max(1, Math.min(oversampling, MAX_OVERSAMPLING))));
  }

  void offer(RxBlock block) {
    // One window in eight finds any burst worth looking at, at little cost to a search of noise.
    double energy = 0;
    for (int at = 0; at + WINDOW <= block.count(); at += 8 * WINDOW) {
      energy = Math.max(energy, Samples.energy(block.samples(), at, WINDOW));
    }
    if (count == samples.length() && energy > 2 * loudest) {
      before.copyTo(0, samples, 0, RUN_IN);
      count = RUN_IN;
    }
    int taken = Math.min(block.count(), samples.length() - count);
    if (taken > 0) {
      Samples.sanitize(block.samples(), 0, samples, count, taken);
      count += taken;
      loudest = Double.isFinite(energy) ? Math.max(loudest, energy) : loudest;
    }
    if (block.count() >= RUN_IN) {
      Samples.sanitize(block.samples(), block.count() - RUN_IN, before, 0, RUN_IN);
    }
  }

  /** The stretch, of which the first {@link #count} samples are valid. */
  IqBuffer samples() {
    return samples;
  }

  int count() {
    return count;
  }
}
