package io.coopsdr.lab.internal;

/** A figure in decibels and the ends of its 95% interval. */
public record Estimate(double value, double low, double high) {
  /**
   * The difference, with each side's margins added in squares (Zou and Donner, "Construction of
   * confidence limits about effect measures"). Draws that the two share only make it safer.
   */
  public Estimate minus(Estimate other) {
    double difference = value - other.value;
    return new Estimate(
        difference,
        difference - Math.hypot(value - low, other.high - other.value),
        difference + Math.hypot(high - value, other.value - other.low));
  }
}
