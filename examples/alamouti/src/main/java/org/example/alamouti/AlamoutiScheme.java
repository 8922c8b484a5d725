package org.example.alamouti;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.CodeRate;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Figure.Curve;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;

/** What coopsdr finds through {@code META-INF/services}: the names, the options and the modes. */
public final class AlamoutiScheme implements Scheme {
  private static final Option MODULATION =
      new Option("modulation", "qpsk", "bpsk, qpsk, 16qam or 64qam.");

  /** The service loader needs this. */
  public AlamoutiScheme() {}

  @Override
  public String name() {
    return "alamouti";
  }

  @Override
  public String title() {
    return "Alamouti's space-time block code on each OFDM tone";
  }

  @Override
  public int airId() {
    return 4;
  }

  @Override
  public int maxRelays() {
    return 2;
  }

  @Override
  public List<Option> modelOptions() {
    return List.of(
        new Option("relays", "2", "Relays, which share the power equally."),
        new Option("rays", "0", "Delays of each link's equal-power paths, in samples."),
        MODULATION);
  }

  @Override
  public LinkModel model(Options options) {
    return new AlamoutiModel(
        options.integer("relays", 1, maxRelays()),
        options.numbers("rays", 0, AlamoutiAirCode.PREFIX_SAMPLES),
        constellation(options));
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        new Figure(
            1,
            "Alamouti, BPSK, flat Rayleigh fading",
            Figure.Metric.BER,
            List.of(0.0, 4.0, 8.0, 12.0, 16.0, 20.0),
            List.of(
                new Curve("one relay", "--modulation bpsk --relays 1"),
                new Curve("two relays", "--modulation bpsk --relays 2"))));
  }

  @Override
  public List<Option> airOptions() {
    return List.of(MODULATION);
  }

  @Override
  public AirCode airCode(int relays, Options options) {
    return new AlamoutiAirCode(constellation(options));
  }

  @Override
  public List<Mode> modes() {
    return List.of(
        new Mode(1, Constellation.QPSK, CodeRate.R1_4),
        new Mode(2, Constellation.QPSK, CodeRate.R1_2),
        new Mode(3, Constellation.QPSK, CodeRate.R3_4),
        new Mode(4, Constellation.QAM16, CodeRate.R1_2),
        new Mode(5, Constellation.QAM16, CodeRate.R3_4),
        new Mode(6, Constellation.QAM64, CodeRate.R2_3));
  }

  @Override
  public AirCode airCode(int relays, Options options, Constellation modulation) {
    options.fixedByMode(MODULATION.name());
    return new AlamoutiAirCode(modulation);
  }

  private static Constellation constellation(Options options) {
    return options.constant(MODULATION.name(), Constellation.values());
  }
}
