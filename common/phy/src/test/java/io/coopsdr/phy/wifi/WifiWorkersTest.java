package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.SlowWorkers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class WifiWorkersTest {
  @Test
  void goodFailedAndCutFramesAreThoseOfOneThread() {
    Air air = new Air(1).gap(100);
    for (int n = 0; n < 20; n++) {
      air.frames(2, WifiRate.MBPS_24, 300).frame(WifiRate.MBPS_6, 50).frame(WifiRate.MBPS_12, 200);
      air.cutLastFrame(600 + 60 * n);
    }
    air.offset(0.3).noise(7).tone(air.length / 2, 9.3, 10);
    SlowWorkers workers = new SlowWorkers();
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(1, workers, frames::add);
    receiver.push(air.samples, 0, air.length);
    receiver.flush();
    assertThat(workers.jobs()).isGreaterThan(workers.count());
    assertThat(frames).extracting(WifiFrame::fcsOk).contains(true, false);
    assertThat(describe(frames)).isEqualTo(describe(air.receive()));
  }

  private static List<String> describe(List<WifiFrame> frames) {
    return frames.stream()
        .map(frame -> frame.startSample() + " " + frame.snrDb() + Arrays.toString(frame.psdu()))
        .toList();
  }
}
