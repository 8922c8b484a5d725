package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.emulator.EmulatorRadio;
import java.io.IOException;
import java.util.List;

/** A seat in the channel emulator. */
public final class EmulatorBackend implements Backend {
  /** The emulator's block of 2 ms, which a node may read in parts, and as much again. */
  private static final double LEAD_SECONDS = 0.004;

  /** This much fits the usual guard, so changing it in mid-run leaves the schedule alone. */
  private static final double FREE_SKEW_SECONDS = 0.0002;

  @Override
  public String name() {
    return "emulator";
  }

  @Override
  public List<Section> sections() {
    return List.of(EmulatorKeys.SECTION, NodeKeys.SECTION, ChannelKeys.SECTION);
  }

  @Override
  public int maxAntennas() {
    return RxBlock.MAX_ANTENNAS;
  }

  /** A late burst must not run into the next slot, where the relay would be deaf to the source. */
  @Override
  public double guardSeconds(Config config, NodeId node) {
    double late = spreadSeconds(config, node);
    return late <= FREE_SKEW_SECONDS ? 0 : late;
  }

  @Override
  public double spreadSeconds(Config config, NodeId node) {
    return config.get(NodeKeys.SKEW, node) + config.get(NodeKeys.JITTER, node);
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    double sampleRateHz = config.get(LinkKeys.SAMPLE_RATE);
    // The scene's skew and jitter widen the guard, but no modem is told of them.
    double leadSeconds = use == Use.RECEIVE ? 0 : LEAD_SECONDS;
    Radio.Timing timing = new Radio.Timing(Math.round(leadSeconds * sampleRateHz), 0);
    return new EmulatorRadio(
        new EmulatorRadio.Settings(
            config.get(EmulatorKeys.HOST),
            config.get(EmulatorKeys.PORT),
            config.find(EmulatorKeys.TOKEN).orElse(""),
            node.name(),
            sampleRateHz,
            use == Use.SEND,
            timing),
        use == Use.SEND ? 1 : Radios.antennas(config, node));
  }
}
