package io.coopsdr.phy.air;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.air.internal.acquire.Acquisition;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.track.Channels;
import io.coopsdr.phy.air.internal.track.EstimatedChannels;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.internal.InOrder;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.sync.internal.BlockCleaner;
import io.coopsdr.phy.sync.internal.Findings;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
  private static final int BLOCK = BlockCleaner.BLOCK_SAMPLES;

  /** A gap up to this long is filled with zeros, since a frame may survive it. */
  private static final int MAX_BRIDGED_SAMPLES = 1 << 18;

  /** The search starts this early, for a burst whose first samples were missed. */
  private static final int LEAD_IN_SAMPLES = 3 * BurstLayout.CHIRP_PERIOD;

  private final List<BlockCleaner> cleaners;
  private final Stages stages;
  private final Acquisition acquisition;
  private final @Nullable Delegation delegation;
  private final InOrder<RelayedFrame> reports;
  private final IqBuffer block = new IqBuffer(BLOCK);
  private long position;
  private long restartedAt;

  /** A receiver with one antenna. */
  public DestinationReceiver(AirConfig config, Consumer<RelayedFrame> listener) {
    this(config, 1, listener);
  }

  /** A receiver that combines antennas which share a sample clock and an oscillator. */
  public DestinationReceiver(AirConfig config, int antennas, Consumer<RelayedFrame> listener) {
    this(config, antennas, new EstimatedChannels(config.relays()), listener);
  }

  /** The same, with the frames decoded by {@code workers} while the search goes on. */
  public DestinationReceiver(
      AirConfig config, int antennas, Workers workers, Consumer<RelayedFrame> listener) {
    this(config, antennas, new EstimatedChannels(config.relays()), workers, listener);
  }

  DestinationReceiver(
      AirConfig config, int antennas, Channels channels, Consumer<RelayedFrame> listener) {
    this(config, antennas, channels, null, listener);
  }

  private DestinationReceiver(
      AirConfig config,
      int antennas,
      Channels channels,
      @Nullable Workers workers,
      Consumer<RelayedFrame> listener) {
    if (antennas < 1) {
      throw new BadInputException("a receiver needs at least one antenna, not " + antennas);
    }
    cleaners = Stream.generate(BlockCleaner::new).limit(antennas).toList();
    stages = new Stages(config, antennas, channels, workers == null ? Workers.CALLER : workers);
    acquisition = stages.acquisition;
    delegation = workers == null ? null : new Delegation(config, stages, workers);
    reports = new InOrder<>(listener);
    restart();
  }

  /** Clean, acquire, then track and decode each frame that is due, and report. */
  private void receiveBlock() {
    for (int n = 0; n < cleaners.size(); n++) {
      cleaners.get(n).take(block);
      stages.residuals.get(n).append(block, acquisition.firstNeededSample());
    }
    while (acquisition.step(stages.residuals.get(0).end())) {
      for (OpenFrame frame = acquisition.nextDue(); frame != null; frame = acquisition.nextDue()) {
        if (delegation == null || !delegation.offer(frame)) {
          stages.receive(frame);
        }
      }
      report(false);
    }
  }

  private void report(boolean endOfStream) {
    for (OpenFrame frame = acquisition.finished(endOfStream);
        frame != null && (delegation == null || !delegation.takeBack(frame));
        frame = acquisition.finished(endOfStream)) {
      CompletableFuture<RelayedFrame> report = delegation == null ? null : delegation.claim(frame);
      acquisition.close(frame);
      if (report == null) {
        reports.add(stages.report(frame));
      } else {
        reports.addPending(report);
      }
    }
    reports.deliverReady();
  }

  @Override
  public void awaitWorkers() {
    reports.deliverAll();
  }

  @Override
  public int antennas() {
    return cleaners.size();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    push(List.of(samples), offset, count);
  }

  @Override
  public void push(List<IqBuffer> streams, int offset, int count) {
    if (streams.size() != cleaners.size()) {
      throw new IllegalArgumentException(
          streams.size() + " streams for " + cleaners.size() + " antennas");
    }
    position += count;
    for (int done = 0; done < count; done += BLOCK) {
      for (int n = 0; n < cleaners.size(); n++) {
        cleaners.get(n).push(streams.get(n), offset + done, Math.min(count - done, BLOCK));
      }
      receiveReadyBlocks();
    }
  }

  @Override
  public List<Interference> takeInterference() {
    return Findings.ofAntennas(cleaners.stream().map(BlockCleaner::takeFindings).toList());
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
    for (long left = count; left > 0; left -= BLOCK) {
      takeSilence((int) Math.min(left, BLOCK));
    }
  }

  @Override
  public void flush() {
    if (position > restartedAt) {
      while (!acquisition.hasCaughtUp(position)
          || (delegation != null && delegation.takeBackAll())) {
        takeSilence(BLOCK);
      }
      report(true);
      restart();
    }
    awaitWorkers();
  }

  /**
   * Offers what phase I left of a frame that failed its check at the destination. If the relays'
   * copy fails too, the two are decoded together. Without the outer code it has no effect.
   *
   * @param endSample where the phase I frame ended
   * @param codedLlrs 16 per payload byte: the bits of phase I's code before puncturing, as if never
   *     scrambled
   */
  public void addDirectCopy(long endSample, float[] codedLlrs) {
    stages.decoder.addDirectCopy(endSample, codedLlrs);
  }

  /** Describes the last frame that was passed over because it was sent with other settings. */
  public Optional<String> foreignLink() {
    return Optional.ofNullable(acquisition.foreignLink());
  }

  private void takeSilence(int count) {
    cleaners.forEach(cleaner -> cleaner.pushSilence(count));
    receiveReadyBlocks();
  }

  private void receiveReadyBlocks() {
    while (everyAntennaHasABlock()) {
      receiveBlock();
    }
  }

  private boolean everyAntennaHasABlock() {
    for (int n = 0; n < cleaners.size(); n++) {
      if (!cleaners.get(n).hasBlock()) {
        return false;
      }
    }
    return true;
  }

  private void restart() {
    int silence = LEAD_IN_SAMPLES + 2 * Acquisition.LOOK_BACK_SAMPLES;
    restartedAt = position;
    cleaners.forEach(BlockCleaner::restart);
    stages.residuals.forEach(residual -> residual.restart(position, silence));
    acquisition.restart(position - LEAD_IN_SAMPLES);
  }
}
