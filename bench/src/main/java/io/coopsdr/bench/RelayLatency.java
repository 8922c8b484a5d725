package io.coopsdr.bench;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;

/**
 * A relay's signal path with a core to itself: the wall-clock time from the block that holds a
 * 1000-byte frame's last sample until the shifted burst is ready.
 */
public final class RelayLatency {
  private static final int WARM_UP_FRAMES = 10_000;
  private static final int FRAMES = 20_000;
  private static final int BLOCK_SAMPLES = 4096;

  private final byte[] body = new byte[1000];
  private final RelayTransmitter transmitter;
  private final IqBuffer burst;
  private final Histogram microseconds = new Histogram(3);
  private long blockArrivedNanos;

  private RelayLatency(Scheme scheme) {
    new SplittableRandom(1).nextBytes(body);
    transmitter = new RelayTransmitter(new AirConfig(scheme, 2), 1);
    burst = new IqBuffer(transmitter.sampleCount(body.length));
  }

  private Histogram measure() {
    IqBuffer air = new IqBuffer(4 * BLOCK_SAMPLES);
    byte[] psdu = MacFrame.wrap(0, body, 0, body.length);
    new WifiTransmitter().transmit(WifiRate.MBPS_12, psdu, air, 1500);
    Mixer.rotate(air, 0, air.length(), 0.005, 0);
    new GaussianNoise(1).add(air, 0, air.length(), 4e-4);
    WifiReceiver receiver = new WifiReceiver(this::forward);
    for (int frame = -WARM_UP_FRAMES; frame < FRAMES; frame++) {
      if (frame == 0) {
        microseconds.reset();
      }
      for (int at = 0; at < air.length(); at += BLOCK_SAMPLES) {
        blockArrivedNanos = System.nanoTime();
        receiver.push(air, at, BLOCK_SAMPLES);
      }
    }
    if (microseconds.getTotalCount() != FRAMES) {
      throw new IllegalStateException("the relay lost frames, so its times are void");
    }
    return microseconds;
  }

  private void forward(WifiFrame frame) {
    byte[] heard = MacFrame.body(frame.psdu()).orElseThrow();
    int count = transmitter.transmit(0, heard, 0, heard.length, burst, 0);
    Mixer.rotate(burst, 0, count, frame.cfo(), 0);
    if (frame.fcsOk() && Arrays.equals(heard, body)) {
      microseconds.recordValue((System.nanoTime() - blockArrivedNanos) / 1000);
    }
  }

  public static void main(String[] args) {
    for (Scheme scheme : Schemes.all()) {
      Histogram times = new RelayLatency(scheme).measure();
      System.out.printf(
          "%-6s median %d us, 99.9%% %d us, maximum %d us%n",
          scheme.name(),
          times.getValueAtPercentile(50),
          times.getValueAtPercentile(99.9),
          times.getMaxValue());
    }
  }
}
