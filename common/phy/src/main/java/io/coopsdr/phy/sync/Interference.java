package io.coopsdr.phy.sync;

/**
 * Something that a receiver found in its stream and took out.
 *
 * @param centre in cycles per sample; 0 for clicks
 * @param width the band that holds 95% of its power, in cycles per sample, measured to 1/512; 0 for
 *     a tone and 1 for clicks
 * @param power its mean power while it is on, where full scale is 1
 * @param noisePower the power per sample of the quietest background, to compare it with
 * @param duty the share of the samples in which it stood out
 * @param rate how often it began, per sample
 */
public record Interference(
    Kind kind,
    double centre,
    double width,
    double power,
    double noisePower,
    double duty,
    double rate) {
  public enum Kind {
    /** Pulses a few samples long, which are blanked. */
    CLICKS,
    /** A steady carrier, which is subtracted. */
    TONE,
    /** A narrow signal inside the band, such as FM or FSK, which is notched. */
    NARROWBAND,
    /** A signal beside the band, which is filtered out. */
    NEIGHBOUR
  }
}
