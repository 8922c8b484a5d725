package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.emulator.EmulatorRadio;
import java.io.IOException;

/** A seat in the channel emulator. */
final class EmulatorBackend implements Backend {
  /** The emulator's block of 2 ms, which a node may read in parts, and as much again. */
  private static final double LEAD_SECONDS = 0.004;

  @Override
  public String name() {
    return "emulator";
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    double sampleRateHz = config.get(LinkKeys.SAMPLE_RATE);
    // The scene's skew and jitter are the emulator's secret: a node must cope without being told.
    Radio.Timing timing = new Radio.Timing(Math.round(LEAD_SECONDS * sampleRateHz), 0);
    return new EmulatorRadio(
        new EmulatorRadio.Settings(
            config.get(EmulatorKeys.HOST),
            config.get(EmulatorKeys.PORT),
            config.find(EmulatorKeys.TOKEN).orElse(""),
            node.name(),
            sampleRateHz,
            use == Use.SEND,
            timing));
  }
}
