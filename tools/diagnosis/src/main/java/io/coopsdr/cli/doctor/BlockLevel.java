package io.coopsdr.cli.doctor;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.RxBlock;
import java.util.DoubleSummaryStatistics;

/** The levels of a {@link Hearing}, for a radio whose blocks are what its converter gave. */
final class BlockLevel {
  /** Shorter than any frame, so that the loudest stretch lies within one. */
  private static final int STRETCH_SAMPLES = 512;

  private static final float CLIPPED = 0.99f;
  private static final double FLOOR_POWER = 1e-10;

  private final IqBuffer mean = new IqBuffer(1);
  private final DoubleSummaryStatistics powers = new DoubleSummaryStatistics();
  private double mostClipped;

  void measure(RxBlock block) {
    IqBuffer x = block.samples();
    for (int from = 0; from < block.count(); from += STRETCH_SAMPLES) {
      int count = Math.min(STRETCH_SAMPLES, block.count() - from);
      if (count < STRETCH_SAMPLES / 2) {
        return;
      }
      int clipped = 0;
      for (int n = from; n < from + count; n++) {
        clipped +=
            (Math.abs(x.i()[n]) >= CLIPPED ? 1 : 0) + (Math.abs(x.q()[n]) >= CLIPPED ? 1 : 0);
      }
      Samples.mean(x, from, count, mean, 0);
      powers.accept(Samples.energy(x, from, count) / count - Samples.energy(mean, 0, 1));
      mostClipped = Math.max(mostClipped, clipped / (2.0 * count));
    }
  }

  Hearing.Levels levels() {
    double loudest = Math.max(FLOOR_POWER, powers.getMax());
    double quietest = Math.max(FLOOR_POWER, Math.min(loudest, powers.getMin()));
    return new Hearing.Levels(10 * Math.log10(loudest), 10 * Math.log10(quietest), mostClipped);
  }
}
