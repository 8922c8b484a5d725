package io.coopsdr.emulator;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.internal.Placement;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.node.scene.internal.Replay;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.FrontEnd;
import io.coopsdr.radio.wire.Encoding;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The emulated radios and channels, in samples and linear powers.
 *
 * @param carrierCyclesPerSample the carrier frequency over the sample rate
 */
record Scene(
    double sampleRateHz,
    double carrierCyclesPerSample,
    long seed,
    List<Scene.Node> nodes,
    List<Scene.Channel> channels,
    Schedule schedule) {
  /** The transmitters' mean power, against which SNR is set: an RMS of 0.2 of full scale. */
  static final double NOMINAL_POWER = 0.04;

  /** High enough that 8-bit rounding adds only 0.1 dB to the noise. */
  private static final double USUAL_NOISE_DB = -33;

  /** Low enough that OFDM on a rising fade seldom clips. */
  private static final double HIGHEST_SIGNAL_DB = -15;

  record Node(
      NodeId id,
      double ppm,
      double skewSamples,
      double jitterSamples,
      double linewidthCyclesPerSample,
      FrontEnd transmitter,
      FrontEnd receiver,
      double noisePower,
      Encoding encoding,
      boolean halfDuplex,
      List<Stranger> strangers,
      int antennas,
      List<Double> antennaNoiseDb) {
    /** An antenna that the list leaves out has the receiver's own noise. */
    double noisePowerAt(int antenna) {
      return antenna < antennaNoiseDb.size()
          ? noisePower * power(antennaNoiseDb.get(antenna))
          : noisePower;
    }
  }

  /**
   * A link; {@code snrDb} is what its sender alone gives the receiver. A replay overrides its
   * multipath.
   */
  record Channel(
      NodeId from,
      NodeId to,
      double snrDb,
      double delaySamples,
      Multipath multipath,
      Optional<Replay> replay) {}

  /** How a link fades. An infinite Rician factor stands for no fading at all. */
  record Multipath(
      DelayProfile profile,
      double ricianK,
      double dopplerCyclesPerSample,
      double antennaCorrelation) {}

  static Scene of(Config config) {
    List<NodeId> ids = Radios.nodesOn(config, "emulator");
    List<Channel> channels = new ArrayList<>();
    for (NodeId from : ids) {
      for (NodeId to : ids) {
        if (ChannelKeys.exists(config, from, to)) {
          channels.add(channel(config, from, to));
        }
      }
    }
    double sampleRateHz = config.get(LinkKeys.SAMPLE_RATE);
    return new Scene(
        sampleRateHz,
        LinkKeys.carrierHz(config) / sampleRateHz,
        config.get(LinkKeys.SEED),
        ids.stream().map(id -> node(config, id, channels)).toList(),
        List.copyOf(channels),
        new Schedule(config));
  }

  private static Channel channel(Config config, NodeId from, NodeId to) {
    return new Channel(
        from,
        to,
        ChannelKeys.ownSnrDb(config, from, to),
        ChannelKeys.delaySamples(config, from, to),
        multipath(config, from, to),
        Replay.of(config, from, to));
  }

  private static Multipath multipath(Config config, NodeId from, NodeId to) {
    if (Replay.isMadeClean(config, from, to)) {
      return new Multipath(
          new DelayProfile(new double[1], new double[1]), Double.POSITIVE_INFINITY, 0, 0);
    }
    double ricianK =
        switch (config.get(ChannelKeys.FADING, from, to)) {
          case RAYLEIGH -> 0;
          case RICIAN -> power(config.get(ChannelKeys.RICIAN_K, from, to));
          case NONE -> Double.POSITIVE_INFINITY;
        };
    double doppler = config.get(ChannelKeys.DOPPLER, from, to) / config.get(LinkKeys.SAMPLE_RATE);
    return new Multipath(
        ChannelKeys.profile(config, from, to),
        ricianK,
        doppler,
        config.get(ChannelKeys.ANTENNA_CORRELATION, from, to));
  }

  private static Node node(Config config, NodeId id, List<Channel> channels) {
    double sampleRateHz = config.get(LinkKeys.SAMPLE_RATE);
    double leak =
        NOMINAL_POWER * config.find(NodeKeys.CARRIER_LEAK, id).map(Scene::power).orElse(0.0);
    List<Stranger> strangers = Stranger.heardBy(config, id);
    return new Node(
        id,
        NodeKeys.ppm(config, id),
        config.get(NodeKeys.SKEW, id) * sampleRateHz,
        config.get(NodeKeys.JITTER, id) * sampleRateHz,
        config.get(NodeKeys.LINEWIDTH, id) / sampleRateHz,
        frontEnd(config, id, leak),
        frontEnd(config, id, config.find(NodeKeys.DC, id).map(Scene::power).orElse(0.0)),
        config
            .find(NodeKeys.NOISE, id)
            .map(Scene::power)
            .orElse(usualNoisePower(config, id, gainSetters(config, channels), strangers)),
        config.get(NodeKeys.EIGHT_BIT, id) ? Encoding.INT8 : Encoding.FLOAT32,
        config.get(NodeKeys.HALF_DUPLEX, id),
        strangers,
        Radios.antennas(config, id),
        config.find(NodeKeys.ANTENNA_NOISE, id).orElse(List.of()));
  }

  private static FrontEnd frontEnd(Config config, NodeId id, double dcPower) {
    double dc = Math.sqrt(dcPower / 2);
    return new FrontEnd(
        dc, dc, config.get(NodeKeys.IQ_GAIN, id), config.get(NodeKeys.IQ_PHASE, id));
  }

  /**
   * Placed nodes may stand side by side, and turn their gain down only for those they listen to.
   */
  private static List<Channel> gainSetters(Config config, List<Channel> channels) {
    return Placement.of(config).isEmpty()
        ? channels
        : channels.stream()
            .filter(link -> !(link.from().isRelay() && link.to().isRelay()))
            .filter(link -> config.get(LinkKeys.TWO_WAY) || !link.from().equals(NodeId.DESTINATION))
            .toList();
  }

  /** The gain that an operator would set: the relays add up, and the others speak alone. */
  private static double usualNoisePower(
      Config config, NodeId id, List<Channel> channels, List<Stranger> strangers) {
    boolean together = !RelayKeys.follow(config, RelayKeys.Strategy.SELECT);
    double relays = 0;
    double strongest = 0;
    for (Channel channel : channels) {
      if (channel.to().equals(id)) {
        relays += together && channel.from().isRelay() ? power(channel.snrDb()) : 0;
        strongest = Math.max(strongest, Math.max(relays, power(channel.snrDb())));
      }
    }
    strongest += strangers.stream().mapToDouble(Stranger::lastingPower).sum();
    return Math.min(power(USUAL_NOISE_DB), power(HIGHEST_SIGNAL_DB) / strongest);
  }

  static double power(double db) {
    return Math.pow(10, db / 10);
  }
}
