package io.coopsdr.phy.air.internal.track;

/**
 * How a burst's gains move. Each is a stationary Gaussian process whose correlation over t samples
 * is
 *
 * <pre>exp(j·turn·t) · exp(−decay·|t|) · (that of a damped oscillator at sway)</pre>
 *
 * for a carrier offset, a Lorentzian line and a Doppler spread. All rates are radians per sample.
 */
record Motion(double turn, double decay, double sway) {
  /** With this the oscillator's spectrum is about as flat up to its edge as Clarke's. */
  static final double DAMPING = 0.3;

  /** The share of the power that is missed by holding the gains over so many samples. */
  double heldError(double samples) {
    double swept = (sway * sway + turn * turn) * samples * samples / 12;
    return Math.min(1, swept + decay * samples / 3);
  }
}
