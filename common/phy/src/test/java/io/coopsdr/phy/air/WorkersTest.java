package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Air.assertDelivered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.SlowWorkers;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private static final int FRAMES = 20;
  private static final byte[] ONE = Air.payload(1, 100);
  private static final byte[] OTHER = Air.payload(2, 100);

  @EveryScheme
  void framesAtTheThresholdDoNotDependOnTheWorkers(String scheme) {
    Air air = faded(scheme, 0).addNoise(-1);
    SlowWorkers workers = new SlowWorkers();
    List<RelayedFrame> frames = receive(air, workers);
    assertThat(workers.jobs()).isGreaterThan(workers.count());
    assertThat(good(frames)).isBetween(1L, FRAMES - 1L).isEqualTo(good(air.receive()));
    assertThat(frames).extracting(RelayedFrame::startSample).isSorted();
    assertThat(describe(frames)).isEqualTo(describe(receive(air, Workers.CALLER)));
  }

  @Test
  void aLateRelayTakesItsFrameBack() {
    Air air = new Air("sf");
    air.add(air.burst(1, 5, ONE), 900, Air.DIRECT, 0.01, 0);
    air.add(air.burst(2, 5, ONE), 40_000, Air.DIRECT, 0.01, 0);
    air.addNoise(15);
    assertThat(describe(receive(air, new SlowWorkers())))
        .hasSize(1)
        .isEqualTo(describe(air.receive()));
  }

  @Test
  void aLateBurstThatOnlySharesTheHeaderIsAFrameOfItsOwn() {
    Air air = new Air("sf");
    air.add(air.burst(1, 5, ONE), 900, Air.DIRECT, 0.01, 0);
    air.add(air.burst(2, 5, OTHER), 40_000, Air.DIRECT, 0.01, 0);
    assertDelivered(receive(air.addNoise(15), new SlowWorkers()), ONE, OTHER);
  }

  @Test
  void aFrameBeneathAnotherIsFoundAsInTheStream() {
    int both = 0;
    for (double amplitude : new double[] {0.3, 0.5, 0.7, 1}) {
      for (double snrDb : new double[] {0, 3, 20}) {
        Air air = new Air("sf");
        air.add(air.burst(1, 5, ONE), 900, Air.DIRECT, 0.01, 0);
        air.add(air.burst(2, 6, OTHER), 3900, Paths.of(0, amplitude, 0), 0.01, 0);
        List<RelayedFrame> frames = receive(air.addNoise(snrDb), new SlowWorkers());
        assertThat(frames.stream().map(RelayedFrame::crcOk))
            .isEqualTo(air.receive().stream().map(RelayedFrame::crcOk).toList());
        both += good(frames) == 2 ? 1 : 0;
      }
    }
    assertThat(both).isPositive();
  }

  @Test
  void withoutRetriesEveryFrameIsStillReported() {
    Air air = faded("sf", 4e-4).addNoise(20);
    Workers hurried =
        new Workers() {
          @Override
          public void execute(Runnable job) {
            job.run();
          }

          @Override
          public boolean mayRetry() {
            return false;
          }
        };
    List<RelayedFrame> frames = receive(air, hurried);
    assertThat(frames).hasSize(FRAMES);
    assertThat(good(frames)).isLessThan(good(receive(air, Workers.CALLER)));
  }

  @Test
  void aWorkersFailureReachesTheCaller() {
    Workers failing =
        new Workers() {
          @Override
          public void execute(Runnable job) {
            new Thread(job).start();
          }

          @Override
          public boolean mayRetry() {
            throw new IllegalStateException("broken");
          }
        };
    assertThatThrownBy(() -> receive(faded("sf", 0).addNoise(-1), failing)).hasMessage("broken");
  }

  private static Air faded(String scheme, double dopplerCyclesPerSample) {
    Air air = new Air(scheme);
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < FRAMES; n++) {
      int start = air.length() + 500;
      for (int id = 1; id <= 2; id++) {
        air.add(
            air.burst(id, n, Air.payload(n, 100)),
            start + id,
            DelayProfile.rays(0).doppler(random, 0, dopplerCyclesPerSample),
            0.01,
            0);
      }
    }
    return air;
  }

  private static long good(List<RelayedFrame> frames) {
    return frames.stream().filter(RelayedFrame::crcOk).count();
  }

  private static List<String> describe(List<RelayedFrame> frames) {
    return frames.stream()
        .map(
            frame ->
                "%d %s %s %s"
                    .formatted(
                        frame.startSample(),
                        frame.snrDb(),
                        Arrays.toString(frame.payload()),
                        frame.relays().stream().map(RelayEstimate::cfoCyclesPerSample).toList()))
        .toList();
  }

  private static List<RelayedFrame> receive(Air air, Workers workers) {
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(air.config, 1, workers, frames::add);
    receiver.push(air.samples(), 0, air.length());
    receiver.flush();
    return frames;
  }
}
