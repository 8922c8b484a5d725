package io.coopsdr.node.internal;

import static io.coopsdr.node.config.Quantity.DECIBELS;
import static io.coopsdr.node.config.Quantity.HERTZ;
import static io.coopsdr.node.config.Quantity.NUMBER;
import static io.coopsdr.node.config.Quantity.SECONDS;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.phy.BadInputException;
import java.util.List;

/** The keys of the {@code [node]} table for other people's signals at an emulated receiver. */
public final class InterfererKeys {
  public enum Modulation {
    FM,
    FSK,
    NONE
  }

  public static final Key<Double> CLICKS = level("clicks", "Clicks, over the receiver's noise.");
  public static final Key<Double> CLICK_RATE =
      with(CLICKS, Key.quantity("node.click_rate", "2 kHz", HERTZ, 0.01, 1e6, "Their mean rate."));
  public static final Key<Integer> CLICK_LENGTH =
      with(CLICKS, Key.integer("node.click_length", "3", 1, 1000, "Their length in samples."));

  public static final Key<Double> NEIGHBOUR =
      level("neighbour", "A band of noise at each neighbour_offset, over the receiver's noise.");
  public static final Key<List<Double>> NEIGHBOUR_OFFSET =
      offsets(NEIGHBOUR, "Unset, 0.47 of the sample rate.");
  public static final Key<Double> NEIGHBOUR_WIDTH =
      width(NEIGHBOUR, "", "Unset, 0.04 of the sample rate.");

  public static final Key<Double> NARROWBAND =
      level("narrowband", "A carrier at each narrowband_offset, over the receiver's noise.");
  public static final Key<List<Double>> NARROWBAND_OFFSET =
      offsets(NARROWBAND, "Unset, 0.13 of the sample rate.");
  public static final Key<Modulation> MODULATION =
      with(NARROWBAND, Key.choice("node.narrowband_modulation", Modulation.FM, "What it carries."));
  public static final Key<Double> NARROWBAND_WIDTH =
      width(NARROWBAND, "12.5 kHz", "By Carson's rule.")
          .idleIf(MODULATION, kind -> kind == Modulation.NONE);

  private static final Idle NOTHING_TO_KEY =
      Idle.when(
          at -> at.find(NEIGHBOUR).isEmpty() && at.find(NARROWBAND).isEmpty(),
          "neither node.neighbour nor node.narrowband is set");

  public static final Key<Double> DUTY =
      atReceiver(
              Key.quantity(
                  "node.interferer_duty",
                  "1",
                  NUMBER,
                  0.001,
                  1,
                  "The share of the time that each neighbour and carrier is on."))
          .idleIf(NOTHING_TO_KEY);
  public static final Key<Double> BURST =
      atReceiver(
              Key.quantity(
                  "node.interferer_burst",
                  "20 ms",
                  SECONDS,
                  1e-5,
                  100,
                  "How long each stays on, on average."))
          .idleIf(NOTHING_TO_KEY)
          .idleIf(DUTY, duty -> duty == 1);

  public static final List<Key<?>> ALL =
      List.of(
          CLICKS,
          CLICK_RATE,
          CLICK_LENGTH,
          NEIGHBOUR,
          NEIGHBOUR_OFFSET,
          NEIGHBOUR_WIDTH,
          NARROWBAND,
          NARROWBAND_OFFSET,
          MODULATION,
          NARROWBAND_WIDTH,
          DUTY,
          BURST);

  private InterfererKeys() {}

  /** Refuses what the sample rate cannot hold, which would fold back into the band. */
  public static void check(Config config, NodeId node) {
    double limitHz = config.get(LinkKeys.SAMPLE_RATE) / 2;
    for (Key<List<Double>> key : List.of(NEIGHBOUR_OFFSET, NARROWBAND_OFFSET)) {
      config.find(key, node).orElse(List.of()).forEach(hertz -> limit(key, hertz, limitHz));
    }
    config.find(NEIGHBOUR_WIDTH, node).ifPresent(hertz -> limit(NEIGHBOUR_WIDTH, hertz, limitHz));
    if (config.find(NARROWBAND, node).isPresent()) {
      limit(NARROWBAND_WIDTH, config.get(NARROWBAND_WIDTH, node), limitHz);
    }
  }

  private static void limit(Key<?> key, double hertz, double limitHz) {
    if (Math.abs(hertz) > limitHz) {
      throw new BadInputException(
          "%s is %s, beyond half the sample rate (%s)"
              .formatted(key, HERTZ.format(hertz), HERTZ.format(limitHz)));
    }
  }

  private static Key<Double> level(String name, String about) {
    return atReceiver(Key.quantity("node." + name, "", DECIBELS, -100, 100, about));
  }

  private static Key<List<Double>> offsets(Key<Double> level, String about) {
    return with(level, Key.quantities(level.name() + "_offset", "", HERTZ, -1e9, 1e9, about));
  }

  private static Key<Double> width(Key<Double> level, String defaultText, String about) {
    return with(level, Key.quantity(level.name() + "_width", defaultText, HERTZ, 1, 1e9, about));
  }

  private static <T> Key<T> with(Key<Double> level, Key<T> key) {
    return atReceiver(key).idleIf(Idle.when(at -> at.find(level).isEmpty(), level + " is not set"));
  }

  private static <T> Key<T> atReceiver(Key<T> key) {
    return key.perNode()
        .idleIf(RelayKeys.SWITCHED_OFF)
        .idleIf(RadioUse.unlessReceiving("emulator"));
  }
}
