package io.coopsdr.phy.wifi;

import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.sync.internal.Cleaner;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Receives 802.11a/g/p frames from a stream, at any level, with carrier offsets up to ±10
 * subcarriers. An instance serves one thread.
 *
 * <p>Every frame with a valid SIGNAL field is reported once, in order, whether or not its FCS is
 * good; a good one within a few samples of its end. High-throughput (802.11n and ac) frames are
 * passed over. A frame that failed on {@link #flush} is reported again only if the stream goes on
 * and makes it good.
 *
 * <p>The search never stops, so a false or cut-off header does not hide or delay the frames behind
 * it. Each step waits for a fixed stream index, and steps run in the order of those indices, which
 * is why the result cannot depend on block sizes.
 */
public final class WifiReceiver implements StreamReceiver {
  private static final int CHUNK = 4096;

  /** How far past the end of the stream a flush may read. */
  private static final int FLUSH_PADDING = 64;

  private final SampleHistory history = new SampleHistory();
  private final Cleaner cleaner = new Cleaner(new Cleaned());
  private final PreambleDetector detector = new PreambleDetector(history);
  private final SymbolReader reader = new SymbolReader(history);
  private final HeaderReader headers = new HeaderReader(history, reader);
  private final FrameDecoder decoder = new FrameDecoder(reader, headers);
  private final OpenFrames open;

  /** Likely long training fields whose SIGNAL has yet to arrive. */
  private final PriorityQueue<Long> guesses = new PriorityQueue<>();

  /** A receiver that calls {@code listener} from within push, skip and flush. */
  public WifiReceiver(Consumer<WifiFrame> listener) {
    open = new OpenFrames(decoder, listener);
  }

  /** Whether frames carry {@link WifiFrame#constellation}; off at first. */
  public void keepConstellation(boolean keep) {
    decoder.keepConstellation(keep);
  }

  /** Whether failed frames carry {@link WifiFrame#codedLlrs}; off at first. */
  public void keepSoftBits(boolean keep) {
    decoder.keepSoftBits(keep);
  }

  /** How many 802.11n and ac frames have been passed over. */
  public long highThroughputFrames() {
    return open.highThroughputFrames();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    Objects.checkFromIndexSize(offset, count, samples.length());
    cleaner.push(samples, offset, count);
  }

  @Override
  public List<Interference> takeInterference() {
    return cleaner.takeFindings();
  }

  /** Lost samples count as zeros, which keeps the timing of a frame that they interrupt. */
  @Override
  public void skip(long count) {
    if (count < 0) {
      throw new IllegalArgumentException("Cannot skip " + count + " samples");
    }
    long left = count;
    while (left > 0 && (left == count || open.nextDue() < Long.MAX_VALUE)) {
      int part = (int) Math.min(CHUNK, left);
      cleaner.pushSilence(part);
      left -= part;
    }
    if (left > 0) {
      long index = cleaner.end() + left;
      guesses.clear();
      history.restart(index);
      cleaner.restart(index);
      detector.restart(index);
    }
  }

  @Override
  public void flush() {
    cleaner.flush();
    reserve(FLUSH_PADDING);
    history.padWithSilence(FLUSH_PADDING);
    // A guess waits for the latest place of SIGNAL; the shortest frame may end before that.
    while (nextGuessDue() <= history.end() + FLUSH_PADDING / 2) {
      acquire(guesses.remove());
    }
    open.flush(history.end());
  }

  /** Runs every step whose samples have arrived. */
  private void catchUp() {
    while (true) {
      long due = Math.min(open.nextDue(), nextGuessDue());
      long guess = detector.search(Math.min(due, history.end()));
      if (guess != PreambleDetector.NONE) {
        guesses.add(guess);
      } else if (due > history.end()) {
        return;
      } else if (due == open.nextDue()) {
        open.finishNext();
      } else {
        acquire(guesses.remove());
      }
    }
  }

  private long nextGuessDue() {
    return guesses.isEmpty() ? Long.MAX_VALUE : guesses.element() + Synchronizer.SPAN;
  }

  private void acquire(long guess) {
    if (open.isNew(guess - Carriers.TRAINING_SAMPLES)) {
      headers.read(guess, open::isNew).ifPresent(open::add);
    }
  }

  private void reserve(int count) {
    long searched = detector.position() - SampleHistory.LOOKBACK;
    history.reserve(count, Math.min(searched, open.firstStart()));
  }

  /** Takes the stream from the cleaner. */
  private final class Cleaned implements Cleaner.Sink {
    @Override
    public void accept(long index, IqBuffer samples, int offset, int count) {
      reserve(count);
      history.write(index, samples, offset, count);
      catchUp();
    }

    @Override
    public void rewind(long index) {
      history.truncate(index);
      guesses.removeIf(guess -> guess >= index);
      open.forgetFrom(index);
      detector.restart(index);
    }
  }
}
