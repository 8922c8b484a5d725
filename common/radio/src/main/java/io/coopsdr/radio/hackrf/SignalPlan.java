package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.BadInputException;
import java.util.stream.DoubleStream;

/**
 * How a link's band sits in the radio's. The converter is specified only from 8 MS/s up, so the
 * radio runs at a whole multiple of the link's rate. Where that leaves room it is tuned below the
 * band, which puts its DC, its carrier leakage and its IQ image outside.
 *
 * @param frequencyHz the link's carrier
 * @param sampleRateHz the link's sample rate
 * @param offCentre false tunes to the carrier itself, which keeps every emission in the band
 * @param minFilterHz the narrowest baseband filter to use; 0 for the narrowest that passes the band
 */
public record SignalPlan(
    double frequencyHz, double sampleRateHz, boolean offCentre, double minFilterHz) {
  private static final double MIN_DEVICE_RATE_HZ = 8e6;
  private static final double MAX_DEVICE_RATE_HZ = 20e6;
  private static final double[] FILTERS_MHZ = {
    1.75, 2.5, 3.5, 5, 5.5, 6, 7, 8, 9, 10, 12, 14, 15, 20, 24, 28
  };

  /** In units of the link's rate: the resampler passes ±0.43 and stops from ±0.57. */
  private static final double HALF_BAND = 0.43;

  private static final double OFFSET = 0.6;

  /** The offset band fits in the three quarters of the radio's that its filter leaves clean. */
  private static final int MIN_OFF_CENTRE_FACTOR = 3;

  /** Refuses what the radio cannot do. */
  public SignalPlan {
    if (!(sampleRateHz >= 1e4 && sampleRateHz <= MAX_DEVICE_RATE_HZ)) {
      throw new BadInputException(
          "a HackRF carries links of 10 kS/s to 20 MS/s; change link.sample_rate");
    } else if (!(frequencyHz - (offCentre ? OFFSET * sampleRateHz : 0) >= 1e6
        && frequencyHz <= 6e9)) {
      throw new BadInputException(
          "a HackRF tunes from 1 MHz to 6 GHz, and off centre it is tuned below the link; change link.frequency");
    } else if (!(minFilterHz <= 28e6)) {
      throw new BadInputException("a HackRF's widest filter is 28 MHz; lower hackrf.filter");
    }
  }

  /** Device samples to one link sample. */
  int factor() {
    int least = (int) Math.ceil(MIN_DEVICE_RATE_HZ / sampleRateHz);
    return hasOffset() ? Math.max(least, MIN_OFF_CENTRE_FACTOR) : least;
  }

  private boolean hasOffset() {
    return offCentre && MIN_OFF_CENTRE_FACTOR * sampleRateHz <= MAX_DEVICE_RATE_HZ;
  }

  public double deviceRateHz() {
    return factor() * sampleRateHz;
  }

  /** The frequency that the radio is tuned to. */
  public long tunedHz() {
    return Math.round(frequencyHz - (hasOffset() ? OFFSET * sampleRateHz : 0));
  }

  /** Where the link's carrier lies in the radio's samples, in cycles per sample. */
  double offsetCycles() {
    return (frequencyHz - tunedHz()) / deviceRateHz();
  }

  public int filterHz() {
    double needed = Math.max(minFilterHz, 2 * (frequencyHz - tunedHz() + HALF_BAND * sampleRateHz));
    return (int)
        DoubleStream.of(FILTERS_MHZ)
            .map(mhz -> mhz * 1e6)
            .filter(hz -> hz >= needed)
            .findFirst()
            .orElseThrow();
  }

  /** How long one USB transfer lasts, and so how long a received sample may wait in the radio. */
  public double transferSeconds() {
    return LibHackRf.TRANSFER_BYTES / 2.0 / deviceRateHz();
  }

  long deviceSamples(double seconds) {
    return Math.round(seconds * deviceRateHz());
  }

  long linkSamples(double seconds) {
    return Math.round(seconds * sampleRateHz);
  }
}
