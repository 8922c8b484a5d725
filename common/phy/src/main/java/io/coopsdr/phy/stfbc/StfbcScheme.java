package io.coopsdr.phy.stfbc;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.internal.QamLadder;
import io.coopsdr.phy.ofdm.OfdmAirCode;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Figure.Curve;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;
import java.util.stream.IntStream;

/** A rate-one code for two relays: rotated symbols in Alamouti pairs across tones and time. */
public final class StfbcScheme implements Scheme {
  @Override
  public String name() {
    return "stfbc";
  }

  @Override
  public String title() {
    return "Space-time-frequency block code (Mohammadian, Shahabinejad and Talebi)";
  }

  @Override
  public int airId() {
    return 1;
  }

  @Override
  public int maxRelays() {
    return 2;
  }

  @Override
  public List<Option> modelOptions() {
    return StfbcModel.OPTIONS;
  }

  @Override
  public LinkModel model(Options options) {
    return new StfbcModel(options);
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        figure(1, "one antenna, rays 5 µs apart", "--rays 0,5 --receivers 1", 2),
        figure(2, "two antennas, rays 5 µs apart", "--rays 0,5 --receivers 2", 1.5),
        figure(3, "two antennas, rays 1 µs apart", "--rays 0,1 --receivers 2", 1.5));
  }

  private static Figure figure(int number, String title, String link, double stepDb) {
    return new Figure(
        number,
        "STFBC, BPSK, " + title,
        Figure.Metric.BER,
        IntStream.rangeClosed(0, 7).mapToObj(n -> n * stepDb).toList(),
        List.of(
            new Curve("no permutation", link + " --spacing 2"),
            new Curve("profile unknown", link + " --spacing blind"),
            new Curve("profile known", link + " --spacing auto"),
            new Curve(
                "profile known, static channel", link + " --spacing auto --time-correlation 1")));
  }

  @Override
  public List<Option> airOptions() {
    return List.of(
        OfdmAirCode.MODULATION,
        new Option("symbols", "1", "K, the OFDM symbols that a block spans: 1, 2 or 4."),
        new Option("pairs", "2", "L, a block's Alamouti pairs in each symbol."),
        new Option("spacing", "", "Tones between a block's pairs, even; the widest if not given."));
  }

  @Override
  public AirCode airCode(int relays, Options options) {
    Constellation constellation = OfdmAirCode.constellation(options);
    int symbols = Integer.parseInt(options.choice("symbols", "1", "2", "4"));
    int pairs = options.integer("pairs", 1, 6);
    int spacing =
        options.integerOr(
            "spacing", 2, OfdmAirCode.TONES, StfbcLayout.widestSpacing(OfdmAirCode.TONES, pairs));
    options.idleIf(pairs == 1, "spacing", "pairs is 1");
    StfbcLayout layout = new StfbcLayout(symbols, pairs, spacing);
    OfdmAirCode.requireSearchable(
        layout.blockSize() * constellation.bitsPerSymbol(), "lower symbols or pairs, or use bpsk");
    return new OfdmAirCode(
        Precoder.vandermonde(layout.blockSize(), constellation),
        layout.allBlocks(OfdmAirCode.TONES),
        relays);
  }

  @Override
  public List<Mode> modes() {
    return QamLadder.MODES;
  }

  @Override
  public AirCode airCode(int relays, Options options, Constellation modulation) {
    options.fixedByMode("modulation", "symbols", "pairs", "spacing");
    StfbcLayout layout = new StfbcLayout(1, 2, StfbcLayout.widestSpacing(OfdmAirCode.TONES, 2));
    return new OfdmAirCode(
        modulation.bitsPerAxis() == 1
            ? Precoder.vandermonde(layout.blockSize(), modulation)
            : Precoder.paired(layout.blockSize(), modulation),
        layout.allBlocks(OfdmAirCode.TONES),
        relays);
  }
}
