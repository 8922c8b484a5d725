package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.config.Site;
import io.coopsdr.node.radio.Backend.Use;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.radio.internal.soapy.Arguments;
import io.coopsdr.radio.internal.soapy.SoapySettings;
import io.coopsdr.radio.internal.soapy.SoapySettings.Chain;
import io.coopsdr.radio.internal.soapy.SoapySettings.Timekeeper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code [soapy]} table. */
public final class SoapyKeys {
  /** The value of {@code radio.backend}. */
  public static final String BACKEND = "soapy";

  private static final Idle NOT_SENDING = RadioUse.unlessSending(BACKEND);
  private static final Idle NOT_RECEIVING = RadioUse.unlessReceiving(BACKEND);
  private static final Idle NOT_BOTH = RadioUse.unlessBoth(BACKEND);

  public static final Key<Arguments> DEVICE =
      device("device", "The radio, as SoapySDR's arguments: driver=uhd,serial=31A3F2B.");
  private static final Key<Arguments> SEND_DEVICE =
      device("send_device", "A second radio, which sends. The host then keeps the time.")
          .idleIf(NOT_BOTH);
  private static final Key<Boolean> TRANSMIT =
      Key.flag(
              "soapy.transmit",
              false,
              "Your consent to transmit on link.frequency. Without it, nothing is sent.")
          .perNode()
          .idleIf(NOT_SENDING);
  public static final Key<Map<String, Double>> RECEIVE_GAIN =
      gain("receive_gain", "The receiver's gain. Unset, it is half its range.")
          .idleIf(NOT_RECEIVING);
  private static final Key<Map<String, Double>> SEND_GAIN =
      gain("send_gain", "The transmitter's gain. What is not set is at its lowest.")
          .idleIf(NOT_SENDING);
  private static final Key<String> RECEIVE_ANTENNA =
      name("receive_antenna", "The port to receive on, such as RX2.").idleIf(NOT_RECEIVING);
  private static final Key<String> SEND_ANTENNA =
      name("send_antenna", "The port to send on, such as BAND1.").idleIf(NOT_SENDING);
  private static final Key<Integer> CHANNEL =
      Key.integer(
              "soapy.channel", "0", 0, 15, "The radio's channel. More antennas take the next ones.")
          .perNode();
  private static final Key<Double> SAMPLE_RATE =
      hertz("sample_rate", "The radio's rate. Unset, it is the lowest that carries the link's.");
  private static final Key<Double> BANDWIDTH =
      hertz("bandwidth", "The analogue filter's width. Unset, it is link.sample_rate.");
  private static final Key<String> CLOCK_SOURCE =
      name("clock_source", "The frequency reference, such as external or gpsdo.");
  private static final Key<String> TIME_SOURCE = name("time_source", "The time reference.");
  private static final Key<Timekeeper> TIMING =
      Key.choice(
              "soapy.timing",
              Timekeeper.AUTO,
              "Who keeps the time. With auto, the radio does if it proves that it can.")
          .perNode();
  private static final Key<Double> DELAY =
      Key.quantity(
              "soapy.delay",
              "",
              Quantity.SAMPLES,
              -1e4,
              1e5,
              "How late the radio hears its own timed burst. Unset, it is measured.")
          .perNode()
          .idleIf(NOT_BOTH)
          .idleIf(Idle.when(at -> !both(at).triesTime(), "the host times this radio"));
  private static final Key<Double> JITTER =
      Key.quantity(
              "soapy.jitter",
              "",
              Quantity.SECONDS,
              1e-4,
              0.5,
              "How late a burst that the host times may be. Unset, it is 5 ms; never under two transfers.")
          .perNode()
          .idleIf(NOT_BOTH)
          .idleIf(Idle.when(at -> both(at).isTimed(), "this radio keeps its own time"));
  private static final Key<Double> LEAD =
      Key.quantity(
              "soapy.lead",
              "10 ms",
              Quantity.SECONDS,
              0.002,
              1,
              "How early a burst must reach the driver.")
          .perNode()
          .idleIf(NOT_SENDING);
  private static final Key<Arguments> STREAM_ARGUMENTS =
      Key.of(
              "soapy.stream_args",
              "",
              "NAME=VALUE,...",
              Arguments::parse,
              "The driver's own options for both streams.")
          .perNode();

