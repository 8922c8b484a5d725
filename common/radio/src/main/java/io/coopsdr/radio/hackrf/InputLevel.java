package io.coopsdr.radio.hackrf;

/** How well the input fills the radio's 8-bit converter, before any filtering. For one thread. */
public final class InputLevel {
  /** Shorter than any frame, so that the loudest stretch lies within one. */
  private static final int STRETCH_SAMPLES = 1024;

  private double loudestPower;
  private double quietestPower = Double.POSITIVE_INFINITY;
  private double mostClipped;

  InputLevel() {}

  /** The power of the loudest stretch without its DC, where 0 dB is a tone at full scale. */
  public double loudestDb() {
    return decibels(loudestPower);
  }

  /** The same for the quietest stretch: the noise floor, if the air is ever silent. */
  public double quietestDb() {
    return decibels(quietestPower);
  }

  private static double decibels(double power) {
    return 10 * Math.log10(Math.max(power, 0.01) / (127 * 127));
  }

  /** The largest share of a stretch's values that stood at the converter's limits. */
  public double clippedShare() {
    return mostClipped;
  }

  void measure(byte[] bytes, int count) {
    for (int from = 0; from + STRETCH_SAMPLES <= count; from += STRETCH_SAMPLES) {
      int sumI = 0, sumQ = 0, energy = 0, clipped = 0;
      for (int n = from; n < from + STRETCH_SAMPLES; n++) {
        int i = bytes[2 * n], q = bytes[2 * n + 1];
        sumI += i;
        sumQ += q;
        energy += i * i + q * q;
        clipped += (Math.abs(i) >= 127 ? 1 : 0) + (Math.abs(q) >= 127 ? 1 : 0);
      }
      double dcEnergy = ((double) sumI * sumI + (double) sumQ * sumQ) / STRETCH_SAMPLES;
      double power = (energy - dcEnergy) / STRETCH_SAMPLES;
      loudestPower = Math.max(loudestPower, power);
      quietestPower = Math.min(quietestPower, power);
      mostClipped = Math.max(mostClipped, clipped / (2.0 * STRETCH_SAMPLES));
    }
  }
}
