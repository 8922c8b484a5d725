package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Resampler;

/** Turns a burst of the link into the radio's 8-bit samples, I then Q. */
final class Upconverter {
  private static final int FULL_SCALE = 127;

  private final int factor;
  private final double offsetCycles;
  private final Resampler resampler;
  private IqBuffer wide = new IqBuffer(0);

  Upconverter(SignalPlan plan) {
    factor = plan.factor();
    offsetCycles = plan.offsetCycles();
    resampler = new Resampler(1, factor);
  }

  byte[] convert(IqBuffer burst, int count) {
    wide = wide.atLeast(resampler.maxOutput(count + resampler.lookaheadSamples()));
    if (factor == 1) {
      burst.copyTo(0, wide, 0, count);
    } else {
      resampler.flush(wide, resampler.process(burst, 0, count, wide, 0));
    }
    Mixer.rotate(wide, 0, count * factor, offsetCycles, 0);
    byte[] bytes = new byte[2 * count * factor];
    for (int n = 0; n < count * factor; n++) {
      bytes[2 * n] = saturate(wide.i()[n]);
      bytes[2 * n + 1] = saturate(wide.q()[n]);
    }
    return bytes;
  }

  private static byte saturate(float value) {
    return (byte) Math.max(-FULL_SCALE, Math.min(FULL_SCALE, Math.round(value * FULL_SCALE)));
  }
}
