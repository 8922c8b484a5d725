package io.coopsdr.phy.zp;

import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Figure.Curve;
import java.util.List;
import java.util.Locale;

/** Figures 3 to 6 of the paper. Its text gives no offsets for 4 and 6, so those are our choice. */
final class ZpFigures {
  private static final String UWB = " --taps 16 --modulation dcm --channel ";

  private ZpFigures() {}

  static List<Figure> all() {
    return List.of(
        figure(
            3,
            "ZP-OFDM groupings, 8-tap Rayleigh, QPSK",
            List.of(
                grouped("", 1, 1, ""),
                grouped("", 1, 2, ""),
                grouped("", 1, 4, ""),
                grouped("", 1, 8, ""),
                grouped("", 2, 4, ""),
                grouped("", 4, 2, ""),
                grouped("FAST-ZF", 1, 4, " --equalizer fast-zf"))),
        figure(4, "ZP-OFDM with grouped offsets, 8-tap Rayleigh, QPSK", offsets(4, "")),
        figure(
            5,
            "ZP-OFDM groupings, UWB CM1 and CM3, DCM",
            List.of(
                grouped("CM1", 1, 1, UWB + "cm1"),
                grouped("CM1", 1, 2, UWB + "cm1"),
                grouped("CM1", 1, 4, UWB + "cm1"),
                grouped("CM1", 2, 2, UWB + "cm1"),
                grouped("CM3", 1, 1, UWB + "cm3"),
                grouped("CM3", 1, 2, UWB + "cm3"),
                grouped("CM3", 1, 4, UWB + "cm3"),
                grouped("CM3", 2, 2, UWB + "cm3"))),
        figure(6, "ZP-OFDM with grouped offsets, UWB CM2, DCM", offsets(2, UWB + "cm2")));
  }

  private static Figure figure(int number, String title, List<Curve> curves) {
    List<Double> snrDb = List.of(0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0);
    return new Figure(number, title, Figure.Metric.BER, snrDb, curves);
  }

  private static List<Curve> offsets(int size, String link) {
    return List.of(
        grouped("no offset", 1, size, link),
        grouped("no offset", 2, size, link),
        grouped("±0.3 removed", 2, size, link + " --cfo 0.3,-0.3"),
        grouped("±0.05 left in", 2, size, link + " --cfo 0.05,-0.05 --uncompensated"),
        grouped("±0.1 left in", 2, size, link + " --cfo 0.1,-0.1 --uncompensated"));
  }

  /** A curve named as in the paper: R8 2x4 is eight relays in two groups of four. */
  private static Curve grouped(String remark, int groups, int size, String arguments) {
    return new Curve(
        String.format(Locale.ROOT, "R%d %dx%d %s", groups * size, groups, size, remark).strip(),
        "--groups " + groups + " --group-size " + size + arguments);
  }
}
