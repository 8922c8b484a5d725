package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import java.util.Arrays;

/**
 * The M-algorithm, for trellises too large to search whole: after each step only the nearest few
 * paths live on, one to a state. With as many survivors as states it is Viterbi's algorithm.
 */
final class SurvivorSearch implements FrameSearch {
  /** A path this many noise powers behind the best is e^30 times less likely, and is dropped. */
  private static final double BEAM_NOISE_POWERS = 30;

  private final Encoder encoder;
  private final FrameEchoes echoes;
  private final int inputs;
  private final int steps;
  private final int ways;
  private final long stateMask;
  private final long[][] windows;
  private final float[] distances;

  /** Each candidate's distance in the upper half, and its parent·ways + input in the lower. */
  private final long[] candidates;

  private final int[][] history;
  private final long[] seenStates;

  SurvivorSearch(Encoder encoder, int lags, int inputs, int survivors) {
    this.encoder = encoder;
    this.inputs = inputs;
    echoes = new FrameEchoes(encoder, lags);
    steps = inputs + encoder.memory() + lags;
    ways = 1 << encoder.bits();
    stateMask = (1L << (encoder.bits() * (encoder.memory() + lags))) - 1;
    windows = new long[2][survivors];
    distances = new float[survivors];
    candidates = new long[survivors * ways];
    history = new int[steps][survivors];
    seenStates = new long[4 * Integer.highestOneBit(survivors)];
  }

  @Override
  public void search(TappedChannel channel, float[] samples, double noisePower, byte[] decided) {
    float beam = (float) (BEAM_NOISE_POWERS * noisePower);
    for (int lane = 0; lane < LANES; lane++) {
      windows[0][0] = 0;
      distances[0] = 0;
      int alive = 1;
      echoes.load(channel, lane);
      int heardSteps = steps - echoes.lead();
      for (int step = 0; step < heardSteps; step++) {
        alive = select(step, extend(step, alive, samples, lane, beam));
      }
      for (int step = heardSteps - 1, survivor = 0; step >= 0; step--) {
        decided[step * LANES + lane] = (byte) (history[step][survivor] % ways);
        survivor = history[step][survivor] / ways;
      }
    }
  }

  private int extend(int step, int alive, float[] samples, int lane, float beam) {
    int count = 0;
    float best = Float.MAX_VALUE;
    int sample = 2 * (step + echoes.lead()) * LANES + lane;
    for (int parent = 0; parent < alive; parent++) {
      long window = windows[step % 2][parent] << encoder.bits();
      echoes.sumOlder(window);
      float re = samples[sample] - echoes.re;
      float im = samples[sample + LANES] - echoes.im;
      for (int input = 0; input < (step < inputs ? ways : 1); input++) {
        echoes.sumFresh(window | input);
        float errorRe = re - echoes.re;
        float errorIm = im - echoes.im;
        float distance = distances[parent] + errorRe * errorRe + errorIm * errorIm;
        best = Math.min(best, distance);
        if (distance - best <= beam) {
          // Floats that are not negative sort as their bits do.
          candidates[count++] =
              ((long) Float.floatToRawIntBits(distance) << 32) | (parent * ways + input);
        }
      }
    }
    return count;
  }

  private int select(int step, int count) {
    Arrays.sort(candidates, 0, count);
    Arrays.fill(seenStates, -1);
    int alive = 0;
    for (int i = 0; i < count && alive < distances.length; i++) {
      int branch = (int) candidates[i];
      long window = (windows[step % 2][branch / ways] << encoder.bits()) | (branch % ways);
      if (isFirstIn(window & stateMask)) {
        windows[(step + 1) % 2][alive] = window;
        distances[alive] = Float.intBitsToFloat((int) (candidates[i] >>> 32));
        history[step][alive++] = branch;
      }
    }
    return alive;
  }

  /** Adds a state to an open-addressed set. */
  private boolean isFirstIn(long state) {
    int mask = seenStates.length - 1;
    int slot = (int) ((state * 0x9E3779B97F4A7C15L) >>> 40) & mask;
    while (seenStates[slot] >= 0 && seenStates[slot] != state) {
      slot = (slot + 1) & mask;
    }
    boolean first = seenStates[slot] < 0;
    seenStates[slot] = state;
    return first;
  }
}
