package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.ScheduleKeys;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.internal.Composition;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.hackrf.HackRfLibrary;
import io.coopsdr.radio.hackrf.HackRfRadio;
import io.coopsdr.radio.hackrf.HackRfSettings;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import io.coopsdr.radio.hackrf.SignalPlan;
import io.coopsdr.radio.hackrf.Turnaround;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The {@code [hackrf]} table: a HackRF, or two, as a node's radio. */
public final class HackRfBackend implements Backend {
  /** The value of {@code radio.backend}. */
  private static final String NAME = "hackrf";

  private static final Idle NOT_SENDING = RadioUse.unlessSending(NAME);
  private static final Idle NOT_RECEIVING = RadioUse.unlessReceiving(NAME);
  private static final Idle NOT_BOTH = RadioUse.unlessBoth(NAME);

  private enum RelaySetup {
    UNWIRED,
    TRIGGER,
    PAIR
  }

  private static final Key<Boolean> TRANSMIT =
      flag("transmit", "Your consent to transmit on link.frequency. Without it, nothing is sent.")
          .idleIf(NOT_SENDING);
  private static final Key<String> SERIAL =
      serial(
          "serial",
          "The last digits of the radio's serial number; needed if a computer has several.");
  private static final Key<RelaySetup> SETUP =
      Key.choice(
              "hackrf.setup",
              RelaySetup.UNWIRED,
              "How a relay is timed: one radio on its own, one on a trigger wire, or a pair that never stops.")
          .perNode()
          .idleIf(NOT_BOTH);
  private static final Key<String> SEND_SERIAL =
      serial(
              "send_serial",
              "The second radio of a pair, which sends and takes its clock from the first.")
          .idleIf(NOT_BOTH)
          .idleIf(SETUP, setup -> setup != RelaySetup.PAIR);
  private static final Key<Integer> TRIGGER_LEADER =
      Key.integer(
              "hackrf.trigger_leader",
              "1",
              1,
              NodeId.MAX_RELAYS,
              "The relay whose trigger output starts the others.")
          .idleIf(
              RadioUse.unlessSomeNode(
                  at -> !NOT_BOTH.holds(at) && at.find(SETUP).orElseThrow() == RelaySetup.TRIGGER,
                  "no relay's hackrf.setup is trigger"));
  private static final Key<Long> LNA_GAIN =
      gain("lna_gain", 16, Gains.MAX_LNA_DB, "The receiver's first gain, in steps of 8 dB.")
          .idleIf(NOT_RECEIVING);
  private static final Key<Long> VGA_GAIN =
      gain("vga_gain", 16, Gains.MAX_VGA_DB, "The receiver's second gain, in steps of 2 dB.")
          .idleIf(NOT_RECEIVING);
  private static final Key<Long> SEND_GAIN =
      gain("send_gain", 0, Gains.MAX_SEND_DB, "The transmitter's gain.").idleIf(NOT_SENDING);
  private static final Key<Boolean> RECEIVE_AMP =
      flag("receive_amp", "Switch the 11 dB amplifier on to receive.").idleIf(NOT_RECEIVING);
  private static final Key<Boolean> SEND_AMP =
      flag("send_amp", "Switch the 11 dB amplifier on to send.").idleIf(NOT_SENDING);
  private static final Key<Boolean> ANTENNA_POWER =
      flag("antenna_power", "Put 3.3 V on the antenna port. Never on a cabled bench.");
  private static final Key<Boolean> CLOCK_OUT = flag("clock_out", "Give 10 MHz at CLKOUT.");
  private static final Key<Boolean> CLOCK_IN =
      flag("clock_in", "Refuse to run unless a clock arrives at CLKIN.");
  private static final Key<Boolean> OFF_CENTRE =
      Key.flag(
              "hackrf.off_centre",
              true,
              "Tune 0.6 sample rates below the link, so that DC and carrier leakage fall outside its band.")
          .perNode();
  private static final Key<Double> FILTER =
      Key.quantity(
              "hackrf.filter",
              "0 Hz",
              Quantity.HERTZ,
              0,
              28e6,
              "The narrowest baseband filter to use. None is narrower than the link needs.")
          .perNode();
  private static final Key<Double> TURNAROUND =
      Key.quantity(
              "hackrf.turnaround",
              "10 ms",
              Quantity.SECONDS,
              0.001,
              0.4,
              "The time that a relay with one radio allows for changing between receiving and sending.")
          .perNode()
          .idleIf(NOT_BOTH)
          .idleIf(SETUP, setup -> setup == RelaySetup.PAIR);
  private static final Key<Double> JITTER =
      Key.quantity(
              "hackrf.jitter",
              "2 ms",
              Quantity.SECONDS,
              0.0001,
              0.1,
              "How late such a relay's burst may start before it is dropped.")
          .perNode()
          .idleIf(NOT_BOTH)
          .idleIf(SETUP, setup -> setup == RelaySetup.PAIR);

