package io.coopsdr.radio.recording;

import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Times that a recorder noted along the way. They may come from a computer's clock, so they date
 * the frames but are not taken to count lost samples. One thread marks while others ask.
 */
final class TimeMarks {
  private static final int MAX_MARKS = 1_000_000;

  private final NavigableMap<Long, Double> secondsBySample = new ConcurrentSkipListMap<>();
  private int count;

  void mark(long sample, Duration sinceStart) {
    mark(sample, (double) sinceStart.toSeconds() + 1e-9 * sinceStart.toNanosPart());
  }

  void mark(long sample, double secondsSinceStart) {
    if (count < MAX_MARKS) {
      count++;
      secondsBySample.put(sample, secondsSinceStart);
    }
  }

  double secondsAt(double sample, double sampleRateHz) {
    Map.Entry<Long, Double> mark = secondsBySample.floorEntry((long) sample);
    return mark == null
        ? sample / sampleRateHz
        : mark.getValue() + (sample - mark.getKey()) / sampleRateHz;
  }
}
