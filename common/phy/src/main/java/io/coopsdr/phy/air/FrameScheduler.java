package io.coopsdr.phy.air;

import io.coopsdr.phy.scheme.AirCode;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Moves the search along the stream, and decides when each frame is decoded, tried again, taken out
 * of another's way and reported. It acts only between search steps, so its results depend on the
 * samples alone.
 */
final class FrameScheduler {
  private final Timeline residual;
  private final int relays;
  private final PreambleReader reader;
  private final BurstFinder finder;
  private final FrameAssembler assembler;
  private final FrameDecoder decoder;
  private final Consumer<RelayedFrame> listener;
  private long searchedTo;

  FrameScheduler(
      AirConfig config,
      Timeline residual,
      DirectCopies directCopies,
      Consumer<RelayedFrame> listener) {
    this.residual = residual;
    this.listener = listener;
    relays = config.relays();
    AirCode code = config.newCode();
    reader = new PreambleReader(residual, config.scheme().regroups() ? relays : 0);
    finder = new BurstFinder(residual, reader, relays);
    assembler = new FrameAssembler(config, code, reader, finder::recycle);
    decoder = new FrameDecoder(residual, code, config.outerCode(), directCopies);
  }

  /** Starts on a new stretch of stream; nothing may be open. */
  void restart(long position) {
    searchedTo = position;
    finder.forgetBefore(Long.MAX_VALUE);
  }

  /** Does all that the samples so far allow. */
  void advance() {
    while (searchedTo + BurstFinder.LOOK_AHEAD_SAMPLES <= residual.end()) {
      search(searchedTo);
      searchedTo += ChirpSearch.STEP_SAMPLES;
      for (int n = 0; n < assembler.frames.size(); n++) {
        OpenFrame frame = assembler.frames.get(n);
        if (frame.worthTrying && frame.isWhole(searchedTo)) {
          work(frame);
          // Its removal from the stream may have freed an earlier frame.
          n = -1;
        }
      }
      while (!assembler.frames.isEmpty() && isFinished(assembler.frames.get(0))) {
        reportOldest();
      }
      assembler.expire(searchedTo);
      finder.forgetBefore(firstNeededSample());
    }
  }

  /** Whether the search has passed a sample, and every burst found has been worked on. */
  boolean hasCaughtUp(long sample) {
    return searchedTo >= sample && assembler.frames.stream().noneMatch(frame -> frame.worthTrying);
  }

  /** Reports the open frames without waiting for more relays. */
  void reportAll() {
    while (!assembler.frames.isEmpty()) {
      reportOldest();
    }
    assembler.expire(Long.MAX_VALUE);
  }

  long firstNeededSample() {
    return assembler.earliestSample(searchedTo) - BurstFinder.LOOK_BACK_SAMPLES;
  }

  @Nullable String foreignLink() {
    return assembler.foreignLink();
  }

  void reveal(List<TrueChannel> truths) {
    finder.reveal(truths);
  }

  private void search(long position) {
    for (List<Burst> found = finder.step(position); !found.isEmpty(); found = finder.companions()) {
      assembler.add(found);
    }
  }

  private void work(OpenFrame frame) {
    frame.worthTrying = false;
    if (frame.crcOk) {
      List<Burst> late = frame.bursts.subList(frame.burstsHandled, frame.bursts.size());
      for (Burst burst : List.copyOf(late)) {
        if (!decoder.cancelIfCopy(frame, burst)) {
          assembler.separate(frame, burst);
        }
      }
    } else {
      frame.crcOk = decoder.decode(frame);
      if (!frame.crcOk) {
        searchUnder(frame);
        decoder.restore();
        return;
      }
      decoder.restore();
      if (assembler.frames.stream().anyMatch(frame::overlaps)) {
        decoder.cancel(frame, frame.bursts);
      }
    }
    frame.burstsHandled = frame.bursts.size();
    for (OpenFrame other : assembler.frames) {
      other.worthTrying |= !other.crcOk && other.overlaps(frame);
    }
  }

  /** With the best guess of a failed frame subtracted, a weaker relay may show beneath it. */
  private void searchUnder(OpenFrame frame) {
    if (frame.bursts.size() < relays && !frame.searchedAgain) {
      frame.searchedAgain = true;
      assembler.addTo(frame, finder.beside(frame));
      long end = Math.min(frame.end(), searchedTo - ChirpSearch.STEP_SAMPLES);
      for (long at = frame.start();
          at < end && frame.bursts.size() < relays;
          at += ChirpSearch.STEP_SAMPLES) {
        search(at);
      }
    }
  }

  private boolean isFinished(OpenFrame frame) {
    return !frame.worthTrying
        && (frame.bursts.size() == relays || assembler.isBeyondSkew(frame.start(), searchedTo))
        && (frame.crcOk
            || assembler.frames.stream()
                .noneMatch(other -> other.worthTrying && other.overlaps(frame)));
  }

  private void reportOldest() {
    OpenFrame frame = assembler.frames.remove(0);
    RelayedFrame report =
        FrameReport.of(frame, residual, reader.constellation(frame.header, frame.bursts));
    frame.bursts.forEach(finder::recycle);
    listener.accept(report);
  }
}
