package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * Someone else on the air. Its samples depend on its seed, and not on how they are asked for.
 * Frequencies and widths are in cycles per sample, and a power is the mean while it is on.
 */
public interface Interferer {
  /** Adds its next {@code count} samples. */
  void add(IqBuffer out, int offset, int count);

  /** Pulses of noise, {@code length} samples long, at random times and {@code rate} a sample. */
  static Interferer clicks(double power, double rate, int length, long seed) {
    return new Clicks(power, rate, length, seed);
  }

  /** Gaussian noise that fills a band evenly, as an OFDM or a filtered QAM signal does. */
  static Interferer band(double power, double centre, double width, long seed) {
    return new NoiseBand(power, centre, width, seed);
  }

  /** A carrier that speech-like sound swings over {@code width}; a plain tone if that is 0. */
  static Interferer fm(double power, double centre, double width, long seed) {
    return SwungCarrier.fm(power, centre, width, seed);
  }

  /** Random bits on two tones {@code width} / 2 apart, at that many bits a sample. */
  static Interferer fsk(double power, double centre, double width, long seed) {
    return SwungCarrier.fsk(power, centre, width, seed);
  }

  /**
   * This interferer in bursts of random length, with ramps of 32 samples.
   *
   * @param duty the share of the time that it is on
   * @param burstSamples the mean length of a burst
   */
  default Interferer keyed(double duty, double burstSamples, long seed) {
    return duty >= 1 ? this : new Keyed(this, duty, burstSamples, seed);
  }
}
