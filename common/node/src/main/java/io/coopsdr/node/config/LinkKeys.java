package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.List;
import java.util.Optional;

/** The {@code [link]} table, which all nodes must agree on. */
public final class LinkKeys {

  static final Idle NO_RELAYS = at -> Idle.when(LinkKeys.RELAYS, relays -> relays == 0).reason(at);

  /** What concerns phase II has no effect on a direct link, nor where the relays amplify. */
  static final Idle NO_PHASE_TWO =
      at -> NO_RELAYS.reason(at).or(() -> RelayKeys.AMPLIFYING.reason(at));

  public static final Key<Scheme> SCHEME =
      Key.of(
              "link.scheme",
              "sf",
              String.join(", ", Schemes.names()),
              Schemes::named,
              "The distributed code that the relays send.")
          .idleIf(NO_PHASE_TWO);

  /** Text, since the valid numbers depend on the scheme; {@link #mode} reads it. */
  public static final Key<String> MODE =
      Key.of(
              "link.mode",
              "",
              "a number from coopsdr modes, auto",
              text -> text,
              "The modulation and code rate of phase II. Unset or 0, the relays send format 1; on a"
                  + " two-way link, unset means auto.")
          .idleIf(NO_PHASE_TWO);

  public static final Key<Boolean> TWO_WAY =
      Key.flag(
          "link.two_way",
          false,
          "Frames come back too: lost ones are sent again, and rates adapt unless they are set.");

  public static final Key<Integer> RELAYS =
      Key.integer(
          "link.relays",
          "2",
          0,
          NodeId.MAX_RELAYS,
          "How many relays the code is built for. With 0 the destination hears the source itself.");
  public static final Key<Double> SAMPLE_RATE =
      Key.quantity(
          "link.sample_rate", "2 Msps", Quantity.HERTZ, 1e5, 20e6, "The modems' sample rate.");
  public static final Key<Double> FREQUENCY =
      Key.quantity(
          "link.frequency",
          "",
          Quantity.HERTZ,
          1e6,
          7.25e9,
          "The carrier frequency. Real radios need it; the emulator takes 915 MHz without it.");
  public static final Key<Long> SEED =
      Key.of(
              "link.seed",
              "1",
              "any 64-bit integer",
              LinkKeys::parseSeed,
              "The seed of the emulator's fading and noise.")
          .idleIf(RadioUse.unlessUsed("emulator"));
  public static final Key<Long> FRAME_BYTES =
      Key.count(
              "link.frame_bytes",
              "1000",
              Quantity.BYTES,
              64,
              MacFrame.MAX_BODY_BYTES,
              "The size of a frame, with its link header.")
          .orAuto();
  public static final Key<WifiRate> RATE =
      Key.of(
              "link.rate",
              "12",
              "6, 9, 12, 18, 24, 36, 48, 54",
              LinkKeys::parseRate,
              "The phase I rate, named by its Mb/s at 20 MS/s.")
          .orAuto();
  private static final Key<Boolean> OUTER_CODE =
      Key.flag("link.outer_code", true, "Whether phase II adds the K=7 code at rate 1/2.")
          .idleIf(NO_PHASE_TWO)
          .idleIf(
              at ->
                  mode(at.config()) == Mode.FORMAT_1
                      ? Optional.empty()
                      : Optional.of(at.quote(MODE) + ", which has its own code"))
          .idleIf(
              Idle.when(
                  at -> at.config().get(TWO_WAY) && !isSet(at.config(), MODE),
                  "a two-way link chooses a mode, which has its own code"));
  public static final Key<Double> MAX_SKEW =
      Key.quantity(
              "link.max_skew",
              "100 ms",
              Quantity.SECONDS,
              0,
              2,
              "How far apart two relays' bursts may start and still be combined.")
          .orAuto()
          .idleIf(NO_PHASE_TWO);
  public static final Key<String> KEY =
      Key.secret(
              "link.key",
              "The secret that authenticates a two-way link's frames. It encrypts nothing.")
          .idleIf(TWO_WAY, twoWay -> !twoWay);

