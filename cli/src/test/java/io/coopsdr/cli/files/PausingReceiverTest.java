package io.coopsdr.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.diagnosis.internal.RelayedWaveform;
import io.coopsdr.diagnosis.internal.Waveform;
import io.coopsdr.diagnosis.internal.WifiWaveform;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PausingReceiverTest {
  private static final int FRAMES = 3;
  private static final int BYTES = 100;

  static List<Waveform> waveforms() {
    // One relay of two is heard, so a frame waits for the other until the pipe pauses.
    return List.of(new WifiWaveform(), new RelayedWaveform(new AirConfig(Schemes.all().get(0), 2)));
  }

  @ParameterizedTest
  @MethodSource("waveforms")
  void eachFrameComesOnceAndByTheFirstPauseAfterIt(Waveform waveform) {
    Waveform.Encoder encoder = waveform.newEncoder(1, 12);
    int length = encoder.sampleCount(BYTES);
    IqBuffer burst = new IqBuffer(length + 500);
    List<DecodedFrame> frames = new ArrayList<>();
    PausingReceiver receiver =
        new PausingReceiver(
            each -> waveform.newReceiver(2e6, each), waveform.maxSkewSamples(), frames::add);
    receiver.skip(3_000_000);
    Random random = new Random(1);
    for (int n = 0; n < FRAMES; n++) {
      byte[] payload = new byte[BYTES];
      random.nextBytes(payload);
      encoder.encode(n, payload, BYTES, burst);
      int cut = 100 + n * length / 4;
      receiver.push(burst, 0, cut);
      receiver.pause();
      assertThat(frames).hasSize(n);
      receiver.push(burst, cut, burst.length() - cut);
      assertThat(receiver.pause()).isTrue();
      assertThat(frames).hasSize(n + 1);
      assertThat(frames.get(n).payload()).isEqualTo(payload);
      assertThat(frames.get(n).startSample() - 3_000_000 - n * (long) burst.length())
          .isBetween(-2L, 2L);
    }
    receiver.flush();
    assertThat(frames).hasSize(FRAMES);
  }
}
