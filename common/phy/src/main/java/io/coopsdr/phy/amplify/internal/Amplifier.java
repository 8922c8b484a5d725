package io.coopsdr.phy.amplify.internal;

import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A relay that finds the source's frames by their preamble and SIGNAL field, and makes a burst of
 * each: its tag, then the samples y times √(P / mean |y|²). The gain thus follows the fades, and
 * hops of SNR γ₁ and γ₂ give γ₁γ₂ / (γ₁ + γ₂ + 1). What the relay's oscillator takes off on
 * receiving it puts back on sending, so every copy is on the source's carrier.
 */
public final class Amplifier implements StreamReceiver {
  /** Samples past the frame's end, for its echoes. */
  private static final int TAIL_SAMPLES = 16;

  private static final int CHUNK = 4096;

  private final int relayId;
  private final int maxFrameSamples;
  private final BiConsumer<WifiFrame, IqBuffer> listener;
  private final WifiReceiver finder = new WifiReceiver(this::onFrame);
  private final Tags tags;
  private final Past past;
  private final IqBuffer burst;
  private final IqBuffer mean = new IqBuffer(1);
  private final IqBuffer block = new IqBuffer(CHUNK + 2 * TAIL_SAMPLES);
  private long searched;

  /**
   * @param listener gets each frame, whose bytes are not decoded, and a buffer that holds its burst
   *     of {@link #burstSamples(WifiFrame)} until the call returns. A frame longer than {@code
   *     maxFrameSamples} comes with an empty buffer.
   */
  public Amplifier(
      int relayId, int relays, int maxFrameSamples, BiConsumer<WifiFrame, IqBuffer> listener) {
    this.relayId = relayId;
    this.maxFrameSamples = maxFrameSamples;
    this.listener = listener;
    tags = new Tags(relays);
    burst = new IqBuffer(burstSamples(maxFrameSamples));
    past = new Past(burst.length() + Past.REPORT_DELAY_SAMPLES);
    finder.skipDecoding(true);
  }

  /** The length of the burst that carries a frame of this length. */
  public static int burstSamples(int frameSamples) {
    return Tags.LEAD_SAMPLES + frameSamples + TAIL_SAMPLES;
  }

  public static int burstSamples(WifiFrame frame) {
    return burstSamples(frame.rate().sampleCount(frame.psdu().length));
  }

  private void onFrame(WifiFrame frame) {
    if (tags.senderOf(frame, List.of(past)) != Tags.SOURCE) {
      return;
    } else if (burstSamples(frame) > burstSamples(maxFrameSamples)) {
      listener.accept(frame, new IqBuffer(0));
      return;
    }
    int count = burstSamples(frame) - Tags.SAMPLES;
    past.read(frame.startSample() - Tags.LEAD_SAMPLES + Tags.SAMPLES, burst, Tags.SAMPLES, count);
    // The receiver's DC would take a share of the power.
    Samples.mean(burst, Tags.SAMPLES, count, mean, 0);
    Samples.addConstant(
        burst, Tags.SAMPLES, -mean.i()[0], -mean.q()[0], burst, Tags.SAMPLES, count);
    double rms = Math.sqrt(Samples.energy(burst, Tags.SAMPLES, count) / count);
    if (rms > Float.MIN_NORMAL) {
      Samples.scale(burst, Tags.SAMPLES, count, (float) (WifiTransmitter.ON_AIR_RMS / rms));
      tags.write(relayId, WifiTransmitter.ON_AIR_RMS, frame.cfo(), burst);
      listener.accept(frame, burst);
    }
  }

  /** The search lags by the tail, so that a frame's echoes are at hand when it is reported. */
  @Override
  public void push(IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; done += CHUNK) {
      past.push(samples, offset + done, Math.min(CHUNK, count - done));
      searchUpTo(past.end() - 2 * TAIL_SAMPLES);
    }
  }

  private void searchUpTo(long index) {
    if (index > searched) {
      int count = (int) (index - searched);
      past.read(searched, block, 0, count);
      searched = index;
      finder.push(block, 0, count);
    }
  }

  @Override
  public void skip(long count) {
    searchUpTo(past.end());
    finder.skip(count);
    past.skip(count);
    searched = past.end();
  }

  @Override
  public void flush() {
    searchUpTo(past.end());
    finder.flush();
  }

  @Override
  public List<Interference> takeInterference() {
    return finder.takeInterference();
  }
}
