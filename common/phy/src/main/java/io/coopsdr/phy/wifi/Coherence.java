package io.coopsdr.phy.wifi;

/** A sum of products over the energy behind it, block by block, and the search for its peaks. */
final class Coherence {
  /** A peak is final once this many blocks have brought nothing higher. */
  static final int HOLD_BLOCKS = 6;

  private final double threshold;
  private double productI;
  private double productQ;
  private double energy;
  private double squaredProduct;
  private double squaredEnergy;
  private double peak;
  private int peakAge;

  Coherence(double threshold) {
    this.threshold = threshold;
  }

  /** Takes the sums that end with the next block. */
  void set(double i, double q, double sumOfEnergy) {
    productI = i;
    productQ = q;
    energy = sumOfEnergy;
    squaredProduct = i * i + q * q;
    squaredEnergy = energy * energy;
  }

  /** With {@link #q}, the coherence as a phasor that the carrier offset has turned. */
  double i() {
    return energy > 0 ? productI / energy : 0;
  }

  double q() {
    return energy > 0 ? productQ / energy : 0;
  }

  void forgetPeak() {
    peak = 0;
  }

  boolean exceeds(double coherence) {
    return squaredProduct > coherence * coherence * squaredEnergy;
  }

  /** True if a peak was {@link #HOLD_BLOCKS} ago, and the coherence has clearly fallen since. */
  boolean peakPassed(boolean mayRise) {
    if (exceeds(peak > 0 ? peak : threshold) && mayRise) {
      peak = squaredEnergy > 0 ? Math.sqrt(squaredProduct / squaredEnergy) : 0;
      peakAge = 0;
    } else if (peak > 0 && ++peakAge == HOLD_BLOCKS) {
      boolean fell = !exceeds(0.85 * peak);
      peak = 0;
      return fell;
    }
    return false;
  }
}
