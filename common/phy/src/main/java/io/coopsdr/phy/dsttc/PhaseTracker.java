package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.GainLoop.BLOCK_STEPS;
import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.GainMotion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A loop for each link, driven by the trellis's own decisions. A loop's error is what its matched
 * filter holds beyond the decided symbols of all relays, so one relay does not pull another's
 * phase.
 */
final class PhaseTracker {
  /** Less than leakage may do: a phase error lasts, and so costs more than noise of its power. */
  private static final double TOLERATED_HARM = 0.5;

  private final LaneKernels kernels;
  private final int relays;
  private final int symbols;
  private final int blocks;
  private final List<TrackedLink> links = new ArrayList<>();

  /** Each relay's decided symbols, ±1, with a block of silence on either side. */
  private final float[][] decided;

  /** Σ_k x_a[k]·x_b[k − l] for each lag, at every other row so as to pick out a part of S_l. */
  private final float[] overlaps = LaneKernels.rows(2 * (2 * BLOCK_STEPS + 1));

  private final float[] leaked = LaneKernels.rows(2);
  private final float[] factor = LaneKernels.rows(2);
  private int linkCount;

  PhaseTracker(LaneKernels kernels, int relays, int symbols, int blocks) {
    this.kernels = kernels;
    this.relays = relays;
    this.symbols = symbols;
    this.blocks = blocks;
    decided = new float[relays][(blocks + 2) * BLOCK_STEPS * LANES];
  }

  /** Whether holding the gains over these segments would do harm; if not, no loop need run. */
  static boolean isNeeded(
      List<Branch> branches, int firstSegment, int lanes, int samples, boolean rough) {
    double harm = 0;
    for (int segment = firstSegment; segment < firstSegment + lanes; segment++) {
      double snr = 0, unexplained = 0;
      for (int b = 0; b < branches.size(); b++) {
        List<Branch.Link> links = branches.get(b).links();
        for (int n = 0; n < links.size(); n++) {
          GainMotion motion = links.get(n).motion(segment);
          double power =
              Samples.energy(links.get(n).taps(segment), 0, Branch.TAPS)
                  / branches.get(b).noisePower(segment);
          snr += power;
          // The mean square of a Brownian bridge, and of the line that it stands on.
          unexplained +=
              power * (motion.wanderPerSample() * samples / 6 + motion.squaredChange() / 12);
        }
      }
      double share = unexplained / LeakageProfile.tolerable(snr, rough);
      harm += Double.isFinite(share) ? share : 0;
    }
    return harm > TOLERATED_HARM * lanes;
  }

  void clear() {
    linkCount = 0;
  }

  /** Gives a link its own loop, with the gains on the line between its pilots. */
  TrackedLink add(Branch.Link link, int role, int firstSegment, int lanes) {
    if (linkCount == links.size()) {
      links.add(new TrackedLink(kernels, relays, symbols, blocks));
    }
    TrackedLink tracked = links.get(linkCount++);
    tracked.start(link, role, firstSegment, lanes);
    return tracked;
  }

  /** Writes the trellis's inputs for the gains in use. */
  void write(float[] matched) {
    for (int block = 0; block < blocks; block++) {
      write(block, matched);
    }
  }

  /** Notes the states that each lane's best path enters at a step. */
  void decide(int step, Trellis trellis, int[] states) {
    if (step < symbols) {
      for (int lane = 0; lane < LANES; lane++) {
        int point = trellis.labels[states[lane]] * relays;
        for (int relay = 0; relay < relays; relay++) {
          decided[relay][row(step) * LANES + lane] = trellis.labelMetrics.weights[point + relay];
        }
      }
    }
  }

  /**
   * Feeds a block to the loops. The block after it must be decided too, as it leaks into this one.
   *
   * @param lags how far the leakage matters
   */
  void measure(int block, TurningCoupling coupling, int lags) {
    int first = block * BLOCK_STEPS;
    for (int n = 0; n < linkCount; n++) {
      TrackedLink link = links.get(n);
      Arrays.fill(link.errors, 0);
      for (int k = first; k < first + BLOCK_STEPS; k++) {
        kernels.correlate(
            decided[link.role], row(k), 1, link.outputs, 2 * k, 1, link.errors, 0, 1, 2);
      }
    }
    for (int i = 0; i < coupling.pairCount(); i++) {
      LinkPair pair = coupling.pair(i);
      TrackedLink link = Objects.requireNonNull(pair.a);
      int steps = pair.radiansPerSample == 0 ? BLOCK_STEPS : coupling.blockSteps();
      for (int step = first; step < first + BLOCK_STEPS; step += steps) {
        subtractLeak(pair, step, steps, Math.min(lags, BLOCK_STEPS), link.errors);
      }
      if (link.equals(pair.b)) {
        int count = Math.max(0, Math.min(BLOCK_STEPS, symbols - first));
        for (int lane = 0; lane < LANES; lane++) {
          link.energies[lane] = count * pair.sums[LinkPair.row(0) * LANES + lane];
        }
      }
    }
    for (int n = 0; n < linkCount; n++) {
      links.get(n).loop.measure(block, links.get(n).errors, links.get(n).energies);
    }
  }

  /** Moves a block that the trellis has yet to reach to the gains that the loops expect there. */
  void predict(int block, int measured, float[] matched) {
    for (int n = 0; n < linkCount; n++) {
      links.get(n).loop.predict(block, measured);
    }
    write(block, matched);
  }

  /** With every block measured, settles the gains; {@link #write} then hands them on. */
  void smooth() {
    for (int n = 0; n < linkCount; n++) {
      links.get(n).loop.smooth();
    }
  }

  private void write(int block, float[] matched) {
    LaneKernels.fill(matched, block * BLOCK_STEPS * relays, BLOCK_STEPS * relays, 0);
    for (int n = 0; n < linkCount; n++) {
      links.get(n).addTo(block, matched);
    }
  }

  private void subtractLeak(LinkPair pair, int first, int steps, int lags, float[] errors) {
    int count = 2 * lags + 1;
    LaneKernels.fill(overlaps, 0, 2 * count, 0);
    float[] own = decided[pair.later], other = decided[pair.earlier];
    kernels.correlate(own, row(first), steps, other, row(first - lags), 1, overlaps, 0, 2, count);
    Arrays.fill(leaked, 0);
    kernels.correlate(
        overlaps, 0, 2 * count - 1, pair.sums, LinkPair.row(lags), 1, leaked, 0, 1, 2);
    pair.leak(first + (steps - 1) / 2.0, factor);
    for (int i = 0, q = LANES; i < LANES; i++, q++) {
      errors[i] -= factor[i] * leaked[i] - factor[q] * leaked[q];
      errors[q] -= factor[i] * leaked[q] + factor[q] * leaked[i];
    }
  }

  private static int row(int step) {
    return step + BLOCK_STEPS;
  }
}
