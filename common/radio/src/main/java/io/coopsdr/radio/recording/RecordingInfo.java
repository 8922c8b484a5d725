package io.coopsdr.radio.recording;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a recording says about itself. Whatever it leaves out is null.
 *
 * @param centreHz the radio frequency that lies at 0 Hz in the samples
 * @param startTime when the first sample was taken
 * @param link the settings of the link that was recorded, by the names of the options of {@code
 *     coopsdr decode}; only SigMF keeps them
 */
public record RecordingInfo(
    SampleFormat format,
    @Nullable Double sampleRateHz,
    @Nullable Double centreHz,
    @Nullable Instant startTime,
    Map<String, String> link) {

  RecordingInfo(
      SampleFormat format,
      @Nullable Double sampleRateHz,
      @Nullable Double centreHz,
      @Nullable Instant startTime) {
    this(format, sampleRateHz, centreHz, startTime, Map.of());
  }

  /** With these values in place of its own, where they are known. */
  RecordingInfo overriddenBy(
      @Nullable Double rateHz, @Nullable Double frequencyHz, @Nullable Instant time) {
    return new RecordingInfo(
        format,
        isPositive(rateHz) ? rateHz : sampleRateHz,
        isPositive(frequencyHz) ? frequencyHz : centreHz,
        time != null ? time : startTime,
        link);
  }

  private static boolean isPositive(@Nullable Double value) {
    return value != null && value > 0 && Double.isFinite(value);
  }

  RecordingInfo withFormat(SampleFormat other) {
    return new RecordingInfo(other, sampleRateHz, centreHz, startTime, link);
  }
}
