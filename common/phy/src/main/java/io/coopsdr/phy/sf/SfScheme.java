package io.coopsdr.phy.sf;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.ofdm.OfdmAirCode;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Figure.Curve;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;

/** A rate-one space-frequency code: symbols are rotated in blocks, and each tone has one relay. */
public final class SfScheme implements Scheme {
  /** The largest block that has a nested rotation, and the size that the air code aims for. */
  private static final int NESTED_SIZE = 4;

  @Override
  public String name() {
    return "sf";
  }

  @Override
  public String title() {
    return "Space-frequency code with several carrier offsets (Tian, Xia, Ma and Ching)";
  }

  @Override
  public int airId() {
    return 0;
  }

  @Override
  public int maxRelays() {
    return 4;
  }

  @Override
  public List<Option> modelOptions() {
    return SfSetup.OPTIONS;
  }

  @Override
  public LinkModel model(Options options) {
    return new SfModel(options);
  }

  @Override
  public List<Figure> figures() {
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

  @Override
  public List<Option> airOptions() {
    return List.of(
        new Option("modulation", "qpsk", "bpsk or qpsk."),
        new Option(
            "gamma", "", "Tones per relay in a block; 4 / relays, rounded down, if not given."),
        new Option(
            "rotation",
            "nested",
            "nested, which copes best with silent relays, or vandermonde as published."));
  }

  @Override
  public AirCode airCode(int relays, Options options) {
    Constellation constellation =
        Constellation.fromOption(options, "modulation", Constellation.BPSK, Constellation.QPSK);
    int gamma = options.isSet("gamma") ? options.integer("gamma", 1, 12) : NESTED_SIZE / relays;
    OfdmAirCode.requireSearchable(
        relays * gamma * constellation.bitsPerSymbol(), "lower gamma or use bpsk");
    return new OfdmAirCode(
        precoder(options, relays * gamma, constellation),
        SfLayout.SPREAD.map(OfdmAirCode.TONES, relays, gamma, 0),
        relays);
  }

  static Precoder precoder(Options options, int size, Constellation constellation) {
    if (options.choice("rotation", "vandermonde", "nested").equals("vandermonde")) {
      return Precoder.vandermonde(size, constellation);
    }
    if (size > NESTED_SIZE || constellation == Constellation.QAM16) {
      throw new BadInputException(
          "the nested rotation takes bpsk or qpsk and relays × gamma up to 4;"
              + " set rotation to vandermonde");
    }
    return Precoder.nested(size, constellation);
  }
}
