package io.coopsdr.phy.dsttc;

/**
 * Theorem 6: U·K code bits c give the symbol κ·Σ_i 2^i·θ^(Σ_j 2^j·c_ij), with θ = exp(j2π/2^K) and
 * κ for unit power. The labels are not Gray, since the proof of full diversity needs these.
 */
enum SymbolMap {
  BPSK("bpsk", 1, 1),
  QPSK("qpsk", 1, 2),
  PSK8("8psk", 1, 3),
  PSK16("16psk", 1, 4),
  PAM4("4pam", 2, 1),
  PAM8("8pam", 3, 1),
  QAM16("16qam", 2, 2),
  QAM64("64qam", 3, 2);

  private final String spelling;
  private final int levels;
  private final int phaseBits;

  SymbolMap(String spelling, int levels, int phaseBits) {
    this.spelling = spelling;
    this.levels = levels;
    this.phaseBits = phaseBits;
  }

  /** The name as an option spells it. */
  @Override
  public String toString() {
    return spelling;
  }

  int bits() {
    return levels * phaseBits;
  }

  /** Real coordinates per symbol: 1 on the real line, 2 in the plane. */
  int dimensions() {
    return Math.min(phaseBits, 2);
  }

  /** The coordinates of every symbol in turn; c_ij is bit i·K + j of a symbol's number. */
  float[] points() {
    double scale = 1 / Math.sqrt(((1 << (2 * levels)) - 1) / 3.0);
    int phases = 1 << phaseBits;
    float[] points = new float[dimensions() << bits()];
    for (int at = 0; at < points.length; at++) {
      int symbol = at / dimensions();
      double sum = 0;
      for (int i = 0; i < levels; i++) {
        double angle = 2 * Math.PI * ((symbol >> (i * phaseBits)) % phases) / phases;
        sum += (1 << i) * (at % dimensions() == 0 ? Math.cos(angle) : Math.sin(angle));
      }
      points[at] = (float) (scale * sum);
    }
    return points;
  }
}
