package io.coopsdr.phy.air;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.internal.acquire.Acquisition;
import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.decode.FrameDecoder;
import io.coopsdr.phy.air.internal.decode.Retries;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.air.internal.track.ChannelTracker;
import io.coopsdr.phy.air.internal.track.Channels;
import io.coopsdr.phy.air.internal.track.EstimatedChannels;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.sync.internal.BlockCleaner;
import io.coopsdr.phy.sync.internal.Findings;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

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

  private final List<Antenna> antennas;
  private final Acquisition acquisition;
  private final ChannelTracker tracker;
  private final FrameDecoder decoder;
  private final Consumer<RelayedFrame> listener;
  private final IqBuffer block = new IqBuffer(BLOCK);
  private long position;
  private long restartedAt;

  /** An antenna's cleaner, and its stream so far. */
  private record Antenna(BlockCleaner cleaner, Residual residual) {}

  /** A receiver with one antenna. */
  public DestinationReceiver(AirConfig config, Consumer<RelayedFrame> listener) {
    this(config, 1, listener);
  }

  /** A receiver that combines antennas which share a sample clock and an oscillator. */
  public DestinationReceiver(AirConfig config, int antennas, Consumer<RelayedFrame> listener) {
    this(config, antennas, new EstimatedChannels(config.relays()), listener);
  }

  DestinationReceiver(
      AirConfig config, int count, Channels channels, Consumer<RelayedFrame> listener) {
    if (count < 1) {
      throw new BadInputException("a receiver needs at least one antenna, not " + count);
    }
    this.listener = listener;
    antennas =
        IntStream.range(0, count)
            .mapToObj(n -> new Antenna(new BlockCleaner(), new Residual(n)))
            .toList();
    acquisition =
        new Acquisition(config, antennas.stream().map(Antenna::residual).toList(), channels);
    tracker = new ChannelTracker(channels);
    decoder = new FrameDecoder(channels);
    restart();
  }

  /** Clean, acquire, then track and decode each frame that is due, and report. */
  private void receiveBlock() {
    for (int n = 0; n < antennas.size(); n++) {
      Antenna antenna = antennas.get(n);
      antenna.cleaner().take(block);
      antenna.residual().append(block, acquisition.firstNeededSample());
    }
    while (acquisition.step(antennas.get(0).residual().end())) {
      for (OpenFrame frame = acquisition.nextDue(); frame != null; frame = acquisition.nextDue()) {
        if (frame.crcOk()) {
          cancelLateCopies(frame);
        } else {
          receiveFrame(frame);
        }
      }
      report(false);
    }
  }

  private void receiveFrame(OpenFrame frame) {
    List<BurstChannel> links = tracker.channelsOf(frame);
    for (Retries attempt = new Retries(decoder, frame, links); attempt.next(); ) {
      tracker.update(links, attempt.eachPath());
      if (decoder.decode(frame, links, attempt)) {
        decoder.restore();
        if (acquisition.overlapsAnother(frame)) {
          decoder.cancel(frame, links);
          leaveOut(links);
        }
        acquisition.delivered(frame);
        return;
      }
    }
    acquisition.searchUnder(frame, burst -> tracker.channelOf(frame, burst).cfoCyclesPerSample());
    decoder.restore();
  }

  private void cancelLateCopies(OpenFrame frame) {
    for (Burst burst : frame.lateBursts()) {
      BurstChannel link = tracker.channelOf(frame, burst);
      tracker.update(List.of(link), false);
      if (decoder.cancelIfCopy(frame, link)) {
        leaveOut(List.of(link));
      } else {
        acquisition.separate(frame, burst);
      }
    }
    acquisition.delivered(frame);
  }

  /** With their data known, cancelled bursts are measured once more, and stay out for good. */
  private void leaveOut(List<BurstChannel> links) {
    tracker.update(links, true);
    decoder.keep();
  }

  private void report(boolean endOfStream) {
    for (OpenFrame frame = acquisition.nextFinished(endOfStream);
        frame != null;
        frame = acquisition.nextFinished(endOfStream)) {
      RelayedFrame report =
          FrameReport.of(frame, tracker.channelsOf(frame), acquisition.constellation(frame));
      tracker.close(frame);
      listener.accept(report);
    }
  }

  @Override
  public int antennas() {
    return antennas.size();
  }

  @Override
  public void push(IqBuffer samples, int offset, int count) {
    push(List.of(samples), offset, count);
  }

  @Override
  public void push(List<IqBuffer> streams, int offset, int count) {
    if (streams.size() != antennas.size()) {
      throw new IllegalArgumentException(
          streams.size() + " streams for " + antennas.size() + " antennas");
    }
    position += count;
    for (int done = 0; done < count; done += BLOCK) {
      for (int n = 0; n < antennas.size(); n++) {
        antennas
            .get(n)
            .cleaner()
            .push(streams.get(n), offset + done, Math.min(count - done, BLOCK));
      }
      receiveReadyBlocks();
    }
  }

  @Override
  public List<Interference> takeInterference() {
    return Findings.ofAntennas(
        antennas.stream().map(each -> each.cleaner().takeFindings()).toList());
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
      while (!acquisition.hasCaughtUp(position)) {
        takeSilence(BLOCK);
      }
      report(true);
      restart();
    }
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
    decoder.addDirectCopy(endSample, codedLlrs);
  }

  /** Describes the last frame that was passed over because it was sent with other settings. */
  public Optional<String> foreignLink() {
    return Optional.ofNullable(acquisition.foreignLink());
  }

  private void takeSilence(int count) {
    antennas.forEach(antenna -> antenna.cleaner().pushSilence(count));
    receiveReadyBlocks();
  }

  private void receiveReadyBlocks() {
    while (everyAntennaHasABlock()) {
      receiveBlock();
    }
  }

  private boolean everyAntennaHasABlock() {
    for (int n = 0; n < antennas.size(); n++) {
      if (!antennas.get(n).cleaner().hasBlock()) {
        return false;
      }
    }
    return true;
  }

  private void restart() {
    int silence = LEAD_IN_SAMPLES + 2 * Acquisition.LOOK_BACK_SAMPLES;
    restartedAt = position;
    antennas.forEach(antenna -> antenna.cleaner().restart());
    antennas.forEach(antenna -> antenna.residual().restart(position, silence));
    acquisition.restart(position - LEAD_IN_SAMPLES);
  }
}
