package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** A carrier of constant envelope and continuous phase, whose frequency is held for short steps. */
final class SwungCarrier implements Interferer {
  private final double centre;
  private final double stepSamples;
  private final DoubleSupplier swing;
  private double i;
  private double q;
  private double turnI;
  private double turnQ;
  private double left;

  private SwungCarrier(
      double power, double centre, double width, double stepSamples, DoubleSupplier swing) {
    if (!(power >= 0 && width >= 0 && width <= 1)) {
      throw new IllegalArgumentException(
          "A carrier cannot have power " + power + " and width " + width);
    }
    this.centre = centre;
    this.stepSamples = stepSamples;
    this.swing = swing;
    i = Math.sqrt(power);
  }

  /** Three notes of up to a quarter of the width, and as much deviation: Carson's rule. */
  static SwungCarrier fm(double power, double centre, double width, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double step = Math.max(1, Math.min(16, Math.floor(0.1 / width)));
    double[] cyclesPerStep = random.doubles(3, 0.03, 0.25).map(f -> f * width * step).toArray();
    double[] phases = random.doubles(3).toArray();
    DoubleSupplier sound =
        () -> {
          double sum = 0;
          for (int note = 0; note < phases.length; note++) {
            phases[note] = (phases[note] + cyclesPerStep[note]) % 1;
            sum += StrictMath.sin(2 * Math.PI * phases[note]);
          }
          return sum / phases.length * width / 4;
        };
    return new SwungCarrier(power, centre, width, step, sound);
  }

  /** A modulation index of 1, so Carson's rule gives twice the bit rate. */
  static SwungCarrier fsk(double power, double centre, double width, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new SwungCarrier(
        power, centre, width, 2 / width, () -> random.nextBoolean() ? width / 4 : -width / 4);
  }

  @Override
  public void add(IqBuffer out, int offset, int count) {
    for (int n = offset; n < offset + count; n++, left--) {
      if (left <= 0) {
        double angle = 2 * Math.PI * (centre + swing.getAsDouble());
        turnI = StrictMath.cos(angle);
        turnQ = StrictMath.sin(angle);
        left += stepSamples;
      }
      double next = i * turnI - q * turnQ;
      q = i * turnQ + q * turnI;
      i = next;
      out.i()[n] += (float) i;
      out.q()[n] += (float) q;
    }
  }
}
