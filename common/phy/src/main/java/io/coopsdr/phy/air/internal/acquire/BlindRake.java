package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.HEADER_START;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;
import static io.coopsdr.phy.air.internal.frame.HeaderCoder.CODED_BITS;

import io.coopsdr.phy.air.internal.frame.HeaderSpreader;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/**
 * Reads a header whose paths have faded apart since the opening. Despread at each tap, the header
 * is one real word c times that tap's gain g, so the two are found from each other in turns.
 */
final class BlindRake {
  private static final int SAMPLES = PREAMBLE_SAMPLES - HEADER_START;
  private static final int MAX_FINGERS = 24;
  private static final int SKIRT_TAPS = 3;
  private static final int TURNS = 6;

  private final HeaderSpreader spreader = new HeaderSpreader();
  private final IqBuffer samples = new IqBuffer(HeaderSpreader.MATCHED_SAMPLES);
  private final IqBuffer fingers = new IqBuffer(MAX_FINGERS * CODED_BITS);
  private final IqBuffer word = new IqBuffer(CODED_BITS);
  private final IqBuffer gains = new IqBuffer(MAX_FINGERS);

  /** Writes despread values whose real parts are the soft bits or their negatives. */
  void read(Burst burst, IqBuffer values) {
    int first = (int) Math.round(burst.firstPath()) - SKIRT_TAPS;
    int count = Math.min((int) Math.round(burst.lastPath()) + SKIRT_TAPS + 1 - first, MAX_FINGERS);
    double cfo = burst.cfoCyclesPerSample(), strongest = -1;
    for (int n = 0; n < count; n++) {
      burst
          .residual()
          .derotate(burst.origin() + HEADER_START + first + n, SAMPLES, cfo, 0, samples);
      spreader.despread(burst.training(), samples, 1, values);
      values.copyTo(0, fingers, n * CODED_BITS, CODED_BITS);
      // The squares of a real word's values add up in phase, and those of noise do not.
      Samples.multiply(values, 0, values, 0, samples, 0, CODED_BITS);
      Samples.mean(samples, 0, CODED_BITS, gains, 0);
      if (Samples.energy(gains, 0, 1) > strongest) {
        strongest = Samples.energy(gains, 0, 1);
        double radians = Math.atan2(gains.q()[0], gains.i()[0]) / 2;
        Samples.scale(
            values, 0, (float) Math.cos(radians), (float) -Math.sin(radians), word, 0, CODED_BITS);
      }
    }
    for (int turn = 0; turn < TURNS; turn++) {
      Arrays.fill(word.q(), 0);
      Samples.scale(
          word,
          0,
          CODED_BITS,
          (float) (1 / Math.sqrt(Samples.energy(word, 0, CODED_BITS) + Float.MIN_NORMAL)));
      values.clear(0, CODED_BITS);
      for (int n = 0; n < count; n++) {
        Samples.dot(fingers, n * CODED_BITS, word, 0, CODED_BITS, gains, n);
        Samples.addScaled(
            fingers, n * CODED_BITS, gains.i()[n], -gains.q()[n], values, 0, CODED_BITS);
      }
      values.copyTo(0, word, 0, CODED_BITS);
    }
    // The imaginary parts hold only noise, and a soft bit is twice its mean over that variance.
    double noise =
        Samples.dot(values.q(), 0, values.q(), 0, CODED_BITS) / CODED_BITS + Float.MIN_NORMAL;
    double signal = Math.max(Samples.energy(values, 0, CODED_BITS) / CODED_BITS - 2 * noise, 0);
    Samples.scale(values, 0, CODED_BITS, (float) (2 * Math.sqrt(signal) / noise));
  }
}
