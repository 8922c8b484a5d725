package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The options of {@code coopsdr sim dsttc}, read and checked. */
final class ModelSettings {
  static final List<Option> OPTIONS =
      List.of(
          new Option(
              "generators",
              "table",
              "Octal generators, one per relay, such as 5,7: up to 8 of up to 21 bits, and the"
                  + " leftmost bit of the longest is the newest input. Or table (the paper's Table I),"
                  + " delay-diversity, or sfr (Shang and Xia's shift-full-rank codes for flat channels)."),
          new Option("relays", "", "Relays of a code given by name; 2 if unset."),
          new Option(
              "taps",
              "2",
              "Equal-power paths from each relay, one symbol apart: the paper's L + 1, up to 16."),
          new Option(
              "max-delay",
              "2",
              "Each relay is late by 0 to this many symbols, anew each frame; up to 48."),
          new Option("delays", "", "A fixed delay in symbols for each relay, in place of that."),
          new Option(
              "profiles",
              "",
              "Relative path powers, for all relays or for each, such as 2:1,3:1, in place of"
                  + " equal taps."),
          new Option(
              "active",
              "",
              "The relays that send, counted from 1; all if unset. They share the whole power."),
          new Option("frame-bits", "60", "Information bits in a frame, up to 32768."),
          new Option(
              "modulation",
              "bpsk",
              Arrays.stream(SymbolMap.values())
                  .map(SymbolMap::toString)
                  .collect(Collectors.joining(", ", "", "."))),
          new Option(
              "snr-sr",
              "",
              "SNR in dB from the source to each relay, which stays silent after an error; if"
                  + " unset, phase I is clean."),
          new Option("max-states", "8192", "The largest trellis that is searched exactly."),
          new Option("survivors", "256", "Paths kept in the search of a larger trellis."));

  private static final int MAX_TAPS = 16;
  private static final int MAX_DELAY_SYMBOLS = 48;
  private static final int MAX_MEGABYTES = 64;

  final Encoder encoder;
  final Encoder sourceEncoder;
  final int taps;
  final int inputs;
  final SearchLimits limits;
  final OptionalDouble sourceSnrDb;

  /** The relays that send, counted from 0. */
  final int[] active;

  /** A relay's delay is its fixed part plus 0 to {@link #randomDelay}. */
  final int[] fixedDelays;

  final int randomDelay;

  /** Each relay's mean path powers; those of the active relays add up to 1. */
  final double[][] powers;

  ModelSettings(Options options) {
    taps = options.integer("taps", 1, MAX_TAPS);
    TrellisCode code = code(options, taps);
    SymbolMap map = options.constant("modulation", SymbolMap.values());
    encoder = new Encoder(code, map);
    sourceEncoder = Encoder.uncoded(map);
    int frameBits = options.integer("frame-bits", 1, 32_768);
    if (frameBits % map.bits() != 0) {
      throw new BadInputException(
          "frame-bits must be a multiple of the " + map.bits() + " bits in a symbol");
    }
    inputs = frameBits / map.bits();
    limits =
        new SearchLimits(
            options.integer("max-states", 1, 32_768), options.integer("survivors", 1, 16_384));
    sourceSnrDb =
        options.isSet("snr-sr")
            ? OptionalDouble.of(options.number("snr-sr", -100, 100))
            : OptionalDouble.empty();
    active =
        options.isSet("active")
            ? Arrays.stream(options.integers("active", 1, code.relays()))
                .map(id -> id - 1)
                .distinct()
                .toArray()
            : IntStream.range(0, code.relays()).toArray();
    int maxDelay = options.integer("max-delay", 0, MAX_DELAY_SYMBOLS);
    randomDelay = options.isSet("delays") || active.length == 1 ? 0 : maxDelay;
    fixedDelays = fixedDelays(options, code.relays(), active);
    powers = powers(options, code.relays(), taps, active.length);
    requireRoom();
    noteIdle(options);
  }

