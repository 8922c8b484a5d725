package io.coopsdr.phy.sf;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.BlockDetector;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.ofdm.RayChannel;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import java.util.Arrays;
import java.util.List;

/**
 * A checked set-up of the paper's link.
 *
 * @param fixedCfo each relay's offset in subcarriers
 * @param cfoMax if above zero, each frame draws the offsets within ± this instead
 */
record SfSetup(
    int relays,
    int subcarriers,
    Precoder precoder,
    ToneMap map,
    SfSetup.Detector detector,
    List<Double> fixedCfo,
    double cfoMax) {
  private static final int MAX_SUBCARRIERS = 512;
  private static final int MAX_RELAYS = 16;

  static final List<Option> OPTIONS =
      List.of(
          new Option("relays", "2", "Relays, 1 to 16."),
          new Option("subcarriers", "64", "OFDM size N, up to 512; tones left over stay empty."),
          RayChannel.option("0,10"),
          new Option("gamma", "", "Tones per relay in a block; the number of rays if not given."),
          new Option("modulation", "qpsk", "bpsk, qpsk or 16qam, Gray coded."),
          Option.flag(
              "permuted",
              "Give each relay one run of tones, the paper's equation (29), instead of turns of gamma tones."),
          Option.flag("spread", "As permuted, with a block's tones far apart as on the air."),
          new Option("rotation", "vandermonde", "vandermonde as published, or nested."),
          new Option("detector", "zf-ml", "ml, direct, zf-ml, zf-ml-zn or zf-ml-pic."),
          new Option("unused", "2", "The n of zf-ml-zn: empty tones after each relay's run."),
          new Option("cfo-max", "0", "Draw each relay's offset within this many subcarriers."),
          new Option("cfo", "", "Each relay's fixed offset in subcarriers, such as 0.6,-0.4."));

  /** The paper's detectors. */
  enum Detector {
    ML,
    DIRECT,
    ZF_ML,
    ZF_ML_ZN,
    ZF_ML_PIC;

    boolean needsPermutedCode() {
      return this == ZF_ML_ZN || this == ZF_ML_PIC;
    }
  }

  static SfSetup of(Options options) {
    int relays = options.integer("relays", 1, MAX_RELAYS);
    int subcarriers = options.integer("subcarriers", 1, MAX_SUBCARRIERS);
    int rays = RayChannel.delays(options).length;
    int gamma = options.integerOr("gamma", 1, BlockDetector.MAX_BITS, rays);
    Constellation constellation = options.constant("modulation", BlockDetector.constellations());
    int bits = relays * gamma * constellation.bitsPerSymbol();
    BlockDetector.requireSearchable(bits, "lower relays, gamma or the modulation");
    Detector detector = options.constant("detector", Detector.values());
    SfLayout layout = SfLayout.PLAIN;
    if (options.flag("spread")) {
      layout = SfLayout.SPREAD;
    } else if (options.flag("permuted") || detector.needsPermutedCode()) {
      layout = SfLayout.PERMUTED;
    }
    options.idleIf(options.flag("spread"), "permuted", "spread is given");
    int unused = options.integer("unused", 0, MAX_SUBCARRIERS);
    options.idleIf(
        detector != Detector.ZF_ML_ZN, "unused", "detector is " + options.text("detector"));
    double cfoMax = options.number("cfo-max", 0, MAX_SUBCARRIERS);
    return new SfSetup(
        relays,
        subcarriers,
        SfScheme.precoder(options, relays * gamma, constellation),
        layout.map(subcarriers, relays, gamma, detector == Detector.ZF_ML_ZN ? unused : 0),
        detector,
        fixedCfo(options, relays, cfoMax),
        cfoMax);
  }

  private static List<Double> fixedCfo(Options options, int relays, double cfoMax) {
    double[] offsets = new double[relays];
    if (options.isSet("cfo")) {
      offsets = options.numbers("cfo", -MAX_SUBCARRIERS, MAX_SUBCARRIERS);
      if (offsets.length != relays) {
        throw new BadInputException(
            "cfo lists %d offsets for %d relays; give one for each"
                .formatted(offsets.length, relays));
      }
      if (cfoMax > 0) {
        throw new BadInputException("cfo fixes the offsets and cfo-max draws them; give only one");
      }
    }
    return Arrays.stream(offsets).boxed().toList();
  }

  /** Whether all relays always arrive on one carrier, so that the tones stay orthogonal. */
  boolean hasCommonCarrier() {
    return relays == 1 || (cfoMax == 0 && fixedCfo.stream().distinct().count() == 1);
  }
}