  static final Section SECTION =
      new Section(
          "What all nodes of a link share",
          List.of(
              SCHEME,
              MODE,
              TWO_WAY,
              RELAYS,
              SAMPLE_RATE,
              FREQUENCY,
              SEED,
              FRAME_BYTES,
              RATE,
              OUTER_CODE,
              MAX_SKEW,
              KEY),
          LinkKeys::check);

  private static final int LEAST_TWO_WAY_BYTES = 256;
  private static final double EMULATED_CARRIER_HZ = 915e6;

  private LinkKeys() {}

  private static long parseSeed(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      return Quantity.NUMBER.parseWhole(text);
    }
  }

  private static WifiRate parseRate(String text) {
    long rate = Quantity.BITS_PER_SECOND.parseWhole(text);
    return WifiRate.ofMbps((int) (rate % 1_000_000 == 0 ? rate / 1_000_000 : rate));
  }

  /** Whether a key that a two-way link would set by itself has been given a value. */
  public static boolean isSet(Config config, Key<?> key) {
    String text = config.given().getOrDefault(key.name(), "");
    return !text.isEmpty() && !text.equalsIgnoreCase(Key.AUTO);
  }

  /** The number of the mode that the relays send, or {@link Mode#FORMAT_1}. */
  public static int mode(Config config) {
    String text = config.find(MODE).orElse("");
    if (text.equalsIgnoreCase(Key.AUTO) && config.get(TWO_WAY)) {
      return Mode.FORMAT_1;
    } else if (text.equalsIgnoreCase(Key.AUTO)) {
      throw new BadInputException(
          MODE
              + " = auto: choosing the mode by itself needs a two-way link, and this one has no way"
              + " back; pass --two-way, or give a number that 'coopsdr modes' lists");
    }
    try {
      return Mode.parseNumber(config.get(SCHEME), text);
    } catch (BadInputException e) {
      throw new BadInputException(MODE + " = " + text + ": " + e.getMessage(), e);
    }
  }

  /** The link in another scheme. A mode which that one lacks gives way to its next lower one. */
  public static Config withScheme(Config config, Scheme scheme) {
    int mode = mode(config);
    int nearest =
        scheme.modes().stream()
            .mapToInt(Mode::number)
            .filter(number -> number <= mode)
            .max()
            .orElse(Mode.FORMAT_1);
    Config changed = config.with(SCHEME, scheme.name());
    return nearest == mode ? changed : changed.with(MODE, nearest);
  }

  public static int frameBytes(Config config) {
    return config.get(FRAME_BYTES).intValue();
  }

  /** The carrier that turns ppm into Hz. To tune a real radio, require {@link #FREQUENCY}. */
  public static double carrierHz(Config config) {
    return config.find(FREQUENCY).orElse(EMULATED_CARRIER_HZ);
  }

  /** The phase II settings; unless several relays send the code, those of one relay. */
  public static AirConfig air(Config config) {
    Scheme scheme = config.get(SCHEME);
    int skewSamples = (int) Math.round(config.get(MAX_SKEW) * config.get(SAMPLE_RATE));
    int mode = mode(config);
    return new AirConfig(
        scheme,
        RelayKeys.follow(config, RelayKeys.Strategy.DECODE) ? config.get(RELAYS) : 1,
        SchemeKeys.values(config, scheme),
        mode != Mode.FORMAT_1 || config.get(OUTER_CODE),
        skewSamples,
        mode);
  }

  private static void check(Config config) {
    double longestSkew = AirConfig.MAX_SKEW_SAMPLES / config.get(SAMPLE_RATE);
    if (config.get(MAX_SKEW) > longestSkew) {
      throw new BadInputException(
          "at this sample rate, link.max_skew is at most " + Quantity.SECONDS.format(longestSkew));
    }
    if (config.get(TWO_WAY) && frameBytes(config) < LEAST_TWO_WAY_BYTES) {
      throw new BadInputException(
          "a two-way link's headers need link.frame_bytes to be %d or more; raise it, or set it to auto"
              .formatted(LEAST_TWO_WAY_BYTES));
    }
    var unused = air(config);
  }
}
