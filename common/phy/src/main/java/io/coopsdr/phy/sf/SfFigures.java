package io.coopsdr.phy.sf;

import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Figure.Curve;
import java.util.List;

/** Figures 4 to 6 of the paper. */
final class SfFigures {
  private SfFigures() {}

  static List<Figure> all() {
    String small = "--subcarriers 8 --rays 0,2 --modulation bpsk --detector ml ";
    String permuted = small + "--permuted ";
    String large = "--subcarriers 64 --rays 0,10 --modulation qpsk ";
    List<Double> smallSnrDb = List.of(0.0, 3.0, 6.0, 9.0, 12.0, 15.0, 18.0, 21.0);
    return List.of(
        new Figure(
            4,
            "SF code under carrier offsets, N = 8, BPSK, joint ML",
            Figure.Metric.SER,
            smallSnrDb,
            List.of(
                new Curve("no offsets", small.strip()),
                new Curve("within ±0.4", small + "--cfo-max 0.4"),
                new Curve("within ±0.8", small + "--cfo-max 0.8"),
                new Curve("0.6 and -0.4", small + "--cfo 0.6,-0.4"))),
        new Figure(
            5,
            "Permuted SF code under carrier offsets, N = 8, BPSK, joint ML",
            Figure.Metric.SER,
            smallSnrDb,
            List.of(
                new Curve("no offsets", permuted.strip()),
                new Curve("within ±1.4", permuted + "--cfo-max 1.4"),
                new Curve("within ±1.9", permuted + "--cfo-max 1.9"),
                new Curve("within ±2.1", permuted + "--cfo-max 2.1"),
                new Curve("0.6 and -0.4", permuted + "--cfo 0.6,-0.4"),
                new Curve("1.6 and -1.4", permuted + "--cfo 1.6,-1.4"))),
        new Figure(
            6,
            "Two-stage SF detectors, N = 64, QPSK",
            Figure.Metric.SER,
            List.of(4.0, 8.0, 12.0, 16.0, 20.0, 24.0),
            List.of(
                new Curve("no offsets", large + "--detector zf-ml"),
                new Curve("direct, ±0.2", large + "--detector direct --cfo-max 0.2"),
                new Curve("ZF-ML, ±0.2", large + "--detector zf-ml --cfo-max 0.2"),
                new Curve("ZF-ML, ±0.4", large + "--detector zf-ml --cfo-max 0.4"),
                new Curve(
                    "ZF-ML-Z2, 0.6 and -0.4",
                    large + "--permuted --detector zf-ml-zn --cfo 0.6,-0.4"),
                new Curve(
                    "ZF-ML-PIC, 0.6 and -0.4",
                    large + "--permuted --detector zf-ml-pic --cfo 0.6,-0.4"))));
  }
}