  public static final Section SECTION =
      new Section(
          "SoapySDR radios",
          List.of(
              DEVICE,
              SEND_DEVICE,
              TRANSMIT,
              RECEIVE_GAIN,
              SEND_GAIN,
              RECEIVE_ANTENNA,
              SEND_ANTENNA,
              CHANNEL,
              SAMPLE_RATE,
              BANDWIDTH,
              CLOCK_SOURCE,
              TIME_SOURCE,
              TIMING,
              DELAY,
              JITTER,
              LEAD,
              STREAM_ARGUMENTS));

  private SoapyKeys() {}

  private static Key<Arguments> device(String leaf, String about) {
    return Key.of("soapy." + leaf, "", "driver=NAME,...", Arguments::parseDevice, about).perNode();
  }

  private static Key<String> name(String leaf, String about) {
    return Key.text("soapy." + leaf, "", about).perNode();
  }

  private static Key<Double> hertz(String leaf, String about) {
    return Key.quantity("soapy." + leaf, "", Quantity.HERTZ, 1e4, 200e6, about).perNode();
  }

  private static Key<Map<String, Double>> gain(String leaf, String about) {
    return Key.of("soapy." + leaf, "", "dB, or NAME=dB,...", SoapyKeys::parseGains, about)
        .perNode();
  }

  private static Map<String, Double> parseGains(String text) {
    if (!text.contains("=")) {
      return Map.of(Chain.OVERALL, Quantity.DECIBELS.parse(text));
    }
    Map<String, Double> gains = new LinkedHashMap<>();
    Arguments.parse(text)
        .pairs()
        .forEach((name, db) -> gains.put(name, Quantity.DECIBELS.parse(db)));
    return gains;
  }

  private static SoapySettings both(Site at) {
    return settings(at.config(), at.node(), Use.BOTH);
  }

  /** The settings of a node's radio for one use. */
  public static SoapySettings settings(Config config, NodeId node, Use use) {
    Arguments device = config.get(DEVICE, node);
    Arguments sending = use == Use.BOTH ? config.find(SEND_DEVICE, node).orElse(device) : device;
    Chain receiver =
        new Chain(
            device,
            config.find(RECEIVE_ANTENNA, node),
            config.find(RECEIVE_GAIN, node).orElse(Map.of()));
    Chain sender =
        new Chain(
            sending,
            config.find(SEND_ANTENNA, node),
            config.find(SEND_GAIN, node).orElse(Map.of()));
    return new SoapySettings(
        use == Use.SEND ? Optional.empty() : Optional.of(receiver),
        use == Use.RECEIVE ? Optional.empty() : Optional.of(sender),
        new SoapySettings.Band(
            config.get(LinkKeys.FREQUENCY),
            config.get(LinkKeys.SAMPLE_RATE),
            config.find(SAMPLE_RATE, node),
            config.find(BANDWIDTH, node)),
        new SoapySettings.Clocks(
            config.get(TIMING, node),
            config.find(CLOCK_SOURCE, node),
            config.find(TIME_SOURCE, node),
            config.find(DELAY, node),
            config.get(LEAD, node),
            config.find(JITTER, node),
            config.get(LinkKeys.TWO_WAY)),
        config.get(CHANNEL, node),
        use == Use.SEND ? 1 : Radios.antennas(config, node),
        config.find(STREAM_ARGUMENTS, node).orElse(Arguments.NONE),
        config.get(TRANSMIT, node));
  }
}
