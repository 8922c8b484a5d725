package io.coopsdr.phy.kit;

import static io.coopsdr.phy.kit.Check.require;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.air.RelayedFrame;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Whole frames, from the relays' transmitters to a receiver that is told nothing of the air. */
record ModemChecks(Scheme scheme, int relays) {
  private static final double CLEAN_DB = 35;
  private static final int BYTES = 200;

  /** One relay's way to the destination. Its carrier is 915 MHz, at 2 MS/s. */
  private record Way(int id, double delaySamples, Paths paths, double ppm) {
    Way(int id, double delaySamples) {
      this(id, delaySamples, Paths.of(0, Math.cos(id), Math.sin(id)), 0);
    }
  }

  List<Check> all() {
    List<Check> checks = new ArrayList<>();
    checks.add(new Check("modem: payloads of any length cross", this::lengths));
    checks.add(new Check("modem: every mode crosses", this::modes));
    checks.add(new Check("modem: each relay delivers alone, and all together", this::eachAlone));
    checks.add(new Check("modem: echoes and 40 ppm are borne", this::echoesAndOffsets));
    if (relays > 1) {
      checks.add(new Check("modem: relays in opposite phase do not cancel", this::opposite));
      checks.add(new Check("modem: copies that fail alone decode together", this::copiesAdd));
    }
    return checks;
  }

  private void lengths() {
    for (int bytes : new int[] {0, 1, 77, 1000, AirConfig.MAX_PAYLOAD_BYTES}) {
      require(crosses(link(), bytes, CLEAN_DB, ways(relays)), "%d bytes are lost", bytes);
    }
  }

  private void modes() {
    List<Mode> modes = scheme.modes();
    require(
        modes.stream().map(Mode::number).distinct().count() == modes.size(),
        "two modes share a number");
    for (Mode mode : modes) {
      AirConfig link = link().withMode(mode.number());
      require(crosses(link, BYTES, CLEAN_DB, ways(relays)), "mode %s is lost", mode);
    }
  }

  private void eachAlone() {
    AirConfig full = new AirConfig(scheme, scheme.maxRelays());
    for (Way way : ways(full.relays())) {
      require(crosses(full, BYTES, CLEAN_DB, way), "relay %d alone is lost", way.id());
    }
    require(crosses(full, BYTES, CLEAN_DB, ways(full.relays())), "all together are lost");
  }

  private void echoesAndOffsets() {
    for (double ppm : new double[] {40, -40}) {
      Way[] ways = new Way[relays];
      Arrays.setAll(
          ways, n -> new Way(n + 1, 0.3 + n, Paths.of(0, 0.9, 0, 2, 0, 0.4 - 0.8 * n), ppm));
      require(crosses(link(), 1000, CLEAN_DB, ways), "the frame is lost at %.0f ppm", ppm);
    }
  }

  private void opposite() {
    double snrDb = failingDb(new Way(1, 0)) + 4;
    Way first = new Way(1, 0, Paths.of(0, 1, 0), 0), second = new Way(2, 0, Paths.of(0, -1, 0), 0);
    require(crosses(link(), BYTES, snrDb, first, second), "they are lost where one alone is not");
  }

  private void copiesAdd() {
    Way first = new Way(1, 0);
    Way second = new Way(2, new RelayTransmitter(link(), 1).sampleCount(BYTES) + 500);
    double snrDb = Math.min(failingDb(first), failingDb(second));
    require(crosses(link(), BYTES, snrDb, first, second), "both are lost at %.0f dB", snrDb);
  }

  /** An SNR at which this relay alone loses its frame, within 1 dB of one at which it does not. */
  private double failingDb(Way way) {
    int fails = -15, passes = (int) CLEAN_DB;
    while (passes - fails > 1) {
      int middle = Math.floorDiv(fails + passes, 2);
      if (crosses(link(), BYTES, middle, way)) {
        passes = middle;
      } else {
        fails = middle;
      }
    }
    return fails;
  }

  private AirConfig link() {
    return new AirConfig(scheme, relays);
  }

  private static Way[] ways(int count) {
    return IntStream.range(0, count).mapToObj(n -> new Way(n + 1, 0.3 * n)).toArray(Way[]::new);
  }

  /** Whether one frame is delivered exactly once, with each relay at this SNR. */
  private static boolean crosses(AirConfig link, int bytes, double snrDb, Way... ways) {
    byte[] payload = new byte[bytes];
    new SplittableRandom(bytes).nextBytes(payload);
    IqBuffer air = new IqBuffer(0);
    for (Way way : ways) {
      RelayTransmitter transmitter = new RelayTransmitter(link, way.id());
      IqBuffer burst = new IqBuffer(transmitter.sampleCount(bytes));
      transmitter.transmit(0, payload, 0, bytes, burst, 0);
      double start = 500 + way.delaySamples(), cfo = way.ppm() * 1e-6 * 915e6 / 2e6;
      air = air.atLeast((int) start + burst.length() + 500);
      Propagation.add(burst, burst.length(), way.paths(), cfo, way.ppm(), air, start);
    }
    double noisePower = Math.pow(RelayTransmitter.LEVEL, 2) / Math.pow(10, snrDb / 10);
    new GaussianNoise(1).add(air, 0, air.length(), noisePower);

    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(link, frames::add);
    receiver.push(air, 0, air.length());
    receiver.flush();
    frames.removeIf(frame -> !frame.crcOk());
    return frames.size() == 1 && Arrays.equals(frames.get(0).payload(), payload);
  }
}
