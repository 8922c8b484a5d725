package io.coopsdr.radio.stream;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.Playback;
import io.coopsdr.radio.recording.RecordingOutput;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Receives a recording and sends into another. Sample n of the output is simultaneous with sample n
 * of the input, and every burst lands exactly on its index.
 */
public final class RecordingRadio implements Radio {
  private static final int TIMEOUT_MILLIS = 100;

  /**
   * How the stream runs.
   *
   * @param paced whether to keep to the wall clock rather than run as fast as possible
   * @param silentSamples the length of the received stream when there is no input
   */
  public record Settings(double sampleRateHz, boolean paced, long silentSamples) {}

  private final Settings settings;
  private final @Nullable Playback input;
  private final @Nullable RecordingOutput output;
  private final BurstTimeline timeline = new BurstTimeline();
  private final RxBlock outgoing = new RxBlock(1 << 14);
  private final ReentrantLock lock = new ReentrantLock(true);
  private @Nullable RxBlock current;
  private int taken;
  private long position;
  private long startNanos;
  private volatile long gaps;
  private volatile long samplesLost;
  private boolean ended;
  private boolean closed;
  private boolean outputFailed;

  /** Takes over the input and the output. Without an input it receives silence. */
  public RecordingRadio(
      Settings settings, @Nullable Playback input, @Nullable RecordingOutput output) {
    this.settings = settings;
    this.input = input;
    this.output = output;
  }

  @Override
  public double sampleRateHz() {
    return settings.sampleRateHz();
  }

  @Override
  public int antennas() {
    return input == null ? 1 : input.antennas();
  }

  @Override
  public boolean onlyPauses() {
    return true;
  }

  @Override
  public Timing timing() {
    return new Timing(0, 0);
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    lock.lock();
    try {
      if (!ended) {
        writeUntil(position);
        ended = input == null ? !fillWithSilence(block) : !fillFrom(input, block);
      }
      if (ended) {
        return false;
      }
      position = block.endSample();
    } finally {
      lock.unlock();
    }
    if (settings.paced()) {
      awaitWallClock();
    }
    return true;
  }

  private boolean fillWithSilence(RxBlock block) {
    int count = (int) Math.min(block.samples().length(), settings.silentSamples() - position);
    block.samples().clear(0, count);
    block.filled(position, count);
    return count > 0;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes the counters.
  private boolean fillFrom(Playback playback, RxBlock block) throws IOException {
    if (current == null || taken == current.count()) {
      current = playback.next(TIMEOUT_MILLIS);
      taken = 0;
      if (current == null) {
        return false;
      }
    }
    int count = Math.min(block.samples().length(), current.count() - taken);
    for (int a = 0; a < Math.min(block.antennas(), current.antennas()); a++) {
      current.samples(a).copyTo(taken, block.samples(a), 0, count);
    }
    block.filled(count == 0 ? position : current.firstSample() + taken, count);
    taken += count;
    if (block.firstSample() > position) {
      gaps++;
      samplesLost += block.firstSample() - position;
    }
    return true;
  }

  private void awaitWallClock() {
    startNanos = startNanos == 0 ? System.nanoTime() : startNanos;
    long due = startNanos + (long) ((position - samplesLost) * 1e9 / sampleRateHz());
    LockSupport.parkNanos(due - System.nanoTime());
  }

  private void writeUntil(long sample) throws IOException {
    outputFailed = true;
    while (output != null && timeline.render(sample, outgoing)) {
      output.write(outgoing);
    }
    outputFailed = false;
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    if (output == null) {
      throw new IOException("this radio has no file to send into");
    }
    timeline.add(burst, count, atSample);
  }

  @Override
  public Counters counters() {
    return timeline.counters(gaps, samplesLost);
  }

  /** Writes the bursts that are still queued and completes the output. */
  @Override
  public void close() throws IOException {
    lock.lock();
    try (input;
        output) {
      boolean complete = !closed && !outputFailed;
      closed = true;
      ended = true;
      if (complete && output != null) {
        writeUntil(Math.max(position, timeline.end()));
        output.commit();
      }
    } finally {
      lock.unlock();
    }
  }
}
