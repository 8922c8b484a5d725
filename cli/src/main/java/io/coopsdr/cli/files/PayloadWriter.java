package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Joins the payloads of the good frames in the order of their numbers, and counts from those how
 * many are missing. Frames after a gap are held back for as long as a late relay could fill it.
 */
final class PayloadWriter implements FrameWriter {
  private final OutputStream out;
  private final int modulus;
  private final int maxSkewSamples;

  /** By their places in the transmission, which unlike their numbers do not wrap round. */
  private final NavigableMap<Long, DecodedFrame> held = new TreeMap<>();

  private long next;
  private long placesSeen;
  private long lastGoodStart = Long.MIN_VALUE;
  private long failedSinceGood;
  private long written;
  private long missing;

  PayloadWriter(OutputStream out, int sequenceModulus, int maxSkewSamples) {
    this.out = out;
    this.modulus = sequenceModulus;
    this.maxSkewSamples = maxSkewSamples;
  }

  @Override
  public void write(DecodedFrame frame, ObjectNode line) throws IOException {
    if (frame.payload() == null) {
      if (!frame.crcOk()) {
        noteFailure(frame);
      }
      return;
    }
    release(frame.startSample() - maxSkewSamples);
    if (!continues(frame) || held.containsKey(place(frame))) {
      // Every transmission counts from 0, so a step backwards is the start of another.
      flush();
      missing += Math.max(0, placesSeen - next);
      next = 0;
      placesSeen = 0;
    }
    held.put(place(frame), frame);
    release(frame.startSample() - maxSkewSamples);
    lastGoodStart = Math.max(lastGoodStart, frame.startSample());
    failedSinceGood = 0;
  }

  /** A failure that no good frame follows leaves no gap in the numbers, so it is counted here. */
  private void noteFailure(DecodedFrame frame) {
    if (frame.sequence() >= 0 && continues(frame)) {
      placesSeen = Math.max(placesSeen, place(frame) + 1);
    } else if (frame.startSample() > lastGoodStart) {
      failedSinceGood++;
    }
  }

  private boolean continues(DecodedFrame frame) {
    return next == 0 || place(frame) - next < modulus / 2;
  }

  private long place(DecodedFrame frame) {
    return next + Math.floorMod(frame.sequence() - next, modulus);
  }

  /** Writes the frames that are next in turn, and those that started by {@code latestStart}. */
  private void release(long latestStart) throws IOException {
    while (!held.isEmpty()
        && (held.firstKey() == next || held.firstEntry().getValue().startSample() <= latestStart)) {
      Map.Entry<Long, DecodedFrame> first = held.pollFirstEntry();
      out.write(Objects.requireNonNull(first.getValue().payload()));
      missing += first.getKey() - next;
      next = first.getKey() + 1;
      written++;
    }
  }

  /** Stops waiting for late frames. */
  void flush() throws IOException {
    release(Long.MAX_VALUE);
  }

  boolean isEmpty() {
    return written == 0;
  }

  /** What is missing from the output after a {@link #flush}, as far as the frames show. */
  Optional<String> shortfall() {
    long lost = missing + Math.max(0, placesSeen - next) + failedSinceGood;
    if (isEmpty()) {
      return Optional.of("no good frame holds a coopsdr payload, so --output has nothing to write");
    }
    return lost == 0
        ? Optional.empty()
        : Optional.of(
            "the output is incomplete: it lacks " + lost + " of " + (written + lost) + " frames");
  }
}
