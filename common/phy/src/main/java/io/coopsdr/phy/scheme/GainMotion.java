package io.coopsdr.phy.scheme;

/**
 * What the training says of a link's gain inside one segment. The gain is complex, and multiplies
 * the segment's taps. Between its two ends it is taken to be a random walk.
 *
 * @param wanderPerSample the variance that the walk gains in a sample
 */
public record GainMotion(Edge start, Edge end, double wanderPerSample) {
  /** The taps hold from the first sample to the last. */
  public static final GainMotion NONE = new GainMotion(new Edge(1, 0, 0), new Edge(1, 0, 0), 0);

  /** The gain i + jq at one end of the segment, and the variance of its error. */
  public record Edge(double i, double q, double variance) {}

  /** The squared distance between the gains at the two ends. */
  public double squaredChange() {
    double i = end.i - start.i, q = end.q - start.q;
    return i * i + q * q;
  }
}
