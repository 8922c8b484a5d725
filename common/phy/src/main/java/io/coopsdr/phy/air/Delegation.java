package io.coopsdr.phy.air;

import io.coopsdr.phy.Workers;
import io.coopsdr.phy.air.Stages.Outcome;
import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.track.EstimatedChannels;
import io.coopsdr.phy.internal.DecoderPool;
import io.coopsdr.phy.internal.InOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Leaves each frame that overlaps no other to a worker, who decodes a copy of it. The frame stays
 * open in the stream, and is taken back if it proves not to be alone: a late relay joins it, or
 * something lies beneath it. All of that depends on the samples, and never on when a worker ends.
 */
final class Delegation {
  /** Late relays are a habit, so after one, so many frames that lack a relay are not given away. */
  private static final int WARY_FRAMES = 64;

  /** A frame that was pieced together late would take a long stretch of the stream with it. */
  private static final int MAX_EXTRA_SAMPLES = 1 << 15;

  private record Job(CompletableFuture<Outcome> outcome, int bursts, boolean lacksRelay) {}

  private final int relays;
  private final Stages stream;
  private final DecoderPool<Stages> pool;
  private final Map<OpenFrame, Job> jobs = new LinkedHashMap<>();
  private int wary;

  Delegation(AirConfig config, Stages stream, Workers workers) {
    relays = config.relays();
    this.stream = stream;
    int antennas = stream.residuals.size();
    pool =
        new DecoderPool<>(
            workers, () -> new Stages(config, antennas, new EstimatedChannels(relays), workers));
  }

  /** Gives a frame that is due to a worker, or else readies it to be received in the stream. */
  boolean offer(OpenFrame frame) {
    Job earlier = jobs.remove(frame);
    if (earlier != null) {
      wary = WARY_FRAMES;
      stream.catchUp(frame, earlier.bursts());
    }
    if (stream.acquisition.overlapsAnother(frame)) {
      jobs.keySet().stream().filter(frame::overlaps).forEach(OpenFrame::tryAgain);
      return false;
    } else if (!frame.isFirstTry()) {
      wary = frame.crcOk() ? WARY_FRAMES : wary;
      return false;
    } else if (stream.residuals.get(0).end() - frame.start()
        > frame.layout().samples() + MAX_EXTRA_SAMPLES) {
      return false;
    }
    boolean lacksRelay = frame.relaysHeard() < relays;
    if (lacksRelay && wary > 0) {
      wary--;
      return false;
    }
    CompletableFuture<Outcome> outcome =
        pool.submit(spare -> spare.load(stream, frame), Stages::receiveLoaded);
    jobs.put(frame, new Job(outcome, frame.bursts().size(), lacksRelay));
    return true;
  }

  /**
   * Makes a frame due again if its worker needs more of the stream; this may wait for the worker.
   */
  boolean takeBack(OpenFrame frame) {
    Job job = jobs.get(frame);
    if (job == null || !job.lacksRelay() || !InOrder.await(job.outcome()).reachesFurther()) {
      return false;
    }
    jobs.remove(frame);
    frame.tryAgain();
    return true;
  }

  /** The same for every frame; returns whether any is due again. */
  boolean takeBackAll() {
    boolean any = false;
    for (OpenFrame frame : List.copyOf(jobs.keySet())) {
      any |= takeBack(frame);
    }
    return any;
  }

  /**
   * The report that a worker makes of a finished frame, or null if it was received in the stream.
   */
  @Nullable CompletableFuture<RelayedFrame> claim(OpenFrame frame) {
    Job job = jobs.remove(frame);
    return job == null ? null : job.outcome().thenApply(Outcome::report);
  }
}
