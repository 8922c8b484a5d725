package io.coopsdr.node.link.internal;

import java.util.ArrayDeque;
import java.util.Deque;

/** The smoothed time from filling a frame to hearing its acknowledgement. */
final class RoundTrip {
  private static final double GAIN = 0.2;

  private final Deque<Filled> filled = new ArrayDeque<>();
  private double meanSeconds = Double.NaN;

  private record Filled(int number, long sample) {}

  void sent(int frameNumber, long nowSample) {
    if (filled.size() == Ack.MOST_FRAMES) {
      filled.removeFirst();
    }
    filled.add(new Filled(frameNumber, nowSample));
  }

  void heard(Ack ack, long nowSample, AirTimes times) {
    while (!filled.isEmpty()
        && (ack.covers(filled.getFirst().number()) || ack.hasPassed(filled.getFirst().number()))) {
      Filled frame = filled.removeFirst();
      if (frame.number() == ack.newest()) {
        double seconds = times.seconds(nowSample - frame.sample());
        meanSeconds =
            Double.isNaN(meanSeconds) ? seconds : meanSeconds + GAIN * (seconds - meanSeconds);
      }
    }
  }

  /** NaN until the first acknowledgement. */
  double seconds() {
    return meanSeconds;
  }
}
