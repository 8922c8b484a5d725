package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;

/** The frequency response of paths at fixed delays: H(n) = Σ_l α_l exp(−j2π·n·τ_l/N). */
public final class RayChannel {
  private static final int MAX_DELAY_SAMPLES = 4096;
  private static final int MAX_RAYS = 256;

  private final int rays;
  private final IqBuffer turns;

  /** Paths at these delays, which the prefix is taken to cover. */
  public RayChannel(double[] delaysSamples, int subcarriers) {
    rays = delaysSamples.length;
    turns = new IqBuffer(subcarriers * rays);
    for (int n = 0; n < turns.length(); n++) {
      int tone = n / rays;
      double phase = -2 * Math.PI * tone * delaysSamples[n % rays] / subcarriers;
      turns.i()[n] = (float) Math.cos(phase);
      turns.q()[n] = (float) Math.sin(phase);
    }
  }

  /** The option that lists the delays. */
  public static Option option(String defaultValue) {
    return new Option(
        "rays",
        defaultValue,
        "Delays of each link's equal-power paths, in samples; up to " + MAX_RAYS + " paths.");
  }

  /** The delays, in samples, that {@link #option} lists. */
  public static double[] delays(Options options) {
    int count = options.items("rays").size();
    if (count > MAX_RAYS) {
      throw new BadInputException("rays lists " + count + " paths; give at most " + MAX_RAYS);
    }
    return options.numbers("rays", 0, MAX_DELAY_SAMPLES);
  }

  public int rays() {
    return rays;
  }

  /** Sets {@code out[index]} to H(tone) for the amplitudes α that start at {@code offset}. */
  public void response(IqBuffer amplitudes, int offset, int tone, IqBuffer out, int index) {
    float re = 0;
    float im = 0;
    for (int ray = 0; ray < rays; ray++) {
      float x = amplitudes.i()[offset + ray];
      float y = amplitudes.q()[offset + ray];
      re += x * turns.i()[tone * rays + ray] - y * turns.q()[tone * rays + ray];
      im += x * turns.q()[tone * rays + ray] + y * turns.i()[tone * rays + ray];
    }
    out.i()[index] = re;
    out.q()[index] = im;
  }
}
