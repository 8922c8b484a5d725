package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.Options;

/** The frequency response of paths at fixed delays: H(n) = Σ_l α_l exp(−j2π·n·τ_l/N). */
public final class RayChannel {
  private static final int MAX_DELAY_SAMPLES = 4096;

  private final int rays;
  private final IqBuffer turns;

  private RayChannel(double[] delaysSamples, int subcarriers) {
    rays = delaysSamples.length;
    turns = new IqBuffer(subcarriers * rays);
    for (int n = 0; n < turns.length(); n++) {
      int tone = n / rays;
      double phase = -2 * Math.PI * tone * delaysSamples[n % rays] / subcarriers;
      turns.i()[n] = (float) Math.cos(phase);
      turns.q()[n] = (float) Math.sin(phase);
    }
  }

  /** The paths whose delays, in samples, an option lists. The prefix is taken to cover them. */
  public static RayChannel fromOption(Options options, String name, int subcarriers) {
    return new RayChannel(delays(options, name), subcarriers);
  }

  /** The delays, in samples, that an option lists. */
  public static double[] delays(Options options, String name) {
    return options.numbers(name, 0, MAX_DELAY_SAMPLES);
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
