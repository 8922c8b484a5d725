package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.SplittableRandom;

/** Short pulses of Gaussian noise, as from ignition or a switching supply, as a Poisson process. */
final class Clicks implements Interferer {
  private final SplittableRandom random;
  private final double deviation;
  private final double rate;
  private final int length;

  /** Samples until the next click ends. */
  private long left;

  Clicks(double power, double rate, int length, long seed) {
    if (!(power >= 0 && rate > 0 && length > 0)) {
      throw new IllegalArgumentException(
          "Clicks cannot have power " + power + ", rate " + rate + " and length " + length);
    }
    random = new SplittableRandom(seed);
    deviation = Math.sqrt(power / 2);
    this.rate = rate;
    this.length = length;
    drawNext();
  }

  @Override
  public void add(IqBuffer out, int offset, int count) {
    for (int n = 0; n < count; ) {
      if (left > length) {
        int quiet = (int) Math.min(left - length, count - n);
        n += quiet;
        left -= quiet;
      } else {
        out.i()[offset + n] += (float) (deviation * random.nextGaussian());
        out.q()[offset + n] += (float) (deviation * random.nextGaussian());
        n++;
        if (--left == 0) {
          drawNext();
        }
      }
    }
  }

  private void drawNext() {
    double pause = Math.max(1 / rate - length, 0) * random.nextExponential();
    left = length + Math.round(Math.min(pause, 1e18));
  }
}
