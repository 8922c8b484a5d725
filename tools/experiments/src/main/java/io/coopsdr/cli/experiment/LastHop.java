package io.coopsdr.cli.experiment;

import static io.coopsdr.node.NodeId.DESTINATION;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;

/**
 * The hop that ends at the destination, as a run's settings make it.
 *
 * @param snrDb of all that send on it together, after path loss, or the mean of those that take
 *     turns; not finite if none does, or if the radio is real
 * @param bitsPerSample a frame's bits over the samples of its burst, preamble and pilots included;
 *     NaN if the link adapts them
 */
record LastHop(double snrDb, double bitsPerSample) {
  static LastHop of(Config config) {
    int relays = config.get(LinkKeys.RELAYS);
    double snr =
        NodeId.all(relays).stream()
                .filter(
                    node ->
                        relays == 0
                            ? node.equals(NodeId.SOURCE)
                            : node.isRelay() && config.get(RelayKeys.ENABLED, node))
                .filter(node -> ChannelKeys.exists(config, node, DESTINATION))
                .mapToDouble(
                    node -> Math.pow(10, ChannelKeys.ownSnrDb(config, node, DESTINATION) / 10))
                .sum()
            / (RelayKeys.follow(config, RelayKeys.Strategy.SELECT) ? relays : 1);
    boolean emulated = Radios.nodesOn(config, "emulator").contains(DESTINATION);
    Schedule schedule = new Schedule(config);
    return new LastHop(
        emulated ? Math.rint(1e4 * 10 * Math.log10(snr)) / 1e4 + 0.0 : Double.NaN,
        adapts(config)
            ? Double.NaN
            : 8.0
                * LinkKeys.frameBytes(config)
                / (relays == 0 ? schedule.sourceSamples() : schedule.burstSamples()));
  }

  /** Whether rate control chooses the length of this hop's frames, or their rate. */
  static boolean adapts(Config config) {
    boolean rateSet =
        LinkKeys.isSet(config, config.get(LinkKeys.RELAYS) == 0 ? LinkKeys.RATE : LinkKeys.MODE);
    return config.get(LinkKeys.TWO_WAY)
        && !(rateSet && LinkKeys.isSet(config, LinkKeys.FRAME_BYTES));
  }

  /** Eb/N0 = SNR / (bits per sample), since the noise per sample is N0 times the sample rate. */
  double ebn0Db() {
    return snrDb - 10 * Math.log10(bitsPerSample);
  }
}
