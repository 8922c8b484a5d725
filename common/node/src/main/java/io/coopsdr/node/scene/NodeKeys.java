package io.coopsdr.node.scene;

import static io.coopsdr.node.config.Quantity.DECIBELS;
import static io.coopsdr.node.config.Quantity.DEGREES;
import static io.coopsdr.node.config.Quantity.HERTZ;
import static io.coopsdr.node.config.Quantity.SECONDS;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.internal.InterfererKeys;
import io.coopsdr.node.internal.Placement;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.channel.PhaseNoise;
import java.util.List;
import java.util.stream.Stream;

/** The {@code [node]} table: the faults of each emulated radio. */
public final class NodeKeys {
  private static final Idle NOT_SENDING = RadioUse.unlessSending("emulator");
  private static final Idle NOT_RECEIVING = RadioUse.unlessReceiving("emulator");

  public static final Key<Double> PPM =
      quantity(
          "ppm",
          "",
          Quantity.PPM,
          -200,
          200,
          "The crystal's error, which sets both carrier and sample clock. Unset, each node has a"
              + " different one within 12 ppm.");
  public static final Key<Double> SKEW =
      quantity("skew", "0 s", SECONDS, 0, 2, "Every burst starts this much late.")
          .idleIf(NOT_SENDING);
  public static final Key<Double> JITTER =
      quantity(
              "jitter",
              "0 s",
              SECONDS,
              0,
              2,
              "Each burst starts later by a random time up to this.")
          .idleIf(NOT_SENDING);
  public static final Key<Double> LINEWIDTH =
      quantity(
          "linewidth", "0 Hz", HERTZ, 0, 1e5, "Phase noise, as the carrier's full 3 dB width.");
  public static final Key<Double> DC =
      quantity("dc", "", DECIBELS, -120, 0, "The receiver's DC offset, below full scale.")
          .idleIf(NOT_RECEIVING);
  public static final Key<Double> CARRIER_LEAK =
      quantity(
              "carrier_leak",
              "",
              DECIBELS,
              -120,
              0,
              "The carrier sent with a burst, below its power.")
          .idleIf(NOT_SENDING);
  public static final Key<Double> IQ_GAIN =
      quantity("iq_gain", "0 dB", DECIBELS, -6, 6, "Q's gain over I's, in both directions.");
  public static final Key<Double> IQ_PHASE =
      quantity("iq_phase", "0 deg", DEGREES, -30, 30, "The quadrature error, in both directions.");
  public static final Key<Double> NOISE =
      quantity(
              "noise",
              "",
              DECIBELS,
              -120,
              0,
              "The receiver's noise below full scale, that is, its gain. Unset, it is -33 dB, or lower"
                  + " so as to keep the strongest hop and the interferers at -15 dB.")
          .idleIf(NOT_RECEIVING);
  public static final Key<List<Double>> ANTENNA_NOISE =
      Key.quantities(
              "node.antenna_noise",
              "",
              DECIBELS,
              -60,
              60,
              "Each antenna's noise above that which the SNRs refer to; 0 dB for those left out.")
          .perNode()
          .idleIf(RelayKeys.SWITCHED_OFF)
          .idleIf(NOT_RECEIVING);
  public static final Key<Boolean> EIGHT_BIT =
      Key.flag("node.eight_bit", true, "Round and clip the samples to 8 bits, in both directions.")
          .perNode()
          .idleIf(RelayKeys.SWITCHED_OFF);
  public static final Key<Boolean> HALF_DUPLEX =
      Key.flag("node.half_duplex", true, "Hear only noise while sending.")
          .perNode()
          .idleIf(RelayKeys.SWITCHED_OFF)
          .idleIf(NOT_SENDING)
          .idleIf(NOT_RECEIVING);

  public static final Section SECTION =
      new Section(
          "The place and faults of each emulated radio, and the interference that it hears",
          Stream.concat(
                  Stream.<Key<?>>of(
                      Placement.POSITION,
                      PPM,
                      SKEW,
                      JITTER,
                      LINEWIDTH,
                      DC,
                      CARRIER_LEAK,
                      IQ_GAIN,
                      IQ_PHASE,
                      NOISE,
                      ANTENNA_NOISE,
                      EIGHT_BIT,
                      HALF_DUPLEX),
                  InterfererKeys.ALL.stream())
              .toList(),
          NodeKeys::check);

  /** The source, the eight relays and the destination. */
  private static final double[] DEFAULT_PPM = {4, 11, -8, 6, -12, 9, -5, 2, -10, -3};

  private NodeKeys() {}

  /** A node's crystal error, set or by default. */
  public static double ppm(Config config, NodeId node) {
    return config.find(PPM, node).orElse(DEFAULT_PPM[node.index()]);
  }

  private static Key<Double> quantity(
      String name, String defaultText, Quantity unit, double min, double max, String about) {
    return Key.quantity("node." + name, defaultText, unit, min, max, about)
        .perNode()
        .idleIf(RelayKeys.SWITCHED_OFF);
  }

  private static void check(Config config) {
    Placement.check(config);
    double widest = PhaseNoise.MAX_LINEWIDTH_CYCLES_PER_SAMPLE * config.get(LinkKeys.SAMPLE_RATE);
    for (NodeId node : NodeId.all(config.get(LinkKeys.RELAYS))) {
      InterfererKeys.check(config, node);
      if (config.get(LINEWIDTH, node) > widest) {
        throw new BadInputException(
            "at this sample rate, " + LINEWIDTH + " is at most " + HERTZ.format(widest));
      }
    }
  }
}