  private void noteIdle(Options options) {
    options.idleIf(active.length == 1, "delays", "one relay sends");
    options.idleIf(active.length == 1, "max-delay", "one relay sends");
    options.idleIf(options.isSet("delays"), "max-delay", "delays is given");
    boolean tapsChooseCode = options.text("generators").matches("(?i)table|delay-diversity");
    options.idleIf(
        options.isSet("profiles") && !tapsChooseCode && sourceSnrDb.isEmpty(),
        "taps",
        "profiles is given");
    boolean exact =
        limits.isExact(encoder, lags())
            && (sourceSnrDb.isEmpty() || limits.isExact(sourceEncoder, sourceLags()));
    options.idleIf(exact, "survivors", "the trellis is within max-states, and is searched whole");
  }

  /** The greatest lag of any path; a trellis needs at least 1. */
  int lags() {
    int last =
        Arrays.stream(active).map(r -> fixedDelays[r] + powers[r].length - 1).max().orElse(0);
    return Math.max(1, last + randomDelay);
  }

  /** The same for the link from the source to a relay. */
  int sourceLags() {
    return Math.max(1, taps - 1);
  }

  /** Refuses a link whose searches would not fit, before any is built. */
  private void requireRoom() {
    double bytes = limits.bytes(encoder, lags(), inputs);
    if (sourceSnrDb.isPresent()) {
      bytes += limits.bytes(sourceEncoder, sourceLags(), inputs);
    }
    if (bytes > MAX_MEGABYTES << 20) {
      throw new BadInputException(
          "the search would need over %d MB a thread; lower frame-bits or %s"
              .formatted(
                  MAX_MEGABYTES, limits.isExact(encoder, lags()) ? "max-states" : "survivors"));
    }
  }

  private static TrellisCode code(Options options, int taps) {
    int relays = options.integerOr("relays", 1, TrellisCode.MAX_RELAYS, 2);
    TrellisCode code =
        switch (options.text("generators").toLowerCase(Locale.ROOT)) {
          case "table" -> PublishedCodes.table(relays, taps);
          case "delay-diversity" -> PublishedCodes.delayDiversity(relays, taps);
          case "sfr" -> PublishedCodes.shiftFullRank(relays);
          default -> TrellisCode.parse(options.text("generators"));
        };
    if (options.isSet("relays")) {
      code.requireRelays(relays);
    }
    return code;
  }

  private static int[] fixedDelays(Options options, int relays, int[] active) {
    if (!options.isSet("delays")) {
      return new int[relays];
    }
    int[] delays = options.integers("delays", 0, MAX_DELAY_SYMBOLS);
    if (delays.length != relays) {
      throw new BadInputException(
          "give " + relays + " delays, one per relay, not " + delays.length);
    }
    int earliest = Arrays.stream(active).map(relay -> delays[relay]).min().orElse(0);
    return Arrays.stream(delays).map(delay -> delay - earliest).toArray();
  }

  private static double[][] powers(Options options, int relays, int taps, int sending) {
    List<String> profiles =
        options.isSet("profiles")
            ? options.items("profiles")
            : List.of("1" + ":1".repeat(taps - 1));
    if (profiles.size() != 1 && profiles.size() != relays) {
      throw new BadInputException(
          "give 1 profile or " + relays + ", with colons between a relay's paths, as in 2:1,3:1");
    }
    double[][] powers = new double[relays][];
    for (int relay = 0; relay < relays; relay++) {
      String profile = profiles.get(relay % profiles.size());
      String[] words = profile.split("\\s*:\\s*", -1);
      boolean numeric = Arrays.stream(words).allMatch(w -> w.matches("\\d{1,9}|\\d{0,9}\\.\\d+"));
      double total = numeric ? Arrays.stream(words).mapToDouble(Double::parseDouble).sum() : 0;
      if (total == 0 || words.length > MAX_TAPS) {
        throw new BadInputException(
            "the profile '%s' must be 1 to %d linear powers, not all zero, such as 2:1"
                .formatted(profile, MAX_TAPS));
      }
      powers[relay] =
          Arrays.stream(words).mapToDouble(w -> Double.parseDouble(w) / total / sending).toArray();
    }
    return powers;
  }
}