  public static final Section SECTION =
      new Section(
          "HackRF radios",
          List.of(
              TRANSMIT,
              SERIAL,
              SETUP,
              SEND_SERIAL,
              TRIGGER_LEADER,
              LNA_GAIN,
              VGA_GAIN,
              SEND_GAIN,
              RECEIVE_AMP,
              SEND_AMP,
              ANTENNA_POWER,
              CLOCK_OUT,
              CLOCK_IN,
              OFF_CENTRE,
              FILTER,
              TURNAROUND,
              JITTER));

  private static Key<Boolean> flag(String leaf, String about) {
    return Key.flag("hackrf." + leaf, false, about).perNode();
  }

  private static Key<Long> gain(String leaf, int byDefault, int max, String about) {
    return Key.count("hackrf." + leaf, byDefault + " dB", Quantity.DECIBELS, 0, max, about)
        .perNode();
  }

  private static Key<String> serial(String leaf, String about) {
    return Key.of("hackrf." + leaf, "", "up to 32 hex digits", HackRfBackend::parseSerial, about)
        .perNode();
  }

  private static String parseSerial(String text) {
    if (!text.matches("\\p{XDigit}{1,32}")) {
      throw new BadInputException(
          "give the last hex digits of a serial that `coopsdr doctor` lists, in quotes");
    }
    return text.toLowerCase(Locale.ROOT);
  }

  /** The settings of a node's radio; of a pair, those of the one that receives. */
  public static HackRfSettings settings(Config config, NodeId node) {
    return new HackRfSettings(
        config.find(SERIAL, node).orElse(""),
        new SignalPlan(
            config.get(LinkKeys.FREQUENCY),
            config.get(LinkKeys.SAMPLE_RATE),
            config.get(OFF_CENTRE, node),
            config.get(FILTER, node)),
        new Gains(
            config.get(LNA_GAIN, node).intValue(),
            config.get(VGA_GAIN, node).intValue(),
            config.get(RECEIVE_AMP, node),
            config.get(SEND_GAIN, node).intValue(),
            config.get(SEND_AMP, node)),
        config.get(ANTENNA_POWER, node),
        config.get(CLOCK_OUT, node),
        config.get(CLOCK_IN, node),
        config.get(TRANSMIT, node));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<Section> sections() {
    return List.of(SECTION);
  }

  @Override
  public void check(Config config, NodeId node, Use use) {
    HackRfSettings settings = settings(config, node);
    RelaySetup setup = use == Use.BOTH ? config.get(SETUP, node) : RelaySetup.UNWIRED;
    if (setup == RelaySetup.PAIR
        && config.get(SERIAL, node).equals(config.get(SEND_SERIAL, node))) {
      throw new BadInputException(
          node
              + " needs two radios, but hackrf.serial and hackrf.send_serial are both "
              + settings.serial());
    } else if (setup == RelaySetup.TRIGGER && config.get(ScheduleKeys.SLOT_PER_RELAY)) {
      throw new BadInputException(
          "a trigger wire starts the relays together, and schedule.slot_per_relay apart; turn one of them off");
    } else if (setup == RelaySetup.TRIGGER
        && config.get(TRIGGER_LEADER) > config.get(LinkKeys.RELAYS)) {
      throw new BadInputException(
          "hackrf.trigger_leader must be one of the link's "
              + config.get(LinkKeys.RELAYS)
              + " relays");
    }
  }

  /** Only a node that turns one radio round needs a guard; the rest send to the sample. */
  @Override
  public double guardSeconds(Config config, NodeId node) {
    boolean turnsRound =
        Composition.of(config, node).doesBoth()
            && config.get(Radios.BACKEND, node).equals(NAME)
            && config.get(SETUP, node) != RelaySetup.PAIR;
    return turnsRound ? turnaround(config, node).guardSeconds(settings(config, node).plan()) : 0;
  }

  /** An end's bursts leave in one transmission, which keeps them in step. */
  @Override
  public double spreadSeconds(Config config, NodeId node) {
    return node.isRelay() && guardSeconds(config, node) > 0 ? config.get(JITTER, node) : 0;
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    HackRfSettings settings = settings(config, node);
    return switch (use) {
      case RECEIVE -> HackRfRadio.receiver(settings);
      case SEND -> HackRfRadio.sender(settings);
      case BOTH ->
          config.get(SETUP, node) == RelaySetup.PAIR
              ? HackRfRadio.pair(settings, config.get(SEND_SERIAL, node))
              : HackRfRadio.halfDuplex(settings, turnaround(config, node));
    };
  }

  @Override
  public void switchOff(Config config, NodeId node, Use use) throws IOException {
    HackRfLibrary library = HackRfLibrary.load();
    if (use == Use.BOTH && config.get(SETUP, node) == RelaySetup.PAIR) {
      library.switchOff(config.get(SEND_SERIAL, node));
    }
    library.switchOff(config.find(SERIAL, node).orElse(""));
  }

  private static Turnaround turnaround(Config config, NodeId node) {
    Turnaround.Start start =
        config.get(SETUP, node) != RelaySetup.TRIGGER || !node.isRelay()
            ? Turnaround.Start.UNWIRED
            : config.get(TRIGGER_LEADER) == node.index()
                ? Turnaround.Start.LEADER
                : Turnaround.Start.FOLLOWER;
    return new Turnaround(start, config.get(TURNAROUND, node), config.get(JITTER, node));
  }
}
