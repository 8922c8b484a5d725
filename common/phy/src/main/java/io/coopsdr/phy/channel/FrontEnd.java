package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * The faults of a zero-IF mixer. With a gain error g and a phase error φ,
 *
 * <pre>I' = I + dcI,   Q' = g (Q cos φ + I sin φ) + dcQ</pre>
 *
 * @param dcI the offset on I, where full scale is 1
 * @param gainImbalanceDb Q's gain over I's
 */
public record FrontEnd(
    double dcI, double dcQ, double gainImbalanceDb, double phaseImbalanceDegrees) {
  public static final FrontEnd IDEAL = new FrontEnd(0, 0, 0, 0);

  /** Distorts {@code count} samples in place. */
  public void apply(IqBuffer samples, int offset, int count) {
    if (equals(IDEAL)) {
      return;
    }
    double gain = Math.pow(10, gainImbalanceDb / 20);
    float qFromQ = (float) (gain * Math.cos(Math.toRadians(phaseImbalanceDegrees)));
    float qFromI = (float) (gain * Math.sin(Math.toRadians(phaseImbalanceDegrees)));
    float offsetI = (float) dcI;
    float offsetQ = (float) dcQ;
    float[] i = samples.i();
    float[] q = samples.q();
    for (int n = offset; n < offset + count; n++) {
      q[n] = qFromQ * q[n] + qFromI * i[n] + offsetQ;
    }
    for (int n = offset; n < offset + count; n++) {
      i[n] += offsetI;
    }
  }

  /** Does to samples, in place, what an 8-bit converter does: rounds them and clips them. */
  public static void roundToEightBits(IqBuffer samples, int offset, int count) {
    round(samples.i(), offset, count);
    round(samples.q(), offset, count);
  }

  private static void round(float[] values, int offset, int count) {
    for (int n = offset; n < offset + count; n++) {
      values[n] = EightBits.step(values[n]) * 0x1p-7f;
    }
  }
}
