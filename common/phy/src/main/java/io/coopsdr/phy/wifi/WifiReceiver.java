package io.coopsdr.phy.wifi;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.internal.DecoderPool;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.sync.internal.Cleaner;
import io.coopsdr.phy.sync.internal.Findings;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;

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

  private final List<SampleHistory> histories;
  private final List<Cleaner> cleaners;
  private final JointDetector detector;
  private final HeaderReader headers;
  private final FrameDecoder decoder;
  private final OpenFrames open;

  /** Likely long training fields whose SIGNAL has yet to arrive. */
  private final PriorityQueue<Long> guesses = new PriorityQueue<>();

  /** A receiver that calls {@code listener} from within push, skip and flush. */
  public WifiReceiver(Consumer<WifiFrame> listener) {
    this(1, listener);
  }

  /** A receiver that combines antennas which share a sample clock and an oscillator. */
  public WifiReceiver(int antennas, Consumer<WifiFrame> listener) {
    this(antennas, Workers.CALLER, listener);
  }

  /** The same, with the frames decoded by {@code workers} while the search goes on. */
  public WifiReceiver(int antennas, Workers workers, Consumer<WifiFrame> listener) {
    if (antennas < 1) {
      throw new BadInputException("a receiver needs at least one antenna, not " + antennas);
    }
    histories = Stream.generate(SampleHistory::new).limit(antennas).toList();
    cleaners = histories.stream().map(history -> new Cleaner(new Cleaned(history))).toList();
    detector = new JointDetector(histories);
    SymbolReader reader = new SymbolReader(histories);
    headers = new HeaderReader(histories, reader);
    decoder = new FrameDecoder(reader, headers, workers);
    open = new OpenFrames(decoder, workers.count() > 1 ? delegateTo(workers) : null, listener);
  }

  private OpenFrames.Delegate delegateTo(Workers workers) {
    DecoderPool<SpareDecoder> pool =
        new DecoderPool<>(workers, () -> new SpareDecoder(histories.size(), workers));
    return (training, signal, end) ->
        pool.submit(
            spare -> spare.load(histories, training.startSample(), end, decoder),
            spare -> spare.decoder.decodeData(training, signal, end));
  }

  /** Whether frames carry {@link WifiFrame#constellation}; off at first. */
  public void keepConstellation(boolean keep) {
    decoder.keepConstellation(keep);
  }

  /** Whether failed frames carry {@link WifiFrame#codedLlrs}; off at first. */
  public void keepSoftBits(boolean keep) {
    decoder.keepSoftBits(keep);
  }

  /** Whether frames are only found and measured, and reported as failed; off at first. */
  public void skipDecoding(boolean skip) {
    decoder.skipDecoding(skip);
  }

  /** How many 802.11n and ac frames have been passed over. */
  public long highThroughputFrames() {
    return open.highThroughputFrames();
  }

  @Override
  public int antennas() {
    return histories.size();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    push(List.of(samples), offset, count);
  }

  @Override
  public void push(List<IqBuffer> streams, int offset, int count) {
    if (streams.size() != antennas()) {
      throw new IllegalArgumentException(
          streams.size() + " streams for " + antennas() + " antennas");
    }
    for (int a = 0; a < antennas(); a++) {
      Objects.checkFromIndexSize(offset, count, streams.get(a).length());
    }
    for (int done = 0; done < count; ) {
      int part = nextPart(count - done);
      for (int a = 0; a < antennas(); a++) {
        cleaners.get(a).push(streams.get(a), offset + done, part);
      }
      done += part;
    }
  }

  /**
   * A cleaner may take samples back as an epoch ends. So that the search has by then always come
   * equally far, every antenna has had all but the epoch's last sample first.
   */
  private int nextPart(int count) {
    return antennas() == 1
        ? count
        : Math.min(count, Math.max(cleaners.get(0).samplesLeftInEpoch() - 1, 1));
  }

  @Override
  public List<Interference> takeInterference() {
    return Findings.ofAntennas(cleaners.stream().map(Cleaner::takeFindings).toList());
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
      pushSilence(part);
      left -= part;
    }
    if (left > 0) {
      long index = cleaners.get(0).end() + left;
      guesses.clear();
      histories.forEach(history -> history.restart(index));
      cleaners.forEach(cleaner -> cleaner.restart(index));
      detector.restart(index);
    }
  }

  private void pushSilence(int count) {
    for (int done = 0; done < count; ) {
      int part = nextPart(count - done);
      cleaners.forEach(cleaner -> cleaner.pushSilence(part));
      done += part;
    }
  }

  @Override
  public void flush() {
    cleaners.forEach(Cleaner::flush);
    for (SampleHistory history : histories) {
      reserve(history, FLUSH_PADDING);
      history.padWithSilence(FLUSH_PADDING);
    }
    // A guess waits for the latest place of SIGNAL; the shortest frame may end before that.
    while (nextGuessDue() <= end() + FLUSH_PADDING / 2) {
      acquire(guesses.remove());
    }
    open.flush(end());
    awaitWorkers();
  }

  @Override
  public void awaitWorkers() {
    open.collect(true);
  }

  /** Runs every step whose samples have arrived. */
  private void catchUp() {
    open.collect(false);
    long end = end();
    while (true) {
      long due = Math.min(open.nextDue(), nextGuessDue());
      if (detector.search(Math.min(due, end), guesses)) {
        continue;
      }
      if (due > end) {
        return;
      } else if (due == open.nextDue()) {
        open.finishNext();
      } else {
        acquire(guesses.remove());
      }
    }
  }

  /** The index up to which every antenna's stream has arrived. */
  private long end() {
    long end = Long.MAX_VALUE;
    for (int a = 0; a < histories.size(); a++) {
      end = Math.min(end, histories.get(a).end());
    }
    return end;
  }

  private long nextGuessDue() {
    return guesses.isEmpty() ? Long.MAX_VALUE : guesses.element() + Synchronizer.SPAN;
  }

  private void acquire(long guess) {
    if (open.isNew(guess - Carriers.TRAINING_SAMPLES)) {
      headers.read(guess, open::isNew).ifPresent(open::add);
    }
  }

  private void reserve(SampleHistory history, int count) {
    long searched = detector.position() - SampleHistory.LOOKBACK;
    history.reserve(count, Math.min(searched, open.firstStart()));
  }

  /** Takes an antenna's stream from its cleaner. */
  private final class Cleaned implements Cleaner.Sink {
    private final SampleHistory history;

    Cleaned(SampleHistory history) {
      this.history = history;
    }

    @Override
    public void accept(long index, IqBuffer samples, int offset, int count) {
      reserve(history, count);
      history.write(index, samples, offset, count);
      catchUp();
    }

    @Override
    public void rewind(long index) {
      // Another antenna's cleaner may have held the search back from the spoilt samples.
      boolean searched = index <= end();
      history.truncate(index);
      if (searched) {
        guesses.removeIf(guess -> guess >= index);
        open.forgetFrom(index);
        detector.restart(index);
      }
    }
  }
}
