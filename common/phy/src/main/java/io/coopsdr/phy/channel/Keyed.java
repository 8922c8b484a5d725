package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.SplittableRandom;

/** An interferer that comes and goes. Bursts and pauses last from half to 1.5 times their mean. */
final class Keyed implements Interferer {
  private static final int RAMP_SAMPLES = 32;

  private final Interferer source;
  private final double duty;
  private final double burstSamples;
  private final SplittableRandom random;
  private IqBuffer scratch = new IqBuffer(0);
  private boolean on;
  private double left;
  private int raised;

  Keyed(Interferer source, double duty, double burstSamples, long seed) {
    if (!(duty > 0 && burstSamples > 0)) {
      throw new IllegalArgumentException(
          "Bursts cannot have duty " + duty + " and length " + burstSamples);
    }
    this.source = source;
    this.duty = duty;
    this.burstSamples = burstSamples;
    random = new SplittableRandom(seed);
    on = random.nextDouble() < duty;
    left = drawLength() * random.nextDouble();
  }

  @Override
  public void add(IqBuffer out, int offset, int count) {
    scratch = scratch.atLeast(count);
    scratch.clear(0, count);
    source.add(scratch, 0, count);
    for (int n = 0; n < count; n++) {
      if (--left < 0) {
        on = !on;
        left = drawLength();
      }
      raised = on ? Math.min(raised + 1, RAMP_SAMPLES) : Math.max(raised - 1, 0);
      float u = (float) raised / RAMP_SAMPLES, gain = u * u * (3 - 2 * u);
      out.i()[offset + n] += gain * scratch.i()[n];
      out.q()[offset + n] += gain * scratch.q()[n];
    }
  }

  private double drawLength() {
    return burstSamples * (on ? 1 : (1 - duty) / duty) * (0.5 + random.nextDouble());
  }
}
