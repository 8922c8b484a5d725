package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver believes about one relay's burst x:
 *
 * <pre>y[origin + n] = exp(j2π cfo n) Σ_l h[l] x[n - l]</pre>
 *
 * with its own taps h for each piece. The preamble and the pilot blocks are at all times subtracted
 * from the stream with exactly these values, so whoever changes them subtracts the difference.
 * Instances are reused.
 */
final class Burst {
  static final int TAPS = 64;

  /** The tap of the path on which the burst was found. */
  static final int CENTRE = TAPS / 2;

  int relayId;
  int role;
  private Training training = Training.of(1);
  long origin;
  double cfoCyclesPerSample;

  /** What the pilots add to the offset; it is already in the phases of the pieces' taps. */
  double extraCfoCyclesPerSample;

  /** Samples of delay gained per sample, from the difference of the clocks. */
  double drift;

  /** The taps of the earliest and latest paths in the preamble; fractional. */
  double firstPath;

  double lastPath;

  /** Received power per data sample. */
  double power;

  /** The variance that the gain picks up in a sample, as received power. */
  double wanderPerSample;

  /** The variance of the gain's error at a pilot block, as received power. */
  double pilotErrorPower;

  /** Whether the pieces after the preamble have been measured at least once. */
  boolean tracked;

  /** Whether the burst is too weak to show its own offset, and was given another relay's. */
  boolean faint;

  /** Set only by the simulator's switch, and then nothing is estimated. */
  @Nullable TrueChannel truth;

  final IqBuffer preamble = new IqBuffer(PREAMBLE_SAMPLES);

  /** A despread value for each coded bit of the header; the real parts are the soft bits. */
  final IqBuffer header = new IqBuffer(HeaderCoder.CODED_BITS);

  /** How much of {@link #preamble} is known so far. */
  int knownSamples;

  /** The taps of every piece, one set after another. */
  IqBuffer taps = new IqBuffer(TAPS);

  void reset(SignatureCheck.Arrival arrival) {
    relayId = arrival.relayId();
    role = relayId - 1;
    training = Training.of(relayId);
    origin = arrival.sample() - CENTRE;
    cfoCyclesPerSample = arrival.cfoCyclesPerSample();
    extraCfoCyclesPerSample = 0;
    drift = 0;
    power = 0;
    wanderPerSample = 0;
    pilotErrorPower = 0;
    tracked = false;
    faint = false;
    truth = null;
    knownSamples = BurstLayout.ROLE_START;
    training().opening.copyTo(0, preamble, 0, knownSamples);
    taps.clear(0, TAPS);
  }

  /** Makes room for the pieces that the header announces, none of them subtracted yet. */
  void expect(BurstLayout layout) {
    taps = taps.atLeast(layout.pieces() * TAPS);
    taps.clear(TAPS, (layout.pieces() - 1) * TAPS);
  }

  Training training() {
    return training;
  }

  /** The arrival of the first path, to the nearest sample. */
  long start() {
    return origin + Math.round(firstPath);
  }
}
