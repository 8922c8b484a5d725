package io.coopsdr.node.scene;

import static io.coopsdr.node.config.Quantity.DECIBELS;
import static io.coopsdr.node.config.Quantity.HERTZ;
import static io.coopsdr.node.config.Quantity.SAMPLES;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.config.Site;
import io.coopsdr.node.internal.Placement;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.channel.DelayProfile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The {@code [channel]} table: the emulated path from one node to another. */
public final class ChannelKeys {
  /** How the paths' gains are drawn. */
  public enum FadingKind {
    RAYLEIGH,
    RICIAN,
    NONE
  }

  /** What sets the mean SNR of a replayed link. */
  public enum ReplayLevel {
    RECORDED,
    SNR
  }

  private static final double MAX_SNR_DB = 80;

  public static final Key<Boolean> ENABLED =
      Key.flag(
              "channel.enabled",
              true,
              "Whether the link exists. With relays, source-destination exists only if its own"
                  + " table sets this or snr, or with positions; a link from a node to itself needs"
                  + " its own table too.")
          .perLink()
          .idleIf(Audibility::unheeded);
  public static final Key<Double> SNR =
      quantity(
              "snr",
              "25 dB",
              DECIBELS,
              -40,
              MAX_SNR_DB,
              "Mean SNR before path loss; with positions, at reference_distance. Each of M relays brings 1/M of it, so that it is their sum; a selected relay brings all.")
          .idleIf(Audibility::levelReplayed);
  public static final Key<Double> PATH_LOSS =
      quantity("path_loss", "0 dB", DECIBELS, -40, 200, "Subtracted from snr.")
          .idleIf(Audibility::madeClean);
  private static final Key<Double> PATH_LOSS_EXPONENT =
      quantity(
              "path_loss_exponent",
              "3",
              Quantity.NUMBER,
              0,
              8,
              "With positions, power falls as this power of the distance: 2 in free space.")
          .idleIf(Audibility::unplaced)
          .idleIf(Audibility::levelReplayed);
  private static final Key<Double> REFERENCE_DISTANCE =
      quantity(
              "reference_distance",
              "100 m",
              Quantity.METRES,
              0.01,
              1e6,
              "With positions, the length of a link that has snr. Shorter ones have more.")
          .idleIf(Audibility::unplaced)
          .idleIf(PATH_LOSS_EXPONENT, exponent -> exponent == 0)
          .idleIf(Audibility::levelReplayed);
  private static final Key<Double> DELAY =
      quantity(
          "delay",
          "",
          SAMPLES,
          0,
          100_000,
          "Added to every path. Unset, the relays reach the destination after 0, 2.5, 5, 0, ..."
              + " samples, and other links have none.");
  private static final Key<String> PROFILE =
      Key.choice(
              "channel.profile",
              "custom",
              List.of("custom", "epa", "eva", "etu"),
              "The multipath profile: path_delays and path_powers, or one of 3GPP's.")
          .perLink()
          .idleIf(Audibility::missing)
          .idleIf(Audibility::unheeded)
          .idleIf(Audibility::replayed);
  private static final Key<List<Double>> PATH_DELAYS =
      Key.quantities(
              "channel.path_delays", "0, 1.4", SAMPLES, 0, 1024, "The custom profile's delays.")
          .perLink()
          .idleIf(Audibility::missing)
          .idleIf(Audibility::unheeded)
          .idleIf(Audibility::replayed)
          .idleIf(PROFILE, name -> !name.equals("custom"));
  private static final Key<List<Double>> PATH_POWERS =
      Key.quantities(
              "channel.path_powers",
              "",
              DECIBELS,
              -100,
              100,
              "The custom profile's relative powers; equal when unset.")
          .perLink()
          .idleIf(Audibility::missing)
          .idleIf(Audibility::unheeded)
          .idleIf(Audibility::replayed)
          .idleIf(PROFILE, name -> !name.equals("custom"))
          .idleIf(
              at ->
                  at.find(PATH_DELAYS)
                      .filter(delays -> delays.size() == 1)
                      .map(one -> at.quote(PATH_DELAYS) + ", a single path"));
  public static final Key<FadingKind> FADING =
      Key.choice("channel.fading", FadingKind.RAYLEIGH, "How the paths' gains are drawn.")
          .perLink()
          .idleIf(Audibility::missing)
          .idleIf(Audibility::unheeded)
          .idleIf(Audibility::replayed);
  public static final Key<Double> RICIAN_K =
      quantity(
              "rician_k",
              "6 dB",
              DECIBELS,
              -40,
              60,
              "In Rician fading, the first path's steady power over its scattered power.")
          .idleIf(Audibility::replayed)
          .idleIf(FADING, kind -> kind != FadingKind.RICIAN);
  public static final Key<Double> DOPPLER =
      quantity(
              "doppler",
              "0 Hz",
              HERTZ,
              0,
              5000,
              "The greatest Doppler shift. With 0, each burst gets a new draw: block fading.")
          .idleIf(Audibility::replayed)
          .idleIf(FADING, kind -> kind == FadingKind.NONE);
  public static final Key<Double> ANTENNA_CORRELATION =
      quantity(
              "antenna_correlation",
              "0",
              Quantity.NUMBER,
              0,
              1,
              "The correlation of the fading gains at neighbouring receive antennas.")
          .idleIf(Audibility::oneAntenna)
          .idleIf(Audibility::replayed)
          .idleIf(FADING, kind -> kind == FadingKind.NONE);
  public static final Key<Path> REPLAY =
      Key.path(
              "channel.replay",
              "A file from decode --channels, whose channels are played in place of the model's.")
          .perLink()
          .idleIf(Audibility::missing)
          .idleIf(Audibility::unheeded)
          .idleIf(Audibility::notReplayed);
  public static final Key<ReplayLevel> REPLAY_LEVEL =
      Key.choice(
              "channel.replay_level",
              ReplayLevel.RECORDED,
              "Whether a replay has the SNR that was measured, or is scaled to a mean of snr.")
          .perLink()
          .idleIf(Audibility::missing)
          .idleIf(Audibility::unheeded)
          .idleIf(Audibility::notReplayed)
          .idleIf(Audibility::levelUnknown);

