package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Air.assertDelivered;
import static io.coopsdr.phy.air.Air.payload;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.air.internal.acquire.Arrival;
import io.coopsdr.phy.air.internal.acquire.Sounder;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.FrameCodec;
import io.coopsdr.phy.air.internal.frame.FrameCodecs;
import io.coopsdr.phy.air.internal.frame.FrameFormat;
import io.coopsdr.phy.air.internal.frame.Header;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.track.EstimatedChannels;
import io.coopsdr.phy.channel.FrontEnd;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What real streams do to modems. */
class StreamFaultsTest {
  private static final byte[] A = payload(1, 120);
  private static final byte[] B = payload(2, 90);

  @EveryScheme
  void deliversAFrameThatFillsTheWholeFile(String scheme) {
    Air air = new Air(scheme);
    air.addFrame(0, A, 0, 1);
    List<RelayedFrame> frames = air.receive();
    assertDelivered(frames, A);
    assertThat(frames).singleElement().extracting(RelayedFrame::startSample).isEqualTo(0L);
  }

  @EveryScheme
  void deliversWithoutAFlushWhenOnlyZerosFollow(String scheme) {
    for (int senders = 1; senders <= 2; senders++) {
      Air air = new Air(scheme);
      for (int id = 1; id <= senders; id++) {
        air.add(air.burst(id, 0, A), 500, Air.DIRECT, 0, 0);
      }
      air.lengthen(air.length() + 10_000 + (senders == 1 ? air.config.maxSkewSamples() : 0));
      List<RelayedFrame> frames = new ArrayList<>();
      new DestinationReceiver(air.config, frames::add).push(air.samples(), 0, air.length());
      assertDelivered(frames, A);
    }
  }

  @EveryScheme
  void tinyGapsAndBlockSizesChangeNothing(String scheme) {
    Air air = new Air(scheme);
    int at = 0, sequence = 0;
    for (int gap : new int[] {0, 1, 2, 17, 0}) {
      at = air.addFrame(sequence, sequence++ % 2 == 0 ? A : B, at, 1) + gap;
    }
    List<RelayedFrame> whole = air.addNoise(15).receive(131072);
    assertDelivered(whole, A, B, A, B, A);
    for (int block : new int[] {1, 7, 4096}) {
      assertThat(air.receive(block)).usingRecursiveComparison().isEqualTo(whole);
    }
  }

  @EveryScheme
  void theSameFrameSentTwiceIsTwoFrames(String scheme) {
    Air air = new Air(scheme);
    air.addFrame(0, A, air.addFrame(0, A, 0, 1), 1);
    assertDelivered(air.receive(), A, A);
  }

  @EveryScheme
  void dcStepsAndSpursGiveNoFramesAndHideNone(String scheme) {
    // Where it starts, its amplitude (a burst's is 0.2) and its frequency.
    double[][] tones = {
      {0, 1, 0}, {29_000, 1, 0}, {30_700, 1, 0}, {33_000, 1, 0}, {0, 1, 0.137}, {0, 0.1, -0.3}
    };
    for (double[] tone : tones) {
      Air air = new Air(scheme).lengthen(60_000);
      air.addFrame(0, A, 30_000, 1);
      air.addNoise(12).addTone((int) tone[0], tone[1], tone[2]);
      List<RelayedFrame> frames = air.receive();
      assertDelivered(frames, A);
      assertThat(frames).hasSize(1);
    }
  }

  /** A burst that is found costs a channel estimate, so false finds would be a surge in work. */
  @EveryScheme
  void noiseDcAndSpursCauseNoWork(String scheme) {
    Air air = new Air(scheme).lengthen(200_000).addNoise(0);
    air.addTone(50_000, 2, 0);
    air.addTone(100_000, 2, 0.21);
    assertThat(air.receive()).isEmpty();

    Residual raw = new Residual(0);
    raw.append(air.samples(), 0);
    Sounder sounder = new EstimatedChannels(2);
    List<Arrival> found = new ArrayList<>();
    Sounder.Finds finds =
        new Sounder.Finds() {
          @Override
          public boolean isNew(int relayId, long sample) {
            return true;
          }

          @Override
          public void take(Arrival arrival) {
            found.add(arrival);
          }
        };
    for (int at = 2000; at < air.length() - 5000; at += Sounder.STEP_SAMPLES) {
      sounder.search(raw, at, finds);
    }
    assertThat(found).isEmpty();
  }

  @EveryScheme
  void wildValuesBetweenFramesHarmNeither(String scheme) {
    for (float wild : new float[] {0, Float.NaN, Float.POSITIVE_INFINITY, -1e38f, 9e5f}) {
      Air air = new Air(scheme);
      int end = air.addFrame(0, A, 300, 1);
      air.addFrame(1, B, end + 1000, 1);
      air.addNoise(20).fill(end + 100, end + 900, wild);
      assertDelivered(air.receive(), A, B);
    }
  }

