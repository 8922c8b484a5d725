package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import java.util.List;

/**
 * The options of the on-air code, read and checked.
 *
 * <p>The paper feeds the data d straight to the generators. A relay heard alone is then a
 * catastrophic code, whose soft bits are of no use to an outer code. So the generators' input is u
 * = d / feedback: the code words, and with them the diversity, stay the same, but if a relay's
 * generator divides the feedback, each data bit is the sum of a few of that relay's own bits.
 *
 * @param feedback a polynomial in which bit d is the coefficient of D^d; bit 0 is set
 * @param axes 1 for BPSK; 2 for QPSK, whose I and Q each carry a word of the binary code
 */
record AirSettings(
    TrellisCode code, int feedback, int maxStates, int passes, boolean tracking, int axes) {
  static final List<Option> OPTIONS =
      List.of(
          new Option(
              "generators",
              "",
              "Octal generators, one per relay, or table for the paper's Table I; if unset, a"
                  + " full-rank code that suits the outer code."),
          new Option(
              "feedback",
              "",
              "The octal polynomial that divides the data before the generators; 1 is the paper's"
                  + " encoder. If unset, the first generator."),
          new Option(
              "max-states",
              "",
              "The largest trellis that the destination uses; if unset, 8 times the code's own, from 32 to 256."),
          new Option(
              "passes", "4", "The most passes of the trellis, when paths lie beyond its reach."),
          new Option(
              "tracking",
              "",
              "Whether the trellis follows each relay's phase between the pilots: on or off, true"
                  + " or false; if unset, on."));

  /**
   * Relay 1 sends d, and each of the others a delayed d/(1 + D^n) with its own n. That gives full
   * rank under every shift, and a data bit is the sum of at most two bits of any one relay.
   */
  private static final List<String> DEFAULT_GENERATORS =
      List.of("1", "5,2", "33,16,3", "33,16,3,11");

  /**
   * QPSK squares the states, so its codes have the least memory that gives full rank under every
   * shift on one path: relay r, from 0, sends d/(1 + D)^r.
   */
  private static final List<String> QPSK_GENERATORS = List.of("1", "3,2", "5,6,4", "17,12,14,10");

  private static final int QPSK_STATES = 64;

  /** With twice the streams in a shorter trellis, the far echoes take longer to settle. */
  private static final int QPSK_PASSES_FACTOR = 3;

  /**
   * The settings in format 2, where the mode fixes the code and the options only tune the search.
   */
  static AirSettings ofMode(int relays, Options options, Constellation modulation) {
    options.onlyForReceiver("max-states", "passes", "tracking");
    int axes = modulation.bitsPerSymbol();
    TrellisCode code =
        TrellisCode.parse((axes == 1 ? DEFAULT_GENERATORS : QPSK_GENERATORS).get(relays - 1));
    int states = axes == 1 ? defaultStates(code) : QPSK_STATES;
    return new AirSettings(
        code,
        code.polynomial(0),
        Math.max(
            1 << (axes * (code.memory() + 1)), options.integerOr("max-states", 2, 4096, states)),
        options.integer("passes", 1, 16) * (axes == 1 ? 1 : QPSK_PASSES_FACTOR),
        isTracking(options),
        axes);
  }

  private static int defaultStates(TrellisCode code) {
    return Math.max(32, Math.min(256, 8 << code.memory()));
  }

  static AirSettings of(int relays, Options options) {
    String text = options.text("generators");
    TrellisCode code =
        text.equalsIgnoreCase("table")
            ? PublishedCodes.table(relays, 2)
            : TrellisCode.parse(text.isEmpty() ? DEFAULT_GENERATORS.get(relays - 1) : text);
    code.requireRelays(relays);
    options.onlyForReceiver("max-states", "passes", "tracking");
    int first = code.polynomial(0);
    int feedback =
        options.isSet("feedback")
            ? parseFeedback(options.text("feedback"))
            : first >> Integer.numberOfTrailingZeros(first);
    int maxStates = options.integerOr("max-states", 2, 4096, defaultStates(code));
    AirSettings settings =
        new AirSettings(
            code, feedback, maxStates, options.integer("passes", 1, 16), isTracking(options), 1);
    if (settings.maxLags() < settings.minLags()) {
      throw new BadInputException(
          "the code %s needs %d states, but max-states is %d; raise it or use a shorter code"
              .formatted(code, 1 << (code.memory() + settings.minLags()), settings.maxStates));
    }
    return settings;
  }

  /**
   * Each relay turns its carrier half a cycle a segment further than the one before it. Two relays
   * in phase, or in opposite phase, crowd onto one real axis; this way no frame stays there.
   */
  static double sweepCyclesPerSample(int role) {
    return role / 2048.0;
  }

  /** A configuration file spells its switches true and false. */
  private static boolean isTracking(Options options) {
    return !options.isSet("tracking")
        || List.of("on", "true").contains(options.choice("tracking", "on", "off", "true", "false"));
  }

  private static int parseFeedback(String text) {
    if (!text.matches("0*[1-7][0-7]{0,3}")) {
      throw new BadInputException(
          "feedback is '" + text + "' but must be one octal number from 1 to 7777");
    }
    return TrellisCode.parse(text).polynomial(0);
  }

  /** The fewest lags at which a state holds every input that a data bit depends on. */
  int minLags() {
    return Math.max(1, 32 - Integer.numberOfLeadingZeros(feedback) - code.memory());
  }

  int maxLags() {
    return (31 - Integer.numberOfLeadingZeros(maxStates)) / axes - code.memory();
  }
}
