package io.coopsdr.phy.air;

import io.coopsdr.phy.Workers;
import io.coopsdr.phy.air.internal.acquire.Acquisition;
import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.decode.FrameDecoder;
import io.coopsdr.phy.air.internal.decode.Retries;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.air.internal.track.ChannelTracker;
import io.coopsdr.phy.air.internal.track.Channels;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The stages after cleaning, on residual streams of their own. A receiver has one set for the whole
 * stream, and its workers have others, into which single frames are copied.
 */
final class Stages {
  final List<Residual> residuals;
  final Acquisition acquisition;
  final FrameDecoder decoder;
  private final ChannelTracker tracker;
  private final Workers workers;

  /**
   * What became of a copied frame.
   *
   * @param reachesFurther beneath it were bursts that go on beyond the copy
   */
  record Outcome(RelayedFrame report, boolean reachesFurther) {}

  Stages(AirConfig config, int antennas, Channels channels, Workers workers) {
    this.workers = workers;
    residuals = IntStream.range(0, antennas).mapToObj(Residual::new).toList();
    acquisition = new Acquisition(config, residuals, channels);
    tracker = new ChannelTracker(channels);
    decoder = new FrameDecoder(channels);
  }

  /** Tracks and decodes a frame that is due, or cancels its late copies if it is decoded. */
  void receive(OpenFrame frame) {
    if (frame.crcOk()) {
      cancelLateCopies(frame);
    } else {
      decode(frame, true);
    }
  }

  /** Makes up for the attempt that a frame did not get here when it had only so many bursts. */
  void catchUp(OpenFrame frame, int burstCount) {
    List<Burst> later = frame.bursts().subList(burstCount, frame.bursts().size());
    if (!later.isEmpty()) {
      List<Burst> setAside = List.copyOf(later);
      later.clear();
      decode(frame, false);
      frame.bursts().addAll(setAside);
    }
  }

  /** Takes a copy of a frame that no stage after acquisition has touched. */
  void load(Stages from, OpenFrame frame) {
    acquisition.load(from.acquisition, frame);
    decoder.shareDirectCopies(from.decoder);
  }

  /** Receives the frame that was loaded. */
  Outcome receiveLoaded() {
    OpenFrame frame = Objects.requireNonNull(acquisition.nextDue());
    do {
      receive(frame);
    } while (frame.equals(acquisition.nextDue()));
    boolean reachesFurther = !acquisition.holdsOnly(frame);
    return new Outcome(report(frame), reachesFurther);
  }

  /** Describes a frame, and forgets its channels. */
  RelayedFrame report(OpenFrame frame) {
    RelayedFrame report =
        FrameReport.of(frame, tracker.channelsOf(frame), acquisition.constellation(frame));
    tracker.close(frame);
    return report;
  }

  private void decode(OpenFrame frame, boolean maySearch) {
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
      } else if (!workers.mayRetry()) {
        decoder.restore();
        return;
      }
    }
    if (maySearch) {
      acquisition.searchUnder(frame, burst -> tracker.channelOf(frame, burst).cfoCyclesPerSample());
    }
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
}
