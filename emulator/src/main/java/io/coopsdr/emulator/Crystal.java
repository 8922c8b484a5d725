package io.coopsdr.emulator;

/**
 * A node's clock against true time, both in samples. The carrier comes from the same crystal, so
 * the difference between two nodes' indices also gives the phase between their carriers.
 */
final class Crystal {
  private double rate = 1;
  private double anchorTime;
  private double anchorIndex;

  /** Changes the error from {@code time} on, without a jump in the index. */
  void tune(double ppm, double time) {
    anchorIndex = indexAt(time);
    anchorTime = time;
    rate = 1 + ppm * 1e-6;
  }

  double rate() {
    return rate;
  }

  double indexAt(double time) {
    return anchorIndex + (time - anchorTime) * rate;
  }

  double timeOf(double index) {
    return anchorTime + (index - anchorIndex) / rate;
  }
}
