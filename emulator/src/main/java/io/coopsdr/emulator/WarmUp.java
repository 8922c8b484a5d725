package io.coopsdr.emulator;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.wire.Encoding;
import io.coopsdr.radio.wire.PackedSamples;
import io.coopsdr.radio.wire.Wire;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Rehearses a scene until the JVM has compiled its kernels, which are very slow before that. */
final class WarmUp {
  private static final int BLOCK_SAMPLES = 1000;
  private static final int BURST_SAMPLES = 2900;
  private static final int BLOCKS_PER_BURST = 4;
  private static final int BURSTS_PER_ROUND = 25;
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** It ends after this many rounds in a row that each ran faster than twice real time. */
  private static final int GOOD_ROUNDS = 10;

  private WarmUp() {}

  static void rehearse(Scene scene) {
    Air air = new Air(scene);
    List<Station> stations = air.stations();
    stations.forEach(station -> station.setListening(station.id().index() > 0));
    IqBuffer burst = new IqBuffer(BURST_SAMPLES);
    new GaussianNoise(0).fill(burst, 0, BURST_SAMPLES, Scene.NOMINAL_POWER);
    byte[] storage = new byte[Encoding.FLOAT32.bytesFor(BURST_SAMPLES)];
    double roundNanos =
        BURSTS_PER_ROUND * BLOCKS_PER_BURST * BLOCK_SAMPLES * 1e9 / scene.sampleRateHz();
    long start = System.nanoTime();
    int good = 0;
    while (good < GOOD_ROUNDS && System.nanoTime() - start < LONGEST_NANOS) {
      long roundStart = System.nanoTime();
      for (int n = 0; n < BURSTS_PER_ROUND; n++) {
        Station sender = stations.get(n % stations.size());
        PackedSamples packed = PackedSamples.pack(sender.encoding(), burst, BURST_SAMPLES, storage);
        sender.offer(sender.indexAt(air.now()) + 100, packed, air.now());
        for (int block = 0; block < BLOCKS_PER_BURST; block++) {
          air.advance(BLOCK_SAMPLES);
          stations.forEach(station -> Wire.encode(air.block(station, 0)));
        }
      }
      good = 2 * (System.nanoTime() - roundStart) < roundNanos ? good + 1 : 0;
    }
  }
}
