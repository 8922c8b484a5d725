package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Figure.Curve;
import java.util.List;
import java.util.stream.IntStream;

/** The set-ups of the paper's section V: 60-bit frames, two paths and delays up to 2 by default. */
final class DsttcFigures {
  private static final String FOUR_RELAYS = " --profiles 2:1,3:1,1:1,1:1";
  private static final String DSTTC = "--generators 176,157,173,177" + FOUR_RELAYS;
  private static final String SFR = "--generators 100,140,120,17" + FOUR_RELAYS;

  static final List<Figure> ALL =
      List.of(
          figure(
              3,
              "Delay diversity, SFR code and DSTTC, 2 relays",
              20,
              new Curve("Delay diversity, synchronous", "--generators 4,1 --max-delay 0"),
              new Curve("Delay diversity, asynchronous", "--generators 4,1"),
              new Curve("SFR, synchronous", "--generators 4,3 --max-delay 0"),
              new Curve("SFR, asynchronous", "--generators 4,3"),
              new Curve("DSTTC, synchronous", "--generators 5,7 --max-delay 0"),
              new Curve("DSTTC, asynchronous", "--generators 5,7")),
          figure(
              4,
              "DSTTC [5,7] for several ranges of delay",
              18,
              new Curve("Synchronous", "--generators 5,7 --max-delay 0"),
              new Curve("Le = 2", "--generators 5,7 --max-delay 2"),
              new Curve("Le = 4", "--generators 5,7 --max-delay 4")),
          figure(
              5,
              "Low and best free distance, 2 relays",
              18,
              new Curve("[1,5], synchronous", "--generators 1,5 --max-delay 0"),
              new Curve("[1,5], asynchronous", "--generators 1,5"),
              new Curve("[5,7], synchronous", "--generators 5,7 --max-delay 0"),
              new Curve("[5,7], asynchronous", "--generators 5,7")),
          figure(
              6,
              "Weight of the generator matrix, 3 relays",
              16,
              new Curve("SFR [20,12,3]", "--generators 20,12,3"),
              new Curve("Delay diversity, synchronous", "--generators 20,4,1 --max-delay 0"),
              new Curve("[1,21,24], weight 10", "--generators 1,21,24"),
              new Curve("[7,21,24], weight 14", "--generators 7,21,24"),
              new Curve("[35,27,37], weight 26", "--generators 35,27,37")),
          figure(
              7,
              "Errors in phase I, 4 relays",
              14,
              new Curve("DSTTC, SNRsr = 10 dB", DSTTC + " --snr-sr 10"),
              new Curve("DSTTC, SNRsr = 15 dB", DSTTC + " --snr-sr 15"),
              new Curve("DSTTC, clean phase I", DSTTC),
              new Curve("SFR, SNRsr = 10 dB", SFR + " --snr-sr 10"),
              new Curve("SFR, SNRsr = 15 dB", SFR + " --snr-sr 15"),
              new Curve("SFR, clean phase I", SFR)));

  private DsttcFigures() {}

  private static Figure figure(int number, String title, int lastSnrDb, Curve... curves) {
    List<Double> snrDb = IntStream.rangeClosed(1, lastSnrDb / 2).mapToObj(i -> 2.0 * i).toList();
    return new Figure(number, title, Figure.Metric.FER, snrDb, List.of(curves));
  }
}
