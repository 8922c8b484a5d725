package io.coopsdr.phy.air;

import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.sync.SpurRemover;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The phase II receiver. From the samples alone it finds which relays sent and each one's delay,
 * carrier offset, clock drift and taps, and decodes their sum at any skew up to the configured
 * bound.
 *
 * <p>Frames are reported once each, in order. A frame is reported a few thousand samples after its
 * last burst if every relay was heard, and otherwise when the skew bound has run out or on {@link
 * #flush}. An instance belongs to one thread.
 */
public final class DestinationReceiver implements StreamReceiver {
  private static final int BLOCK = SpurRemover.BLOCK_SAMPLES;

  /** A gap up to this long is filled with zeros, since a frame may survive it. */
  private static final int MAX_BRIDGED_SAMPLES = 1 << 18;

  /** The search starts this early, for a burst whose first samples were missed. */
  private static final int LEAD_IN_SAMPLES = 3 * BurstLayout.CHIRP_PERIOD;

  /** The stream, less everything that has been recognised in it. */
  private final Timeline residual = new Timeline();

  private final SpurRemover spurRemover = new SpurRemover();
  private final DirectCopies directCopies = new DirectCopies();
  private final FrameScheduler scheduler;
  private final IqBuffer block = new IqBuffer(BLOCK);
  private int filled;
  private long position;
  private long restartedAt;

  public DestinationReceiver(AirConfig config, Consumer<RelayedFrame> listener) {
    scheduler = new FrameScheduler(config, residual, directCopies, listener);
    restart();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    position += count;
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, BLOCK - filled);
      Samples.sanitize(samples, offset + done, block, filled, part);
      done += part;
      take(part);
    }
  }

  @Override
  public void skip(long count) {
    if (count > MAX_BRIDGED_SAMPLES) {
      flush();
      position += count;
      restart();
      return;
    }
    position += count;
    for (long left = count; left > 0; ) {
      int part = (int) Math.min(left, BLOCK - filled);
      left -= part;
      takeSilence(part);
    }
  }

  @Override
  public void flush() {
    if (position > restartedAt) {
      while (!scheduler.hasCaughtUp(position)) {
        takeSilence(BLOCK - filled);
      }
      scheduler.reportAll();
      restart();
    }
  }

  /**
   * Offers what phase I left of a frame that failed its check at the destination. If the relays'
   * copy fails too, the two are decoded together. Without the outer code it has no effect.
   *
   * @param endSample where the phase I frame ended
   * @param codedLlrs 16 per payload byte: the rate 1/2 code's bits as if never scrambled
   */
  public void addDirectCopy(long endSample, float[] codedLlrs) {
    directCopies.add(endSample, codedLlrs);
  }

  /** Describes the last frame that was passed over because it was sent with other settings. */
  public Optional<String> foreignLink() {
    return Optional.ofNullable(scheduler.foreignLink());
  }

  /** For the simulator's switch alone: skips all estimation and uses these values. */
  void reveal(List<TrueChannel> truths) {
    scheduler.reveal(truths);
  }

  private void takeSilence(int count) {
    block.clear(filled, count);
    take(count);
  }

  private void take(int count) {
    filled += count;
    if (filled == BLOCK) {
      filled = 0;
      spurRemover.clean(block);
      int at = residual.extend(BLOCK, scheduler.firstNeededSample());
      block.copyTo(0, residual.samples(), at, BLOCK);
      scheduler.advance();
    }
  }

  private void restart() {
    int silence = LEAD_IN_SAMPLES + 2 * BurstFinder.LOOK_BACK_SAMPLES;
    filled = 0;
    restartedAt = position;
    residual.restart(position - silence);
    residual.extend(silence, position - silence);
    residual.samples().clear(0, silence);
    scheduler.restart(position - LEAD_IN_SAMPLES);
  }
}
