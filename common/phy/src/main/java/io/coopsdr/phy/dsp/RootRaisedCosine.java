package io.coopsdr.phy.dsp;

/** Root-raised-cosine pulses. For design time. */
public final class RootRaisedCosine {
  private RootRaisedCosine() {}

  /**
   * A pulse of {@code spanSymbols * samplesPerSymbol + 1} taps, centred, whose energy is {@code
   * samplesPerSymbol}: symbols of unit power give samples of unit power.
   */
  public static float[] taps(double rollOff, int samplesPerSymbol, int spanSymbols) {
    float[] taps = new float[spanSymbols * samplesPerSymbol + 1];
    for (int n = 0; n < taps.length; n++) {
      taps[n] = (float) value((double) n / samplesPerSymbol - spanSymbols / 2.0, rollOff);
    }
    float gain = (float) Math.sqrt(samplesPerSymbol / Samples.dot(taps, 0, taps, 0, taps.length));
    for (int n = 0; n < taps.length; n++) {
      taps[n] *= gain;
    }
    return taps;
  }

  /** The pulse of unit energy, {@code symbols} away from its centre. */
  public static double value(double symbols, double rollOff) {
    // The formula is 0/0 at the centre and at ±1/(4β), but smooth through both.
    boolean singular = Math.abs(symbols * (1 - Math.pow(4 * rollOff * symbols, 2))) < 1e-8;
    double t = singular ? symbols + 1e-7 : symbols;
    double u = 4 * rollOff * t;
    return (Math.sin(Math.PI * t * (1 - rollOff)) + u * Math.cos(Math.PI * t * (1 + rollOff)))
        / (Math.PI * t * (1 - u * u));
  }
}
