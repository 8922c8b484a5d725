package io.coopsdr.emulator;

import io.coopsdr.node.NodeId;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.wire.Encoding;
import io.coopsdr.radio.wire.PackedSamples;
import io.coopsdr.radio.wire.Wire;

/** The emulator's work on a spare copy of a scene, for warming up: each run, every node sends. */
final class SceneRehearsal implements Runnable {
  private static final int BLOCK_SAMPLES = 2001;
  private static final int BLOCKS_PER_BURST = 3;
  private static final int BURST_SAMPLES = 4000;

  private final Air air;
  private final IqBuffer burst = new IqBuffer(BURST_SAMPLES);
  private final byte[] storage = new byte[Encoding.FLOAT32.bytesFor(BURST_SAMPLES)];

  SceneRehearsal(Scene scene) {
    air = new Air(scene);
    air.stations().forEach(station -> station.setListening(!station.id().equals(NodeId.SOURCE)));
    new GaussianNoise(0).fill(burst, 0, BURST_SAMPLES, Scene.NOMINAL_POWER);
  }

  /** The stream time that one run covers. */
  static double seconds(Scene scene) {
    return scene.nodes().size() * BLOCKS_PER_BURST * BLOCK_SAMPLES / scene.sampleRateHz();
  }

  @Override
  public void run() {
    for (Station sender : air.stations()) {
      PackedSamples packed = PackedSamples.pack(sender.encoding(), burst, BURST_SAMPLES, storage);
      sender.offer(sender.indexAt(air.now()) + 100, packed, air.now());
      for (int block = 0; block < BLOCKS_PER_BURST; block++) {
        air.advance(BLOCK_SAMPLES);
        for (Station station : air.stations()) {
          for (int a = 0; a < station.antennas(); a++) {
            var unused = Wire.encode(air.block(station, a, 0));
          }
        }
      }
    }
  }
}
