package io.coopsdr.phy.channel;

/** Paths with fixed delays and gains that may change with time. */
public interface Fading {
  int pathCount();

  double delaySamples(int path);

  /** The highest frequency in any gain; 0 if the gains are constant. */
  double dopplerCyclesPerSample();

  /** Writes each path's complex gain at a sample index of the receiver. */
  void gainsAt(double sample, double[] i, double[] q);
}
