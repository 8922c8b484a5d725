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
 * @param fixedCfo each relay's offset in subcarriers, to which a draw from ±cfoMax is added
 */
record SfSetup(
    int relays,
    int subcarriers,
    Precoder precoder,
    SfLayout layout,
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
          new Option("rays", "0,10", "Delays of each link's equal-power paths, in samples."),
          new Option("gamma", "", "Tones per relay in a block; the number of rays if not given."),
          new Option("modulation", "qpsk", "bpsk, qpsk or 16qam."),
          Option.flag("permuted", "Give each relay one run of tones."),
          Option.flag("spread", "As permuted, with a block's tones far apart as on the air."),
          new Option("rotation", "vandermonde", "vandermonde as published, or nested."),
          new Option("detector", "zf-ml", "ml, direct, zf-ml, zf-ml-zn or zf-ml-pic."),
          new Option("unused", "2", "The n of zf-ml-zn: empty tones after each relay's run."),
          new Option("cfo-max", "0", "Draw each relay's offset within this many subcarriers."),
          new Option("cfo", "", "Each relay's fixed offset in subcarriers, such as 0.6,-0.4."));

  /** The paper's detectors. */
  enum Detector {
    ML("ml"),
    DIRECT("direct"),
    ZF_ML("zf-ml"),
    ZF_ML_ZN("zf-ml-zn"),
    ZF_ML_PIC("zf-ml-pic");

    private final String optionValue;

    Detector(String optionValue) {
      this.optionValue = optionValue;
    }

    static Detector of(Options options) {
      String[] names = Arrays.stream(values()).map(d -> d.optionValue).toArray(String[]::new);
      return values()[Arrays.asList(names).indexOf(options.choice("detector", names))];
    }

    boolean needsPermutedCode() {
      return this == ZF_ML_ZN || this == ZF_ML_PIC;
    }
  }

  static SfSetup of(Options options) {
    int relays = options.integer("relays", 1, MAX_RELAYS);
    int subcarriers = options.integer("subcarriers", 1, MAX_SUBCARRIERS);
    int rays = RayChannel.fromOption(options, "rays", subcarriers).rays();
    int gamma = options.isSet("gamma") ? options.integer("gamma", 1, BlockDetector.MAX_BITS) : rays;
    Constellation constellation =
        Constellation.fromOption(options, "modulation", Constellation.values());
    int bits = relays * gamma * constellation.bitsPerSymbol();
    if (bits > BlockDetector.MAX_BITS) {
      throw new BadInputException(
          "a block has %d bits, over the limit of %d; lower relays, gamma or the modulation"
              .formatted(bits, BlockDetector.MAX_BITS));
    }
    Detector detector = Detector.of(options);
    SfLayout layout = SfLayout.PLAIN;
    if (options.flag("spread")) {
      layout = SfLayout.SPREAD;
    } else if (options.flag("permuted") || detector.needsPermutedCode()) {
      layout = SfLayout.PERMUTED;
    }
    int unused = options.integer("unused", 0, MAX_SUBCARRIERS);
    return new SfSetup(
        relays,
        subcarriers,
        SfScheme.precoder(options, relays * gamma, constellation),
        layout,
        layout.map(subcarriers, relays, gamma, detector == Detector.ZF_ML_ZN ? unused : 0),
        detector,
        fixedCfo(options, relays),
        options.number("cfo-max", 0, MAX_SUBCARRIERS));
  }

  private static List<Double> fixedCfo(Options options, int relays) {
    double[] offsets = new double[relays];
    if (options.isSet("cfo")) {
      offsets = options.numbers("cfo", -MAX_SUBCARRIERS, MAX_SUBCARRIERS);
      if (offsets.length != relays) {
        throw new BadInputException(
            "cfo lists %d offsets for %d relays; give one for each"
                .formatted(offsets.length, relays));
      }
      if (options.number("cfo-max", 0, MAX_SUBCARRIERS) > 0) {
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
