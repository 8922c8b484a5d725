package io.coopsdr.phy.air;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.Map;

/**
 * The phase II settings that all nodes of a link share. Making one checks that it is possible.
 *
 * @param relays how many relays the code is built for; any of them may stay silent
 * @param options values for the scheme's {@link Scheme#airOptions}
 * @param outerCode whether the payload of format 1 goes through the K=7 code at rate 1/2
 * @param maxSkewSamples how far apart two relays' bursts may start and still be combined
 * @param mode which of {@link Scheme#modes} the relays send, or {@link Mode#FORMAT_1}. A receiver
 *     reads every mode, whatever this is.
 */
public record AirConfig(
    Scheme scheme,
    int relays,
    Map<String, String> options,
    boolean outerCode,
    int maxSkewSamples,
    int mode) {
  public static final int MAX_PAYLOAD_BYTES = 4095;
  public static final int MAX_SKEW_SAMPLES = 4_000_000;

  /** 100 ms at 2 MS/s. */
  public static final int DEFAULT_SKEW_SAMPLES = 200_000;

  public AirConfig {
    if (relays < 1 || relays > scheme.maxRelays()) {
      throw new BadInputException(
          scheme.name() + " takes 1 to " + scheme.maxRelays() + " relays, not " + relays);
    }
    if (maxSkewSamples < 0 || maxSkewSamples > MAX_SKEW_SAMPLES) {
      throw new BadInputException(
          "the skew bound is " + maxSkewSamples + " samples; use 0 to " + MAX_SKEW_SAMPLES);
    }
    if (mode != Mode.FORMAT_1) {
      Mode known = scheme.mode(mode);
      if (!outerCode) {
        throw new BadInputException(
            "mode " + known + " has an outer code; only format 1 can do without one");
      }
    }
    options = new Options(scheme.airOptions(), options).values();
    scheme.airCode(relays, new Options(scheme.airOptions(), options));
  }

  /** A link that sends format 1. */
  public AirConfig(
      Scheme scheme,
      int relays,
      Map<String, String> options,
      boolean outerCode,
      int maxSkewSamples) {
    this(scheme, relays, options, outerCode, maxSkewSamples, Mode.FORMAT_1);
  }

  /** The scheme's default options, with the outer code. */
  public AirConfig(Scheme scheme, int relays) {
    this(scheme, relays, Map.of(), true, DEFAULT_SKEW_SAMPLES);
  }

  /** Lets the code that the relays send note which of these options are idle. */
  public void takeNotes(Options read) {
    var unused =
        mode == Mode.FORMAT_1
            ? scheme.airCode(relays, read)
            : scheme.airCode(relays, read, scheme.mode(mode).modulation());
  }

  /** The same link, sending another mode or {@link Mode#FORMAT_1}. */
  public AirConfig withMode(int number) {
    return new AirConfig(scheme, relays, options, outerCode, maxSkewSamples, number);
  }
}
