package io.coopsdr.phy.scheme;

import java.util.List;

/**
 * A result figure of a paper: an error rate against SNR for several set-ups.
 *
 * @param number the figure's number in the paper
 * @param snrDb the SNRs of every curve, rising
 */
public record Figure(
    int number, String title, Metric metric, List<Double> snrDb, List<Curve> curves) {

  /** The error rate that a figure shows. */
  public enum Metric {
    BER,
    SER,
    FER
  }

  /**
   * One curve.
   *
   * @param arguments the scheme's options as typed after {@code coopsdr sim NAME}
   */
  public record Curve(String label, String arguments) {}
}