  public static final Section SECTION =
      new Section(
          "The emulated channel from one node to another",
          List.of(
              ENABLED,
              SNR,
              PATH_LOSS,
              PATH_LOSS_EXPONENT,
              REFERENCE_DISTANCE,
              DELAY,
              PROFILE,
              PATH_DELAYS,
              PATH_POWERS,
              FADING,
              RICIAN_K,
              DOPPLER,
              ANTENNA_CORRELATION,
              REPLAY,
              REPLAY_LEVEL),
          ChannelKeys::check);

  private static final double DEFAULT_DELAY_STEP_SAMPLES = 2.5;

  /** Enough for every phase I rate. */
  private static final double CLEAN_SNR_DB = 30;

  private ChannelKeys() {}

  /** Whether one node hears the other. */
  public static boolean exists(Config config, NodeId from, NodeId to) {
    boolean pastRelays = !from.isRelay() && !to.isRelay() && config.get(LinkKeys.RELAYS) > 0;
    boolean named =
        config.given().containsKey(ENABLED.nameFor(from + "-" + to))
            || config.given().containsKey(SNR.nameFor(from + "-" + to))
            || Placement.metres(config, from, to).isPresent();
    return config.get(ENABLED, from, to) && (named || !(pastRelays || from.equals(to)));
  }

  /** Why an emulated destination cannot hear the source, for the keys that need it to. */
  public static Optional<String> whyNoDirectLink(Site at) {
    if (RadioUse.unlessReceiving("emulator").holds(at.at(NodeId.DESTINATION))) {
      return Optional.empty();
    }
    return RadioUse.unlessSending("emulator")
        .reason(at.at(NodeId.SOURCE))
        .or(() -> Audibility.missing(at.at(NodeId.SOURCE, NodeId.DESTINATION)));
  }

  /** The mean SNR that this sender alone gives the receiver. */
  public static double ownSnrDb(Config config, NodeId from, NodeId to) {
    if (Replay.isMadeClean(config, from, to)) {
      return CLEAN_SNR_DB;
    }
    double modelDb = placedSnrDb(config, from, to);
    double snrDb = Replay.of(config, from, to).map(replay -> replay.snrDb(modelDb)).orElse(modelDb);
    boolean shares = from.isRelay() && !RelayKeys.follow(config, RelayKeys.Strategy.SELECT);
    double shareDb = shares ? 10 * Math.log10(config.get(LinkKeys.RELAYS)) : 0;
    return snrDb - config.get(PATH_LOSS, from, to) - shareDb;
  }

  /** SNR(d) = SNR(d₀) − 10 n log₁₀(d / d₀), with a ceiling for relays that stand together. */
  private static double placedSnrDb(Config config, NodeId from, NodeId to) {
    double reference = config.get(REFERENCE_DISTANCE, from, to);
    double ratio = Placement.metres(config, from, to).orElse(reference) / reference;
    double loss = Math.pow(ratio, config.get(PATH_LOSS_EXPONENT, from, to));
    return Math.min(MAX_SNR_DB, config.get(SNR, from, to) - 10 * Math.log10(loss));
  }

  /** A link's delay, set or by default. */
  public static double delaySamples(Config config, NodeId from, NodeId to) {
    // Recorded channels bring their own delays.
    boolean secondHop =
        from.isRelay() && to.equals(NodeId.DESTINATION) && config.find(REPLAY, from, to).isEmpty();
    return config
        .find(DELAY, from, to)
        .orElse(secondHop ? DEFAULT_DELAY_STEP_SAMPLES * ((from.index() - 1) % 3) : 0);
  }

  /** A link's paths, without its {@link #delaySamples}. */
  public static DelayProfile profile(Config config, NodeId from, NodeId to) {
    String name = config.get(PROFILE, from, to);
    if (!name.equals("custom")) {
      return DelayProfile.of(
          DelayProfile.Standard.valueOf(name.toUpperCase(Locale.ROOT)),
          config.get(LinkKeys.SAMPLE_RATE));
    }
    double[] delays = toArray(config.get(PATH_DELAYS, from, to));
    double[] powersDb =
        config
            .find(PATH_POWERS, from, to)
            .map(ChannelKeys::toArray)
            .orElse(new double[delays.length]);
    if (powersDb.length != delays.length) {
      throw new BadInputException(
          "the channel %s-%s has %d path_delays but %d path_powers; give one power for each delay"
              .formatted(from, to, delays.length, powersDb.length));
    }
    return new DelayProfile(delays, powersDb);
  }

  private static double[] toArray(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static Key<Double> quantity(
      String name, String defaultText, Quantity unit, double min, double max, String about) {
    return Key.quantity("channel." + name, defaultText, unit, min, max, about)
        .perLink()
        .idleIf(Audibility::missing)
        .idleIf(Audibility::unheeded);
  }

  private static void check(Config config) {
    List<NodeId> nodes = NodeId.all(config.get(LinkKeys.RELAYS));
    for (NodeId from : nodes) {
      for (NodeId to : nodes) {
        if (exists(config, from, to)) {
          var unused = profile(config, from, to);
        }
      }
    }
  }
}