  @EveryScheme
  void aWeakFrameDecodesRightAfterALoudBurst(String scheme) {
    Air air = new Air(scheme);
    air.addFrame(0, A, 41_050, 1e-3);
    air.addNoise(75);
    new GaussianNoise(3).add(air.samples(), 0, 41_000, 1);
    assertDelivered(air.receive(), A);
  }

  /** The search spares itself the relays that seem to be in the middle of a burst. */
  @EveryScheme
  void aWeakFrameThatCutsInOnTheSameRelaysIsFound(String scheme) {
    for (int cut = 5000; cut < 6600; cut += 330) {
      Air air = new Air(scheme);
      int end = air.addFrame(0, payload(3, 800), 0, 1);
      air.fill(cut, end, 0);
      air.addFrame(1, A, cut, 1);
      assertThat(air.addNoise(-3).receive())
          .extracting(RelayedFrame::sequence)
          .containsExactly(0, 1);
    }
  }

  @EveryScheme
  void aHeaderWithNothingBehindItHidesNoFrame(String scheme) {
    for (int claimedBytes : new int[] {0, 200, AirConfig.MAX_PAYLOAD_BYTES}) {
      Air air = new Air(scheme);
      air.addFrame(0, payload(3, claimedBytes), 100, 1);
      air.fill(100 + BurstLayout.PREAMBLE_SAMPLES, air.length(), 0);
      air.addFrame(1, A, 150 + BurstLayout.PREAMBLE_SAMPLES, 1);
      assertDelivered(air.addNoise(20).receive(), A);
    }
  }

  @EveryScheme
  void anUnknownModeIsPassedOverAndNamed(String scheme) {
    Air air = new Air(scheme);
    FrameCodec codec = new FrameCodecs(air.config).of(FrameFormat.of(air.config));
    BurstLayout layout = codec.layout(10);
    IqBuffer future = new IqBuffer(layout.samples());
    Header header = new Header(codec.header(0, 0).link() + 4, 4095, 0);
    new RelayTransmitter(air.config, 1).write(header, new byte[100_000], layout, future, 0);
    air.addFrame(1, A, air.add(future, 0, Air.DIRECT, 0, 0), 1);

    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(air.config, frames::add);
    receiver.push(air.samples(), 0, air.length());
    receiver.flush();
    assertThat(frames).hasSize(1);
    assertDelivered(frames, A);
    assertThat(receiver.foreignLink()).contains("frame format version 5");
  }

  @EveryScheme
  void aLaterPathMayBeTheStrongerOne(String scheme) {
    Air air = new Air(scheme);
    air.add(air.burst(1, 0, A), 1000, Paths.of(0, 0.3, 0, 7.4, 0, 1), 0, 0);
    air.add(air.burst(2, 0, A), 1002, Paths.of(0, 0, -0.4, 5, 1, 0), 0, 0);
    List<RelayedFrame> frames = air.addNoise(15).receive();
    assertDelivered(frames, A);
    assertThat(frames.get(0).startSample()).isEqualTo(1000);
  }

  @EveryScheme
  void relaysInOppositePhaseDoNotCancel(String scheme) {
    Air air = new Air(scheme);
    air.add(air.burst(1, 0, A), 1000, Paths.of(0, 1, 0), 0, 0);
    air.add(air.burst(2, 0, A), 1000, Paths.of(0, -1, 0), 0, 0);
    assertDelivered(air.addNoise(4).receive(), A);
  }

  @EveryScheme
  void survivesClippingAndIqImbalance(String scheme) {
    Air clipped = new Air(scheme);
    clipped.addFrame(0, A, 700, 1);
    Samples.scale(clipped.addNoise(20).samples(), 0, clipped.length(), 6);
    FrontEnd.roundToEightBits(clipped.samples(), 0, clipped.length());
    assertDelivered(clipped.receive(), A);

    Air skewed = new Air(scheme);
    skewed.addFrame(0, A, 700, 1);
    new FrontEnd(0.05, -0.05, 2, 10).apply(skewed.addNoise(15).samples(), 0, skewed.length());
    assertDelivered(skewed.receive(), A);
  }

  @EveryScheme
  void samplesDroppedInMidFrameCostThatFrameAtMost(String scheme) {
    byte[] victim = payload(4, 400);
    Air air = new Air(scheme);
    int second = air.addFrame(0, victim, 0, 1) + 20;
    air.addFrame(1, B, second, 1);
    air.addNoise(15);
    for (boolean reported : new boolean[] {false, true}) {
      List<RelayedFrame> frames = new ArrayList<>();
      DestinationReceiver receiver = new DestinationReceiver(air.config, frames::add);
      receiver.push(air.samples(), 0, 3000);
      receiver.skip(reported ? 2345 : 0);
      receiver.push(air.samples(), 5345, air.length() - 5345);
      receiver.flush();
      assertThat(frames).extracting(RelayedFrame::sequence).containsExactly(0, 1);
      assertDelivered(frames.subList(1, 2), B);
      assertThat(frames.get(1).startSample()).isEqualTo(reported ? second : second - 2345);
      assertThat(frames.get(0).crcOk()).isEqualTo(Arrays.equals(frames.get(0).payload(), victim));
    }
  }
}
