package org.example.alamouti;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.dsp.IqBuffer;

/**
 * The encoder and detector that the model and the air code share. Each tone carries a pair of
 * symbols in two OFDM symbols:
 *
 * <pre>
 *           role 0   role 1
 * time 0      s1       s2
 * time 1     −s2*      s1*
 * </pre>
 *
 * With time 1 conjugated, every observation is y = a·s1 + b·s2 + noise. The detector sums G = HᴴH/N
 * and z = Hᴴy/N over them. G is diagonal if the channel holds still, and this is then Alamouti's
 * combiner. Carrier offsets spoil that, so the other symbol is taken as Gaussian noise (MMSE).
 */
final class PairCode {
  private final Constellation constellation;
  private final int tones;
  private final double[] g11, g22, g12I, g12Q, z1I, z1Q, z2I, z2Q;
  private final double[] distances;

  PairCode(Constellation constellation, int tones) {
    this.constellation = constellation;
    this.tones = tones;
    g11 = new double[tones];
    g22 = new double[tones];
    g12I = new double[tones];
    g12Q = new double[tones];
    z1I = new double[tones];
    z1Q = new double[tones];
    z2I = new double[tones];
    z2Q = new double[tones];
    distances = new double[1 << constellation.bitsPerAxis()];
  }

  /** Bits in two OFDM symbols: s1 and then s2 of each tone. */
  int bits() {
    return 2 * tones * constellation.bitsPerSymbol();
  }

  /** Writes what a role sends on each tone at time 0 or 1. */
  void encode(int role, int time, byte[] bits, int offset, IqBuffer out) {
    int width = constellation.bitsPerSymbol();
    for (int tone = 0; tone < tones; tone++) {
      int first = offset + (2 * tone + (role ^ time)) * width, label = 0;
      for (int bit = 0; bit < width; bit++) {
        label |= bits[first + bit] << bit;
      }
      out.i()[tone] = (float) constellation.real(label) * (time == 1 && role == 0 ? -1 : 1);
      out.q()[tone] = (float) constellation.imaginary(label) * (time == 1 && role == 1 ? -1 : 1);
    }
  }

  /** Adds what one receiver heard on each tone at time 0 or 1, through the roles' gains. */
  void observe(int time, IqBuffer y, IqBuffer gain0, IqBuffer gain1, float[] noisePower) {
    // At time 0, (a, b) = (h0, h1). At time 1, y* has (a, b) = (h1*, −h0*).
    IqBuffer a = time == 0 ? gain0 : gain1, b = time == 0 ? gain1 : gain0;
    double sign = time == 0 ? 1 : -1;
    for (int k = 0; k < tones; k++) {
      double aI = a.i()[k], aQ = sign * a.q()[k], bI = sign * b.i()[k], bQ = b.q()[k];
      double yI = y.i()[k], yQ = sign * y.q()[k], weight = 1.0 / noisePower[k];
      g11[k] += weight * (aI * aI + aQ * aQ);
      g22[k] += weight * (bI * bI + bQ * bQ);
      g12I[k] += weight * (aI * bI + aQ * bQ);
      g12Q[k] += weight * (aI * bQ - aQ * bI);
      z1I[k] += weight * (aI * yI + aQ * yQ);
      z1Q[k] += weight * (aI * yQ - aQ * yI);
      z2I[k] += weight * (bI * yI + bQ * yQ);
      z2Q[k] += weight * (bI * yQ - bQ * yI);
    }
  }

  /** Writes the soft bits of all that was observed, and forgets it. */
  void detect(float[] llrs, int offset) {
    int width = constellation.bitsPerSymbol();
    for (int k = 0; k < tones; k++) {
      double cross = g12I[k] * g12I[k] + g12Q[k] * g12Q[k];
      double w1 = 1 / (1 + g11[k]), w2 = 1 / (1 + g22[k]);
      demap(
          g11[k] - cross * w2,
          z1I[k] - w2 * (g12I[k] * z2I[k] - g12Q[k] * z2Q[k]),
          z1Q[k] - w2 * (g12I[k] * z2Q[k] + g12Q[k] * z2I[k]),
          llrs,
          offset + 2 * k * width);
      demap(
          g22[k] - cross * w1,
          z2I[k] - w1 * (g12I[k] * z1I[k] + g12Q[k] * z1Q[k]),
          z2Q[k] - w1 * (g12I[k] * z1Q[k] - g12Q[k] * z1I[k]),
          llrs,
          offset + (2 * k + 1) * width);
      g11[k] = g22[k] = g12I[k] = g12Q[k] = z1I[k] = z1Q[k] = z2I[k] = z2Q[k] = 0;
    }
  }

  /** Max-log soft bits from −ln p(s) = g·|s|² − 2·Re(s*·z), which splits into the two axes. */
  private void demap(double g, double zI, double zQ, float[] llrs, int offset) {
    int perAxis = constellation.bitsPerAxis();
    for (int first = 0; first < constellation.bitsPerSymbol(); first += perAxis) {
      double z = first == 0 ? zI : zQ;
      for (int label = 0; label < distances.length; label++) {
        double level = constellation.real(label);
        distances[label] = level * (g * level - 2 * z);
      }
      for (int bit = 0; bit < perAxis; bit++) {
        llrs[offset + first + bit] = (float) (nearest(bit, 0) - nearest(bit, 1));
      }
    }
  }

  private double nearest(int bit, int value) {
    double least = Double.MAX_VALUE;
    for (int label = 0; label < distances.length; label++) {
      if ((label >> bit & 1) == value) {
        least = Math.min(least, distances[label]);
      }
    }
    return least;
  }
}
