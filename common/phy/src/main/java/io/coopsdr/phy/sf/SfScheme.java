package io.coopsdr.phy.sf;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.internal.QamLadder;
import io.coopsdr.phy.ofdm.OfdmAirCode;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;
import java.util.Map;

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
    return SfFigures.all();
  }

  @Override
  public List<Option> airOptions() {
    return List.of(
        OfdmAirCode.MODULATION,
        new Option(
            "gamma", "", "Tones per relay in a block; 4 / relays, rounded down, if not given."),
        new Option(
            "rotation",
            "nested",
            "nested, which copes best with silent relays, or vandermonde as published."));
  }

  @Override
  public AirCode airCode(int relays, Options options) {
    Constellation constellation = OfdmAirCode.constellation(options);
    int gamma = options.integerOr("gamma", 1, 12, NESTED_SIZE / relays);
    OfdmAirCode.requireSearchable(
        relays * gamma * constellation.bitsPerSymbol(), "lower gamma or use bpsk");
    return new OfdmAirCode(
        precoder(options, relays * gamma, constellation),
        SfLayout.SPREAD.map(OfdmAirCode.TONES, relays, gamma, 0),
        relays);
  }

  @Override
  public List<Mode> modes() {
    return QamLadder.MODES;
  }

  @Override
  public AirCode airCode(int relays, Options options, Constellation modulation) {
    options.fixedByMode("modulation", "gamma", "rotation");
    if (modulation.bitsPerAxis() == 1) {
      return airCode(
          relays, new Options(airOptions(), Map.of("modulation", modulation.toString())));
    }
    return new OfdmAirCode(Precoder.paired(2, modulation), SfLayout.pairs(relays), relays);
  }

  static Precoder precoder(Options options, int size, Constellation constellation) {
    options.idleIf(
        size == 1, "rotation", "a block of relays × gamma = 1 symbol has nothing to rotate");
    if (options.choice("rotation", "vandermonde", "nested").equals("vandermonde")) {
      return Precoder.vandermonde(size, constellation);
    }
    if (size > NESTED_SIZE || constellation.bitsPerAxis() > 1) {
      throw new BadInputException(
          "the nested rotation takes bpsk or qpsk and relays × gamma up to 4;"
              + " set rotation to vandermonde");
    }
    return Precoder.nested(size, constellation);
  }
}
